//! Lists every assignment, up to the exchange of agents with the same report.

use crate::rejection::{Checked, ensure};

/// The most assignments that a claim about every algorithm may range over.
pub const MAX_ASSIGNMENTS: usize = 20_000;
/// Bounds the depth of the recursion.
const MAX_GROUPS: usize = 200;

/// How many agents of each group go to each facility.
pub type Table = Vec<Vec<u64>>;

/// Visits every table with these row and column sums, which have the same total.
pub fn for_each(counts: &[u64], capacities: &[u64], mut visit: impl FnMut(&Table) -> Checked) -> Checked {
    ensure!(
        counts.len() <= MAX_GROUPS,
        TooLarge,
        "there are over {MAX_GROUPS} groups to list assignments for"
    );
    let walk = |visit: &mut dyn FnMut(&Table) -> Checked| {
        let table = vec![vec![0; capacities.len()]; counts.len()];
        Walk { unseated: counts.to_vec(), free: capacities.to_vec(), table, visit }.fill(0)
    };
    let mut seen = 0;
    walk(&mut |_| {
        seen += 1;
        ensure!(seen <= MAX_ASSIGNMENTS, TooLarge, "there are over {MAX_ASSIGNMENTS} assignments");
        Ok(())
    })?;
    walk(&mut visit)
}

struct Walk<'a> {
    unseated: Vec<u64>,
    free: Vec<u64>,
    table: Table,
    visit: &'a mut dyn FnMut(&Table) -> Checked,
}

impl Walk<'_> {
    /// Tries each count for one cell that leaves room for the rest of its row, so no try is in vain.
    fn fill(&mut self, cell: usize) -> Checked {
        let (group, x) = (cell / self.free.len(), cell % self.free.len());
        let Some(&unseated) = self.unseated.get(group) else { return (self.visit)(&self.table) };
        let (free, later) = (self.free[x], self.free[x + 1..].iter().sum());
        for count in unseated.saturating_sub(later)..=unseated.min(free) {
            (self.table[group][x], self.unseated[group], self.free[x]) =
                (count, unseated - count, free - count);
            self.fill(cell + 1)?;
        }
        (self.unseated[group], self.free[x]) = (unseated, free);
        Ok(())
    }
}
