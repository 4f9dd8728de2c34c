//! The best that any deterministic algorithm can do on one profile.

use super::candidates::Candidates;
use super::{Interim, Judged, Outcome, ratio_of};
use crate::evidence::reach;
use crate::{Adversary, Effort, Play, Refusal, Technique};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::transport::{Transport, first_fit};
use distortion_model::{Assignment, FacilitySet, Group, Roster};

/// Up to this many facilities.
const QUICKLY_RATED: usize = 12;

fn cheapest(groups: &[Group], capacities: &[u64], cost: impl Fn(usize, usize) -> i64) -> Assignment {
    let cells = (0..groups.len()).flat_map(|group| (0..capacities.len()).map(move |x| (group, x)));
    let costs: Vec<Real> = cells.map(|(group, x)| cost(group, x).into()).collect();
    let mut table = first_fit(&groups.iter().map(|group| group.count).collect::<Vec<u64>>(), capacities);
    Transport { costs: &costs, compare: Real::cmp }.optimise(&mut table);
    table
}

/// An assignment that keeps agents at facilities that they rank high and approve.
pub(crate) fn by_rank(groups: &[Group], capacities: &[u64]) -> Assignment {
    cheapest(groups, capacities, |group, x| {
        let report = &groups[group].report;
        let rank = report.ranking().position(|y| y == x).unwrap_or(0) as i64;
        rank + i64::from(rank > 0) + 2 * i64::from(!report.approves().contains(x))
    })
}

/// One of the tied assignments.
pub(super) fn within(roster: &Roster, ties: &[FacilitySet]) -> Assignment {
    cheapest(&roster.groups, &roster.capacities, |group, x| (!ties[group].contains(x)).into())
}

pub(super) fn best_assignment<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    floor: Option<&Ratio<F>>,
    mut interim: Interim<F>,
) -> Judged<F> {
    let seats = &roster.capacities;
    let guesses = adversary.tuning().uses(Technique::LikelyFirst);
    let first = if guesses { adversary.likely_best(seats) } else { first_fit(&roster.counts(), seats) };
    let beaten = |adversary: &mut dyn Adversary<F>, table: &Assignment, record: &Ratio<F>| {
        Ok::<_, Refusal>(adversary.beat(Play::Fixed(table), seats, record, Effort::First)?.is_some())
    };
    if let Some(floor) = floor
        && !beaten(adversary, &first, floor)?
    {
        if guesses {
            adversary.stats().count(Technique::LikelyFirst);
        }
        return Ok(None);
    }
    let candidates = Candidates::of(adversary, roster);
    // Where no assignment is quick to rate, a refusal should not wait for the first.
    let is_counted = floor.is_some() || roster.facilities() > QUICKLY_RATED;
    if is_counted {
        candidates.check_count()?;
    }
    if let Some(floor) = floor
        && !candidates.all(&mut |table| Ok(*table == first || beaten(adversary, table, floor)?))?
    {
        return Ok(None);
    }
    let mut exact = |adversary: &mut dyn Adversary<F>, table: &Assignment, to_beat: Option<&Ratio<F>>| {
        let ratio = ratio_of(adversary, Play::Fixed(table), roster, None)?.unwrap_or_else(Ratio::one);
        let outcome = || Outcome::fixed(ratio.clone(), table.clone());
        let is_better = to_beat.is_none_or(|to_beat| ratio < *to_beat);
        interim.iter_mut().filter(|_| is_better).for_each(|interim| **interim = Some(outcome()));
        Ok::<_, Refusal>(is_better.then(outcome))
    };
    let mut best = exact(adversary, &first, None)?.expect("it has no rival");
    if best.ratio > Ratio::one() {
        if !is_counted {
            candidates.check_count()?;
        }
        candidates.all(&mut |table| {
            // Hard profiles are symmetric, so many assignments tie, and a tie needs no exact ratio.
            let is_no_better = *table == first
                || match candidates.is_pareto_optimal {
                    true => reach(adversary, Play::Fixed(table), seats, &best.ratio)?.is_some(),
                    false => beaten(adversary, table, &best.ratio)?,
                };
            if !is_no_better && let Some(better) = exact(adversary, table, Some(&best.ratio))? {
                best = better;
            }
            Ok(best.ratio > Ratio::one())
        })?;
    }
    Ok(Some(best))
}
