//! A lower bound: one profile on which the opponent does at least so badly.

use crate::format::{Claim, Witness};
use crate::game::{Against, Game};
use crate::numbers::Numbers;
use crate::placement::Placement;
use crate::profile::Profile;
use crate::rejection::{Checked, ensure, reject};
use crate::{assignments, lottery, random_order};
use distortion_exact::{Field, Ratio};
use std::collections::HashSet;

pub fn verify(game: &Game, claim: &Claim, witnesses: &[Witness]) -> Checked<String> {
    let [witness] = witnesses else { reject!(Field, "a lower bound has one witness") };
    let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
    let bound = numbers.ratio(&claim.bound)?;
    let profile = check(game, &alpha, &bound, witness, &numbers)?;
    Ok(format!(
        "{}, {} has ratio at least {bound} in {}, with {}.",
        game.scene(&alpha),
        game.against,
        game.objective(),
        profile.size()
    ))
}

/// Checks that the witness forces `bound` on the opponent, and returns its profile.
pub fn check<'a, F: Field>(
    game: &Game,
    alpha: &F,
    bound: &Ratio<F>,
    witness: &'a Witness,
    numbers: &Numbers<F>,
) -> Checked<Profile<'a, F>> {
    let profile = Profile::read(&game.setting, witness, numbers)?;
    if let Against::Lottery = game.against {
        lottery::check(game, alpha, bound, &profile, &witness.placements, numbers)?;
        return Ok(profile);
    }
    let single = witness.placements.len() == 1;
    ensure!(single || matches!(game.against, Against::Any), Field, "this opponent takes one placement");

    let reaches_bound = |paid, placement: &Placement<F>| {
        let ratio = Ratio::limit(&paid, &placement.cost(game.centrum, &placement.best)?);
        ensure!(ratio >= *bound, BelowBound, "its ratio is {ratio}, below the bound {bound}");
        Ok(())
    };
    if let Against::RandomOrder = game.against {
        let placement = Placement::read(game, alpha, &profile, &witness.placements[0], numbers)?;
        reaches_bound(random_order::expected_cost(&profile, &placement)?, &placement)?;
        return Ok(profile);
    }
    let beaten_by = |written| {
        let placement = Placement::read(game, alpha, &profile, written, numbers)?;
        let table = placement.table(&profile, &placement.assigned).map_err(|e| e.within("`assigned`"))?;
        if let Against::Rule(rule) = &game.against {
            rule.may_return(&profile, &table)?;
        }
        reaches_bound(placement.cost(game.centrum, &placement.assigned)?, &placement)?;
        Checked::Ok(table)
    };
    let mut beaten = HashSet::new();
    for (index, written) in witness.placements.iter().enumerate() {
        beaten.insert(beaten_by(written).map_err(|e| e.within(format_args!("placement {index}")))?);
    }
    if let Against::Any = game.against {
        assignments::for_each(&profile.counts, &profile.capacities, |table| {
            ensure!(
                beaten.contains(table),
                MissingAssignment,
                "no placement answers the assignment {table:?}"
            );
            Ok(())
        })?;
    }
    Ok(profile)
}
