//! Which assignments are allowed: every agent has one seat, and no facility is over its capacity.
//! In an election, everyone also has the same facility.
//!
//! Spare seats are taken by one more group, of nobody, which costs nothing anywhere. A list of *ties*
//! keeps each group to some facilities, and may have one more entry, for that group.
//!
//! Outside the checkers, this folder alone knows that.

mod listing;
mod pareto;
mod subgroups;
mod vertices;

pub use subgroups::{Split, Subgroup};

use crate::transport::{Cost, Transport};
use crate::{Assignment, FacilitySet};
use distortion_exact::{Field, Real};
use std::borrow::Cow;
use std::cmp::Ordering;

/// With more groups times facilities, shortest paths are quicker than cancelling cycles.
const FEW_CELLS: usize = 200;

/// The allowed assignments of some groups of agents.
pub struct Allowed<'a> {
    counts: Vec<u64>,
    capacities: Cow<'a, [u64]>,
    spare: u64,
    has_one_winner: bool,
}

/// One linear condition on an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quota {
    /// At least this many agents of the group have a seat.
    Agents { group: usize, count: u64 },
    /// The facility takes at most this many.
    Seats { facility: usize, capacity: u64 },
    /// The group takes no more seats than it has agents.
    NoMore { group: usize, count: u64 },
    /// The facility has no empty seat.
    Full { facility: usize, capacity: u64 },
}

impl Quota {
    /// The condition reads: `constant`, plus each cell's count times its `coefficient`, is at least 0.
    pub fn coefficient(self, of_group: usize, x: usize) -> i64 {
        match self {
            Quota::Agents { group, .. } => i64::from(group == of_group),
            Quota::Seats { facility, .. } => -i64::from(facility == x),
            Quota::NoMore { group, .. } => -i64::from(group == of_group),
            Quota::Full { facility, .. } => i64::from(facility == x),
        }
    }

    pub fn constant<F: Field>(self) -> F {
        match self {
            Quota::Agents { count, .. } | Quota::Full { capacity: count, .. } => F::count(count).negated(),
            Quota::Seats { capacity: count, .. } | Quota::NoMore { count, .. } => F::count(count),
        }
    }

    fn is_met_by(self, assignment: &Assignment) -> bool {
        match self {
            Quota::Agents { group, count } => assignment[group].iter().sum::<u64>() >= count,
            Quota::Seats { facility, capacity } => assignment.load(facility) <= capacity,
            Quota::NoMore { group, count } => assignment[group].iter().sum::<u64>() <= count,
            Quota::Full { facility, capacity } => assignment.load(facility) >= capacity,
        }
    }
}

impl<'a> Allowed<'a> {
    /// There are enough seats.
    pub fn new(counts: impl IntoIterator<Item = u64>, capacities: &'a [u64]) -> Self {
        let counts: Vec<u64> = counts.into_iter().collect();
        let spare = capacities.iter().sum::<u64>() - counts.iter().sum::<u64>();
        Allowed { counts, capacities: capacities.into(), spare, has_one_winner: false }
    }

    /// An election, in which each candidate has room for everyone.
    pub(crate) fn one_winner(counts: impl IntoIterator<Item = u64>, candidates: usize) -> Self {
        let counts: Vec<u64> = counts.into_iter().collect();
        let agents: u64 = counts.iter().sum();
        let (capacities, spare) = (vec![agents; candidates].into(), agents * (candidates as u64 - 1));
        Allowed { counts, capacities, spare, has_one_winner: true }
    }

    /// With every capacity times `factor`.
    pub(crate) fn times(mut self, factor: u64) -> Self {
        if factor > 1 {
            self.spare += self.capacities.iter().sum::<u64>() * (factor - 1);
            self.capacities.to_mut().iter_mut().for_each(|seats| *seats *= factor);
        }
        self
    }

    pub fn capacities(&self) -> &[u64] {
        &self.capacities
    }

    pub fn agents(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub fn has_spare_seats(&self) -> bool {
        self.spare > 0
    }

    pub fn has_one_winner(&self) -> bool {
        self.has_one_winner
    }

    pub fn groups(&self) -> usize {
        self.counts.len()
    }

    pub fn facilities(&self) -> usize {
        self.capacities.len()
    }

    /// The conditions that define the allowed assignments within `ties`, and the lotteries over them,
    /// but for the facilities of each group and for there being one winner.
    pub fn quotas(&self, ties: Option<&[FacilitySet]>) -> impl Iterator<Item = Quota> {
        let (groups, seats) = (self.counts.iter().enumerate(), self.capacities.iter().enumerate());
        let may_be_empty = self.may_keep_empty_seats(ties);
        let full = seats.clone().filter(move |(x, _)| self.spare > 0 && !may_be_empty.contains(*x));
        (groups.clone().map(|(group, &count)| Quota::Agents { group, count }))
            .chain(seats.map(|(facility, &capacity)| Quota::Seats { facility, capacity }))
            .chain(groups.filter(|_| self.spare > 0).map(|(group, &count)| Quota::NoMore { group, count }))
            .chain(full.map(|(facility, &capacity)| Quota::Full { facility, capacity }))
    }

    /// A lottery is rows of chances. Each group follows its own, but in an election all follow the first.
    pub fn lottery_row(&self, group: usize) -> usize {
        if self.has_one_winner { 0 } else { group }
    }

    pub fn lottery_rows(&self) -> usize {
        self.lottery_row(self.groups() - 1) + 1
    }

    /// The conditions on those rows. In an election they say only that the chances sum to 1.
    pub fn lottery_quotas(&self) -> impl Iterator<Item = Quota> {
        let is_of_first_group =
            |quota: &Quota| matches!(quota, Quota::Agents { group: 0, .. } | Quota::NoMore { group: 0, .. });
        self.quotas(None).filter(move |quota| !self.has_one_winner || is_of_first_group(quota))
    }

    /// Whether they are plainly at most `most`, or are those of at most `few_agents` who fill every seat.
    pub fn are_few(&self, few_agents: u64, most: u64) -> bool {
        match self.spare {
            _ if self.has_one_winner => true,
            0 => self.agents() <= few_agents,
            _ => (self.facilities() as f64).powf(self.agents() as f64) <= most as f64,
        }
    }

    /// One for each group, with its facilities that have seats. It is not for elections.
    pub fn subgroups(&self, ties: Option<&[FacilitySet]>) -> Vec<Subgroup> {
        let open: FacilitySet = (0..self.facilities()).filter(|&x| self.capacities[x] > 0).collect();
        let facilities = |group: usize| ties.map_or(open, |ties| ties[group].within(open));
        (0..)
            .zip(&self.counts)
            .map(|(group, &count)| Subgroup { group, count, facilities: facilities(group) })
            .collect()
    }

    pub fn may_keep_empty_seats(&self, ties: Option<&[FacilitySet]>) -> FacilitySet {
        let listed = ties.and_then(|ties| ties.get(self.groups()));
        listed
            .copied()
            .unwrap_or_else(|| FacilitySet::all(if self.spare > 0 { self.facilities() } else { 0 }))
    }

    pub fn broken_quota(&self, assignment: &Assignment) -> Option<Quota> {
        self.quotas(None).find(|quota| !quota.is_met_by(assignment))
    }

    pub fn contains(&self, assignment: &Assignment) -> bool {
        let serving = assignment.entries().map(|(_, x, _)| x).collect::<FacilitySet>();
        self.broken_quota(assignment).is_none() && (!self.has_one_winner || serving.len() == 1)
    }

    pub fn all_to(&self, winner: usize) -> Assignment {
        let mut assignment = Assignment::empty(self.groups(), self.facilities());
        self.counts.iter().enumerate().for_each(|(group, &count)| assignment[group][winner] = count);
        assignment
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
        if self.has_one_winner || costs.len() <= FEW_CELLS {
            let mut assignment = self.first();
            self.make_cheapest(&mut assignment, costs, compare);
            return assignment;
        }
        let (costs, counts) = (self.with_costs_of_nobody(costs), [&self.counts[..], &[self.spare]].concat());
        Transport { costs: &costs, compare }.by_shortest_paths(&counts, &self.capacities).without_last_group()
    }

    /// The same, starting from an allowed assignment.
    pub fn make_cheapest<C: Cost>(
        &self,
        assignment: &mut Assignment,
        costs: &[C],
        compare: impl Fn(&C, &C) -> Ordering,
    ) {
        if self.has_one_winner {
            let total = |x: usize| {
                let paid = self.counts.iter().zip(costs[x..].iter().step_by(self.facilities()));
                paid.map(|(&count, cost)| cost.multiple(count))
                    .reduce(|a, b| a.add(&b))
                    .expect("there is a group")
            };
            let cheapest = (0..self.facilities()).map(|x| (x, total(x))).min_by(|a, b| compare(&a.1, &b.1));
            *assignment = self.all_to(cheapest.expect("there is a facility").0);
        } else if self.spare > 0 {
            let mut filled = self.filled(assignment);
            Transport { costs: &self.with_costs_of_nobody(costs), compare }.optimise(&mut filled);
            *assignment = filled.without_last_group();
        } else {
            Transport { costs, compare }.optimise(assignment);
        }
    }

    /// With a last group that takes the empty seats.
    fn filled(&self, assignment: &Assignment) -> Assignment {
        assignment.with_group(self.capacities.iter().enumerate().map(|(x, seats)| seats - assignment.load(x)))
    }

    fn with_costs_of_nobody<'c, C: Cost>(&self, costs: &'c [C]) -> Cow<'c, [C]> {
        let zeros = std::iter::repeat_n(costs[0].multiple(0), self.facilities());
        if self.spare > 0 { costs.iter().cloned().chain(zeros).collect() } else { costs.into() }
    }

    /// Prices that show `cheapest` to be so. None is negative, one of an empty seat is 0, and with them added
    /// every agent has her cheapest facility that has seats. It is not for elections.
    pub fn prices<C: Cost>(
        &self,
        cheapest: &Assignment,
        costs: &[C],
        compare: impl Fn(&C, &C) -> Ordering,
    ) -> Vec<C> {
        let costs = self.with_costs_of_nobody(costs);
        let discounts = Transport { costs: &costs, compare: &compare }.prices_of(&self.filled(cheapest));
        let open = discounts.iter().zip(&*self.capacities).map(|(own, &seats)| (seats > 0).then_some(own));
        let highest = open.clone().flatten().max_by(|a, b| compare(a, b)).expect("there is a seat");
        open.map(|own| highest.sub(own.unwrap_or(highest))).collect()
    }

    /// Ties that hold exactly the cheapest assignments. It is not for elections.
    pub fn cheapest_ties<C: Cost>(
        &self,
        costs: &[C],
        compare: impl Fn(&C, &C) -> Ordering,
    ) -> Vec<FacilitySet> {
        let cheapest = self.cheapest(costs, &compare);
        Transport { costs: &self.with_costs_of_nobody(costs), compare }.support(&self.filled(&cheapest))
    }

    /// Of those with the fewest agents outside `ties`, one of least total cost, and the costs that it is the
    /// cheapest for. `cost` is asked only within the ties.
    pub fn cheapest_within<F: Field>(
        &self,
        ties: &[FacilitySet],
        cost: &dyn Fn(usize, usize) -> F,
    ) -> (Assignment, Vec<F>) {
        let (f, has_nobody) = (self.facilities(), ties.len() > self.groups());
        let own = |group: usize, x: usize| if group < self.groups() { cost(group, x) } else { F::zero() };
        let cells =
            ties.iter().enumerate().flat_map(|(group, set)| (0..f).map(move |x| (group, x, set.contains(x))));
        let costs: Vec<Option<F>> = cells.map(|(group, x, is_tied)| is_tied.then(|| own(group, x))).collect();
        // A cycle has at most f moves.
        let largest = costs.iter().flatten().map(F::abs).max().unwrap_or_else(F::zero);
        let outside = largest.times(&F::count(2 * f as u64)).plus(&F::one());
        let costs: Vec<F> = costs.into_iter().map(|own| own.unwrap_or_else(|| outside.clone())).collect();
        if !has_nobody {
            return (self.cheapest(&costs, F::cmp), costs);
        }
        let with_nobody = Allowed::new(self.counts.iter().copied().chain([self.spare]), &self.capacities);
        (with_nobody.cheapest(&costs, F::cmp).without_last_group(), costs)
    }

    /// One within `ties`, if there is any.
    pub fn one_within(&self, ties: &[FacilitySet]) -> Option<Assignment> {
        let (nearest, _) = self.cheapest_within(ties, &|_, _| Real::zero());
        let may_be_empty = self.may_keep_empty_seats(Some(ties));
        let fits = |x: usize| may_be_empty.contains(x) || nearest.load(x) == self.capacities[x];
        let is_within = nearest.entries().all(|(group, x, _)| ties[group].contains(x));
        (is_within && (ties.len() == self.groups() || (0..self.facilities()).all(fits))).then_some(nearest)
    }
}
