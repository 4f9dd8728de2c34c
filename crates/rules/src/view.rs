//! A profile as a rule sees it.

use distortion_exact::{Eps, Field};
use distortion_model::transport::{Cost, EpsCost};
use distortion_model::{Allowed, FacilitySet, Layout, Report, Roster};
use itertools::Itertools;
use std::cmp::Ordering;

/// Tied assignments: all those that send each group only to the facilities listed for it. One more
/// entry may list the only facilities that can keep an empty seat.
pub type Ties = Vec<FacilitySet>;

/// The sign of each of some sums of distances: a convex set of layouts.
pub type Conditions = Vec<(DistanceSum, Ordering)>;

/// An integer combination of distances between facilities.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct DistanceSum(Vec<((usize, usize), i64)>);

impl DistanceSum {
    /// The distance between two facilities.
    pub fn between(x: usize, y: usize) -> DistanceSum {
        DistanceSum(if x == y { Vec::new() } else { vec![((x.min(y), x.max(y)), 1)] })
    }

    /// Each pair of facilities that occurs, ascending, with its coefficient.
    pub fn terms(&self) -> &[((usize, usize), i64)] {
        &self.0
    }

    fn on<F: Field>(&self, layout: &Layout<F>) -> Eps<F> {
        let terms =
            self.0.iter().map(|&((x, y), coefficient)| layout.distance(x, y).scaled(&F::int(coefficient)));
        terms.reduce(|total, term| total.plus(&term)).unwrap_or_else(Eps::zero)
    }

    fn plus_multiple(&self, other: &DistanceSum, factor: i64) -> DistanceSum {
        let mut terms = self.0.clone();
        for &(pair, coefficient) in &other.0 {
            match terms.binary_search_by_key(&pair, |term| term.0) {
                Ok(index) => terms[index].1 += factor * coefficient,
                Err(index) => terms.insert(index, (pair, factor * coefficient)),
            }
        }
        terms.retain(|term| term.1 != 0);
        DistanceSum(terms)
    }
}

impl Cost for DistanceSum {
    fn add(&self, other: &Self) -> Self {
        self.plus_multiple(other, 1)
    }

    fn sub(&self, other: &Self) -> Self {
        self.plus_multiple(other, -1)
    }
}

/// A rule learns the distances only by comparing sums of them. That lets the search follow each
/// possible answer, and so cover every layout.
pub trait Distances {
    fn sign(&self, sum: &DistanceSum) -> Ordering;

    /// The ties that hold exactly the cheapest of the allowed assignments.
    fn cheapest_ties(&self, allowed: &Allowed, costs: &[DistanceSum]) -> Ties {
        allowed.cheapest_ties(costs, |a, b| self.sign(&a.sub(b)))
    }
}

impl<F: Field> Distances for Layout<F> {
    fn sign(&self, sum: &DistanceSum) -> Ordering {
        sum.on(self).sign()
    }

    fn cheapest_ties(&self, allowed: &Allowed, costs: &[DistanceSum]) -> Ties {
        let costs = costs.iter().map(|cost| cost.on(self));
        match self.has_eps() {
            true => allowed.cheapest_ties(&costs.map(EpsCost).collect_vec(), |a, b| a.0.cmp(&b.0)),
            false => allowed.cheapest_ties(&costs.map(|cost| cost.base()).collect_vec(), F::cmp),
        }
    }
}

/// All that a rule may look at.
pub struct View<'a> {
    pub roster: &'a Roster,
    /// The facilities from left to right; empty unless revealed.
    pub order: &'a [usize],
    pub distances: Option<&'a dyn Distances>,
}

impl View<'_> {
    /// Compares two sums of distances. Only a rule that needs `dist` may ask.
    pub fn compare(&self, left: &DistanceSum, right: &DistanceSum) -> Ordering {
        self.distances().sign(&left.sub(right))
    }

    fn distances(&self) -> &dyn Distances {
        self.distances.expect("the rule declares that it needs dist")
    }

    /// How many agents make a report of which this holds.
    pub fn support(&self, holds: impl Fn(&Report) -> bool) -> u64 {
        distortion_control::poll();
        self.roster.groups.iter().filter(|group| holds(&group.report)).map(|group| group.count).sum()
    }

    /// In an election, the outputs in which a candidate of greatest score wins.
    pub fn highest<S: Ord>(&self, score: impl Fn(usize) -> S) -> Vec<Ties> {
        let scores = (0..self.roster.facilities).map(|x| (score(x), x));
        let winners = scores.max_set_by(|a, b| a.0.cmp(&b.0)).into_iter().map(|(_, x)| x).collect();
        vec![vec![winners; self.roster.groups.len()]]
    }

    /// The assignments of least total `cost(report, facility)`.
    pub fn cheapest(&self, cost: impl Fn(&Report, usize) -> DistanceSum) -> Ties {
        let Roster { capacities, groups, .. } = self.roster;
        let cells = groups.iter().flat_map(|group| (0..capacities.len()).map(move |x| (group, x)));
        let cost = |(group, x): (&distortion_model::Group, usize)| match capacities[x] {
            0 => DistanceSum::default(),
            _ => cost(&group.report, x),
        };
        let costs: Vec<DistanceSum> = cells.map(cost).collect();
        self.distances().cheapest_ties(&self.roster.allowed(), &costs)
    }
}
