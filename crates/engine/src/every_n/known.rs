//! The two bounds while they are narrowed.

use crate::Result;
use crate::growing::Lower;
use crate::search::task::Task;
use crate::upper_bound::counterexample;
use distortion_exact::{Field, Ratio, Real};
use distortion_results::game::EVERY_N;
use distortion_results::verified::Checked;
use distortion_search::Job;

/// Where the smallest profiles are too many to list, a stochastic search takes this many steps.
const STEPS: u64 = 2000;

/// What is known so far. It outlasts a stop.
pub struct Known {
    pub lower: Option<Lower>,
    pub upper: Checked,
}

impl Known {
    pub fn raise(&mut self, mut lower: Lower) {
        lower.finding.game.agents = EVERY_N;
        if self.lower.as_ref().is_none_or(|known| known.finding.ratio < lower.finding.ratio) {
            self.lower = Some(lower);
        }
    }

    pub fn at_least(&self) -> Ratio<Real> {
        self.lower.as_ref().map_or_else(Ratio::one, |lower| lower.finding.ratio.clone())
    }

    /// Raises the lower bound by a search of the smallest profiles.
    pub fn raise_by_few_agents(&mut self, task: &Task) -> Result<()> {
        let none = Ratio::from(Real::zero());
        let sampled = || {
            let job = Job { steps: Some(STEPS), ..task.job.clone() };
            counterexample(&Task { job, ..task.clone() }, &none)
        };
        let found = counterexample(task, &none)?.map_or_else(sampled, |found| Ok(Some(found)))?;
        found.into_iter().for_each(|found| self.raise(Lower::from(found)));
        Ok(())
    }
}

pub fn bound_of(upper: &Checked) -> Option<Ratio<Real>> {
    upper.as_ref().ok()?.claim().bound.parse().ok()
}
