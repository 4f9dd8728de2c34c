//! A good assignment, by turns: the best one under some prices of the alternatives, and then the prices
//! of its worst alternative. It only proposes.

use super::costs::Costs;
use distortion_exact::{Field, Real};
use distortion_model::{Allowed, Assignment, Roster, Subgroup};
use itertools::Itertools;

/// Gains are rounded to whole multiples of one over this.
const SCALE: f64 = 1e9;

fn whole(gain: f64) -> Real {
    Real::int((gain * SCALE) as i64)
}

/// The greatest gain against an assignment, and the prices that show it.
pub fn worst_alternative(costs: &Costs, roster: &Roster, assignment: &Assignment) -> (f64, Vec<f64>) {
    let classes = assignment.entries().collect_vec();
    let gains = classes.iter().flat_map(|&(group, x, _)| costs.gains(group, x)).collect_vec();
    let losses = gains.iter().map(|gain| whole(-**gain)).collect_vec();
    let allowed = roster.alternatives(classes.iter().map(|class| class.2));
    let alternative = allowed.cheapest(&losses, Real::cmp);
    let gain = alternative
        .entries()
        .map(|(class, y, count)| gains[class * roster.facilities + y] * count as f64)
        .sum();
    (
        gain,
        allowed.prices(&alternative, &losses, Real::cmp).iter().map(|price| price.approx() / SCALE).collect(),
    )
}

/// The assignment of the groups in which each subgroup has these seats.
pub fn joined(roster: &Roster, subgroups: &[Subgroup], seats: &Assignment) -> Assignment {
    let mut assignment = Assignment::empty(roster.groups.len(), roster.facilities);
    seats.entries().for_each(|(subgroup, x, count)| assignment[subgroups[subgroup].group][x] += count);
    assignment
}

/// One that seems to be below the record. The first turn keeps to `subgroups`.
pub fn better(costs: &Costs, roster: &Roster, subgroups: &[Subgroup], prices: &[f64]) -> Option<Assignment> {
    let all = roster.allowed();
    let turn = |subgroups: &[Subgroup], prices: &[f64]| {
        let ties = subgroups.iter().map(|own| own.facilities).collect_vec();
        let cost = |subgroup: usize, x: usize| whole(costs.net_gain(subgroups[subgroup].group, x, prices));
        let seats = Allowed::new(subgroups.iter().map(|own| own.count), all.capacities())
            .cheapest_within(&ties, &cost);
        let assignment = joined(roster, subgroups, &seats.0);
        (worst_alternative(costs, roster, &assignment), assignment)
    };
    let (tolerance, everyone) = (roster.agents() as f64 * 10.0 / SCALE, all.subgroups(None));
    let ((mut gain, mut prices), mut assignment) = turn(subgroups, prices);
    loop {
        let next = turn(&everyone, &prices);
        if next.0.0 >= gain - tolerance || next.0.0.is_nan() {
            return (gain < -tolerance).then_some(assignment);
        }
        ((gain, prices), assignment) = next;
    }
}
