//! MonotoneMatch (Theorem 5.5).

use crate::general_match::GeneralMatch;
use crate::seating::seats_by_first_choice;
use crate::{Needs, NoOutput, Rule, Solves, Ties, View};

pub struct MonotoneMatch;

impl Rule for MonotoneMatch {
    fn name(&self) -> &str {
        "monotone-match"
    }

    fn summary(&self) -> &str {
        "left to right; a facility keeps first its fans who do not approve the next one"
    }

    fn needs(&self) -> Needs {
        Needs {
            domain: Some("demand-monotone profiles"),
            ..Needs::info(&["order", "ord", "app"]).solving(Solves::FullSeats)
        }
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let seats = seats_by_first_choice(view);
        let moves_left = seats.entries().any(|(favorite, seat, _)| seat < favorite);
        let moves_right = seats.entries().any(|(favorite, seat, _)| seat > favorite);
        if moves_left && moves_right {
            return Err(NoOutput::OutsideDomain(
                "it is not demand-monotone: one prefix of the line has more fans than seats, another fewer",
            ));
        }
        // No group has seats on both sides, so this compares no distances.
        GeneralMatch.outputs(view)
    }
}
