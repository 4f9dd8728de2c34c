//! Borda's rule.

use super::tallies::margins;
use crate::{Needs, NoOutput, Rule, Ties, View};

pub struct Borda;

impl Rule for Borda {
    fn name(&self) -> &str {
        "borda"
    }

    fn summary(&self) -> &str {
        "the least sum of ranks"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        // A sum of ranks is a constant less half the sum of the margins.
        let margins = margins(view.roster);
        Ok(view.highest(|x| margins[x].iter().map(|&margin| i128::from(margin)).sum::<i128>()))
    }
}
