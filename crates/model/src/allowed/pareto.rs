//! Pareto-optimal assignments: those in which no agents can all move to earlier tiers, by trading
//! seats or by taking an empty one.
//!
//! Such a trade raises nobody's distance in any placement. So both the best assignment of a
//! placement and the best choice of an algorithm are among these.

use super::Allowed;
use crate::{Assignment, Chain, FacilitySet, MAX_FACILITIES};
use std::ops::ControlFlow;

impl Allowed<'_> {
    /// Whether agents can trade seats, and none is indifferent between two facilities.
    pub(crate) fn trades_strictly(&self, chains: &[Chain]) -> bool {
        !self.has_one_winner && chains.iter().all(|chain| chain.is_strict())
    }

    /// Whether `assignment` is Pareto-optimal. If it is only partly filled, false shows that none that extends it is.
    pub fn may_be_pareto_optimal(&self, chains: &[Chain], assignment: &Assignment) -> bool {
        let (mut envied, mut open) = ([FacilitySet::default(); MAX_FACILITIES], FacilitySet::default());
        for (row, x, _) in assignment.entries() {
            (envied[x], open) = (envied[x].union(chains[row].above(x)), open.with(x));
        }
        if self.spare > 0 && !self.has_one_winner {
            let must_fill = open.iter().fold(FacilitySet::default(), |all, x| all.union(envied[x]));
            let empty: u64 = must_fill.iter().map(|y| self.capacities[y] - assignment.load(y)).sum();
            if empty + assignment.entries().map(|(_, _, count)| count).sum::<u64>() > self.agents() {
                return false;
            }
        }
        while let Some(x) = open.iter().find(|&x| envied[x].within(open).is_empty()) {
            open = open.without(FacilitySet::default().with(x));
        }
        open.is_empty()
    }

    /// The one in which the groups, in this order, take their best free seats. It is not for elections.
    pub fn in_turn(&self, chains: &[Chain], order: &[usize]) -> Assignment {
        let Allowed { counts, capacities, .. } = self;
        let (mut assignment, mut free) =
            (Assignment::empty(counts.len(), capacities.len()), capacities.to_vec());
        for &row in order {
            let mut unseated = counts[row];
            for x in chains[row].order() {
                assignment[row][x] = unseated.min(free[x]);
                unseated -= assignment[row][x];
                free[x] -= assignment[row][x];
            }
        }
        assignment
    }

    /// Visits each Pareto-optimal assignment once, until `visit` breaks. It is also called, with `None`, at
    /// each dead end on the way, so that it can stop a listing that finds nothing for a long time.
    pub fn for_each_pareto_optimal<B>(
        &self,
        chains: &[Chain],
        visit: &mut dyn FnMut(Option<&Assignment>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !self.trades_strictly(chains) {
            return self.for_each_admitted(&|part| self.may_be_pareto_optimal(chains, part), visit);
        }
        let Allowed { counts, capacities, .. } = self;
        let rows = counts.iter().map(|&unseated| Group { unseated, choice: 0, waits_for: None }).collect();
        let assignment = Assignment::empty(counts.len(), capacities.len());
        Listing { chains, rows, free: capacities.to_vec(), demand: capacities.to_vec(), assignment, visit }
            .go_on()
    }

    /// How many Pareto-optimal assignments there are; `None` if more than `limit`, or with many more dead ends.
    pub fn count_pareto_optimal(&self, chains: &[Chain], limit: usize) -> Option<usize> {
        const DEAD_ENDS_PER_ASSIGNMENT: usize = 30;
        let (mut assignments, mut ends) = (0, 0);
        let listing = self.for_each_pareto_optimal(chains, &mut |assignment| {
            (assignments, ends) = (assignments + usize::from(assignment.is_some()), ends + 1);
            if ends % 1024 == 0 {
                distortion_control::poll();
            }
            let goes_on = assignments <= limit && ends <= limit.saturating_mul(DEAD_ENDS_PER_ASSIGNMENT);
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        listing.is_continue().then_some(assignments)
    }
}

struct Group {
    unseated: u64,
    /// Its best facility with a free seat.
    choice: usize,
    /// The facility at which its number of agents was last decided.
    waits_for: Option<usize>,
}

struct Listing<'a, B> {
    chains: &'a [Chain],
    rows: Vec<Group>,
    free: Vec<u64>,
    demand: Vec<u64>,
    assignment: Assignment,
    visit: &'a mut dyn FnMut(Option<&Assignment>) -> ControlFlow<B>,
}

impl<B> Listing<'_, B> {
    /// An agent passes her choice by only once it is full, and only a facility in more demand than it
    /// has seats can fill up and leave someone over. So only there is anything to decide.
    fn go_on(&mut self) -> ControlFlow<B> {
        self.demand.fill(0);
        for (row, chain) in self.rows.iter_mut().zip(self.chains).filter(|(row, _)| row.unseated > 0) {
            row.choice = chain.order().find(|&x| self.free[x] > 0).expect("everyone has a seat");
            self.demand[row.choice] += row.unseated;
        }
        let is_undecided = |row: &Group| row.waits_for != Some(row.choice);
        let is_contested = |row: &Group| self.demand[row.choice] > self.free[row.choice];
        let next =
            self.rows.iter().position(|row| row.unseated > 0 && is_undecided(row) && is_contested(row));
        if let Some(index) = next {
            return self.decide(index);
        } else if self.rows.iter().any(|row| row.unseated > 0 && !is_undecided(row)) {
            return (self.visit)(None);
        }
        let seat = |assignment: &mut Assignment, is_seated: bool| {
            for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.unseated > 0) {
                assignment[index][row.choice] = if is_seated { row.unseated } else { 0 };
            }
        };
        seat(&mut self.assignment, true);
        (self.visit)(Some(&self.assignment))?;
        seat(&mut self.assignment, false);
        ControlFlow::Continue(())
    }

    fn decide(&mut self, index: usize) -> ControlFlow<B> {
        let Group { unseated, choice, waits_for } = self.rows[index];
        let free = self.free[choice];
        for seated in (0..=unseated.min(free)).rev() {
            self.rows[index] = Group { unseated: unseated - seated, choice, waits_for: Some(choice) };
            (self.assignment[index][choice], self.free[choice]) = (seated, free - seated);
            self.go_on()?;
        }
        self.rows[index].waits_for = waits_for;
        ControlFlow::Continue(())
    }
}
