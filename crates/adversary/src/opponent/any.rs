//! The best that any deterministic algorithm can do on one profile.

use super::{Judged, Outcome, ratio_of};
use crate::{Adversary, Effort, Play, Refusal, Technique, abandon};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::tables::{for_each_table, for_each_vertex};
use distortion_model::transport::{Transport, first_fit};
use distortion_model::{Assignment, FacilitySet, Group, Roster};
use std::ops::ControlFlow;

const MAX_ASSIGNMENTS: u64 = 2_000_000;
/// With few agents nearly every table is a vertex, and tables are quicker to list.
const FEW_AGENTS: u64 = 8;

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

/// Visits the tables among which a best one is sure to be, until `visit` says false.
fn all_candidates<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    visit: &mut impl FnMut(&mut dyn Adversary<F>, &Assignment) -> Result<bool, Refusal>,
) -> Result<bool, Refusal> {
    let on_vertices = adversary.is_concave()
        && adversary.tuning().uses(Technique::Vertices)
        && roster.agents() > FEW_AGENTS;
    if on_vertices {
        adversary.stats().count(Technique::Vertices);
    }
    let walk = |step: &mut dyn FnMut(&Assignment) -> ControlFlow<Result<bool, Refusal>>| match on_vertices {
        true => for_each_vertex(&roster.counts(), &roster.capacities, step),
        false => for_each_table(&roster.counts(), &roster.capacities, None, step),
    };
    let mut seen = 0;
    let mut count = |_: &Assignment| {
        seen += 1;
        let goes_on = seen <= MAX_ASSIGNMENTS && abandon::check().is_ok();
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(Ok(false)) }
    };
    if roster.agents() > FEW_AGENTS && walk(&mut count).is_break() {
        abandon::check()?;
        return Err(Refusal::TooLarge(format!(
            "`any` would have to compare more than {MAX_ASSIGNMENTS} assignments; use fewer distinct reports, \
             smaller counts (they matter only without dist), or attack a rule"
        )));
    }
    let outcome = walk(&mut |table| match visit(adversary, table) {
        Ok(true) => ControlFlow::Continue(()),
        other => ControlFlow::Break(other),
    });
    outcome.break_value().unwrap_or(Ok(true))
}

pub(super) fn best_assignment<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    floor: Option<&Ratio<F>>,
) -> Judged<F> {
    let seats = &roster.capacities;
    let guesses = adversary.tuning().uses(Technique::LikelyFirst);
    let first = if guesses { adversary.likely_best(seats) } else { first_fit(&roster.counts(), seats) };
    if let Some(floor) = floor {
        let beaten = |adversary: &mut dyn Adversary<F>, table: &Assignment| {
            Ok(adversary.beat(Play::Fixed(table), seats, floor, Effort::First)?.is_some())
        };
        if !beaten(adversary, &first)? {
            if guesses {
                adversary.stats().count(Technique::LikelyFirst);
            }
            return Ok(None);
        }
        if !all_candidates(adversary, roster, &mut |adversary, table| {
            Ok(*table == first || beaten(adversary, table)?)
        })? {
            return Ok(None);
        }
    }
    let exact = |adversary: &mut dyn Adversary<F>, table: &Assignment| {
        let ratio = ratio_of(adversary, Play::Fixed(table), roster, None)?;
        Ok::<_, Refusal>(Outcome::fixed(ratio.unwrap_or_else(Ratio::one), table.clone()))
    };
    let mut best = exact(adversary, &first)?;
    if best.ratio > Ratio::one() {
        all_candidates(adversary, roster, &mut |adversary, table| {
            if *table != first
                && adversary.beat(Play::Fixed(table), seats, &best.ratio, Effort::First)?.is_none()
            {
                let rival = exact(adversary, table)?;
                if rival.ratio < best.ratio {
                    best = rival;
                }
            }
            Ok(best.ratio > Ratio::one())
        })?;
    }
    Ok(Some(best))
}
