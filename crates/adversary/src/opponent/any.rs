//! The best that any deterministic algorithm can do on one profile.

use super::candidates::Candidates;
use super::outcome::{Interim, Judged, Outcome, ratio_of};
use crate::adversary::reach;
use crate::{Adversary, Choice, Effort, Refusal, Technique};
use distortion_exact::{Field, Ratio};
use distortion_model::{Assignment, Roster};

/// Up to this many facilities.
const QUICKLY_RATED: usize = 12;

pub(super) fn best_assignment<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    floor: Option<&Ratio<F>>,
    mut interim: Interim<F>,
) -> Judged<F> {
    let guesses = adversary.tuning().uses(Technique::LikelyFirst);
    let first = if guesses { adversary.likely_best(roster) } else { roster.allowed().first() };
    let beaten = |adversary: &mut dyn Adversary<F>, assignment: &Assignment, record: &Ratio<F>| {
        Ok::<_, Refusal>(adversary.beat(Choice::Fixed(assignment), roster, record, Effort::First)?.is_some())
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
    let is_counted = floor.is_some() || roster.facilities > QUICKLY_RATED;
    if is_counted {
        candidates.check_count()?;
    }
    if let Some(floor) = floor
        && !candidates
            .all(&mut |assignment| Ok(*assignment == first || beaten(adversary, assignment, floor)?))?
    {
        return Ok(None);
    }
    let mut exact = |adversary: &mut dyn Adversary<F>,
                     assignment: &Assignment,
                     to_beat: Option<&Ratio<F>>| {
        let ratio = ratio_of(adversary, Choice::Fixed(assignment), roster, None)?.unwrap_or_else(Ratio::one);
        let outcome = || Outcome::fixed(ratio.clone(), assignment.clone());
        let is_better = to_beat.is_none_or(|to_beat| ratio < *to_beat);
        interim.iter_mut().filter(|_| is_better).for_each(|interim| **interim = Some(outcome()));
        Ok::<_, Refusal>(is_better.then(outcome))
    };
    let mut best = exact(adversary, &first, None)?.expect("it has no rival");
    if best.ratio > Ratio::one() {
        if !is_counted {
            candidates.check_count()?;
        }
        candidates.all(&mut |assignment| {
            // Hard profiles are symmetric, so many assignments tie, and a tie needs no exact ratio.
            let is_no_better = *assignment == first
                || match candidates.are_pareto_optimal() {
                    true => reach(adversary, Choice::Fixed(assignment), roster, &best.ratio)?.is_some(),
                    false => beaten(adversary, assignment, &best.ratio)?,
                };
            if !is_no_better && let Some(better) = exact(adversary, assignment, Some(&best.ratio))? {
                best = better;
            }
            Ok(best.ratio > Ratio::one())
        })?;
    }
    Ok(Some(best))
}
