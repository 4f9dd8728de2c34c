//! A family's ratio as a function of α, by running the search over rational functions.
//!
//! Just right of any α the search gives functions that stay true up to the next root of anything
//! whose sign it asked for. Stepping from root to root covers every α. Few comparisons matter to
//! any one batch of units, so each batch steps on its own, raising a shared curve.

use crate::plan::{Plan, Unit};
use crate::worker::Worker;
use crate::{Halt, Job, Record};
use distortion_adversary::Refusal;
use distortion_exact::{Algebraic, Germ, Real, at_point, right_of};
use distortion_model::Metric;
use itertools::Itertools;
use rayon::prelude::*;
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
}

/// The curve from `from` to `to` (`None` is infinity); `None` if it was halted. The job's α is
/// [`Germ::variable`].
pub fn curve(
    job: &Job<Germ>,
    from: &Algebraic,
    to: Option<&Algebraic>,
    halt: Halt,
) -> Result<Option<Curve>, Refusal> {
    let job = Job { random_layouts: 0, ..job.clone() };
    let planned = || Plan::new(job.clone()).map(|plan| (plan.units().collect_vec(), plan));
    // Between these points the plan, its layouts and its consistent profiles keep their shape.
    let mut stretches = Vec::new();
    let mut start = Some(from.clone());
    while let Some(alpha) = start.take() {
        if halt().is_some() {
            return Ok(None);
        }
        let (plan, end) =
            if Some(&alpha) == to { (None, None) } else { right_of(&alpha, || Some(planned())) };
        let plan = plan.transpose()?;
        // Where the plan never changes its shape, cuts of its own give every thread a stretch.
        let is_one_stretch = job.family.setting.metric == Metric::General && !job.tries_layouts();
        let mut cuts =
            CUTS.iter().filter(|_| is_one_stretch).map(|&(top, bottom)| Real::fraction(top, bottom).into());
        let cut = cuts.find(|cut: &Algebraic| *cut > alpha);
        start = plan.as_ref().and(end.into_iter().chain(cut).chain(to.cloned()).min());
        stretches.push((alpha, plan, start.clone()));
    }
    let steps = stretches.into_par_iter().with_max_len(1).map(|(alpha, plan, end)| {
        let at = at_point(&alpha, || planned().and_then(|(units, plan)| worst(&plan, &units, &None)))?;
        let mut steps = vec![Step { alpha, at, after: None }];
        if let Some((units, plan)) = &plan {
            let subfamily =
                |unit: &Unit| if let Unit::Reports { subfamily, .. } = unit { *subfamily } else { 0 };
            // Small profiles first lift the curve cheaply; then each layout's are taken together.
            let (first, rest) = units.split_at(units.len().min(BATCH));
            let rest = rest.iter().cloned().sorted_by_key(subfamily).collect_vec();
            let batches = [first, &rest]
                .into_iter()
                .flat_map(|units| units.chunk_by(|a, b| subfamily(a) == subfamily(b)));
            let size = if plan.is_tabulated() { BATCH } else { 1 };
            for batch in batches.flat_map(|run| run.chunks(size)).take_while(|_| halt().is_none()) {
                steps = raised(&steps, end.as_ref(), plan, batch)?;
            }
        }
        Ok(steps)
    });
    let steps = steps.collect::<Result<Vec<Vec<Step>>, Refusal>>()?.concat();
    Ok(halt()
        .is_none()
        .then_some(Curve { steps, is_exhaustive: !job.tries_layouts() || job.family.facilities == 2 }))
}

/// The worst of `known` and the profiles of `units`, at the current point.
fn worst(plan: &Plan<Germ>, units: &[Unit], known: &Worst) -> Result<Worst, Refusal> {
    // A new worker, since a remembered gain would hide the comparisons behind it.
    let (mut worker, mut worst) = (Worker::new(plan), known.clone());
    for unit in units {
        let tally = worker.examine(unit, worst.as_ref().map(|record| &record.ratio))?;
        worst = tally.record.map(Arc::new).or(worst);
    }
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
