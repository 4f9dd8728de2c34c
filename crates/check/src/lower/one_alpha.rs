//! A lower bound: one profile on which the opponent does at least so badly.

use crate::format::{Certificate, Witness};
use crate::game::{Against, Game};
use crate::lower::placement::Placement;
use crate::lower::shared::SharedPlacements;
use crate::lower::{biases, branches, chances, lottery};
use crate::model::assignments::Assignment;
use crate::model::pareto;
use crate::model::profile::Profile;
use crate::model::setting::Version;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, present_if, reject};
use distortion_exact::{Field, Ratio, Real};
use std::collections::HashSet;

/// In version 2, the most distances that the placements of one witness may stand for.
pub const MAX_DISTANCES: usize = 10_000_000;

pub fn verify(game: &Game, certificate: &Certificate) -> Checked<String> {
    let Certificate { claim, witnesses, .. } = certificate;
    let [witness] = witnesses.as_slice() else { reject!(Field, "a lower bound has one witness") };
    let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
    let bound = numbers.ratio(&claim.bound)?;
    let own: Vec<Ratio<Real>> =
        claim.candidates.iter().map(|text| numbers.ratio(text)).collect::<Checked<_>>()?;
    ensure!(
        [0, claim.facilities].contains(&own.len()),
        Field,
        "`candidates` needs a bound for each facility"
    );
    let profile = check(game, &alpha, (&bound, &own), witness, &numbers)?;
    if let Some(tree) = &certificate.branches {
        branches::check(&alpha, &bound, &profile, tree, &numbers).map_err(|e| e.within("`branches`"))?;
    } else if game.all_at_once {
        biases::check((&bound, &own), &profile, &certificate.biases, &numbers)?;
    }
    let each = match own.iter().map(Ratio::to_string).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => none,
        bounds => format!(" In the order listed, the winners have ratios at least {bounds}."),
    };
    Ok(format!(
        "{}, {} has ratio at least {bound} in {}, with {}.{each}",
        game.setting_at(Some(&alpha)),
        game.against,
        game.objective(),
        profile.size()
    ))
}

/// Checks that the witness forces `bound` on the opponent, and each of `candidates`, if any, on that
/// winner. It returns the profile. Branches and biases are left to the caller.
pub fn check<'a, F: Field>(
    game: &Game,
    alpha: &F,
    (bound, candidates): (&Ratio<F>, &[Ratio<F>]),
    witness: &'a Witness,
    numbers: &Numbers<F>,
) -> Checked<Profile<'a, F>> {
    present_if("lottery", witness.lottery.is_some(), matches!(game.against, Against::GivenLottery))?;
    // With augmentation, a ratio below 1 counts as 1.
    let zero = Ratio::from(F::zero());
    let bound = if game.setting.problem.augmentation > 1 && *bound <= Ratio::one() { &zero } else { bound };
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
        let bound = placement
            .assigned
            .first()
            .and_then(|&winner| candidates.get(winner))
            .map_or(bound, |own| own.max(bound));
        ensure!(ratio >= *bound, BelowBound, "its ratio is {ratio}, below the bound {bound}");
        Ok(())
    };
    if game.against.has_chances() {
        let placement = Placement::read(game, alpha, &profile, &witness.placements[0], numbers)?;
        let chances = chances::chances(game, &profile, witness, numbers)?;
        reaches_bound(chances::expected_cost(&chances, &placement)?, &placement)?;
        return Ok(profile);
    }
    let (mut beaten, mut shared) = (HashSet::new(), SharedPlacements::new());
    let mut add = |written| {
        let placement = Placement::read(game, alpha, &profile, written, numbers)?;
        if placement.assigned.is_empty() {
            return shared.add(placement, game.centrum, bound);
        }
        let assignment = placement
            .assignment(&profile, &profile.seats, &placement.assigned)
            .map_err(|e| e.within("`assigned`"))?;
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
    } else if matches!(game.against, Against::Any) && !game.all_at_once {
        let answered = |assignment: &Assignment| {
            if beaten.contains(assignment) { Ok(()) } else { unanswered(assignment) }
        };
        profile.for_each_assignment(answered)?;
    }
    Ok(profile)
}
