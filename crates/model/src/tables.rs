//! Enumerates tables of counts with given row and column sums.

use crate::{Assignment, FacilitySet};
use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;

/// Visits every table that is zero outside `allowed`, until `visit` breaks.
pub fn for_each_table<B>(
    counts: &[u64],
    capacities: &[u64],
    allowed: Option<&[FacilitySet]>,
    visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let everywhere = vec![FacilitySet::all(capacities.len()); counts.len()];
    let table = Assignment::empty(counts.len(), capacities.len());
    let mut walk =
        Walk { counts, allowed: allowed.unwrap_or(&everywhere), room: capacities.to_vec(), table, visit };
    walk.start_row(0)
}

/// Every table that is zero outside `allowed`; `None` if there are more than `limit`.
pub fn all_tables(
    counts: &[u64],
    capacities: &[u64],
    allowed: Option<&[FacilitySet]>,
    limit: usize,
) -> Option<Vec<Assignment>> {
    let mut tables = Vec::new();
    let walk = for_each_table(counts, capacities, allowed, &mut |table| {
        tables.push(table.clone());
        if tables.len() > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    walk.is_continue().then_some(tables)
}

struct Walk<'a, B> {
    counts: &'a [u64],
    allowed: &'a [FacilitySet],
    room: Vec<u64>,
    table: Assignment,
    visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
}

impl<B> Walk<'_, B> {
    fn start_row(&mut self, row: usize) -> ControlFlow<B> {
        match self.counts.get(row) {
            Some(&count) => self.fill(row, 0, count),
            None => (self.visit)(&self.table),
        }
    }

    fn fill(&mut self, row: usize, column: usize, left: u64) -> ControlFlow<B> {
        if left == 0 {
            return self.start_row(row + 1);
        }
        let open = |x: usize| if self.allowed[row].contains(x) { self.room[x] } else { 0 };
        let later: u64 = (column + 1..self.room.len()).map(open).sum();
        for taken in (left.saturating_sub(later)..=left.min(open(column))).rev() {
            self.table[row][column] = taken;
            self.room[column] -= taken;
            self.fill(row, column + 1, left - taken)?;
            self.room[column] += taken;
        }
        self.table[row][column] = 0;
        ControlFlow::Continue(())
    }
}

/// The vertices of the transport polytope, whose number does not grow with the counts; `None` if
/// finding them takes more than `limit` steps.
///
/// A vertex's support is a forest, so it has a leaf: a cell that uses up its row or its column.
pub fn vertex_tables(counts: &[u64], capacities: &[u64], limit: usize) -> Option<Vec<Assignment>> {
    let mut vertices = BTreeSet::new();
    let mut seen = HashSet::new();
    let mut pending = vec![Assignment::empty(counts.len(), capacities.len())];
    while let Some(table) = pending.pop() {
        let room: Vec<u64> =
            capacities.iter().zip(table.loads()).map(|(capacity, load)| capacity - load).collect();
        for (row, count) in counts.iter().enumerate() {
            let left = count - table[row].iter().sum::<u64>();
            for column in (0..room.len()).filter(|&column| left > 0 && room[column] > 0) {
                let mut next = table.clone();
                next[row][column] = left.min(room[column]);
                if seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
        }
        if seen.len() > limit {
            return None;
        }
        if room.iter().all(|&seats| seats == 0) {
            vertices.insert(table);
        }
    }
    Some(vertices.into_iter().collect())
}
