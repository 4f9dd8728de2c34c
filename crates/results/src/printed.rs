//! What each command prints with `--json`, and keeps with `--out`.

use crate::findings::{Candidate, ClaimResult, ConcreteInstance, FamilyResult, Finding, Stopped};
use crate::game::Game;
use crate::spelled::Spelled;
use crate::value::End;
use crate::verified::Stamp;
use distortion_check::format::{Count, TableRule};
use distortion_exact::{Ratio, Real};
use serde::Serialize;
use serde_json::Value;

/// The value of `format` in every result that this version writes.
pub const FORMAT: &str = "distortion-results-1";

/// The keys of `body`, after `format` and, for a command that gives it, `version`.
pub fn with_format(version: Option<&str>, body: &impl Serialize) -> Value {
    #[derive(Serialize)]
    struct Printed<'a> {
        format: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        version: Option<&'a str>,
        #[serde(flatten)]
        body: Value,
    }
    serde_json::json!(Printed { format: FORMAT, version, body: serde_json::json!(body) })
}

#[derive(Serialize)]
pub struct Attack<'a, C> {
    /// It is too large to go through [`with_format`].
    pub format: &'a str,
    #[serde(flatten)]
    pub finding: &'a Finding<C>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ratio_in_n: Option<&'a str>,
    /// If not, the work was stopped, and the ratio is only a lower bound.
    pub exact: bool,
    pub stopped: Stopped,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub candidates: &'a [Candidate],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Spelled<Ratio<Real>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub concrete: Option<ConcreteInstance>,
}

#[derive(Serialize)]
pub struct Evaluation<'a> {
    #[serde(flatten)]
    pub finding: &'a Finding<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ratio_in_n: Option<&'a str>,
    pub cost: &'a str,
    pub best_cost: &'a str,
    pub adversary_does_better: Option<bool>,
    /// The worst placement for the same assignment.
    pub adversary: Option<&'a Finding<Count>>,
    /// The least ratio that any algorithm has on this profile.
    pub any: Option<Spelled<Ratio<Real>>>,
    pub stopped: Stopped,
}

/// Of `evaluate` over a range of α.
#[derive(Serialize)]
pub struct Evaluations<'a> {
    /// Whether the instance is valid at every α, and has the expected ratio if there is one.
    pub holds: bool,
    pub fails_at: Option<&'a End>,
    pub certified: Stamp,
    pub stretches: &'a [Stretch],
    pub notes: &'a [String],
    pub stopped: Stopped,
}

/// One α if the ends are equal, and else an open interval.
#[derive(Clone, Serialize)]
pub struct Stretch {
    pub from: End,
    pub to: End,
    /// A function of `alpha`; `None` where the instance is not valid.
    pub ratio: Option<String>,
    pub fault: Option<String>,
}

/// Of `search` and `merge`.
#[derive(Serialize)]
pub struct Searches<'a> {
    pub results: Vec<&'a FamilyResult>,
}

/// Of `search --dry-run`, for one family.
#[derive(Serialize)]
pub struct Estimate<'a> {
    #[serde(flatten)]
    pub game: &'a Game,
    pub profiles: u64,
    pub counted: bool,
    pub count_is_too_low: bool,
    pub layouts: Option<usize>,
    pub estimated_seconds: f64,
    pub estimate_is_too_low: bool,
}

/// Of `prove`.
#[derive(Serialize)]
pub struct ProofAttempt<'a> {
    pub proved: bool,
    /// A number, or a formula with its interval in words.
    pub bound: &'a str,
    #[serde(flatten)]
    pub outcome: ProofOutcome<'a>,
    pub stopped: Stopped,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum ProofOutcome<'a> {
    Proved { theorem: &'a str, rule: Option<&'a TableRule> },
    Refuted { counterexample: &'a Finding },
    Undecided { undecided: &'a str },
}

#[derive(Serialize)]
pub struct Reproduction<'a> {
    pub claims: Vec<&'a ClaimResult>,
    /// Statements that fail as printed and hold once repaired. `holds` is about the printed form.
    pub corrections: Vec<&'a ClaimResult>,
    pub theorems: Vec<Theorem<'a>>,
    pub stopped: Stopped,
}

/// How much of a published theorem is certified.
#[derive(Serialize)]
pub struct Theorem<'a> {
    pub id: &'a str,
    pub source: &'a str,
    pub in_full: bool,
    pub repaired: bool,
    pub certified: String,
}
