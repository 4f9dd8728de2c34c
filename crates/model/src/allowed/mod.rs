//! Which assignments are allowed: every agent has one seat, and no facility is over its capacity.
//! There are as many seats as agents, so every seat is filled.
//!
//! Outside the checkers, this folder alone knows that.

mod listing;
pub mod pareto;
mod vertices;

use crate::transport::{Cost, Transport};
use crate::{Assignment, FacilitySet};
use distortion_exact::{Field, Real};
use std::cmp::Ordering;

/// The allowed assignments of some groups of agents.
pub struct Allowed<'a> {
    counts: Vec<u64>,
    capacities: &'a [u64],
}

/// One linear condition on an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quota {
    /// At least this many agents of the group have a seat.
    Agents { group: usize, count: u64 },
    /// The facility takes at most this many.
    Seats { facility: usize, capacity: u64 },
}

impl Quota {
    /// The condition reads: `constant`, plus each cell's count times its `coefficient`, is at least 0.
    pub fn coefficient(self, of_group: usize, x: usize) -> i64 {
        match self {
            Quota::Agents { group, .. } => i64::from(group == of_group),
            Quota::Seats { facility, .. } => -i64::from(facility == x),
        }
    }

    pub fn constant<F: Field>(self) -> F {
        match self {
            Quota::Agents { count, .. } => F::count(count).negated(),
            Quota::Seats { capacity, .. } => F::count(capacity),
        }
    }

    fn is_met_by(self, assignment: &Assignment) -> bool {
        match self {
            Quota::Agents { group, count } => assignment[group].iter().sum::<u64>() >= count,
            Quota::Seats { facility, capacity } => assignment.load(facility) <= capacity,
        }
    }
}

impl<'a> Allowed<'a> {
    pub fn new(counts: impl IntoIterator<Item = u64>, capacities: &'a [u64]) -> Self {
        Allowed { counts: counts.into_iter().collect(), capacities }
    }

    pub fn groups(&self) -> usize {
        self.counts.len()
    }

    pub fn facilities(&self) -> usize {
        self.capacities.len()
    }

    /// The conditions that define the allowed assignments, and the lotteries over them.
    pub fn quotas(&self) -> impl Iterator<Item = Quota> {
        let agents = self.counts.iter().enumerate().map(|(group, &count)| Quota::Agents { group, count });
        let seats = self.capacities.iter().enumerate();
        agents.chain(seats.map(|(facility, &capacity)| Quota::Seats { facility, capacity }))
    }

    pub fn broken_quota(&self, assignment: &Assignment) -> Option<Quota> {
        self.quotas().find(|quota| !quota.is_met_by(assignment))
    }

    /// The one in which the groups, in order, fill the facilities in order.
    pub fn first(&self) -> Assignment {
        let mut assignment = Assignment::empty(self.groups(), self.facilities());
        let mut free = self.capacities.to_vec();
        for (group, &count) in self.counts.iter().enumerate() {
            let mut left = count;
            for (cell, seats) in assignment[group].iter_mut().zip(&mut free) {
                *cell = left.min(*seats);
                left -= *cell;
                *seats -= *cell;
            }
        }
        assignment
    }

    /// One of least total cost, where one agent of a group pays `costs[group * facilities + x]` at x.
    pub fn cheapest<C: Cost>(&self, costs: &[C], compare: impl Fn(&C, &C) -> Ordering) -> Assignment {
        let mut assignment = self.first();
        Transport { costs, compare }.optimise(&mut assignment);
        assignment
    }

    /// For each group, facilities such that the cheapest assignments are exactly those that use no other.
    pub fn cheapest_ties<C: Cost>(
        &self,
        costs: &[C],
        compare: impl Fn(&C, &C) -> Ordering,
    ) -> Vec<FacilitySet> {
        Transport { costs, compare: &compare }.support(&self.cheapest(costs, &compare))
    }

    /// One that keeps each group within its facilities, if any does, and else as nearly as can be.
    pub fn nearest_within(&self, ties: &[FacilitySet]) -> Assignment {
        let cost = |set: &FacilitySet, x: usize| Real::int((!set.contains(x)).into());
        let costs = ties.iter().flat_map(|set| (0..self.facilities()).map(move |x| cost(set, x)));
        self.cheapest(&costs.collect::<Vec<_>>(), Ord::cmp)
    }
}
