//! A family's ratio as a function of α, by running the search over rational functions.
//!
//! Just right of any α the search gives functions that stay true up to the next root of anything
//! whose sign it asked for. Stepping from root to root covers every α.

mod stretch;

pub use stretch::Step;

use crate::Job;
use distortion_adversary::Refusal;
use distortion_control::{Stop, begin, carried};
use distortion_exact::{Algebraic, Field, Germ, Order, Real};
use rayon::prelude::*;
use stretch::{Part, Stretch, undisturbed};

pub struct Curve {
    /// Ascending. With a finite end, the last step is that end and has nothing `after`.
    pub steps: Vec<Step>,
    /// False if layouts were sampled, which makes it a lower bound.
    pub is_exhaustive: bool,
    /// After a stop, the curve is a lower bound on the first part of the range.
    pub stop: Option<Stop>,
}

/// The curve from `from` to `to` (`None` is infinity). The job's α is [`Germ::variable`].
pub fn curve(job: &Job<Germ>, from: &Algebraic, to: Option<&Algebraic>) -> Result<Curve, Refusal> {
    begin("deriving the curve", "profiles");
    let (job, mut start) = (Job { random_layouts: 0, ..job.clone() }, Some(from.clone()));
    // A stretch is planned only once a thread is free for it, which bounds the memory.
    let next = carried(|start: Algebraic| undisturbed(|| Stretch::new(&job, start, to)));
    let stretches = std::iter::from_fn(|| {
        let stretch = next(start.take()?);
        start = stretch.as_ref().ok().and_then(Stretch::next_start);
        Some(stretch)
    });
    let derive = carried(|(index, stretch): (usize, Result<Stretch, Refusal>)| {
        let mut part = Part::default();
        match stretch.and_then(|stretch| undisturbed(|| stretch.derive(&job, &mut part))) {
            Ok(()) => Ok((index, part, None)),
            Err(Refusal::Stopped(stop)) => Ok((index, part, Some(stop))),
            Err(refusal) => Err(refusal),
        }
    });
    let mut parts: Vec<_> = stretches.enumerate().par_bridge().map(derive).collect::<Result<_, _>>()?;
    parts.order_by_key(|(index, ..)| *index);
    let stop = parts.iter().find_map(|(.., stop)| *stop);
    let (mut steps, mut reached) = (Vec::new(), None);
    for (_, part, _) in parts.into_iter().take_while(|(_, part, _)| !part.steps.is_empty()) {
        steps.extend(part.steps);
        reached = part.reached;
        if !part.is_whole {
            break;
        }
    }
    if let Some(stop) = stop {
        close(&mut steps, reached).ok_or(stop)?;
    }
    Ok(Curve {
        steps,
        is_exhaustive: stop.is_none() && (!job.tries_layouts() || job.family.facilities == 2),
        stop,
    })
}

/// Ends steps that hold up to just before `reached` at a point of their own; `None` if no interval is left.
fn close(steps: &mut Vec<Step>, reached: Option<Algebraic>) -> Option<()> {
    let last = steps.last_mut()?;
    let Some(end) = reached.filter(|_| last.after.is_some()) else { return Some(()) };
    let below = |digits: u32| {
        let scale = 10i64.pow(digits);
        Algebraic::from(Real::int((end.approx() * scale as f64).ceil() as i64 - 1).over(&Real::int(scale)))
    };
    match (2..12).map(below).find(|point| last.alpha < *point && *point < end) {
        Some(alpha) => {
            let at = last.after.clone();
            steps.push(Step { alpha, at, after: None })
        }
        None => last.after = None,
    }
    (steps.len() > 1).then_some(())
}
