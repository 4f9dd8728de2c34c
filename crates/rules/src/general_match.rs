//! GeneralMatch (Theorem 5.6), built from its proof, since its pseudo-code cannot run as printed.

use crate::seating::{blocks_around, seat_fans, seats_by_first_choice, unseated};
use crate::three_same_favorite::ThreeSameFavorite;
use crate::{Needs, NoOutput, Rule, Solves, Ties, View};
use distortion_model::Report;

pub struct GeneralMatch;

impl Rule for GeneralMatch {
    fn name(&self) -> &str {
        "general-match"
    }

    fn summary(&self) -> &str {
        "monotone-match, with three-same-favorite for a group seated on both sides"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["dist", "order", "ord", "app"]).solving(Solves::FullSeats)
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let (seats, mut ties) = (seats_by_first_choice(view), unseated(view));
        for (place, &favorite) in view.order.iter().enumerate() {
            let [left, own, right] = blocks_around(view, &seats, place);
            if left.seats > 0 && right.seats > 0 {
                ties =
                    ThreeSameFavorite::Repaired.split(view, place, [left, own, right], &ties).swap_remove(0);
                continue;
            }
            let (away, neighbour) = if left.seats > 0 { (left, place - 1) } else { (right, place + 1) };
            let class = |report: &Report| {
                view.order.get(neighbour).is_some_and(|&x| report.approves().contains(x)).into()
            };
            seat_fans(view, favorite, &[own, away], class, &mut ties);
        }
        Ok(vec![ties])
    }
}
