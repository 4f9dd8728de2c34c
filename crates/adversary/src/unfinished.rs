//! What is known of a profile when the work on it is stopped.

use crate::evidence::{Placements, Shared, plain_answer, plain_answer_to_chance};
use crate::{Adversary, Attack, LimitPlacement, Opponent, Outcome, Stats};
use distortion_exact::{Field, Ratio, dot};
use distortion_model::{Objective, Placement, Profile};

/// Bounds on the work that follows a stop: of the facilities cubed times the placements that are
/// looked at, and of the agents times the assignments that they are tried against.
const PLACEMENT_WORK: usize = 500_000;
const ASSIGNMENT_WORK: u64 = 200_000;

/// `interim` is the opponent's best outcome so far. The ratio is only a lower bound. `None` if
/// the opponent had not yet answered.
pub(crate) fn so_far<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    (opponent, objective): (&Opponent, Objective),
    interim: Option<Outcome<F>>,
) -> Option<Attack<F>> {
    let roster = &profile.roster;
    let limits = adversary.recent_placements(PLACEMENT_WORK.div_ceil(roster.facilities().pow(3)));
    let mut found = Attack {
        ratio: Ratio::one(),
        lottery: interim.as_ref().and_then(|interim| interim.lottery.clone()),
        placements: Vec::new(),
        is_complete: true,
        is_finished: false,
        at_most: None,
        stats: Stats::default(),
    };

    match (opponent, interim) {
        (Opponent::Any, interim) => {
            found.at_most = interim.as_ref().map(|best| best.ratio.clone());
            let shown = interim.and_then(|best| best.assignment).unwrap_or_else(|| roster.allowed().first());
            let forced = forced_on_all(profile, objective, &limits);
            found.is_complete = forced.is_some();
            (found.ratio, found.placements) = forced
                .unwrap_or_else(|| (Ratio::one(), vec![(None, plain_answer(adversary, profile, &shown))]));
        }
        (Opponent::AnyRandomized, Some(best)) if best.ratio > Ratio::one() => {
            found.placements = best
                .mixture
                .iter()
                .map(|(weight, limit)| (Some(weight.clone()), limit.placement(profile)))
                .collect();
            found.ratio = best.ratio;
        }
        (Opponent::AnyRandomized, _) => {
            found.placements = vec![(Some(F::one()), plain_answer_to_chance(adversary, profile))];
        }
        (_, interim) => {
            let output = interim?.assignment;
            let rated =
                limits.iter().map(|limit| (ratio_of(limit, objective, found.lottery.as_deref()), limit));
            let placement = match (rated.max_by(|a, b| a.0.cmp(&b.0)), output) {
                (Some((ratio, limit)), _) => {
                    found.ratio = ratio;
                    limit.placement(profile)
                }
                (None, Some(output)) => plain_answer(adversary, profile, &output),
                (None, None) => plain_answer_to_chance(adversary, profile),
            };
            found.placements = vec![(None, placement)];
        }
    }
    Some(found)
}

fn ratio_of<F: Field>(
    limit: &LimitPlacement<F>,
    objective: Objective,
    chances: Option<&[Vec<F>]>,
) -> Ratio<F> {
    let paid = limit.parts.iter().map(|part| match (part.assigned, chances) {
        (Some(x), _) => part.distances[x].clone(),
        (None, chances) => dot(&chances.expect("the choice is a lottery")[part.group], &part.distances),
    });
    let paid: Vec<F> = paid.collect();
    let best = objective.plain_cost(limit.parts.iter().map(|part| (&part.distances[part.best], part.count)));
    Ratio::new(objective.plain_cost(paid.iter().zip(limit.parts.iter().map(|part| part.count))), best)
}

/// A ratio above 1 that the placements found so far force on every assignment, if there are few
/// enough to go through.
fn forced_on_all<F: Field>(
    profile: &Profile<F>,
    objective: Objective,
    limits: &[LimitPlacement<F>],
) -> Option<(Ratio<F>, Placements<F>)> {
    let roster = &profile.roster;
    let most = ASSIGNMENT_WORK / roster.agents().min(roster.facilities() as u64);
    let chains = roster.strict_chains().filter(|_| profile.setting.info.ord())?;
    roster.allowed().count_pareto_optimal(&chains, most as usize)?;
    let placements: Vec<Placement<F>> = limits.iter().map(|limit| limit.placement(profile)).collect();
    let mut shared = Shared::new(profile, &chains, objective);
    placements.iter().rev().for_each(|placement| shared.add(placement.clone()));
    let forced = Some(shared.forced_ratio()).filter(|forced| *forced > Ratio::one())?;
    let least = placements
        .into_iter()
        .filter(|own| own.ratio(objective) >= forced)
        .min_by_key(|own| own.ratio(objective))?;
    Some((
        forced,
        [least].into_iter().chain(shared.into_placements()).map(|placement| (None, placement)).collect(),
    ))
}
