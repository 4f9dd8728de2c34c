//! Certificates as data. Numbers are strings in the input syntax. `docs/reference/certificates.md` defines
//! every field.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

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
/// The value of `format` in a certificate of version 5, which adds more voting rules, traced rules, limits
/// as n grows, proofs by counts, branches, biases, assumptions and questions.
pub const FORMAT_5: &str = "distortion-certificate-5";
/// The value of `holds_for`.
pub const EVERY_F: &str = "every f";
/// The value of `answers`.
pub const PARETO_OPTIMAL: &str = "pareto-optimal";
/// The value of `format` in a file of cost tables.
pub const RULE_FORMAT: &str = "distortion-rule-1";
/// The same, if the tables read the answers to questions.
pub const RULE_FORMAT_2: &str = "distortion-rule-2";
/// The value of `format` in the file of a traced rule.
pub const TRACED_FORMAT: &str = "distortion-traced-rule-1";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub format: String,
    pub claim: Claim,
    /// The virtual-cost rule that `against = "table"` refers to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<TableRule>,
    /// The rule that `against = "traced"` refers to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub traced: Option<TracedRule>,
    /// In version 3, present if only the Pareto-optimal assignments have an answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answers: Option<String>,
    /// One for a lower bound; one for each α of the menu for an adaptive bound.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub witnesses: Vec<Witness>,
    /// On a known layout, in place of a placement for each assignment.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub branches: Option<Branches>,
    /// In an election, in place of a placement for each winner.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub biases: Vec<Biases>,
    /// For a limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub family: Option<Witness<Count>>,
    /// For a curve, from left to right.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub spans: Vec<Span>,
    /// For an upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
}

impl Certificate {
    /// With no rule and no evidence yet.
    pub fn of_claim(format: &str, claim: Claim) -> Certificate {
        let (rule, traced, answers, witnesses, branches, biases, family, spans, proof) = Default::default();
        let format = format.into();
        Certificate {
            format,
            claim,
            rule,
            traced,
            answers,
            witnesses,
            branches,
            biases,
            family,
            spans,
            proof,
        }
    }

    /// Whether it answers every outcome at once, and not by a placement for each.
    pub fn answers_all_at_once(&self) -> bool {
        self.branches.is_some() || !self.biases.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Lower,
    Limit,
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
    /// Inequalities that every agent meets.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assume: Vec<String>,
    /// By name, the inequalities of which each agent says whether she meets them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub questions: BTreeMap<String, String>,
    /// Present in a lower or an upper bound exactly if `app` or an inequality uses it.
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
    /// `given-lottery`, `table`, `traced` or a rule's name.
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
pub struct Witness<C = u64> {
    pub facilities: Vec<Facility<C>>,
    /// With `dist` in a general metric.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<Vec<String>>>,
    pub agents: Vec<Group<C>>,
    /// Against `given-lottery`, the chance that an agent of each group goes to each facility.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lottery: Option<Vec<Vec<String>>>,
    pub placements: Vec<Placement<C>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Facility<C = u64> {
    pub name: String,
    /// Absent in an election.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<C>,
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
pub struct Group<C = u64> {
    pub count: C,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ranking: Option<Ranking>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub approves: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub yes: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placement<C = u64> {
    /// Its weight against a lottery.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weight: Option<String>,
    /// The facilities' positions, on the line without `dist`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub positions: Option<Vec<String>>,
    /// The facilities' distances, in a general metric without `dist`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<Vec<String>>>,
    pub agents: Vec<Placed<C>>,
}

/// Some agents of one group at one point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placed<C = u64> {
    /// An index into the witness's `agents`, from 0.
    pub group: usize,
    pub count: C,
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

/// A tree of sets of assignments, in the notation of `docs/reference/branches.md`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Branches {
    pub points: Vec<Point>,
    /// Each split comes before its two cases.
    pub tree: Vec<Node>,
}

/// Where an agent of a group can be, if the cheaper assignment sends her to `best`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    pub group: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distances: Option<Vec<String>>,
    pub best: String,
}

/// A split, or a leaf with its shares and prices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Node {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<Vec<u64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shares: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prices: Option<String>,
}

/// Against one winner: the cheaper candidate, and each candidate's distance to her.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Biases {
    pub best: String,
    pub values: Vec<String>,
}

/// A count or a capacity of a family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a whole number, or a text such as \"n/2-1\"")]
pub enum Count {
    Whole(u64),
    /// Linear in `n`.
    InN(String),
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Count::Whole(count) => count.fmt(f),
            Count::InN(text) => text.fmt(f),
        }
    }
}

impl<C> Witness<C> {
    /// The same with every count and capacity changed.
    pub fn try_map<D, E>(&self, change: &mut dyn FnMut(&C) -> Result<D, E>) -> Result<Witness<D>, E> {
        let (mut facilities, mut agents, mut placements) = (Vec::new(), Vec::new(), Vec::new());
        for Facility { name, capacity, at } in &self.facilities {
            let capacity = capacity.as_ref().map(&mut *change).transpose()?;
            facilities.push(Facility { name: name.clone(), capacity, at: at.clone() });
        }
        for Group { count, ranking, approves, yes } in &self.agents {
            agents.push(Group {
                count: change(count)?,
                ranking: ranking.clone(),
                approves: approves.clone(),
                yes: yes.clone(),
            });
        }
        for Placement { weight, positions, distances, agents } in &self.placements {
            let point = |Placed { group, count, at, distances, assigned, best }: &Placed<C>| {
                let (at, distances, assigned, best) =
                    (at.clone(), distances.clone(), assigned.clone(), best.clone());
                Ok(Placed { group: *group, count: change(count)?, at, distances, assigned, best })
            };
            let (weight, positions, distances) = (weight.clone(), positions.clone(), distances.clone());
            let agents = agents.iter().map(point).collect::<Result<_, E>>()?;
            placements.push(Placement { weight, positions, distances, agents });
        }
        Ok(Witness {
            facilities,
            distances: self.distances.clone(),
            agents,
            lottery: self.lottery.clone(),
            placements,
        })
    }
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
    /// Only their names are read.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub questions: BTreeMap<String, String>,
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub yes: Option<Vec<String>>,
    /// The virtual cost of sending such an agent to each facility.
    pub costs: Vec<i64>,
}

/// A rule that compares sums of counts and capacities, and returns an outcome that is linear in them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TracedRule {
    pub format: String,
    pub metric: String,
    pub info: Vec<String>,
    /// Only their names are read.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub questions: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    pub facilities: Vec<String>,
    pub groups: Vec<TracedGroup>,
    /// Its tree. A comparison comes before the subtree where it holds, and that before the other.
    pub branches: Vec<Branch>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TracedGroup {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ranking: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub approves: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub yes: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Branch {
    /// Whether this sum is at least 0.
    If(String),
    /// For each group, a sum for each facility.
    Seats(Vec<Vec<String>>),
    Winners(Vec<String>),
}

/// The case trees of an upper bound, in the notation of `docs/reference/cases.md`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub method: Method,
    /// Lists of `ROW:MULTIPLIER`, which the trees' leaves refer to by number.
    pub multipliers: Vec<String>,
    /// In a proof by counts against `any`, the numbers of the layouts that are kept for each winner.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kept: Vec<Vec<usize>>,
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
    /// The agents with one report, seat, alternative and point, on each of finitely many layouts.
    Counts,
}
