//! What is found about one profile, one family or one published claim.
//!
//! `certified`, `tight` and `notes` say what was so when a file was written. They are never read back.

use crate::game::Game;
use crate::spelled::{self, Spelled};
use crate::verified::Stamp;
use distortion_check::format::{Count, Witness};
use distortion_control::Stop;
use distortion_exact::{Ratio, Real};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Whether a search's ratio is the maximum over its family, or only a lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Coverage {
    Exhaustive,
    Sampled,
}

/// How work ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stopped {
    #[default]
    Finished,
    TimeLimit,
    Interrupted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Lower,
    Upper,
}

impl Coverage {
    pub fn exhaustive_if(is_exhaustive: bool) -> Coverage {
        if is_exhaustive { Coverage::Exhaustive } else { Coverage::Sampled }
    }

    pub fn is_exhaustive(self) -> bool {
        self == Coverage::Exhaustive
    }
}

impl From<Option<Stop>> for Stopped {
    fn from(stop: Option<Stop>) -> Stopped {
        match stop {
            None => Stopped::Finished,
            Some(Stop::TimeLimit) => Stopped::TimeLimit,
            Some(Stop::Interrupted) => Stopped::Interrupted,
        }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// One profile's ratio. `attack` prints this beside `format`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding<C = u64> {
    #[serde(flatten)]
    pub game: Game,
    /// The name of a user's function or rule file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule_name: Option<String>,
    #[serde(with = "spelled")]
    pub ratio: Ratio<Real>,
    pub ratio_float: Option<f64>,
    /// Whether the checker has accepted a certificate of this lower bound. If not, `notes` says why.
    #[serde(skip_deserializing)]
    pub certified: Stamp,
    pub needs_empty_facility: bool,
    /// The α of the witness, where the algorithm chose it from a menu.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chosen_alpha: Option<String>,
    /// The profile, with the one placement that answers the opponent's assignment; against a
    /// lottery, with all the weighted placements.
    pub witness: Witness<C>,
    /// With a menu, the whole witness for each α.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub menu_witnesses: Vec<Witness>,
    /// Under the best lottery, the chance that an agent of each group goes to each facility.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lottery: Option<Vec<Vec<String>>>,
    /// Whole sentences.
    #[serde(skip_deserializing)]
    pub notes: Vec<String>,
}

impl<C> Finding<C> {
    /// The same with every count and capacity of its witness changed.
    pub fn try_map<D, E>(self, change: &mut dyn FnMut(&C) -> Result<D, E>) -> Result<Finding<D>, E> {
        let Finding {
            game,
            rule_name,
            ratio,
            ratio_float,
            certified,
            needs_empty_facility,
            chosen_alpha,
            witness,
            menu_witnesses,
            lottery,
            notes,
        } = self;
        let witness = witness.try_map(change)?;
        Ok(Finding {
            game,
            rule_name,
            ratio,
            ratio_float,
            certified,
            needs_empty_facility,
            chosen_alpha,
            witness,
            menu_witnesses,
            lottery,
            notes,
        })
    }
}

/// The ratio of one winner of an election.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Candidate {
    pub name: String,
    pub ratio: Spelled<Ratio<Real>>,
    pub ratio_float: Option<f64>,
    /// If not, the work was stopped, and the ratio is only a lower bound.
    pub exact: bool,
    pub certified: Stamp,
}

/// The worst profile of one family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchResult {
    #[serde(flatten)]
    pub finding: Finding,
    pub min_capacity: u64,
    pub coverage: Coverage,
    pub stopped: Stopped,
    pub profiles: u64,
    pub seed: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub published: Option<Published>,
    /// No search writes it, but a file that says `false` here is taken at its word.
    #[serde(default, skip_serializing)]
    pub exact: Option<bool>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub concrete: Option<ConcreteInstance>,
}

/// What is known of the supremum over every number of agents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EveryNResult {
    /// The lower bound. Where only a limit reaches it, the counts of its witness are linear in n.
    #[serde(flatten)]
    pub finding: Finding<Count>,
    /// The ratio of such a witness.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub ratio_in_n: Option<String>,
    /// The upper bound that the checker has accepted, if it is above the lower.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Spelled<Ratio<Real>>>,
    #[serde(skip_deserializing)]
    pub tight: Stamp,
    pub min_capacity: u64,
    pub coverage: Coverage,
    pub stopped: Stopped,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub published: Option<Published>,
}

/// One of the results of `search`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum FamilyResult {
    UpTo(SearchResult),
    EveryN(EveryNResult),
}

/// An instance with no `eps` and no empty facility, whose ratio is near that of a finding.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum ConcreteInstance {
    Found(Box<Finding>),
    Failed { failed: String },
}

/// A bound from the literature, to compare results with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Published {
    /// Such as `Thm 3.4`.
    pub source: String,
    pub side: Side,
    /// The bound is the largest of these functions of `alpha`.
    pub formula: Vec<String>,
}

/// One published claim at one α.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClaimResult {
    pub id: String,
    #[serde(with = "spelled")]
    pub published: Ratio<Real>,
    #[serde(with = "spelled")]
    pub found: Ratio<Real>,
    pub holds: bool,
    /// Whether a verified lower bound and a verified upper bound for every n meet at `found`.
    #[serde(skip_deserializing)]
    pub tight: Stamp,
    pub result: SearchResult,
}
