//! Enumerates tables of counts with given row and column sums.

use crate::{Assignment, FacilitySet};
use distortion_exact::interrupt;
use std::ops::ControlFlow;

/// More than this are counted before they are kept.
const FEW_TABLES: usize = 2000;

/// Visits every table that is zero outside `allowed`, until `visit` breaks.
pub fn for_each_table<B>(
    counts: &[u64],
    capacities: &[u64],
    allowed: Option<&[FacilitySet]>,
    visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
) -> ControlFlow<B> {
    Walk::new(counts, capacities, allowed, u64::MAX, visit).start_row(0)
}

/// Every table that is zero outside `allowed`; `None` if there are more than `limit`, or if
/// finding them meets many more dead ends than that.
pub fn all_tables(
    counts: &[u64],
    capacities: &[u64],
    allowed: Option<&[FacilitySet]>,
    limit: usize,
) -> Option<Vec<Assignment>> {
    let mut tables = Vec::new();
    if limit > FEW_TABLES && !has_at_most(counts, capacities, allowed, limit, &mut |_| {}) {
        return None;
    }
    has_at_most(counts, capacities, allowed, limit, &mut |table| tables.push(table.clone())).then_some(tables)
}

/// Whether [`all_tables`] would give them all. It shows `seen` those that it meets.
pub fn has_at_most(
    counts: &[u64],
    capacities: &[u64],
    allowed: Option<&[FacilitySet]>,
    limit: usize,
    seen: &mut dyn FnMut(&Assignment),
) -> bool {
    let mut count = 0;
    let mut visit = |table: &Assignment| {
        seen(table);
        count += 1;
        if count > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut walk = Walk::new(counts, capacities, allowed, (limit as u64).saturating_mul(1000), &mut visit);
    walk.start_row(0).is_continue() && walk.steps_left > 0
}

struct Walk<'a, B> {
    counts: &'a [u64],
    allowed: Option<&'a [FacilitySet]>,
    room: Vec<u64>,
    table: Assignment,
    steps_left: u64,
    visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
}

impl<'a, B> Walk<'a, B> {
    fn new(
        counts: &'a [u64],
        capacities: &[u64],
        allowed: Option<&'a [FacilitySet]>,
        steps_left: u64,
        visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
    ) -> Self {
        let table = Assignment::empty(counts.len(), capacities.len());
        Walk { counts, allowed, room: capacities.to_vec(), table, steps_left, visit }
    }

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
        let may = |row: usize, x: usize| self.allowed.is_none_or(|allowed| allowed[row].contains(x));
        let open = |x: usize| if may(row, x) { self.room[x] } else { 0 };
        let later_seats: u64 = (column + 1..self.room.len()).map(open).sum();
        let later_agents: u64 =
            (row + 1..self.counts.len()).filter(|&r| may(r, column)).map(|r| self.counts[r]).sum();
        let least = left.saturating_sub(later_seats).max(self.room[column].saturating_sub(later_agents));
        for taken in (least..=left.min(open(column))).rev() {
            if self.steps_left == 0 {
                break;
            }
            self.steps_left -= 1;
            if self.steps_left.is_multiple_of(1 << 12) {
                interrupt::poll();
            }
            self.table[row][column] = taken;
            self.room[column] -= taken;
            self.fill(row, column + 1, left - taken)?;
            self.room[column] += taken;
        }
        self.table[row][column] = 0;
        ControlFlow::Continue(())
    }
}

/// Visits each vertex of the transport polytope once. Their number does not grow with the counts.
pub fn for_each_vertex<B>(
    counts: &[u64],
    capacities: &[u64],
    visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
) -> ControlFlow<B> {
    for_each_vertex_within(counts, capacities, &|_| ControlFlow::Continue(true), visit)
}

/// Only the vertices of which `admits` accepts each part as it is filled in. It may break too.
pub fn for_each_vertex_within<B>(
    counts: &[u64],
    capacities: &[u64],
    admits: &dyn Fn(&Assignment) -> ControlFlow<B, bool>,
    visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut table = Assignment::empty(counts.len(), capacities.len());
    let inner = vec![false; counts.len() + capacities.len()];
    prune_leaves(&mut table, &mut [counts, capacities].concat(), &inner, admits, visit)
}

/// A vertex's support is a forest on rows and columns, which comes apart in just one way if the
/// first leaf always goes first. `inner` marks the nodes thereby known to be no leaf yet.
fn prune_leaves<B>(
    table: &mut Assignment,
    rest: &mut [u64],
    inner: &[bool],
    admits: &dyn Fn(&Assignment) -> ControlFlow<B, bool>,
    visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if !admits(table)? {
        return ControlFlow::Continue(());
    } else if rest.iter().all(|&amount| amount == 0) {
        return visit(table);
    }
    let rows = table.groups();
    for leaf in 0..rest.len() {
        let amount = rest[leaf];
        if amount == 0 || inner[leaf] {
            continue;
        }
        for partner in if leaf < rows { rows..rest.len() } else { 0..rows } {
            if rest[partner] < amount || rest[partner] == amount && (partner < leaf || inner[partner]) {
                continue;
            }
            let inner: Vec<bool> = (0..rest.len()).map(|k| k != partner && (inner[k] || k < leaf)).collect();
            let (row, column) = (leaf.min(partner), leaf.max(partner) - rows);
            (table[row][column], rest[leaf], rest[partner]) = (amount, 0, rest[partner] - amount);
            prune_leaves(table, rest, &inner, admits, visit)?;
            (table[row][column], rest[leaf], rest[partner]) = (0, amount, rest[partner] + amount);
        }
    }
    ControlFlow::Continue(())
}
