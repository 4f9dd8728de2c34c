//! The worst placement for one alternative assignment, by cutting planes.
//!
//! Given each point's distance to its alternative, the greatest placement is the worst one, and
//! its cost is concave and piecewise linear in those distances. So a *master* LP has only those
//! as variables. Each relaxation adds *cuts* to it, until they show that the record stands, or a
//! relaxation in exact arithmetic beats it.

use super::cuts::{Cuts, Verdict, dot};
use super::problem::FixedAlternative;
use super::relaxation::{Exact, Length, Relaxation};
use crate::{Refusal, Stats};
use distortion_control as control;
use distortion_exact::{Field, Ratio};
use distortion_simplex::{Float, Whole};

/// The master's points lie on its boundary, where many cuts are equally tight. Floats look a little
/// inside, at these distances in turn, since the cuts from there reach further.
const MARGINS: [f32; 2] = [0.25, 1.0 / 4096.0];
/// A proposal is rounded to multiples of its largest value over this, which most denominators divide.
const ROUNDING: f64 = 720_720.0;

/// A placement in the closure of those that fit.
pub(super) struct Solution<F> {
    /// Point by point.
    pub distances: Vec<Vec<F>>,
    pub between: Vec<F>,
}

pub(super) enum Failure {
    Overflow,
    Refused(Refusal),
}

/// Buffers, which serve one problem after another.
pub(super) struct Master<F, W> {
    floats: Relaxation<f32>,
    exact: Relaxation<Exact<F, W>>,
    cuts: Cuts<F, W>,
}

impl<F, W: Whole<F>> Default for Master<F, W> {
    fn default() -> Self {
        Master { floats: Relaxation::default(), exact: Relaxation::default(), cuts: Cuts::default() }
    }
}

impl<F: Field, W: Whole<F>> Master<F, W> {
    fn judge_in_floats(&mut self, problem: &FixedAlternative<F>, stats: &mut Stats) -> Verdict {
        let float = self.cuts.as_floats();
        let mut verdicts = MARGINS.into_iter().map(|margin| {
            stats.relaxations += 1;
            self.cuts.relax(&mut self.floats, problem, float, |length| length + margin);
            self.cuts.judge(&mut self.floats, problem, float)
        });
        verdicts.find(|verdict| *verdict != Verdict::Survives).unwrap_or(Verdict::Survives)
    }

    /// Unless the trial is cut off, `exact` then holds a placement that beats the record.
    fn judge_exactly(&mut self, problem: &FixedAlternative<F>) -> Verdict {
        let Master { exact, cuts, .. } = self;
        cuts.relax(exact, problem, Exact::new, |length| length);
        let verdict = cuts.judge(exact, problem, Exact::new);
        if verdict == Verdict::Unbounded {
            cuts.trial.fill(W::of_count(0));
            cuts.relax(exact, problem, Exact::new, |length| length);
        }
        verdict
    }

    /// Hands `found` placements that beat `record` and then each other, for as long as it returns
    /// their ratios and there are better ones. With a `proposal`, only that is tried.
    pub fn solve(
        &mut self,
        problem: &FixedAlternative<F>,
        record: &Ratio<F>,
        proposal: Option<&[Float]>,
        stats: &mut Stats,
        found: &mut dyn FnMut(Solution<F>) -> Option<Ratio<F>>,
    ) -> Result<(), Failure> {
        let fits = || if W::has_overflowed() { Err(Failure::Overflow) } else { Ok(()) };
        W::start();
        self.cuts.start(problem);
        self.cuts.aim_at(record);
        if let Some(proposal) = proposal {
            let is_beaten = self.survives_rounding(problem, proposal);
            fits()?;
            is_beaten.then(|| found(solution(&self.exact, problem)));
            return Ok(());
        }
        loop {
            fits()?;
            let verdict = match self.judge_in_floats(problem, stats) {
                Verdict::Survives | Verdict::Unbounded => self.judge_exactly(problem),
                verdict => verdict,
            };
            fits()?;
            match verdict {
                Verdict::RecordStands => return Ok(()),
                Verdict::CutOff => {}
                Verdict::Survives | Verdict::Unbounded => {
                    let ratio = found(solution(&self.exact, problem));
                    let Some(ratio) = ratio.filter(|ratio| !ratio.is_infinite()) else { return Ok(()) };
                    self.cuts.require_paid();
                    self.cuts.aim_at(&ratio);
                }
            }
            stats.masters += 1;
            if !self.cuts.cone.find_positive_point(&self.cuts.gain, &mut self.cuts.trial) {
                return fits();
            }
            control::check().map_err(|stop| Failure::Refused(stop.into()))?;
        }
    }

    /// Rounding may break an approval's condition. A step towards equidistant facilities, where
    /// all of those hold with room to spare, mends that.
    fn survives_rounding(&mut self, problem: &FixedAlternative<F>, proposal: &[Float]) -> bool {
        let (variables, (top, bottom)) = (self.cuts.variables, self.cuts.alpha.clone());
        let size = proposal[..variables.paid].iter().fold(f64::MIN_POSITIVE, |size, x| size.max(x.0));
        let to_best = 0..variables.nearest.unwrap_or(0);
        [0, 1 << 8, 1 << 12, 1 << 16].into_iter().any(|step| {
            let inward = |k: usize| if to_best.contains(&k) { top.add(&bottom) } else { W::of_count(1) };
            for (k, value) in proposal[..variables.paid].iter().enumerate() {
                let rounded = W::of_count((value.0 / size * ROUNDING).round() as u64);
                self.cuts.trial[k] = rounded.add(&inward(k).mul(&W::of_count(step)));
            }
            matches!(self.judge_exactly(problem), Verdict::Survives | Verdict::Unbounded)
        })
    }
}

impl<F: Field> Master<F, Float> {
    /// The same method in floats alone: a value for each variable that seems to beat `record`.
    /// With dozens of points, exact pivots are on long numbers.
    pub fn propose(
        &mut self,
        problem: &FixedAlternative<F>,
        record: &Ratio<F>,
        stats: &mut Stats,
    ) -> Result<Option<Vec<Float>>, Refusal> {
        let mut proposal = None;
        self.cuts.start(problem);
        self.cuts.aim_at(record);
        for _ in 0..8 * self.cuts.trial.len() {
            let verdict = self.judge_in_floats(problem, stats);
            let cuts = &mut self.cuts;
            match verdict {
                Verdict::RecordStands => break,
                Verdict::CutOff => {}
                Verdict::Unbounded => return Ok(Some(cuts.trial.clone())),
                Verdict::Survives => {
                    proposal = Some(cuts.trial.clone());
                    let [paid, best] =
                        [&cuts.cost, &cuts.best].map(|form| dot::<F, Float>(form, &cuts.trial).0);
                    cuts.require_paid();
                    cuts.aim_at_parts(&Float(paid * 1.001), Float(best));
                }
            }
            if !cuts.cone.find_positive_point(&cuts.gain, &mut cuts.trial) {
                break;
            }
            let size =
                cuts.trial[..cuts.variables.paid].iter().fold(f64::MIN_POSITIVE, |size, x| size.max(x.0));
            cuts.trial.iter_mut().for_each(|value| value.0 = value.0.max(0.0) / size);
            match control::check() {
                Err(stop) if proposal.is_none() => return Err(stop.into()),
                Err(_) => break,
                Ok(()) => {}
            }
        }
        Ok(proposal)
    }
}

/// Distances that nothing bounds are set to the largest of the others, which leaves a metric.
fn solution<F: Field, W: Whole<F>>(
    exact: &Relaxation<Exact<F, W>>,
    problem: &FixedAlternative<F>,
) -> Solution<F> {
    let rows = || (0..problem.points.len()).map(|point| exact.distances(point));
    let between = || {
        (0..problem.facilities)
            .flat_map(|x| exact.between(x).iter().enumerate().map(move |(y, d)| (x != y).then_some(d)))
    };
    let bounds = exact.bounds.iter().map(|bound| &bound.length);
    let finite =
        || rows().flatten().chain(between().flatten()).chain(bounds.clone()).filter_map(|d| d.0.as_ref());
    let is_bounded = rows().flatten().all(Length::is_finite);
    let far = if is_bounded { F::one() } else { finite().fold(F::one(), |far, d| far.max(d.in_field())) };
    let length = |d: &Exact<F, W>| d.0.as_ref().map_or_else(|| far.clone(), W::in_field);
    Solution {
        distances: rows().map(|row| row.iter().map(length).collect()).collect(),
        between: between().map(|d| d.map_or_else(F::zero, length)).collect(),
    }
}
