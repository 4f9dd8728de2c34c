//! Certificates as data. Numbers are strings in the input syntax. `docs/reference/certificates.md` defines
//! every field.

use serde::{Deserialize, Serialize};

/// The value of `format` in a certificate of version 1.
pub const FORMAT: &str = "distortion-certificate-1";
/// The value of `format` in a certificate of version 2, which allows 64 facilities and shared
/// placements, and with `ord` needs answers to the Pareto-optimal tables only.
pub const FORMAT_2: &str = "distortion-certificate-2";
/// The value of `format` in a certificate of version 3, which adds tiers, top lists, spare seats,
/// augmentation and elections.
pub const FORMAT_3: &str = "distortion-certificate-3";
/// The value of `format` in a certificate of version 4, which adds upper bounds for every α, every f
/// and every objective.
pub const FORMAT_4: &str = "distortion-certificate-4";
/// The value of `holds_for`.
pub const EVERY_F: &str = "every f";
/// The value of `answers`.
pub const PARETO_OPTIMAL: &str = "pareto-optimal";
/// The value of `format` in the rule files that this version writes.
pub const RULE_FORMAT: &str = "distortion-rule-1";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub format: String,
    pub claim: Claim,
    /// The virtual-cost rule that `against = "table"` refers to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<TableRule>,
    /// In version 3, present if only the Pareto-optimal assignments have an answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answers: Option<String>,
    /// One for a lower bound; one for each α of the menu for an adaptive bound.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub witnesses: Vec<Witness>,
    /// For a curve, from left to right.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub spans: Vec<Span>,
    /// For an upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Lower,
    Adaptive,
    Curve,
    Upper,
    UpperCurve,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub kind: Kind,
    /// An exact number or `inf`. For a curve, a number that no span goes below, and for an upper
    /// curve one that its formula never exceeds.
    pub bound: String,
    pub metric: String,
    pub info: Vec<String>,
    /// Present exactly with `app`, in a lower or an upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alpha: Option<String>,
    /// The values of α that an adaptive algorithm chooses from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub menu: Vec<String>,
    pub facilities: usize,
    /// `winner` in an election.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spare_seats: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub augmentation: Option<u64>,
    pub objective: String,
    /// `any`, `any-randomized`, `random-serial-dictatorship`, `random-dictatorship`, `given`,
    /// `given-lottery`, `table` or a rule's name.
    pub against: String,
    /// In an election against `any`, a lower bound for each winner.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub candidates: Vec<String>,
    /// Present in an upper bound whose proof for `facilities` carries over to every number of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holds_for: Option<String>,
    /// For an upper curve.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub interval: Option<Interval>,
}

/// At every α from `from` to `to`, both included, the bound is the largest of some quotients.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interval {
    pub from: String,
    pub to: String,
    pub formula: Vec<Quotient>,
}

/// Two polynomials in `alpha`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quotient {
    pub top: String,
    pub bottom: String,
}

/// A profile, and placements that fit it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witness {
    pub facilities: Vec<Facility>,
    /// With `dist` in a general metric.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<Vec<String>>>,
    pub agents: Vec<Group>,
    /// Against `given-lottery`, the chance that an agent of each group goes to each facility.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lottery: Option<Vec<Vec<String>>>,
    pub placements: Vec<Placement>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Facility {
    pub name: String,
    /// Absent in an election.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub capacity: Option<u64>,
    /// With `dist` on the line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
}

/// Nearest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a ranking, as a list of names or of tiers")]
pub enum Ranking {
    /// With `ord` and `top:K`.
    Names(Vec<String>),
    Tiers(Vec<Vec<String>>),
}

/// Agents with one report. No two groups have the same.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub count: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ranking: Option<Ranking>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub approves: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placement {
    /// Its weight against a lottery.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weight: Option<String>,
    /// The facilities' positions, on the line without `dist`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub positions: Option<Vec<String>>,
    /// The facilities' distances, in a general metric without `dist`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<Vec<String>>>,
    pub agents: Vec<Placed>,
}

/// Some agents of one group at one point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placed {
    /// An index into the witness's `agents`, from 0.
    pub group: usize,
    pub count: u64,
    /// On the line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    /// To each facility, in a general metric.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<String>>,
    /// Where the algorithm sends them; absent against a lottery, and in a shared placement.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assigned: Option<String>,
    /// Where the cheaper assignment sends them.
    pub best: String,
}

/// A lower bound on the open interval from `from` to `to`, or at one point if they are equal.
/// `ratio` and the witness are functions of `alpha`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Span {
    pub from: String,
    pub to: String,
    pub ratio: String,
    pub witness: Witness,
}

/// A rule that takes the first table that lists every report of the profile, and returns any
/// assignment of least total cost under it. Facilities are matched by their place in the list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TableRule {
    pub format: String,
    pub metric: String,
    pub info: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alpha: Option<String>,
    pub facilities: Vec<String>,
    pub tables: Vec<Vec<TableRow>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TableRow {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ranking: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub approves: Option<Vec<String>>,
    /// The virtual cost of sending such an agent to each facility.
    pub costs: Vec<i64>,
}

/// The case trees of an upper bound, in the notation of `docs/reference/cases.md`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub method: Method,
    /// Lists of `ROW:MULTIPLIER`, which the trees' leaves refer to by number.
    pub multipliers: Vec<String>,
    /// One for each root case, in the order in which the checker lists them.
    pub trees: Vec<String>,
}

/// The parts into which a proof divides the cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The cycles by which an output differs from the best assignment.
    Cycles,
    /// Single agents, each charged with its virtual distances.
    Agents,
}
