//! A family's ratio as a function of α, by running the search over rational functions.
//!
//! Just right of any α the search gives functions that stay true up to the next root of anything
//! whose sign it asked for. Stepping from root to root covers every α. Few comparisons matter to
//! any one batch of units, so each batch steps on its own, raising a shared curve.

use crate::plan::{Plan, Unit};
use crate::worker::Worker;
use crate::{Job, Record};
use distortion_adversary::Refusal;
use distortion_control::{Stop, advance, begin, carried, check, promptly, update};
use distortion_exact::{Algebraic, Field, Germ, Real, at_point, right_of};
use distortion_model::Metric;
use itertools::Itertools;
use rayon::prelude::*;
use std::borrow::Borrow;
use std::sync::Arc;

/// The units that step together where assignments decide. An LP asks for so many signs of its own that
/// each unit steps alone.
const BATCH: usize = 256;
/// Values of α, as fractions, that split a range into stretches of about equal work.
const CUTS: [(i64, i64); 7] = [(5, 4), (3, 2), (2, 1), (5, 2), (3, 1), (4, 1), (6, 1)];

type Worst = Option<Arc<Record<Germ>>>;

/// The worst profile at one α, and just right of it up to the next step; `None` where no profile
/// is in the rule's domain.
#[derive(Clone)]
pub struct Step {
    pub alpha: Algebraic,
    pub at: Worst,
    pub after: Worst,
}

pub struct Curve {
    /// Ascending. With a finite end, the last step is that end and has nothing `after`.
    pub steps: Vec<Step>,
    /// False if layouts were sampled, which makes it a lower bound.
    pub is_exhaustive: bool,
    /// After a stop, the curve is a lower bound on the first part of the range.
    pub stop: Option<Stop>,
}

/// Values of α between which the plan, its layouts and its consistent profiles keep their shape.
struct Stretch {
    start: Algebraic,
    /// `None` is infinity.
    end: Option<Algebraic>,
    /// `None` for the last point of a finite range.
    plan: Option<Plan<Germ>>,
}

/// The curve from `from` to `to` (`None` is infinity). The job's α is [`Germ::variable`].
pub fn curve(job: &Job<Germ>, from: &Algebraic, to: Option<&Algebraic>) -> Result<Curve, Refusal> {
    begin("deriving the curve", "profiles");
    let (job, mut start) = (Job { random_layouts: 0, ..job.clone() }, Some(from.clone()));
    // A stretch is planned only once a thread is free for it, which bounds the memory.
    let next = carried(|start: Algebraic| undisturbed(|| Stretch::new(&job, start, to)));
    let stretches = std::iter::from_fn(|| {
        let stretch = next(start.take()?);
        start = stretch.as_ref().ok().and_then(|stretch| stretch.plan.as_ref().and(stretch.end.clone()));
        Some(stretch)
    });
    let derive = carried(|(index, stretch): (usize, Result<Stretch, Refusal>)| {
        let mut steps = Vec::new();
        let end = stretch.as_ref().ok().and_then(|stretch| stretch.end.clone());
        match stretch.and_then(|stretch| undisturbed(|| stretch.derive(&job, &mut steps))) {
            Ok(()) => Ok((index, steps, end, None)),
            Err(Refusal::Stopped(stop)) => Ok((index, steps, end, Some(stop))),
            Err(refusal) => Err(refusal),
        }
    });
    let mut parts: Vec<_> = stretches.enumerate().par_bridge().map(derive).collect::<Result<_, _>>()?;
    parts.sort_by_key(|part| part.0);
    let stop = parts.iter().find_map(|part| part.3);
    let (mut steps, mut reached) = (Vec::new(), None);
    for (_, own, end, _) in parts.into_iter().take_while(|part| !part.1.is_empty()) {
        steps.extend(own);
        reached = end;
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

/// Work that met a stop may have missed profiles.
fn undisturbed<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    let result = promptly(work);
    check().and(result)?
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

impl Stretch {
    fn new(job: &Job<Germ>, start: Algebraic, to: Option<&Algebraic>) -> Result<Stretch, Refusal> {
        if Some(&start) == to {
            return Ok(Stretch { start, end: None, plan: None });
        }
        update(|progress| progress.detail = format!("from alpha = {:.3}", start.approx()));
        let is_general = job.family.setting.metric == Metric::General;
        let (plan, end) = right_of(&start, || {
            let plan = Plan::new(job.clone())?;
            // Without shared tables, only listing the profiles asks what their consistency turns on.
            if !plan.is_tabulated() && !is_general {
                plan.units().for_each(drop);
            }
            Ok::<_, Refusal>(plan)
        });
        // Where the plan never changes its shape, cuts of its own give every thread a stretch.
        let cuts = CUTS.iter().filter(|_| is_general && !job.tries_layouts());
        let cut = cuts.map(|&(top, bottom)| Real::fraction(top, bottom).into()).find(|cut| *cut > start);
        Ok(Stretch { end: end.into_iter().chain(cut).chain(to.cloned()).min(), start, plan: Some(plan?) })
    }

    /// Leaves in `steps` what it has, however it ends.
    fn derive(&self, job: &Job<Germ>, steps: &mut Vec<Step>) -> Result<(), Refusal> {
        let Stretch { start, end, plan } = self;
        let at_start = at_point(start, || Plan::new(job.clone()))?;
        let (mut units, mut at) = (at_start.units(), None);
        let mut worst_at_start = |count: usize| {
            at = at_point(start, || worst(&at_start, units.by_ref().take(count), &at))?;
            Ok::<_, Refusal>(at.clone())
        };
        let only = vec![Step { alpha: start.clone(), at: worst_at_start(BATCH)?, after: None }];
        let raise = |steps: Vec<Step>, plan: &Plan<Germ>, batch: &[Unit]| {
            let size = if plan.is_tabulated() { BATCH } else { 1 };
            let runs = batch.chunk_by(|a, b| subfamily(a) == subfamily(b)).flat_map(|run| run.chunks(size));
            runs.into_iter().try_fold(steps, |steps, run| raised(&steps, end.as_ref(), plan, run))
        };
        // Small profiles first lift the curve cheaply; then each layout's are taken together.
        let first = plan.iter().flat_map(|plan| right_of(start, || plan.units().take(BATCH).collect_vec()).0);
        let first = first.collect_vec();
        *steps = if let Some(plan) = plan { raise(only, plan, &first)? } else { only };
        steps[0].at = worst_at_start(usize::MAX)?;
        let Some(plan) = plan else { return Ok(()) };
        for own in 0..plan.subfamilies.len() {
            let units = plan.levels().filter(|level| level.1 == own).flat_map(|level| plan.units_of(level));
            let mut units = units.skip(first.iter().filter(|unit| subfamily(unit) == own).count());
            while let batch @ [_, ..] = &right_of(start, || units.by_ref().take(BATCH).collect_vec()).0[..] {
                *steps = raise(steps.clone(), plan, batch)?;
            }
        }
        Ok(())
    }
}

fn subfamily(unit: &Unit) -> usize {
    if let Unit::Reports { subfamily, .. } = unit { *subfamily } else { 0 }
}

/// The worst of `known` and the profiles of `units`, at the current point.
fn worst(
    plan: &Plan<Germ>,
    units: impl IntoIterator<Item: Borrow<Unit>>,
    known: &Worst,
) -> Result<Worst, Refusal> {
    // A new worker, since a remembered gain would hide the comparisons behind it.
    let (mut worker, mut worst) = (Worker::new(plan), known.clone());
    for unit in units {
        let tally = worker.examine(unit.borrow(), worst.as_ref().map(|record| &record.ratio))?;
        advance(tally.profiles);
        worst = tally.record.map(Arc::new).or(worst);
    }
    check()?;
    Ok(worst)
}

fn is_same(a: &Worst, b: &Worst) -> bool {
    a.as_ref().map(Arc::as_ptr) == b.as_ref().map(Arc::as_ptr)
}

/// The steps of one stretch, raised wherever a profile of `batch` is worse.
fn raised(
    steps: &[Step],
    end: Option<&Algebraic>,
    plan: &Plan<Germ>,
    batch: &[Unit],
) -> Result<Vec<Step>, Refusal> {
    let mut raised: Vec<Step> = Vec::new();
    for (index, old) in steps.iter().enumerate() {
        let stop = steps.get(index + 1).map(|next| &next.alpha).or(end);
        let mut here = Some((old.alpha.clone(), old.at.clone()));
        while let Some((alpha, mut at)) = here.take() {
            let (after, reach) = right_of(&alpha, || worst(plan, batch, &old.after));
            let after = after?;
            if let Some(last) = raised.last() {
                // With the shape of every region fixed, a ratio is continuous in α, so it cannot
                // beat the curve at one point alone.
                if !plan.is_tabulated() || !is_same(&after, &old.after) {
                    at = at_point(&alpha, || worst(plan, batch, &at))?;
                }
                if !is_same(&at, &last.after) || !is_same(&after, &last.after) {
                    raised.push(Step { alpha, at, after });
                }
            } else {
                raised.push(Step { alpha, at, after });
            }
            here = reach
                .filter(|reach| stop.is_none_or(|stop| reach < stop))
                .map(|reach| (reach, old.after.clone()));
        }
    }
    Ok(raised)
}
