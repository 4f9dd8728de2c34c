//! Stored results and certificates that have been checked afresh.

use crate::findings::{Coverage, Published};
use crate::opponent::OpponentName;
use crate::parsed_witness::ParsedWitness;
use crate::standings::Standings;
use crate::statement::Statement;
use crate::value::Value;
use crate::verified::{Tight, Verified};
use distortion_check::format::Witness;
use distortion_exact::{Ratio, Real};

/// One result or certificate, with all that is needed to say what its numbers are.
pub struct Audited {
    pub file: String,
    /// The id of a published claim.
    pub claim: Option<String>,
    pub statement: Statement,
    pub evidence: Evidence,
    /// The rule that, by the file's word, returned the statement's given assignment.
    pub outsider: Option<OpponentName>,
    /// What the file calls a user's rule.
    pub rule_name: Option<String>,
    /// Of one election.
    pub standings: Option<Standings>,
    pub search: Option<StatedSearch>,
    /// With another result of the same audit.
    pub tight: Option<Tight>,
    /// For a curve, its least ratio, and whether that is attained.
    pub best: Option<(Value, bool)>,
    pub published: Option<Published>,
    pub remarks: Vec<Remark>,
}

/// Where the witnesses behind a statement are. They may lack its empty facilities far away.
pub enum Evidence {
    /// In the statement's own certificate, if the checker has accepted one.
    OfStatement,
    Verified(Box<Verified>),
    /// As the file has it.
    Unchecked(Box<(Witness, ParsedWitness)>),
}

/// What the audit has noticed. None is ever taken from a file.
pub enum Remark {
    /// The file is of an unfinished attack on every algorithm, and shows less than it states.
    Unfinished,
    /// The file is of a search over this menu, and has a witness for one α only.
    OneAlphaOf(Vec<Real>),
    /// The ratio is above this published upper bound.
    Contradicts(Ratio<Real>),
}

/// What a file says of the search behind a lower bound. No checker can confirm it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedSearch {
    pub coverage: Coverage,
    pub agents: u64,
    pub min_capacity: u64,
}

impl StatedSearch {
    /// Whether the family has a profile of this size.
    pub fn has(&self, witness: &Witness) -> bool {
        let agents = witness.agents.iter().try_fold(0, |sum, group| group.count.checked_add(sum));
        let mut capacities = witness.facilities.iter().flat_map(|facility| facility.capacity);
        agents.is_some_and(|agents| agents <= self.agents)
            && capacities.all(|seats| seats >= self.min_capacity)
    }
}

impl Audited {
    pub fn new(file: &str, statement: Statement) -> Audited {
        Audited {
            file: file.into(),
            claim: None,
            statement,
            evidence: Evidence::OfStatement,
            outsider: None,
            rule_name: None,
            standings: None,
            search: None,
            tight: None,
            best: None,
            published: None,
            remarks: Vec::new(),
        }
    }

    pub fn verified(&self) -> Option<&Verified> {
        self.statement.checked().ok()
    }
}

/// Results that are looked at together, so that the bounds that meet are marked as tight.
#[derive(Default)]
pub struct Audit(Vec<Audited>);

impl Audit {
    pub fn of(mut results: Vec<Audited>) -> Audit {
        for index in 0..results.len() {
            results[index].tight = results[index].verified().and_then(|own| {
                // An upper bound that reaches further than a lower one is tight only in part.
                results.iter().filter_map(Audited::verified).find_map(|other| {
                    Tight::of(own, other).or_else(|| Tight::of(other, own).filter(|tight| tight.covers(own)))
                })
            });
        }
        Audit(results)
    }

    pub fn into_results(self) -> impl Iterator<Item = Audited> {
        self.0.into_iter()
    }
}
