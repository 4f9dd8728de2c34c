//! Copeland's rule.

use crate::{Needs, NoOutput, Rule, Solves, Ties, View};

pub struct Copeland;

impl Rule for Copeland {
    fn name(&self) -> &str {
        "copeland"
    }

    fn summary(&self) -> &str {
        "the most pairwise wins less losses"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord"]).solving(Solves::Elections)
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let over = |x: usize, y: usize| view.support(|report| report.prefers(x, y));
        let all = 0..view.roster.facilities();
        Ok(view.highest(|x| all.clone().map(|y| over(x, y).cmp(&over(y, x)) as i64).sum::<i64>()))
    }
}
