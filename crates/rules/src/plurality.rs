//! The plurality rule.

use crate::{Needs, NoOutput, Rule, Solves, Ties, View};

pub struct Plurality;

impl Rule for Plurality {
    fn name(&self) -> &str {
        "plurality"
    }

    fn summary(&self) -> &str {
        "the most first places"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord"]).solving(Solves::Elections)
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        Ok(view.highest(|x| view.support(|report| report.first_choice() == Some(x))))
    }
}
