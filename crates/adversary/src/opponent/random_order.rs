//! The lotteries in which agents choose in uniformly random order.

use crate::Refusal;
use distortion_exact::Field;
use distortion_model::Roster;
use std::collections::BTreeMap;

const MAX_STATES: usize = 100_000;

/// Random dictatorship: for each candidate, the chance that the first agent ranks it first.
pub(super) fn first_choice_chances<F: Field>(roster: &Roster) -> Vec<F> {
    let fans =
        |x: usize| roster.groups.iter().filter(|g| g.report.first_choice() == Some(x)).map(|g| g.count).sum();
    (0..roster.facilities).map(|x| F::count(fans(x)).over(&F::count(roster.agents()))).collect()
}

/// Random serial dictatorship: for each group, the chance that one of its agents gets each facility.
pub(super) fn chances<F: Field>(roster: &Roster) -> Result<Vec<Vec<F>>, Refusal> {
    let too_large = || {
        Refusal::TooLarge(format!(
            "random-serial-dictatorship passes through more than {MAX_STATES} states here; use fewer agents"
        ))
    };
    // Every part of the agents waits in some state, and each state is as long as the profile.
    if roster.groups.iter().map(|group| group.count as f64 + 1.0).product::<f64>() > MAX_STATES as f64 + 1.0 {
        return Err(too_large());
    }
    let mut chances = vec![vec![F::zero(); roster.facilities]; roster.groups.len()];
    let mut states = BTreeMap::from([((roster.counts(), roster.allowed().capacities().to_vec()), F::one())]);
    let mut seen = 0;
    for waiting in (1..=roster.agents()).rev() {
        seen += states.len();
        for ((counts, seats), chance) in std::mem::take(&mut states) {
            distortion_control::poll();
            for (g, group) in roster.groups.iter().enumerate().filter(|(g, _)| counts[*g] > 0) {
                let Some(x) = group.report.ranking().find(|&x| seats[x] > 0) else { continue };
                let step = chance.times(&F::count(counts[g])).over(&F::count(waiting));
                chances[g][x] = chances[g][x].plus(&step.over(&F::count(group.count)));
                let (mut counts, mut seats) = (counts.clone(), seats.clone());
                counts[g] -= 1;
                seats[x] -= 1;
                let total = states.entry((counts, seats)).or_insert_with(F::zero);
                *total = total.plus(&step);
            }
            if waiting > 1 && seen + states.len() > MAX_STATES {
                return Err(too_large());
            }
        }
    }
    Ok(chances)
}
