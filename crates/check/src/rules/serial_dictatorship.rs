//! Agents, in any order, take their best facility with a free seat.

use super::named::{Named, Outputs, Reads};
use super::seats::Seat;

pub const RULE: Named = Named {
    name: "serial-dictatorship",
    is_defined_in: |setting| setting.ord,
    domain: None,
    reads: Reads { ranking: true, approvals: false, radius: None },
    outputs: Outputs::Passing(is_pareto_optimal),
};

/// Its outputs are those in which no agents could all gain by trading in a cycle:
/// some facility holds only agents who like it best, and so on among the remaining facilities.
fn is_pareto_optimal(seats: &[Seat]) -> bool {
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
