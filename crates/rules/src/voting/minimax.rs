//! The minimax rule.

use super::tallies::margins;
use crate::{Needs, NoOutput, Rule, Ties, View};

pub struct Minimax;

impl Rule for Minimax {
    fn name(&self) -> &str {
        "minimax"
    }

    fn summary(&self) -> &str {
        "the least greatest margin of defeat"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        // Her margin of 0 against herself changes no winner: one who beats all others is alone in never losing.
        let margins = margins(view.roster);
        Ok(view.highest(|x| margins[x].iter().min()))
    }
}
