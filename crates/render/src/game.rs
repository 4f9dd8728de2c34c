//! The game that a number is about, as results and certificates spell it.

use distortion_check::format::{Certificate, Claim, FORMAT, Kind};
use serde::{Deserialize, Serialize};

pub(crate) const RANDOM_ORDER: &str = "random-serial-dictatorship";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Game {
    pub metric: String,
    pub info: Vec<String>,
    /// `null` without `app`, with a menu, and for a curve.
    pub alpha: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub menu: Vec<String>,
    pub facilities: usize,
    /// The profile's number of agents, or the most in a family.
    pub agents: u64,
    pub against: String,
    pub objective: String,
}

impl Game {
    /// The game of an accepted certificate, with the agents of its largest witness.
    pub(crate) fn of(certificate: &Certificate) -> Game {
        let Claim { metric, info, alpha, menu, facilities, against, objective, .. } =
            certificate.claim.clone();
        let witnesses =
            certificate.witnesses.iter().chain(certificate.spans.iter().map(|span| &span.witness));
        let agents = witnesses
            .map(|w| w.agents.iter().fold(0, |n, group| group.count.saturating_add(n)))
            .max()
            .unwrap_or(0);
        Game { metric, info, alpha, menu, facilities, agents, against, objective }
    }

    /// A certificate of `bound` that has no evidence yet.
    pub fn claim(&self, kind: Kind, bound: &str) -> Certificate {
        let Game { metric, info, alpha, menu, facilities, against, objective, .. } = self.clone();
        Certificate {
            format: FORMAT.into(),
            claim: Claim {
                kind,
                bound: bound.into(),
                metric,
                info,
                alpha,
                menu,
                facilities,
                objective,
                against,
            },
            rule: None,
            witnesses: Vec::new(),
            spans: Vec::new(),
            proof: None,
        }
    }

    pub(crate) fn is_against_everyone(&self) -> bool {
        matches!(self.against.as_str(), "any" | "any-randomized")
    }

    /// Whether a results file knows the opponent only by its name and one of its assignments.
    pub(crate) fn is_against_outsider(&self) -> bool {
        matches!(self.against.as_str(), "table" | "own-rule") || self.against.starts_with("exec:")
    }
}
