//! The game that a number is about, as results and certificates spell it.

use distortion_check::format::{Certificate, Claim, FORMAT, FORMAT_3, Kind};
use distortion_model::{Info, Problem};
use serde::{Deserialize, Serialize};

/// The opponents that are one lottery.
pub(crate) const LOTTERIES: [&str; 3] =
    ["random-serial-dictatorship", "random-dictatorship", "given-lottery"];

/// The keys that name a problem other than filling every seat.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProblemKeys {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spare_seats: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub augmentation: Option<u64>,
}

impl From<Problem> for ProblemKeys {
    fn from(problem: Problem) -> ProblemKeys {
        ProblemKeys {
            problem: problem.is_election().then(|| "winner".into()),
            spare_seats: Some(problem.spare_seats()).filter(|&seats| seats > 0),
            augmentation: Some(problem.augmentation()).filter(|&factor| factor > 1),
        }
    }
}

impl ProblemKeys {
    pub(crate) fn read(&self) -> Result<Problem, String> {
        let (spare_seats, augmentation) = (self.spare_seats.unwrap_or(0), self.augmentation.unwrap_or(1));
        let problem = if self.is_election() {
            Problem::Winner
        } else {
            Problem::Assignment { spare_seats, augmentation }
        };
        let is_valid = ProblemKeys::from(problem) == *self && augmentation > 0;
        is_valid
            .then_some(problem)
            .ok_or("`problem`, `spare_seats` and `augmentation` do not fit together".into())
    }

    pub fn is_election(&self) -> bool {
        self.problem.is_some()
    }

    /// Such as `2 spare seats`.
    pub fn phrases(&self) -> Vec<String> {
        let spare =
            self.spare_seats.map(|seats| format!("{seats} spare seat{}", if seats == 1 { "" } else { "s" }));
        let winner = self.is_election().then(|| "one winner".into());
        [winner, spare, self.augmentation.map(|factor| format!("augmentation {factor}"))]
            .into_iter()
            .flatten()
            .collect()
    }
}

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
    #[serde(flatten)]
    pub problem: ProblemKeys,
    pub against: String,
    pub objective: String,
}

impl Game {
    /// The game of an accepted certificate, with the agents of its largest witness.
    pub(crate) fn of(certificate: &Certificate) -> Game {
        let Claim {
            metric,
            info,
            alpha,
            menu,
            facilities,
            problem,
            spare_seats,
            augmentation,
            against,
            objective,
            ..
        } = certificate.claim.clone();
        let witnesses =
            certificate.witnesses.iter().chain(certificate.spans.iter().map(|span| &span.witness));
        let agents = witnesses
            .map(|w| w.agents.iter().fold(0, |n, group| group.count.saturating_add(n)))
            .max()
            .unwrap_or(0);
        let problem = ProblemKeys { problem, spare_seats, augmentation };
        Game { metric, info, alpha, menu, facilities, agents, problem, against, objective }
    }

    /// A certificate of `bound` that has no evidence yet.
    pub fn claim(&self, kind: Kind, bound: &str) -> Certificate {
        let Game { metric, info, alpha, menu, facilities, against, objective, .. } = self.clone();
        let (kinds, ProblemKeys { problem, spare_seats, augmentation }) =
            (Info::from_names(&info), self.problem.clone());
        let is_first_model = self.problem == ProblemKeys::default()
            && kinds.ord() == kinds.is_ranked()
            && against != "given-lottery";
        Certificate {
            format: if is_first_model { FORMAT } else { FORMAT_3 }.into(),
            claim: Claim {
                kind,
                bound: bound.into(),
                metric,
                info,
                alpha,
                menu,
                facilities,
                problem,
                spare_seats,
                augmentation,
                objective,
                against,
                candidates: Vec::new(),
                holds_for: None,
                interval: None,
            },
            rule: None,
            answers: None,
            witnesses: Vec::new(),
            spans: Vec::new(),
            proof: None,
        }
    }

    /// The opponent, if it is no algorithm, such as `the given assignment`.
    pub fn given(&self) -> Option<&'static str> {
        match self.against.as_str() {
            "given" if self.problem.is_election() => Some("the given winner"),
            "given" => Some("the given assignment"),
            "given-lottery" => Some("the given lottery"),
            _ => None,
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
