//! The voting rules. A tier shares the points of its places equally, and adds nothing to the margins within it.

pub mod borda;
pub mod copeland;
pub mod instant_runoff;
pub mod minimax;
pub mod plurality_veto;
pub mod ranked_pairs;
pub mod schulze;
pub mod scores;
mod tallies;

use crate::{Needs, NoOutput, Solves};

/// A rule with ties is followed through at most this many of its states.
const MAX_STATES: usize = 200_000;

fn needs() -> Needs {
    Needs { takes_tiers: true, ..Needs::info(&["ord"]).solving(Solves::Elections) }
}

fn check_states(rule: &str, states: usize) -> Result<(), NoOutput> {
    match states <= MAX_STATES {
        true => Ok(()),
        false => Err(NoOutput::TooLarge(format!(
            "{rule} has so many ties here that following them takes over {MAX_STATES} steps; remove some candidates, \
             or name the winner with `winner`"
        ))),
    }
}
