//! Agents, in any order, take a free seat in their best tier that has one.

use super::named::{Named, Outputs, Reads};
use super::seats::Seat;
use distortion_exact::Order;

pub const RULE: Named = Named {
    name: "serial-dictatorship",
    definition: "The agents, in any order, each take the best facility that has a free seat. So no agents \
        would all gain by trading their seats, and nobody would rather have an empty seat.",
    is_defined_in: |setting| setting.is_ranked(),
    domain: None,
    reads: Reads { ranking: true, approvals: false, radius: None },
    outputs: Outputs::Passing(is_pareto_optimal),
};

/// Its outputs are those in which nobody prefers an empty seat, and no agents could all gain by trading in a cycle:
/// some facility holds only agents who like it best, and so on among the remaining facilities.
fn is_pareto_optimal(seats: &[Seat], empty: &[usize]) -> bool {
    let mut open: Vec<usize> = seats.iter().map(|seat| seat.facility).collect();
    open.order();
    open.dedup();
    let content = |seat: &Seat, open: &[usize]| open.iter().all(|&y| !seat.report.prefers(y, seat.facility));
    while let Some(index) =
        open.iter().position(|&x| seats.iter().all(|seat| seat.facility != x || content(seat, &open)))
    {
        open.remove(index);
    }
    open.is_empty() && seats.iter().all(|seat| content(seat, empty))
}
