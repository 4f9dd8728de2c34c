//! Borda's rule.

use crate::{Needs, NoOutput, Rule, Solves, Ties, View};
use std::cmp::Reverse;

pub struct Borda;

impl Rule for Borda {
    fn name(&self) -> &str {
        "borda"
    }

    fn summary(&self) -> &str {
        "the least sum of ranks"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord"]).solving(Solves::Elections)
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let ranks = |x: usize| {
            view.roster.groups.iter().map(|g| g.count * g.report.tiers().above(x).len() as u64).sum::<u64>()
        };
        Ok(view.highest(|x| Reverse(ranks(x))))
    }
}
