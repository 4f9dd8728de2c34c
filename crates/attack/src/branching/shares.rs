//! Exact divisions of the subgroups among the alternatives.

use super::costs::Costs;
use super::proposal::Proposal;
use distortion_adversary::Share;
use distortion_exact::{Eps, Field, Ordered, Real};
use distortion_model::transport::EpsCost;
use distortion_model::{Roster, Subgroup};
use distortion_simplex::{Cone, Form};
use itertools::{Itertools, iproduct};

/// Amounts are rounded to whole multiples of one over this, which every small number divides.
const PARTS: u64 = 720_720;
/// Below this, the solver's share is taken to be 0.
const NEGLIGIBLE: f64 = 1e-5;
const MAX_EXACT_VARIABLES: usize = 500;

/// Near the proposal's, and within the capacities.
pub fn rounded(proposal: &Proposal, roster: &Roster, subgroups: &[Subgroup]) -> Vec<Share> {
    let (f, seats) = (roster.facilities, roster.capacities.iter().sum::<u64>());
    let parts = if seats.checked_mul(PARTS).is_some() { PARTS } else { 1 };
    let mut left = subgroups.iter().map(|own| own.count * parts).collect_vec();
    let (mut free, mut amounts) =
        (roster.capacities.iter().map(|own| own * parts).collect_vec(), vec![0; left.len() * f]);
    let share = |cell: usize| proposal.shares[cell / f][cell % f];
    let likely_first = (0..amounts.len()).ordered_by(|&a, &b| share(b).total_cmp(&share(a))).collect_vec();
    for (is_first_pass, &cell) in iproduct!([true, false], &likely_first) {
        let wanted = match is_first_pass {
            true if share(cell) < NEGLIGIBLE => 0,
            true => (share(cell) * (subgroups[cell / f].count * parts) as f64).round() as u64,
            false => u64::MAX,
        };
        let amount = wanted.min(left[cell / f]).min(free[cell % f]);
        (left[cell / f], free[cell % f]) = (left[cell / f] - amount, free[cell % f] - amount);
        amounts[cell] += amount;
    }
    let exact = |cell: usize| Real::count(amounts[cell]).over(&Real::count(parts));
    let used = amounts.iter().positions(|&amount| amount > 0);
    used.map(|cell| Share { subgroup: cell / f, best: cell % f, amount: exact(cell) }).collect()
}

/// Where the least gain is exactly 0, no rounding keeps it. This solves the LP exactly, with only the
/// alternatives that the proposal uses.
pub fn without_loss(
    proposal: &Proposal,
    costs: &Costs,
    roster: &Roster,
    subgroups: &[Subgroup],
) -> Option<Vec<Share>> {
    let f = roster.facilities;
    let used = iproduct!(0..subgroups.len(), 0..f)
        .filter(|&(own, y)| proposal.shares[own][y] > NEGLIGIBLE)
        .collect_vec();
    // After the amounts come the prices, each subgroup's least gain as a difference, and the unit.
    let (prices, least) = (used.len(), |subgroup: usize| used.len() + f + 2 * subgroup);
    let unit = least(subgroups.len());
    let mut cone = (unit < MAX_EXACT_VARIABLES).then(|| Cone::new(unit + 1))?;
    let (one, minus_one, mut total) = (Real::one(), Real::int(-1), Form::new());
    let amounts = |holds: &dyn Fn(&(usize, usize)) -> bool, factor: &Real| -> Form<Real> {
        used.iter().positions(holds).map(|variable| (variable, factor.clone())).collect()
    };
    for (subgroup, own) in subgroups.iter().enumerate() {
        let count = Real::count(own.count);
        for sign in [&one, &minus_one] {
            cone.require(
                &[amounts(&|cell| cell.0 == subgroup, sign), vec![(unit, count.times(sign).negated())]]
                    .concat(),
            );
        }
        for x in own.facilities.iter() {
            let gain = |variable: usize| {
                let [paid, best] = costs.exact(own.group, x, used[variable].1);
                (variable, paid.minus(&best.times(&costs.record)))
            };
            let others = [
                (prices + x, count.clone()),
                (least(subgroup), minus_one.clone()),
                (least(subgroup) + 1, one.clone()),
            ];
            cone.require(
                &used.iter().positions(|cell| cell.0 == subgroup).map(gain).chain(others).collect_vec(),
            );
        }
        total.extend([(least(subgroup), one.clone()), (least(subgroup) + 1, minus_one.clone())]);
    }
    for (y, &seats) in roster.allowed().capacities().iter().enumerate() {
        cone.require(
            &[amounts(&|cell| cell.1 == y, &minus_one), vec![(unit, Real::count(roster.capacities[y]))]]
                .concat(),
        );
        total.push((prices + y, Real::count(seats).negated()));
    }
    cone.require(&total);
    let point = cone.strict_point(&[unit]).ok()?;
    let share = |(&(subgroup, best), amount): (&(usize, usize), &Real)| Share {
        subgroup,
        best,
        amount: amount.over(&point[unit]),
    };
    let shares = used.iter().zip(&point).filter(|own| own.1.is_positive()).map(share).collect_vec();
    shares.iter().all(|own| own.amount.radicand().is_none()).then_some(shares)
}

/// The worst alternative, where each subgroup has one seat. Of equal gains it takes the longest distances.
pub fn of_one_assignment(costs: &Costs, roster: &Roster, subgroups: &[Subgroup]) -> Vec<Share> {
    let loss = |(own, y): (&Subgroup, usize)| {
        let [paid, best] = costs.exact(own.group, own.facilities.iter().next().unwrap_or(0), y);
        EpsCost(Eps::new(best.times(&costs.record).minus(paid), paid.plus(best).negated()))
    };
    let losses = iproduct!(subgroups, 0..roster.facilities).map(loss).collect_vec();
    let alternative =
        roster.alternatives(subgroups.iter().map(|own| own.count)).cheapest(&losses, |a, b| a.0.cmp(&b.0));
    alternative
        .entries()
        .map(|(subgroup, best, count)| Share { subgroup, best, amount: Real::count(count) })
        .collect()
}
