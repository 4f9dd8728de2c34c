//! Copeland's rule.

use super::tallies::margins;
use crate::{Needs, NoOutput, Rule, Ties, View};

pub struct Copeland;

impl Rule for Copeland {
    fn name(&self) -> &str {
        "copeland"
    }

    fn summary(&self) -> &str {
        "the most pairwise wins less losses"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let margins = margins(view.roster);
        Ok(view.highest(|x| margins[x].iter().map(|margin| margin.signum()).sum::<i64>()))
    }
}
