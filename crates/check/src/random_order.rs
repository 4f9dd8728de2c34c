//! A lower bound for random serial dictatorship: the agents, in uniformly random order, each take
//! the first facility of their ranking that has a free seat.

use crate::format::{Claim, Witness};
use crate::game::Game;
use crate::numbers::{Numbers, weighted_sum};
use crate::placement::Placement;
use crate::profile::Profile;
use crate::rejection::{Checked, Rejection, ensure};
use crate::setting::Version;
use distortion_control::poll;
use distortion_exact::{Eps, Field, Real};
use std::collections::BTreeMap;

/// The most pairs of waiting agents and free seats that are followed.
const MAX_STATES: u128 = 100_000;

/// The chances of a witness, for those who tell the proof in words.
pub fn random_order_chances(claim: &Claim, witness: &Witness) -> Result<Vec<Vec<Real>>, Rejection> {
    let (setting, (_, numbers)) =
        (Game::read(claim, None, Version::Two)?.setting, Numbers::at_alpha(claim.alpha.as_deref())?);
    ensure!(setting.ord, Domain, "a random order needs `ord`");
    chances(&Profile::read(&setting, witness, &numbers)?)
}

/// The expected sum of distances. Agents of one group have the same chances.
pub fn expected_cost<F: Field>(profile: &Profile<F>, placement: &Placement<F>) -> Checked<Eps<F>> {
    let chances = chances(profile)?;
    weighted_sum(placement.agents.iter().flat_map(|agents| {
        let travellers = |chance: &Real| F::from_real(chance.times(&Real::count(agents.count)));
        chances[agents.group].iter().map(travellers).zip(&agents.distances)
    }))
}

/// The chance that an agent of each group goes to each facility.
fn chances<F: Field>(profile: &Profile<F>) -> Checked<Vec<Vec<Real>>> {
    // Each turn has a state, and so has each set of groups that may be left waiting.
    let least = profile.agents().max((1 << profile.counts.len().min(64)) - 1);
    let within_limit = |states: u128| {
        ensure!(states <= MAX_STATES, TooLarge, "the random order passes through over {MAX_STATES} states");
        Ok(())
    };
    within_limit(least)?;
    let mut chances = vec![vec![Real::zero(); profile.capacities.len()]; profile.counts.len()];
    let mut states = BTreeMap::from([([profile.counts.clone(), profile.capacities.clone()], Real::one())]);
    let mut followed = 0;
    for turns_left in (1..=profile.agents() as u64).rev() {
        followed += states.len() as u128;
        within_limit(followed)?;
        for (state, chance) in std::mem::take(&mut states) {
            poll();
            let [waiting, free] = &state;
            for group in (0..waiting.len()).filter(|&group| waiting[group] > 0) {
                let ranking = &profile.reports[group].ranking;
                let x = *ranking.iter().find(|&&x| free[x] > 0).expect("a waiting agent has a seat");
                let chance = chance.times(&Real::count(waiting[group])).over(&Real::count(turns_left));
                ensure!(!chance.is_oversized(), TooLarge, "a chance has over 8192 bits");
                chances[group][x] = chances[group][x].plus(&chance.over(&Real::count(profile.counts[group])));
                let mut next = state.clone();
                (next[0][group], next[1][x]) = (waiting[group] - 1, free[x] - 1);
                states.entry(next).and_modify(|sum| *sum = sum.plus(&chance)).or_insert(chance);
            }
        }
    }
    Ok(chances)
}
