//! What is known of a profile when the work on it is abandoned.

use crate::evidence::{Placements, Shared, with_optimal_alternative};
use crate::ranked::replay::cost;
use crate::{Adversary, Attack, Hit, Opponent, Outcome, Stats};
use distortion_exact::{Field, Ratio, dot};
use distortion_model::pareto::count_pareto_optimal;
use distortion_model::transport::first_fit;
use distortion_model::{Assignment, Objective, Placement, Profile};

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
    let hits = adversary.recent_hits(PLACEMENT_WORK.div_ceil(roster.facilities().pow(3)));
    let mut found = Attack {
        ratio: Ratio::one(),
        lottery: interim.as_ref().and_then(|interim| interim.lottery.clone()),
        placements: Vec::new(),
        is_complete: true,
        is_finished: false,
        at_most: None,
        stats: Stats::default(),
    };
    let any_table = first_fit(&roster.counts(), &roster.capacities);
    let mut trivial = |table: &Assignment| adversary.any_hit(table).placement(profile);
    match (opponent, interim) {
        (Opponent::Any, interim) => {
            found.at_most = interim.as_ref().map(|best| best.ratio.clone());
            let shown = interim.and_then(|best| best.assignment).unwrap_or(any_table);
            let forced = forced_on_all(profile, objective, &hits);
            found.is_complete = forced.is_some();
            (found.ratio, found.placements) =
                forced.unwrap_or_else(|| (Ratio::one(), vec![(None, trivial(&shown))]));
        }
        (Opponent::AnyRandomized, Some(best)) if best.ratio > Ratio::one() => {
            found.placements = best
                .mixture
                .iter()
                .map(|(weight, hit)| (Some(weight.clone()), hit.placement(profile)))
                .collect();
            found.ratio = best.ratio;
        }
        (Opponent::AnyRandomized, _) => {
            found.placements =
                vec![(Some(F::one()), with_optimal_alternative(trivial(&any_table), &roster.capacities))];
        }
        (_, interim) => {
            let output = interim?.assignment;
            let rated = hits.iter().map(|hit| (ratio_of(hit, objective, found.lottery.as_deref()), hit));
            let placement = match (rated.max_by(|a, b| a.0.cmp(&b.0)), output) {
                (Some((ratio, hit)), _) => {
                    found.ratio = ratio;
                    hit.placement(profile)
                }
                (None, Some(output)) => trivial(&output),
                (None, None) => with_optimal_alternative(trivial(&any_table), &roster.capacities),
            };
            found.placements = vec![(None, placement)];
        }
    }
    Some(found)
}

fn ratio_of<F: Field>(hit: &Hit<F>, objective: Objective, chances: Option<&[Vec<F>]>) -> Ratio<F> {
    let paid = hit.parts.iter().map(|part| match (part.assigned, chances) {
        (Some(x), _) => part.distances[x].clone(),
        (None, chances) => dot(&chances.expect("a lottery was played")[part.group], &part.distances),
    });
    let paid: Vec<F> = paid.collect();
    let best = cost(objective, hit.parts.iter().map(|part| (&part.distances[part.best], part.count)));
    Ratio::new(cost(objective, paid.iter().zip(hit.parts.iter().map(|part| part.count))), best)
}

/// A ratio above 1 that the placements found so far force on every assignment, if there are few
/// enough to go through.
fn forced_on_all<F: Field>(
    profile: &Profile<F>,
    objective: Objective,
    hits: &[Hit<F>],
) -> Option<(Ratio<F>, Placements<F>)> {
    let roster = &profile.roster;
    let most = ASSIGNMENT_WORK / roster.agents().min(roster.facilities() as u64);
    profile.setting.info.ord.then_some(())?;
    count_pareto_optimal(&roster.reports(), &roster.counts(), &roster.capacities, most as usize)?;
    let placements: Vec<Placement<F>> = hits.iter().map(|hit| hit.placement(profile)).collect();
    let mut shared = Shared::new(profile, objective);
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
