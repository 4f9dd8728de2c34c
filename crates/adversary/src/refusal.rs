//! Why there is no answer.

use distortion_control::{Stop, current, warn};
use distortion_model::{Objective, Roster};
use distortion_rules::NoOutput;
use std::fmt;
use std::ops::ControlFlow;

/// Why a profile got no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A stated limit was passed; the text says which, and what to do.
    TooLarge(String),
    /// The rule is not defined on the profile, for this reason.
    OutsideDomain(&'static str),
    /// The user's program failed in this way.
    Program(String),
    Stopped(Stop),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::TooLarge(text) | Refusal::Program(text) => f.write_str(text),
            Refusal::Stopped(stop) => write!(f, "the work {stop}"),
            Refusal::OutsideDomain(why) => write!(f, "the rule is not defined on this profile: {why}"),
        }
    }
}

impl std::error::Error for Refusal {}

impl From<NoOutput> for Refusal {
    fn from(why: NoOutput) -> Refusal {
        match why {
            NoOutput::OutsideDomain(why) => Refusal::OutsideDomain(why),
            NoOutput::TooLarge(limit) => Refusal::TooLarge(limit),
        }
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

/// Ends a listing at a stop.
pub(crate) fn goes_on() -> ControlFlow<Result<(), Refusal>> {
    distortion_control::check()
        .map_or_else(|stop| ControlFlow::Break(Err(stop.into())), ControlFlow::Continue)
}

/// An LP's table is square in its variables. Where a time limit stands in for the limits, the work ends
/// as if its time were up, so that what has been found is kept.
pub(crate) fn check_variables(variables: usize) -> Result<(), Refusal> {
    const MAX_VARIABLES: usize = 3000;
    if variables <= MAX_VARIABLES {
        return Ok(());
    }
    let (limit, control) =
        (format!("this profile needs an LP with more than {MAX_VARIABLES} variables"), current());
    if !control.lifts_limits() {
        return Err(Refusal::TooLarge(format!(
            "{limit}; use fewer distinct reports, or give `attack` a --time-limit for a lower bound"
        )));
    } else if control.use_up_time() {
        warn(format!("note: {limit}, so more time would not help"));
    }
    Err(Stop::TimeLimit.into())
}

/// Every choice of the K largest distances is tried.
pub(crate) fn check_centrum_size(objective: Objective, roster: &Roster) -> Result<(), Refusal> {
    const MAX_AGENTS: u64 = 10;
    if objective.singles_out_agents() && roster.agents() > MAX_AGENTS {
        let advice = "use fewer, or the objective max or social";
        return Err(Refusal::TooLarge(format!("centrum:K takes at most {MAX_AGENTS} agents; {advice}")));
    }
    Ok(())
}
