//! The rules that seat agents by priority. Each is defined by who may not sit where while someone
//! else sits elsewhere.

use crate::named::Named;
use crate::report::Report;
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

/// Serial dictatorship's outputs are those in which no agents could all gain by trading in a cycle:
/// some facility holds only agents who like it best, and so on among the remaining facilities.
pub fn is_pareto_optimal(seats: &[Seat]) -> bool {
    let mut open: Vec<usize> = seats.iter().map(|seat| seat.facility).collect();
    open.sort_unstable();
    open.dedup();
    let content = |seat: &Seat, open: &[usize]| open.iter().all(|&y| seat.report.prefers(seat.facility, y));
    while let Some(index) =
        open.iter().position(|&x| seats.iter().all(|seat| seat.facility != x || content(seat, &open)))
    {
        open.remove(index);
    }
    open.is_empty()
}

/// Whether a profile that is seated so can be in the rule's domain.
pub fn in_domain(rule: Named, seats: &[Seat], order: &[usize]) -> bool {
    match rule {
        Named::ThreeSame | Named::ThreeSameAsPrinted => seats.iter().all(|seat| seat.favorite() == order[1]),
        // Seated in line order, someone moves right exactly if some prefix has more fans than seats.
        Named::Monotone => !in_line_order(seats, order) || !on_both_sides(seats, order),
        _ => true,
    }
}

/// Whether a rule that fills the line from left to right may seat everyone so. `spacing(x, y, z)`
/// compares d(x, y) with d(y, z), and is asked only by the rules that know distances.
pub fn may_return(
    rule: Named,
    seats: &[Seat],
    order: &[usize],
    spacing: impl Fn(usize, usize, usize) -> Ordering,
) -> bool {
    let fans_are_in_order = |(place, &favorite): (usize, &usize)| {
        let fans: Vec<Seat> = seats.iter().filter(|seat| seat.favorite() == favorite).copied().collect();
        let always_splits = matches!(rule, Named::ThreeSame | Named::ThreeSameAsPrinted) && !fans.is_empty();
        if !always_splits && !on_both_sides(&fans, order) {
            return keeps_the_devoted(&fans, order, place);
        }
        let spacing = spacing(order[place - 1], favorite, order[place + 1]);
        is_split(&fans, order, place, spacing, rule == Named::ThreeSameAsPrinted)
    };
    in_line_order(seats, order)
        && (rule == Named::LeftToRight || order.iter().enumerate().all(fans_are_in_order))
}

/// Nobody sits strictly right of someone whose favourite is strictly right of their own.
pub fn in_line_order(seats: &[Seat], order: &[usize]) -> bool {
    never_inverted(seats.iter().map(|seat| (place(order, seat.favorite()), place(order, seat.facility))))
}

pub fn on_both_sides(seats: &[Seat], order: &[usize]) -> bool {
    [Ordering::Less, Ordering::Greater].iter().all(|&side| seats.iter().any(|seat| seat.side(order) == side))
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
pub fn is_split(fans: &[Seat], order: &[usize], place: usize, spacing: Ordering, as_printed: bool) -> bool {
    let (left, y, right) = (order[place - 1], order[place], order[place + 1]);
    let z_sizes = if spacing.is_eq() && !as_printed { [1, 2, 3] } else { [3, 1, 2] };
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

/// Whether no pair has a smaller first part and a larger second part than another.
fn never_inverted<A: Ord, B: Ord>(pairs: impl Iterator<Item = (A, B)>) -> bool {
    let mut pairs: Vec<(A, B)> = pairs.collect();
    pairs.sort();
    pairs.iter().map(|pair| &pair.1).is_sorted()
}
