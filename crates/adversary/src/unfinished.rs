//! What is known of a profile when the work on it is stopped.

use crate::evidence::{Placements, Shared, plain_answer, plain_answer_to_chance};
use crate::first_bound::{FirstBound, against_everyone, applies};
use crate::limit::is_too_late_for;
use crate::{Adversary, Attack, Choice, LimitPlacement, Opponent, Outcome};
use distortion_control::{current, promptly};
use distortion_exact::{Field, Ratio, dot};
use distortion_model::{Objective, Placement, Profile};
use std::time::Duration;

/// Bounds on the work that follows a stop: of the triangles of the placements that are
/// looked at, and of the agents times the assignments that they are tried against.
const PLACEMENT_WORK: usize = 1_000_000;
const ASSIGNMENT_WORK: u64 = 200_000;

/// How long the placements that were found are worked on after a stop.
const GRACE: Duration = Duration::from_millis(400);

/// `interim` is the opponent's best outcome so far. The ratio is only a lower bound. `None` if
/// the opponent had not yet answered.
pub(crate) fn so_far<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    (opponent, objective): (&Opponent, Objective),
    interim: Option<Outcome<F>>,
) -> Option<Attack<F>> {
    let roster = &profile.roster;
    let (is_any, is_weighted) =
        (matches!(opponent, Opponent::Any), matches!(opponent, Opponent::AnyRandomized));
    let at_most = interim.as_ref().filter(|_| is_any).map(|best| best.ratio.clone());
    let interim = match interim {
        None if is_any => Outcome::fixed(Ratio::one(), roster.allowed().first()),
        None if is_weighted => Outcome::lottery(Ratio::one(), roster),
        interim => interim?,
    };
    let distances = roster.groups.len() * roster.facilities;
    let found = || with_placements(adversary, profile, (opponent, objective), &interim);
    let found = (!is_too_late_for(distances * interim.mixture.len().max(1)))
        .then(|| current().with_grace(GRACE, GRACE).run(|| promptly(found)).ok())
        .flatten();
    let known = match opponent {
        Opponent::Any => None,
        Opponent::AnyRandomized => Some(interim.ratio.clone()),
        _ => adversary.highest_ratio(),
    };
    let first = applies(profile).then(|| first(profile, (opponent, objective), &interim, found.as_ref()));
    // Of equal bounds the last is taken, which has the most evidence.
    let all = [known.map(Attack::without_evidence), first.flatten(), found].into_iter().flatten();
    let best =
        all.max_by(|a, b| a.ratio.cmp(&b.ratio)).unwrap_or_else(|| Attack::without_evidence(Ratio::one()));
    Some(Attack { lottery: interim.lottery, at_most, ..best })
}

/// The first bound, if it is higher than `found`.
fn first<F: Field>(
    profile: &Profile<F>,
    (opponent, objective): (&Opponent, Objective),
    interim: &Outcome<F>,
    found: Option<&Attack<F>>,
) -> Option<Attack<F>> {
    let roster = &profile.roster;
    let choice =
        interim.assignment.as_ref().map(Choice::Fixed).or(interim.lottery.as_deref().map(Choice::Lottery))?;
    let (bound, is_weighted) =
        (FirstBound::against(choice, roster), matches!(opponent, Opponent::AnyRandomized));
    let is_for_one = !is_weighted && !matches!(opponent, Opponent::Any);
    let ratio = match is_for_one {
        true => bound.ratio(objective),
        false if objective == Objective::Social => against_everyone(roster, is_weighted),
        false => return None,
    };
    if ratio <= found.map_or_else(Ratio::one, |found| found.ratio.clone()) {
        return None;
    }
    // Against every lottery no one placement shows the bound.
    let is_shown = !is_weighted && !is_too_late_for(roster.groups.len() * roster.facilities);
    let placements = Vec::from_iter(is_shown.then(|| (None, bound.placement().placement(profile))));
    Some(Attack { is_complete: is_for_one && is_shown, placements, ..Attack::without_evidence(ratio) })
}

fn with_placements<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    (opponent, objective): (&Opponent, Objective),
    interim: &Outcome<F>,
) -> Attack<F> {
    let (f, groups) = (profile.roster.facilities, profile.roster.groups.len());
    let limits = adversary.recent_placements(PLACEMENT_WORK.div_ceil(f * f * f.max(groups)));
    let mut plain = || match &interim.assignment {
        Some(output) => plain_answer(adversary, profile, output),
        None => plain_answer_to_chance(adversary, profile),
    };
    let (ratio, placements, is_complete) = match opponent {
        Opponent::Any => match forced_on_all(profile, objective, &limits) {
            Some((ratio, placements)) => (ratio, placements, true),
            None => (Ratio::one(), vec![(None, plain())], false),
        },
        Opponent::AnyRandomized if interim.ratio > Ratio::one() => {
            let weighted = interim
                .mixture
                .iter()
                .map(|(weight, limit)| (Some(weight.clone()), limit.placement(profile)));
            (interim.ratio.clone(), weighted.collect(), true)
        }
        Opponent::AnyRandomized => (Ratio::one(), vec![(Some(F::one()), plain())], true),
        _ => {
            let rated =
                limits.iter().map(|limit| (ratio_of(limit, objective, interim.lottery.as_deref()), limit));
            match rated.max_by(|a, b| a.0.cmp(&b.0)) {
                Some((ratio, limit)) => (ratio, vec![(None, limit.placement(profile))], true),
                None => (Ratio::one(), vec![(None, plain())], true),
            }
        }
    };
    Attack { placements, is_complete, ..Attack::without_evidence(ratio) }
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
    let most = ASSIGNMENT_WORK / roster.agents().min(roster.facilities as u64);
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
