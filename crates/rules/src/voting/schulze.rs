//! Schulze's rule.

use super::tallies::{margins, widths};
use crate::{Needs, NoOutput, Rule, Ties, View};

pub struct Schulze;

impl Rule for Schulze {
    fn name(&self) -> &str {
        "schulze"
    }

    fn summary(&self) -> &str {
        "her widest path of margins to each other is as wide as the widest back"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let widths = widths(margins(view.roster));
        Ok(view.highest(|x| (0..widths.len()).all(|y| widths[x][y] >= widths[y][x])))
    }
}
