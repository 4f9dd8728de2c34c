//! Who sits where, and what that looks like along the line.

use crate::model::report::Report;
use distortion_exact::Order;
use std::cmp::Ordering;

/// Agents with this report go to this facility. Every report here has a ranking.
#[derive(Clone, Copy)]
pub struct Seat<'a> {
    pub report: &'a Report,
    pub facility: usize,
}

impl Seat<'_> {
    pub fn favorite(&self) -> usize {
        self.report.ranking[0]
    }

    /// Whether the seat is left of the favourite, at it, or right of it.
    pub fn side(&self, order: &[usize]) -> Ordering {
        place(order, self.facility).cmp(&place(order, self.favorite()))
    }
}

fn place(order: &[usize], facility: usize) -> usize {
    order.iter().take_while(|&&x| x != facility).count()
}

/// Nobody sits strictly right of someone whose favourite is strictly right of their own.
pub fn in_line_order(seats: &[Seat], order: &[usize]) -> bool {
    never_inverted(seats.iter().map(|seat| (place(order, seat.favorite()), place(order, seat.facility))))
}

pub fn on_both_sides(seats: &[Seat], order: &[usize]) -> bool {
    [Ordering::Less, Ordering::Greater].iter().all(|&side| seats.iter().any(|seat| seat.side(order) == side))
}

/// Whether no pair has a smaller first part and a larger second part than another.
pub fn never_inverted<A: Ord, B: Ord>(pairs: impl Iterator<Item = (A, B)>) -> bool {
    let mut pairs: Vec<(A, B)> = pairs.collect();
    pairs.order();
    pairs.iter().map(|pair| &pair.1).is_sorted()
}
