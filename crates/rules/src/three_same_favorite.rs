//! ThreeSameFavorite (Theorem 5.1), as printed and as repaired for equally spaced facilities.

use crate::seating::{Block, blocks_around, seat_fans, seats_by_first_choice, unseated};
use crate::{DistanceSum, Needs, NoOutput, Rule, Solves, Ties, View};
use distortion_model::Report;
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq)]
pub enum ThreeSameFavorite {
    Repaired,
    AsPrinted,
}

impl ThreeSameFavorite {
    /// Seats the fans of the facility at `place`, in each way that the rule allows.
    pub fn split(self, view: &View, place: usize, blocks: [Block; 3], seated: &Ties) -> Vec<Ties> {
        let [left, y, right] = [place - 1, place, place + 1].map(|s| view.order[s]);
        let spacing = view.compare(&DistanceSum::between(left, y), &DistanceSum::between(y, right));
        let z3_goes_last = spacing.is_eq() && self == ThreeSameFavorite::Repaired;
        let from_left = (left, right, blocks);
        let from_right = (right, left, [blocks[2], blocks[1], blocks[0]]);
        let directions = match spacing {
            Ordering::Less => vec![from_right],
            Ordering::Equal if !z3_goes_last => vec![from_left, from_right],
            _ => vec![from_left],
        };
        let seat = |(x, z, blocks): (usize, usize, [Block; 3])| {
            let class = |report: &Report| {
                let size = [x, y, z].into_iter().filter(|&w| report.approves().contains(w)).count();
                match (report.prefers(x, z), size) {
                    (true, _) => 3 - size,
                    (false, _) if z3_goes_last => 2 + size,
                    (false, 3) => 3,
                    (false, _) => 3 + size,
                }
            };
            let mut ties = seated.clone();
            seat_fans(view, y, &blocks, class, &mut ties);
            ties
        };
        directions.into_iter().map(seat).collect()
    }
}

impl Rule for ThreeSameFavorite {
    fn name(&self) -> &str {
        match self {
            ThreeSameFavorite::Repaired => "three-same-favorite",
            ThreeSameFavorite::AsPrinted => "three-same-favorite-as-printed",
        }
    }

    fn summary(&self) -> &str {
        match self {
            ThreeSameFavorite::Repaired => {
                "fills x, y, z from x3, x2, x1, z3, z1, z2; z3 goes last on equal spacing"
            }
            ThreeSameFavorite::AsPrinted => "fills x, y, z from x3, x2, x1, z3, z1, z2, on equal spacing too",
        }
    }

    fn needs(&self) -> Needs {
        let domain = Some("profiles where the middle facility is everyone's first");
        Needs {
            facilities: Some(3),
            domain,
            ..Needs::info(&["dist", "order", "ord", "app"]).solving(Solves::FullSeats)
        }
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        if view.roster.groups.iter().any(|group| group.report.first_choice() != Some(view.order[1])) {
            return Err(NoOutput::OutsideDomain("some agent does not rank the middle facility first"));
        }
        Ok(self.split(view, 1, blocks_around(view, &seats_by_first_choice(view), 1), &unseated(view)))
    }
}
