//! Pareto-optimal tables: those in which no agents can all move up their rankings by trading seats.
//!
//! Such a trade raises nobody's distance in any placement. So with rankings, both the best
//! assignment of a placement and the best choice of an algorithm are among these tables.

use crate::{Assignment, MAX_FACILITIES, Report};
use std::ops::ControlFlow;

/// Whether the seats of `table`, which may be partly filled, allow no such trade.
pub fn is_pareto_optimal(reports: &[Report], table: &Assignment) -> bool {
    let (mut preferred, mut open) = ([0u64; MAX_FACILITIES], 0u64);
    for (row, x, _) in table.entries() {
        preferred[x] |= reports[row].ranking().take_while(|&y| y != x).fold(0, |set, y| set | 1 << y);
        open |= 1 << x;
    }
    while let Some(x) = (0..table.facilities()).find(|&x| open >> x & 1 == 1 && preferred[x] & open == 0) {
        open &= !(1 << x);
    }
    open == 0
}

/// The table in which the rows, in this order, take their best free seats.
pub fn in_turn(reports: &[Report], counts: &[u64], capacities: &[u64], order: &[usize]) -> Assignment {
    let (mut table, mut free) = (Assignment::empty(counts.len(), capacities.len()), capacities.to_vec());
    for &row in order {
        let mut unseated = counts[row];
        for x in reports[row].ranking() {
            table[row][x] = unseated.min(free[x]);
            unseated -= table[row][x];
            free[x] -= table[row][x];
        }
    }
    table
}

/// Visits each Pareto-optimal table once, until `visit` breaks. It is also called, with `None`, at
/// each dead end on the way, so that it can stop a listing that finds nothing for a long time.
pub fn for_each_pareto_optimal<B>(
    reports: &[Report],
    counts: &[u64],
    capacities: &[u64],
    visit: &mut dyn FnMut(Option<&Assignment>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let rows = counts.iter().map(|&unseated| Row { unseated, choice: 0, waits_for: None }).collect();
    let table = Assignment::empty(counts.len(), capacities.len());
    Listing { reports, rows, free: capacities.to_vec(), demand: capacities.to_vec(), table, visit }.go_on()
}

/// How many Pareto-optimal tables there are; `None` if more than `limit`, or with many more dead ends.
pub fn count_pareto_optimal(
    reports: &[Report],
    counts: &[u64],
    capacities: &[u64],
    limit: usize,
) -> Option<usize> {
    const DEAD_ENDS_PER_TABLE: usize = 30;
    let (mut tables, mut ends) = (0, 0);
    let listing = for_each_pareto_optimal(reports, counts, capacities, &mut |table| {
        (tables, ends) = (tables + usize::from(table.is_some()), ends + 1);
        let goes_on = tables <= limit && ends <= limit.saturating_mul(DEAD_ENDS_PER_TABLE);
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    listing.is_continue().then_some(tables)
}

struct Row {
    unseated: u64,
    /// Its best facility with a free seat.
    choice: usize,
    /// The facility at which its number of agents was last decided.
    waits_for: Option<usize>,
}

struct Listing<'a, B> {
    reports: &'a [Report],
    rows: Vec<Row>,
    free: Vec<u64>,
    demand: Vec<u64>,
    table: Assignment,
    visit: &'a mut dyn FnMut(Option<&Assignment>) -> ControlFlow<B>,
}

impl<B> Listing<'_, B> {
    /// An agent passes her choice by only once it is full, and only a facility in more demand than it
    /// has seats can fill up and leave someone over. So only there is anything to decide.
    fn go_on(&mut self) -> ControlFlow<B> {
        self.demand.fill(0);
        for (row, report) in self.rows.iter_mut().zip(self.reports).filter(|(row, _)| row.unseated > 0) {
            row.choice = report.ranking().find(|&x| self.free[x] > 0).expect("everyone has a seat");
            self.demand[row.choice] += row.unseated;
        }
        let is_undecided = |row: &Row| row.waits_for != Some(row.choice);
        let is_contested = |row: &Row| self.demand[row.choice] > self.free[row.choice];
        let next =
            self.rows.iter().position(|row| row.unseated > 0 && is_undecided(row) && is_contested(row));
        if let Some(index) = next {
            return self.decide(index);
        } else if self.rows.iter().any(|row| row.unseated > 0 && !is_undecided(row)) {
            return (self.visit)(None);
        }
        let seat = |table: &mut Assignment, is_seated: bool| {
            for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.unseated > 0) {
                table[index][row.choice] = if is_seated { row.unseated } else { 0 };
            }
        };
        seat(&mut self.table, true);
        (self.visit)(Some(&self.table))?;
        seat(&mut self.table, false);
        ControlFlow::Continue(())
    }

    fn decide(&mut self, index: usize) -> ControlFlow<B> {
        let Row { unseated, choice, waits_for } = self.rows[index];
        let free = self.free[choice];
        for seated in (0..=unseated.min(free)).rev() {
            self.rows[index] = Row { unseated: unseated - seated, choice, waits_for: Some(choice) };
            (self.table[index][choice], self.free[choice]) = (seated, free - seated);
            self.go_on()?;
        }
        self.rows[index].waits_for = waits_for;
        ControlFlow::Continue(())
    }
}
