//! A lower bound: one profile on which the opponent does at least so badly.

use crate::assignments::{self, Assignment};
use crate::format::{Claim, Witness};
use crate::game::{Against, Game};
use crate::numbers::Numbers;
use crate::placement::Placement;
use crate::profile::Profile;
use crate::rejection::{Checked, ensure, reject};
use crate::setting::Version;
use crate::shared::SharedPlacements;
use crate::{lottery, pareto, random_order};
use distortion_exact::{Field, Ratio};
use std::collections::HashSet;

/// In version 2, the most distances that the placements of one witness may stand for.
const MAX_DISTANCES: usize = 10_000_000;

pub fn verify(game: &Game, claim: &Claim, witnesses: &[Witness]) -> Checked<String> {
    let [witness] = witnesses else { reject!(Field, "a lower bound has one witness") };
    let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
    let bound = numbers.ratio(&claim.bound)?;
    let profile = check(game, &alpha, &bound, witness, &numbers)?;
    Ok(format!(
        "{}, {} has ratio at least {bound} in {}, with {}.",
        game.setting_at(&alpha),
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
    let f = game.setting.facilities;
    let points: usize = witness.placements.iter().map(|placement| placement.agents.len() + f).sum();
    ensure!(
        game.version == Version::One || points <= MAX_DISTANCES / f,
        TooLarge,
        "the placements have over {MAX_DISTANCES} distances"
    );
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
    let (mut beaten, mut shared) = (HashSet::new(), SharedPlacements::new());
    let mut add = |written| {
        let placement = Placement::read(game, alpha, &profile, written, numbers)?;
        if placement.assigned.is_empty() {
            return shared.add(placement, game.centrum, bound);
        }
        let assignment =
            placement.assignment(&profile, &placement.assigned).map_err(|e| e.within("`assigned`"))?;
        if let Against::Rule(rule) = &game.against {
            rule.may_return(&profile, &assignment)?;
        }
        beaten.insert(assignment);
        reaches_bound(placement.cost(game.centrum, &placement.assigned)?, &placement)
    };
    for (index, written) in witness.placements.iter().enumerate() {
        add(written).map_err(|e| e.within(format_args!("placement {index}")))?;
    }
    let unanswered = |assignment: &Assignment| {
        reject!(MissingAssignment, "no placement answers the assignment {assignment:?}")
    };
    if game.pareto_only {
        let beaten: HashSet<_> =
            beaten.iter().map(|assignment| pareto::seats(&profile, assignment)).collect();
        pareto::for_each(&profile, |seats| {
            match beaten.contains(seats) || shared.answer(seats, game.centrum)? {
                true => Ok(()),
                false => unanswered(&pareto::assignment(&profile, seats)),
            }
        })?;
    } else if let Against::Any = game.against {
        let answered = |assignment: &Assignment| {
            if beaten.contains(assignment) { Ok(()) } else { unanswered(assignment) }
        };
        assignments::for_each(&profile.counts, &profile.capacities, answered)?;
    }
    Ok(profile)
}
