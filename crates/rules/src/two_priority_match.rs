//! TwoPriorityMatch (Theorem 4.1).

use crate::general_match::GeneralMatch;
use crate::{Needs, NoOutput, Rule, Solves, Ties, View};

pub struct TwoPriorityMatch;

impl Rule for TwoPriorityMatch {
    fn name(&self) -> &str {
        "two-priority-match"
    }

    fn summary(&self) -> &str {
        "the over-demanded facility takes first its fans who approve only it"
    }

    fn needs(&self) -> Needs {
        Needs { facilities: Some(2), ..Needs::info(&["ord", "app"]).solving(Solves::FullSeats) }
    }

    /// Two facilities lie in a line either way round, and no group has seats on both sides.
    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        GeneralMatch.outputs(&View { order: &[0, 1], ..*view })
    }
}
