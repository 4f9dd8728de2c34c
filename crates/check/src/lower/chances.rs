//! The opponents that are one lottery, and what they cost in expectation.

use crate::format::{Claim, Witness};
use crate::game::{Against, Game};
use crate::lower::placement::Placement;
use crate::model::profile::Profile;
use crate::model::setting::Version;
use crate::reading::numbers::{Numbers, weighted_sum};
use crate::rejection::{Checked, Rejection, ensure};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Real};
use std::collections::BTreeMap;

/// The most pairs of waiting agents and free seats that are followed.
const MAX_STATES: u128 = 100_000;

/// The chances of a witness, for those who tell the proof in words; `None` unless the claim is against one lottery.
pub fn chances_of(claim: &Claim, witness: &Witness) -> Option<Result<Vec<Vec<Real>>, Rejection>> {
    let game = Game::read(claim, None, None, Version::Five).ok().filter(|game| game.against.has_chances())?;
    Some(Numbers::at_alpha(claim.alpha.as_deref()).and_then(|(_, numbers)| {
        chances(&game, &Profile::read(&game.setting, witness, &numbers)?, witness, &numbers)
    }))
}

/// The expected sum of distances. Agents of one group have the same chances.
pub fn expected_cost<F: Field>(chances: &[Vec<F>], placement: &Placement<F>) -> Checked<Eps<F>> {
    weighted_sum(placement.agents.iter().flat_map(|agents| {
        chances[agents.group]
            .iter()
            .map(|chance| chance.times(&F::count(agents.count)))
            .zip(&agents.distances)
    }))
}

/// The chance that an agent of each group goes to each facility.
pub fn chances<F: Field>(
    game: &Game,
    profile: &Profile<F>,
    witness: &Witness,
    numbers: &Numbers<F>,
) -> Checked<Vec<Vec<F>>> {
    let mut shared = vec![F::zero(); profile.seats.len()];
    if let Some(rows) = &witness.lottery {
        return given(rows, profile, numbers);
    } else if let Against::RandomDictator = game.against {
        for (report, &count) in profile.reports.iter().zip(&profile.counts) {
            let first = &mut shared[report.ranking[0]];
            *first = first.plus(&F::count(count).over(&F::count(profile.agents() as u64)));
        }
    } else {
        return Ok(in_random_order(profile)?
            .into_iter()
            .map(|row| row.into_iter().map(F::from_real).collect())
            .collect());
    }
    Ok(vec![shared; profile.counts.len()])
}

/// Chances that seat everyone within the seats are those of some lottery, by Birkhoff's theorem.
fn given<F: Field>(rows: &[Vec<String>], profile: &Profile<F>, numbers: &Numbers<F>) -> Checked<Vec<Vec<F>>> {
    let is_shaped =
        rows.len() == profile.counts.len() && rows.iter().all(|row| row.len() == profile.seats.len());
    ensure!(is_shaped, Field, "`lottery` needs a chance for each group and facility");
    let read = |row: &Vec<String>| row.iter().map(|text| numbers.plain(text)).collect();
    let rows: Vec<Vec<F>> = rows.iter().map(read).collect::<Checked<_>>()?;
    let one = Eps::from(F::one());
    for row in &rows {
        let is_whole = weighted_sum(row.iter().map(|chance| (chance.clone(), &one)))? == one;
        ensure!(
            is_whole && !row.iter().any(F::is_negative),
            Weights,
            "`lottery` has a negative chance, or a row does not sum to 1"
        );
        ensure!(
            !profile.has_one_winner || *row == rows[0],
            Weights,
            "the rows of an election's `lottery` differ"
        );
    }
    for (x, &seats) in profile.seats.iter().enumerate() {
        let load = weighted_sum(
            rows.iter().zip(&profile.counts).map(|(row, &count)| (row[x].times(&F::count(count)), &one)),
        )?;
        ensure!(load <= F::count(seats).into(), Weights, "`lottery` overfills a facility");
    }
    Ok(rows)
}

/// The agents, in uniformly random order, each take the first facility of their ranking that has a free seat.
fn in_random_order<F: Field>(profile: &Profile<F>) -> Checked<Vec<Vec<Real>>> {
    // Each turn has a state, and so has each set of groups that may be left waiting.
    let least = profile.agents().max((1 << profile.counts.len().min(64)) - 1);
    let within_limit = |states: u128| {
        ensure!(states <= MAX_STATES, TooLarge, "the random order passes through over {MAX_STATES} states");
        Ok(())
    };
    within_limit(least)?;
    let mut chances = vec![vec![Real::zero(); profile.capacities.len()]; profile.counts.len()];
    let mut states = BTreeMap::from([([profile.counts.clone(), profile.seats.clone()], Real::one())]);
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
