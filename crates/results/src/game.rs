//! The game that a number is about, and how results and certificates spell it.

use crate::opponent::OpponentName;
use distortion_check::format::{Certificate, Claim, Count, FORMAT, FORMAT_3, FORMAT_5, Kind};
use distortion_check::parts::{Rule, Version};
use distortion_exact::{NumberReader, Real};
use distortion_model::{Declared, Info, Metric, Objective, Problem};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The most agents of a family that has every number of them.
pub const EVERY_N: u64 = u64::MAX;
const ALL: &str = "all";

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
    fn read(&self) -> Result<Problem, String> {
        let (spare_seats, augmentation) = (self.spare_seats.unwrap_or(0), self.augmentation.unwrap_or(1));
        let problem = if self.problem.is_some() {
            Problem::Winner
        } else {
            Problem::Assignment { spare_seats, augmentation }
        };
        let is_valid = ProblemKeys::from(problem) == *self && augmentation > 0;
        is_valid
            .then_some(problem)
            .ok_or("`problem`, `spare_seats` and `augmentation` do not fit together".into())
    }
}

/// The keys of assumptions and questions.
#[derive(Serialize, Deserialize)]
pub struct DeclaredKeys {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    assume: Vec<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    questions: BTreeMap<String, String>,
}

impl From<Info> for DeclaredKeys {
    fn from(info: Info) -> DeclaredKeys {
        let (assume, questions) = info.declared.texts();
        DeclaredKeys { assume, questions }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "GameKeys", try_from = "GameKeys")]
pub struct Game {
    pub metric: Metric,
    pub info: Info,
    /// `None` where α plays no part, with a menu, and for a curve.
    pub alpha: Option<Real>,
    pub menu: Vec<Real>,
    pub facilities: usize,
    /// The profile's number of agents, or the most in a family, which may be [`EVERY_N`].
    pub agents: u64,
    pub problem: Problem,
    pub against: OpponentName,
    pub objective: Objective,
}

#[derive(Serialize, Deserialize)]
struct GameKeys {
    metric: String,
    info: Vec<String>,
    #[serde(flatten)]
    declared: DeclaredKeys,
    alpha: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    menu: Vec<String>,
    facilities: usize,
    agents: Count,
    #[serde(flatten)]
    problem: ProblemKeys,
    against: String,
    objective: String,
}

impl From<Game> for GameKeys {
    fn from(game: Game) -> GameKeys {
        GameKeys {
            metric: game.metric.to_string(),
            info: game.info.names(),
            declared: game.info.into(),
            alpha: game.alpha.as_ref().map(Real::to_string),
            menu: game.menu.iter().map(Real::to_string).collect(),
            facilities: game.facilities,
            agents: if game.agents == EVERY_N { Count::InN(ALL.into()) } else { Count::Whole(game.agents) },
            problem: game.problem.into(),
            against: game.against.to_string(),
            objective: game.objective.to_string(),
        }
    }
}

impl TryFrom<GameKeys> for Game {
    type Error = String;

    fn try_from(keys: GameKeys) -> Result<Game, String> {
        let number = |text: &String| text.parse().map_err(|cause| format!("alpha {text:?}: {cause}"));
        let metric =
            [Metric::Line, Metric::General].into_iter().find(|metric| metric.to_string() == keys.metric);
        let info = Some(Info::from_names(&keys.info)).filter(|info| info.names().len() == keys.info.len());
        let (alpha, declared) = (
            keys.alpha.as_ref().map(number).transpose()?,
            Declared::read(&keys.declared.assume, &keys.declared.questions)?,
        );
        declared.share_root(&NumberReader::new(alpha.clone()))?;
        let fits = |info: &Info| {
            declared.is_empty()
                || info.ord()
                    && keys.menu.is_empty()
                    && declared.all().all(|own| own.places() <= keys.facilities)
        };
        let info = info.filter(fits).map(|info| Info { declared, ..info });
        Ok(Game {
            metric: metric.ok_or_else(|| format!("{:?} is no metric", keys.metric))?,
            info: info.ok_or_else(|| format!("{:?} is no mix of information", keys.info))?,
            alpha,
            menu: keys.menu.iter().map(number).collect::<Result<_, _>>()?,
            facilities: keys.facilities,
            agents: match keys.agents {
                Count::Whole(agents) => agents,
                Count::InN(text) if text == ALL => EVERY_N,
                Count::InN(text) => return Err(format!("{text:?} is no number of agents")),
            },
            problem: keys.problem.read()?,
            against: keys.against.as_str().into(),
            objective: Objective::named(&keys.objective)
                .ok_or_else(|| format!("{:?} is no objective", keys.objective))?,
        })
    }
}

impl Game {
    /// The game of a certificate, with the agents of its largest witness.
    pub fn of(certificate: &Certificate) -> Result<Game, String> {
        let Claim {
            metric,
            info,
            assume,
            questions,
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
        let agents = Count::Whole(if certificate.family.is_some() { EVERY_N } else { agents });
        // A certificate may spell out a default, which a result leaves out.
        let (spare_seats, augmentation) =
            (spare_seats.filter(|&seats| seats != 0), augmentation.filter(|&factor| factor != 1));
        let problem = ProblemKeys {
            problem: problem.filter(|problem| problem != "assignment"),
            spare_seats,
            augmentation,
        };
        let declared = DeclaredKeys { assume, questions };
        GameKeys { metric, info, declared, alpha, menu, facilities, agents, problem, against, objective }
            .try_into()
    }

    /// A certificate of `bound` that has no evidence yet.
    pub fn claim(&self, kind: Kind, bound: &str) -> Certificate {
        let GameKeys { metric, info, declared, alpha, menu, facilities, problem, against, objective, .. } =
            self.clone().into();
        let ProblemKeys { problem, spare_seats, augmentation } = problem;
        let is_first_model = self.problem == Problem::default()
            && self.info.ord() == self.info.is_ranked()
            && self.against != OpponentName::GivenLottery;
        let is_of_version_5 = match &self.against {
            _ if kind == Kind::Limit || !self.info.declared.is_empty() => true,
            OpponentName::Traced => true,
            OpponentName::Table => kind == Kind::Curve,
            OpponentName::Rule(name) => {
                Rule::named(name).is_ok_and(|rule| rule.since(self.info.ord()) == Version::Five)
            }
            _ => false,
        };
        let format = if is_of_version_5 {
            FORMAT_5
        } else if is_first_model {
            FORMAT
        } else {
            FORMAT_3
        };
        Certificate::of_claim(
            format,
            Claim {
                kind,
                bound: bound.into(),
                metric,
                info,
                assume: declared.assume,
                questions: declared.questions,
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
        )
    }
}
