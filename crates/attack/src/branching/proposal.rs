//! The LP that bounds a set of assignments, as Clarabel solves it.
//!
//! The adversary divides each subgroup among the alternatives before she sees its seats, and picks each agent's
//! point after that. The LP finds the division whose least gain, over the assignments of the set, is greatest.

use super::costs::Costs;
use distortion_control::poll;
use distortion_model::{Roster, Split, Subgroup};
use good_lp::{
    DualValues, Expression, ProblemVariables, Solution, SolutionWithDual, SolverModel, Variable, variable,
};
use itertools::Itertools;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// An LP with more coefficients takes too long for a stop to wait for it.
const QUICK_COEFFICIENTS: usize = 20_000;

pub struct Proposal {
    /// For each agent.
    pub gain: f64,
    /// For each subgroup, the share of it that has each alternative.
    pub shares: Vec<Vec<f64>>,
    /// For each subgroup, the share of it that has each seat in the best mixture of assignments.
    seats: Vec<Vec<f64>>,
    /// Of the alternatives.
    pub prices: Vec<f64>,
}

impl Proposal {
    pub fn of(costs: &Arc<Costs>, roster: &Roster, subgroups: &[Subgroup]) -> Option<Proposal> {
        if subgroups.len() * roster.facilities.pow(2) <= QUICK_COEFFICIENTS {
            return solved(costs, roster, subgroups);
        }
        let ((sender, receiver), own) = (channel(), (costs.clone(), roster.clone(), subgroups.to_vec()));
        std::thread::spawn(move || sender.send(solved(&own.0, &own.1, &own.2)).is_ok());
        loop {
            match receiver.recv_timeout(Duration::from_millis(50)) {
                Err(RecvTimeoutError::Timeout) => poll(),
                ended => return ended.ok().flatten(),
            }
        }
    }

    /// The subgroup that loses the adversary most by her not knowing its seats, at its likeliest seat.
    pub fn split(&self, costs: &Costs, subgroups: &[Subgroup]) -> Option<Split> {
        let loss = |subgroup: usize| {
            let (Subgroup { group, count, facilities }, seats) = (subgroups[subgroup], &self.seats[subgroup]);
            let knowing: f64 =
                facilities.iter().map(|x| seats[x] * costs.net_gain(group, x, &self.prices)).sum();
            let blindly = |y: usize| {
                facilities.iter().map(|x| seats[x] * (costs.gains(group, x)[y] - self.prices[y])).sum::<f64>()
            };
            count as f64 * (knowing - (0..seats.len()).map(blindly).fold(f64::MIN, f64::max))
        };
        let open = subgroups.iter().positions(|own| own.facilities.len() > 1);
        let (subgroup, _) = open.map(|own| (own, loss(own))).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (Subgroup { count, facilities, .. }, seats) = (subgroups[subgroup], &self.seats[subgroup]);
        let facility = facilities.iter().max_by(|&x, &y| seats[x].total_cmp(&seats[y]))?;
        Some(Split {
            subgroup,
            facility,
            count: ((seats[facility] * count as f64).round() as u64).clamp(1, count),
        })
    }
}

fn solved(costs: &Costs, roster: &Roster, subgroups: &[Subgroup]) -> Option<Proposal> {
    let (f, allowed, mut problem) = (roster.facilities, roster.allowed(), ProblemVariables::new());
    let weight = |count: u64| count as f64 * subgroups.len() as f64 / roster.agents() as f64;
    let shares: Vec<Vec<Variable>> =
        subgroups.iter().map(|_| problem.add_vector(variable().min(0), f)).collect();
    let (least, prices) =
        (problem.add_vector(variable(), subgroups.len()), problem.add_vector(variable().min(0), f));
    let gains = subgroups.iter().zip(&least).map(|(own, &least)| weight(own.count) * least);
    let charges = allowed.capacities().iter().zip(&prices).map(|(&seats, &price)| -weight(seats) * price);
    let objective: Expression = gains.chain(charges).sum();
    let mut model = problem.maximise(objective.clone()).using(good_lp::clarabel);
    let mut of_seats = Vec::new();
    for (subgroup, own) in subgroups.iter().enumerate() {
        model.add_constraint(shares[subgroup].iter().sum::<Expression>().eq(1));
        for x in own.facilities.iter() {
            let mut excess = least[subgroup] - prices[x];
            shares[subgroup]
                .iter()
                .zip(costs.gains(own.group, x))
                .for_each(|(&share, gain)| excess.add_mul(-gain, share));
            of_seats.push((subgroup, x, model.add_constraint(excess.leq(0))));
        }
    }
    let mut within_capacity = |y: usize| {
        let load: Expression =
            subgroups.iter().zip(&shares).map(|(own, shares)| weight(own.count) * shares[y]).sum();
        model.add_constraint(load.leq(weight(roster.capacities[y])))
    };
    let of_alternatives = (0..f).map(&mut within_capacity).collect_vec();
    let mut solution = model.solve().ok()?;
    let gain = solution.eval(&objective) / subgroups.len() as f64;
    let shares = shares.iter().map(|own| own.iter().map(|&share| solution.value(share)).collect()).collect();
    let (duals, mut seats) = (solution.compute_dual(), vec![vec![0.0; f]; subgroups.len()]);
    for (subgroup, x, row) in of_seats {
        seats[subgroup][x] = duals.dual(row).abs() / weight(subgroups[subgroup].count);
    }
    let prices = of_alternatives.into_iter().map(|row| duals.dual(row).abs()).collect();
    Some(Proposal { gain, shares, seats, prices })
}
