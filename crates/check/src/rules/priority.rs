//! Priorities among the fans of one facility. They say who may not sit where while someone else sits
//! elsewhere.

use super::seats::{Seat, never_inverted, on_both_sides};
use std::cmp::Ordering;

/// The sizes of the approval sets of the classes nearer z, in the order in which they are seated.
pub type Sizes = [usize; 3];

pub const USUAL_SIZES: Sizes = [3, 1, 2];
pub const REPAIRED_SIZES: Sizes = [1, 2, 3];

pub struct Priorities {
    /// Whether fans who sit on at most one side of their favourite are seated by [`keeps_the_devoted`].
    pub one_sided: bool,
    /// If all other fans are seated by [`is_split`], its sizes for equally far neighbours.
    pub split: Option<Sizes>,
}

impl Priorities {
    /// `spacing(x, y, z)` compares d(x, y) with d(y, z), and is asked only for a split.
    pub fn allow(
        &self,
        seats: &[Seat],
        order: &[usize],
        spacing: impl Fn(usize, usize, usize) -> Ordering,
    ) -> bool {
        order.iter().enumerate().all(|(place, &favorite)| {
            let fans: Vec<Seat> = seats.iter().filter(|seat| seat.favorite() == favorite).copied().collect();
            if fans.is_empty() || self.one_sided && !on_both_sides(&fans, order) {
                return keeps_the_devoted(&fans, order, place);
            }
            let spacing = || spacing(order[place - 1], favorite, order[place + 1]);
            self.split.is_some_and(|if_equal| is_split(&fans, order, place, spacing(), if_equal))
        })
    }
}

/// For the fans of the facility at `place`, seated on at most one side of it: none who approves
/// the neighbour on that side stays while one who does not is sent away.
pub fn keeps_the_devoted(fans: &[Seat], order: &[usize], place: usize) -> bool {
    let neighbour = match fans.iter().map(|fan| fan.side(order)).find(|side| side.is_ne()) {
        None => return true,
        Some(Ordering::Less) => order[place - 1],
        Some(_) => order[place + 1],
    };
    never_inverted(fans.iter().map(|fan| (fan.report.approves.contains(&neighbour), fan.side(order).is_ne())))
}

/// For the fans of the inner facility y at `place`, with x its farther neighbour and z the other:
/// the classes x3, x2, x1, z3, z1, z2 fill x's side, y and z's side in turn. `spacing` compares the
/// left gap with the right one.
pub fn is_split(fans: &[Seat], order: &[usize], place: usize, spacing: Ordering, if_equal: Sizes) -> bool {
    let (left, y, right) = (order[place - 1], order[place], order[place + 1]);
    let z_sizes = if spacing.is_eq() { if_equal } else { USUAL_SIZES };
    let fills_from = |x: usize, z: usize| {
        never_inverted(fans.iter().map(|fan| {
            let size = [x, y, z].iter().filter(|w| fan.report.approves.contains(w)).count();
            let nearer_z = fan.report.prefers(z, x);
            let rank = if nearer_z { z_sizes } else { [3, 2, 1] }.iter().position(|&listed| listed == size);
            ((nearer_z, rank), if x == left { fan.side(order) } else { fan.side(order).reverse() })
        }))
    };
    (spacing.is_ge() && fills_from(left, right)) || (spacing.is_le() && fills_from(right, left))
}
