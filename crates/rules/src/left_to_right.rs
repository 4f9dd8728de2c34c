//! A baseline that uses only first choices and the facilities' order.

use crate::seating::{blocks_around, seat_fans, seats_by_first_choice, unseated};
use crate::{Needs, NoOutput, Rule, Solves, Ties, View};

pub struct LeftToRight;

impl Rule for LeftToRight {
    fn name(&self) -> &str {
        "left-to-right"
    }

    fn summary(&self) -> &str {
        "groups by first choice take the seats in line order; all else is a tie"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["order", "ord"]).solving(Solves::FullSeats)
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let (seats, mut ties) = (seats_by_first_choice(view), unseated(view));
        for (place, &favorite) in view.order.iter().enumerate() {
            seat_fans(view, favorite, &blocks_around(view, &seats, place), |_| 0, &mut ties);
        }
        Ok(vec![ties])
    }
}
