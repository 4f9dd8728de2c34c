//! Lists every assignment, up to the exchange of agents with the same report.

use crate::rejection::{Checked, ensure};
use distortion_control::poll;

/// The most assignments that a claim about every algorithm may range over.
pub const MAX_ASSIGNMENTS: usize = 20_000;
const MAX_GROUPS: usize = 200;

/// How many agents of each group go to each facility.
pub type Assignment = Vec<Vec<u64>>;

/// Counts and capacities fit 64 bits, and their sums need not.
pub fn total(counts: &[u64]) -> u128 {
    counts.iter().map(|&count| u128::from(count)).sum()
}

pub fn few_enough(groups: usize) -> Checked {
    ensure!(groups <= MAX_GROUPS, TooLarge, "there are over {MAX_GROUPS} groups to list assignments for");
    Ok(())
}

/// Visits every assignment of these groups within these capacities. Fewer than 2⁶⁴ seats are spare.
pub fn for_each(
    counts: &[u64],
    capacities: &[u64],
    mut visit: impl FnMut(&Assignment) -> Checked,
) -> Checked {
    few_enough(counts.len())?;
    // A last group, of nobody, takes the spare seats.
    let (groups, spare) = (counts.len(), (total(capacities) - total(counts)) as u64);
    let counts = &[counts, &[spare]].concat();
    let mut seen = 0;
    list(counts, capacities, |_| {
        seen += 1;
        ensure!(seen <= MAX_ASSIGNMENTS, TooLarge, "there are over {MAX_ASSIGNMENTS} assignments");
        Ok(())
    })?;
    list(counts, capacities, |filled| visit(&filled[..groups].to_vec()))
}

/// Counts through the cells like an odometer. Each starts at the least count that leaves room for
/// the rest of its row, so no try is in vain.
fn list(counts: &[u64], capacities: &[u64], mut visit: impl FnMut(&Assignment) -> Checked) -> Checked {
    let (mut unseated, mut free) = (counts.to_vec(), capacities.to_vec());
    let mut assignment = vec![vec![0; free.len()]; counts.len()];
    let open = |group| (0..capacities.len()).filter(|&x| capacities[x] > 0).map(move |x| (group, x));
    let cells: Vec<(usize, usize)> = (0..counts.len()).flat_map(open).collect();
    let mut filled = 0;
    loop {
        poll();
        for &(group, x) in &cells[filled..] {
            let least = free[x + 1..].iter().fold(unseated[group], |left, &room| left.saturating_sub(room));
            (assignment[group][x], unseated[group], free[x]) =
                (least, unseated[group] - least, free[x] - least);
        }
        visit(&assignment)?;
        filled = cells.len();
        loop {
            let Some(&(group, x)) = cells[..filled].last() else { return Ok(()) };
            if unseated[group] > 0 && free[x] > 0 {
                (assignment[group][x], unseated[group], free[x]) =
                    (assignment[group][x] + 1, unseated[group] - 1, free[x] - 1);
                break;
            }
            unseated[group] += assignment[group][x];
            free[x] += assignment[group][x];
            filled -= 1;
        }
    }
}
