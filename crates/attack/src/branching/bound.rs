//! The ratio that can be forced on every assignment of a set. Floats propose it, and exact prices show it.

use super::costs::Costs;
use super::proposal::Proposal;
use super::{guess, shares};
use distortion_adversary::{Leaf, Share};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Allowed, Assignment, Roster, Split, Subgroup};
use itertools::Itertools;
use std::sync::Arc;

/// A bound below the record is rounded down to a whole multiple of one over this.
const PARTS: i64 = 1_000_000;
/// A proposal whose gain is this near 0 may be exactly 0.
const NEARLY_NOTHING: f64 = 1e-6;

pub struct Bound {
    /// It is at most the record, unless the set is empty.
    pub ratio: Ratio<Real>,
    /// What shows it, if it is above 1.
    pub leaf: Option<Leaf>,
    /// `None` if the set has one assignment, or none.
    pub split: Option<Split>,
    /// An assignment that may be below the record.
    pub guess: Option<Assignment>,
}

struct Set<'a> {
    costs: &'a Costs,
    subgroups: &'a [Subgroup],
    allowed: Allowed<'a>,
}

impl Bound {
    pub fn of(costs: &Arc<Costs>, roster: &Roster, subgroups: &[Subgroup]) -> Bound {
        let all = roster.allowed();
        let set = Set {
            costs,
            subgroups,
            allowed: Allowed::new(subgroups.iter().map(|own| own.count), all.capacities()),
        };
        let (some, prices) = set.cheapest(&|_, _| Real::zero());
        let shown = |shares: Vec<Share>| {
            set.forced(shares).map_or((Ratio::one(), None), |(ratio, leaf)| (ratio.into(), Some(leaf)))
        };
        if some.entries().any(|(subgroup, x, _)| !subgroups[subgroup].facilities.contains(x)) {
            return Bound {
                ratio: Ratio::infinite(),
                leaf: Some(Leaf { shares: Vec::new(), prices }),
                split: None,
                guess: None,
            };
        }
        let Some(open) = subgroups.iter().position(|own| own.facilities.len() > 1) else {
            let (ratio, leaf) = shown(shares::of_one_assignment(costs, roster, subgroups));
            return Bound { ratio, leaf, split: None, guess: Some(guess::joined(roster, subgroups, &some)) };
        };
        let Some(proposal) = Proposal::of(costs, roster, subgroups) else {
            let facility = some[open].iter().position_max().unwrap_or(0);
            let split = Some(Split { subgroup: open, facility, count: some[open][facility] });
            return Bound { ratio: Ratio::one(), leaf: None, split, guess: None };
        };
        let (mut found, record) =
            (shown(shares::rounded(&proposal, roster, subgroups)), Ratio::from(costs.record.clone()));
        if found.0 < record && proposal.gain > -NEARLY_NOTHING {
            let exact = shares::without_loss(&proposal, costs, roster, subgroups).map(shown);
            found = exact.filter(|own| own.0 >= record).unwrap_or(found);
        }
        let guess =
            (found.0 < record).then(|| guess::better(costs, roster, subgroups, &proposal.prices)).flatten();
        Bound { ratio: found.0, leaf: found.1, split: proposal.split(costs, subgroups), guess }
    }
}

impl Set<'_> {
    /// With its prices.
    fn cheapest(&self, cost: &dyn Fn(usize, usize) -> Real) -> (Assignment, Vec<Real>) {
        let ties = self.subgroups.iter().map(|own| own.facilities).collect_vec();
        let (assignment, costs) = self.allowed.cheapest_within(&ties, cost);
        let prices = self.allowed.prices(&assignment, &costs, Real::cmp);
        (assignment, prices)
    }

    /// For each subgroup and seat, what one of its agents pays on average, and her cost in the alternative.
    fn average_costs(&self, shares: &[Share]) -> Vec<Vec<[Real; 2]>> {
        let mut averages =
            vec![vec![[Real::zero(), Real::zero()]; self.allowed.facilities()]; self.subgroups.len()];
        for Share { subgroup, best, amount } in shares {
            let own = self.subgroups[*subgroup];
            let share = amount.over(&Real::count(own.count));
            for x in own.facilities.iter() {
                let sums = averages[*subgroup][x].iter_mut().zip(self.costs.exact(own.group, x, *best));
                sums.for_each(|(sum, cost)| *sum = sum.plus(&cost.times(&share)));
            }
        }
        averages
    }

    /// The ratio that these shares force, if it is above 1. It lowers the ratio until no assignment has a loss.
    fn forced(&self, shares: Vec<Share>) -> Option<(Real, Leaf)> {
        let (averages, mut ratio) = (self.average_costs(&shares), self.costs.record.clone());
        while ratio > Real::one() {
            let gain = |subgroup: usize, x: usize| {
                averages[subgroup][x][0].minus(&averages[subgroup][x][1].times(&ratio))
            };
            let (least, prices) = self.cheapest(&gain);
            let [paid, best] = [0, 1].map(|side| {
                let terms = least
                    .entries()
                    .map(|(subgroup, x, count)| averages[subgroup][x][side].times(&Real::count(count)));
                terms.fold(Real::zero(), |sum, term| sum.plus(&term))
            });
            // A gain of 0 shows the ratio only if the costs cannot both be 0.
            let always_travels = |(subgroup, own): (usize, &Subgroup)| {
                let cheapest = own.facilities.iter().min_set_by_key(|&x| gain(subgroup, x).plus(&prices[x]));
                cheapest.into_iter().all(|x| averages[subgroup][x].iter().any(Real::is_positive))
            };
            let excess = paid.minus(&best.times(&ratio));
            if excess.is_positive()
                || excess.is_zero() && self.subgroups.iter().enumerate().any(always_travels)
            {
                return Some((ratio, Leaf { shares, prices }));
            }
            let reached = Ratio::new(paid, best).finite()?.min(ratio).times(&Real::int(PARTS));
            ratio = Real::int(-1).minus(&reached.negated().floor()).over(&Real::int(PARTS));
        }
        None
    }
}
