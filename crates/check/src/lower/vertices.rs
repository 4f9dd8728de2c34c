//! The assignments of a family that are no mixture of others, for all large n.

use crate::rejection::{Checked, ensure};
use crate::rules::traced::Amount;
use distortion_control::poll;
use std::collections::BTreeSet;

const MAX_PARTIAL_ASSIGNMENTS: usize = 100_000;

/// For each group and facility.
pub type Seats = Vec<Vec<Amount>>;

/// A vertex is a forest, so it has a leaf. Hence each arises by seating, again and again, as many of some
/// group at some facility as there is room for. The counts and the seats have the same sum.
pub fn of(counts: &[Amount], seats: &[Amount]) -> Checked<Vec<Seats>> {
    let empty = vec![vec![Amount::zero(); seats.len()]; counts.len()];
    let (mut pending, mut seen, mut vertices) =
        (vec![(empty, counts.to_vec(), seats.to_vec())], BTreeSet::new(), Vec::new());
    while let Some((taken, unseated, free)) = pending.pop() {
        poll();
        let positive = |all: &[Amount]| (0..all.len()).filter(|&k| all[k].sign().is_gt()).collect::<Vec<_>>();
        let (groups, facilities) = (positive(&unseated), positive(&free));
        for (group, x) in groups.iter().flat_map(|&group| facilities.iter().map(move |&x| (group, x))) {
            let (mut taken, mut unseated, mut free) = (taken.clone(), unseated.clone(), free.clone());
            let sent = unseated[group].clone().min(free[x].clone());
            (unseated[group], free[x]) = (unseated[group].minus(&sent), free[x].minus(&sent));
            taken[group][x] = sent;
            if seen.insert(taken.clone()) {
                pending.push((taken, unseated, free));
            }
        }
        ensure!(seen.len() <= MAX_PARTIAL_ASSIGNMENTS, TooLarge, "the family has too many vertices to list");
        vertices.extend(groups.is_empty().then_some(taken));
    }
    Ok(vertices)
}
