//! The curve over values of α between which the plan, its layouts and its consistent profiles keep
//! their shape. Few comparisons matter to any one batch of units, so each batch steps on its own,
//! raising a shared curve.

use crate::plan::{Plan, Unit};
use crate::worker::Worker;
use crate::{Job, Record};
use distortion_adversary::Refusal;
use distortion_control::{advance, check, promptly, update};
use distortion_exact::{Algebraic, Germ, Real, at_point, right_of};
use distortion_model::{Metric, RowForm};
use itertools::Itertools;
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

pub(super) struct Stretch {
    start: Algebraic,
    /// `None` is infinity.
    end: Option<Algebraic>,
    /// `None` for the last point of a finite range.
    plan: Option<Plan<Germ>>,
}

/// As much of a stretch as is known.
#[derive(Default)]
pub(super) struct Part {
    pub steps: Vec<Step>,
    /// The steps hold up to just before this; `None` is infinity.
    pub reached: Option<Algebraic>,
    /// Whether that is the end of the stretch.
    pub is_whole: bool,
}

/// Work that met a stop may have missed profiles.
pub(super) fn undisturbed<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    let result = promptly(work);
    check().and(result)?
}

impl Stretch {
    pub fn new(job: &Job<Germ>, start: Algebraic, to: Option<&Algebraic>) -> Result<Stretch, Refusal> {
        if Some(&start) == to {
            return Ok(Stretch { start, end: None, plan: None });
        }
        update(|progress| progress.detail = format!("from alpha = {:.3}", start.approx()));
        let setting = &job.family.setting;
        let is_general = setting.metric == Metric::General;
        let (plan, end) = right_of(&start, || {
            let plan = Plan::new(job.clone())?;
            // Without shared tables, only listing the profiles asks what their consistency turns on.
            if !plan.is_tabulated() && (!is_general || setting.row_form() == RowForm::Linear) {
                plan.units().for_each(drop);
            }
            Ok::<_, Refusal>(plan)
        });
        // Where the plan never changes its shape, cuts of its own give every thread a stretch.
        let cuts = CUTS.iter().filter(|_| is_general && !job.tries_layouts());
        let cut = cuts.map(|&(top, bottom)| Real::fraction(top, bottom).into()).find(|cut| *cut > start);
        Ok(Stretch { end: end.into_iter().chain(cut).chain(to.cloned()).min(), start, plan: Some(plan?) })
    }

    pub fn next_start(&self) -> Option<Algebraic> {
        self.plan.as_ref().and(self.end.clone())
    }

    /// Leaves in `part` what it has, however it ends.
    pub fn derive(&self, job: &Job<Germ>, part: &mut Part) -> Result<(), Refusal> {
        let Stretch { start, plan, .. } = self;
        let at_start = at_point(start, || Plan::new(job.clone()))?;
        let (mut units, mut at) = (at_start.units(), None);
        let mut worst_at_start = |count: usize| {
            at = at_point(start, || worst(&at_start, units.by_ref().take(count), &at))?;
            Ok::<_, Refusal>(at.clone())
        };
        let point = [Step { alpha: start.clone(), at: worst_at_start(BATCH)?, after: None }];
        let Some(plan) = plan else {
            let at = worst_at_start(usize::MAX)?;
            *part = Part {
                steps: vec![Step { alpha: start.clone(), at, after: None }],
                reached: None,
                is_whole: true,
            };
            return Ok(());
        };
        let raise = |part: &mut Part, batch: &[Unit]| {
            let size = if plan.is_tabulated() { BATCH } else { 1 };
            for run in batch.chunk_by(|a, b| subfamily(a) == subfamily(b)).flat_map(|run| run.chunks(size)) {
                // The first run fills `part` itself, so that a stop leaves the steps so far.
                let old = if part.is_whole { part.steps.clone() } else { point.to_vec() };
                let mut new = Part::default();
                raise_steps(&old, self.end.as_ref(), plan, run, if part.is_whole { &mut new } else { part })?;
                if new.is_whole {
                    *part = new;
                }
            }
            Ok::<_, Refusal>(())
        };
        // Small profiles first lift the curve cheaply; then each layout's are taken together.
        let first = right_of(start, || plan.units().take(BATCH).collect_vec()).0;
        raise(part, &first)?;
        if first.is_empty() {
            *part = Part { steps: point.to_vec(), reached: self.end.clone(), is_whole: true };
        }
        part.steps[0].at = worst_at_start(usize::MAX)?;
        for own in 0..plan.subfamilies.len() {
            let units = plan.levels().filter(|level| level.1 == own).flat_map(|level| plan.units_of(level));
            let mut units = units.skip(first.iter().filter(|unit| subfamily(unit) == own).count());
            while let batch @ [_, ..] = &right_of(start, || units.by_ref().take(BATCH).collect_vec()).0[..] {
                raise(part, batch)?;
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

/// Fills `part`, from left to right, with `steps`, raised wherever a profile of `batch` is worse.
fn raise_steps(
    steps: &[Step],
    end: Option<&Algebraic>,
    plan: &Plan<Germ>,
    batch: &[Unit],
    part: &mut Part,
) -> Result<(), Refusal> {
    let Part { steps: raised, reached, is_whole } = part;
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
            *reached = reach.iter().chain(stop).min().cloned();
            here = reach
                .filter(|reach| stop.is_none_or(|stop| reach < stop))
                .map(|reach| (reach, old.after.clone()));
        }
    }
    *is_whole = true;
    Ok(())
}
