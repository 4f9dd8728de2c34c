//! The supremum in an assignment, where each counterexample to a bound is a small profile.

use super::known::Known;
use super::lower;
use crate::Result;
use crate::growing::Lower;
use crate::search::task::Task;
use crate::upper_bound::{Verdict, attempt, outcome, verdict};
use distortion_exact::{Field, Ratio, Real};
use distortion_prove::Outcome;

/// Where the lower bound cannot be proved, bounds up to 2 to this power above it are tried.
const DOUBLINGS: usize = 4;
/// The gap between a bound that is proved and one that is not is then halved so many times.
const HALVINGS: usize = 6;

/// Tries to prove the lower bound, and raises it by each counterexample.
pub(super) fn narrow(task: &Task, known: &mut Known) -> Result<()> {
    let mut two_agents = task.clone();
    (two_agents.job.family.agents, two_agents.job.steps) = (2, None);
    known.raise_by_few_agents(&two_agents)?;
    let mut has_searched = false;
    while let Some(bound) = known.at_least().finite() {
        let found = outcome(task, &bound.clone().into())?;
        if let Outcome::Suspects(_, Some(repeated)) = &found {
            known.raise(lower::of_repeated(task, repeated)?);
            if known.at_least() > bound.clone().into() {
                continue;
            }
        }
        match verdict(task, &bound.clone().into(), found)? {
            Verdict::Proved(proof) => known.upper = Ok(*proof),
            Verdict::Refuted(found) => {
                known.raise(Lower::from(*found));
                continue;
            }
            Verdict::Undecided(_) if !std::mem::replace(&mut has_searched, true) => {
                known.raise_by_few_agents(task)?;
                continue;
            }
            Verdict::Undecided(why) => {
                known.upper = Err(why);
                from_above(task, known, &bound)?;
            }
        }
        break;
    }
    Ok(())
}

/// The least simple bound that can be proved, above `unproved`.
fn from_above(task: &Task, known: &mut Known, unproved: &Real) -> Result<()> {
    let mut is_proved = |bound: &Real| -> Result<bool> {
        match attempt(task, &Ratio::from(bound.clone()))? {
            Verdict::Proved(proof) => known.upper = Ok(*proof),
            Verdict::Refuted(found) => {
                known.raise(Lower::from(*found));
                return Ok(false);
            }
            Verdict::Undecided(_) => return Ok(false),
        }
        Ok(true)
    };
    let (mut low, mut gap, two) = (unproved.floor(), Real::one(), Real::int(2));
    for doubling in 0.. {
        if is_proved(&low.plus(&gap))? {
            break;
        } else if doubling == DOUBLINGS {
            return Ok(());
        }
        (low, gap) = (low.plus(&gap), gap.times(&two));
    }
    for _ in 0..HALVINGS {
        gap = gap.over(&two);
        if low.plus(&gap) <= *unproved || !is_proved(&low.plus(&gap))? {
            low = low.plus(&gap);
        }
    }
    Ok(())
}
