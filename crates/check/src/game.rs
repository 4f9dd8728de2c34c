//! What a claim is about: the metric, the information, the objective and the opponent.

use crate::format::{Certificate, Claim, Kind, PARETO_OPTIMAL, TableRule, TracedRule};
use crate::model::declared::Declared;
use crate::model::problem::Problem;
use crate::model::setting::{Setting, Version};
use crate::rejection::{Checked, ensure, present_if, reject};
use crate::rules::Rule;
use crate::rules::cost_tables::CostTables;
use crate::rules::traced::Traced;
use distortion_exact::Real;
use std::fmt;

pub enum Against {
    Any,
    Lottery,
    RandomOrder,
    RandomDictator,
    Given,
    GivenWinner,
    GivenLottery,
    Rule(Rule),
}

impl fmt::Display for Against {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Against::Any => f.write_str("every deterministic algorithm"),
            Against::Lottery => f.write_str("every randomized algorithm"),
            Against::RandomOrder => f.write_str("random-serial-dictatorship, in expectation,"),
            Against::RandomDictator => f.write_str("random-dictatorship, in expectation,"),
            Against::Given => f.write_str("the given assignment"),
            Against::GivenWinner => f.write_str("the given winner"),
            Against::GivenLottery => f.write_str("the given lottery, in expectation,"),
            Against::Rule(rule) => write!(f, "{rule}, under some tie-break,"),
        }
    }
}

impl Against {
    /// Whether it is one lottery.
    pub fn has_chances(&self) -> bool {
        matches!(self, Against::RandomOrder | Against::RandomDictator | Against::GivenLottery)
    }

    pub fn is_random(&self) -> bool {
        self.has_chances() || matches!(self, Against::Lottery)
    }
}

pub struct Game {
    pub setting: Setting,
    /// How many of the largest distances count; `None` for all.
    pub centrum: Option<u64>,
    pub against: Against,
    /// Whether only the Pareto-optimal assignments need an answer.
    pub pareto_only: bool,
    /// Whether branches or biases answer every outcome, so that the placements need not.
    pub all_at_once: bool,
    pub version: Version,
}

impl Game {
    /// The game of a certificate, whose evidence is not read.
    pub fn of(certificate: &Certificate) -> Checked<Game> {
        let Certificate { format, claim, rule, traced, answers, .. } = certificate;
        Game::read(claim, rule.as_ref(), traced.as_ref(), Version::read(format)?)?
            .answering(answers.as_deref(), claim.kind)?
            .answering_at_once(certificate)
    }

    pub fn read(
        claim: &Claim,
        rule: Option<&TableRule>,
        traced: Option<&TracedRule>,
        version: Version,
    ) -> Checked<Game> {
        let setting = Setting::read(&claim.metric, &claim.info, claim.facilities, version)?;
        let setting = setting.declaring(Declared::new(&claim.assume, &claim.questions)?, version)?;
        ensure!(
            setting.declared.is_empty() || claim.kind != Kind::Adaptive,
            Field,
            "a menu does not go with `assume` or `questions`"
        );
        let setting = Setting { problem: Problem::read(claim)?, ..setting };
        let (is_plain, winner) = (setting.problem == Problem::FULL_SEATS, setting.problem.winner);
        ensure!(is_plain || version >= Version::Three, Field, "elections and empty seats need version 3");
        let has_candidates = winner && claim.kind == Kind::Lower && claim.against == "any";
        present_if(
            "candidates",
            !claim.candidates.is_empty(),
            has_candidates && !claim.candidates.is_empty(),
        )?;
        let size = |text: &str| text.parse().ok().filter(|k: &u64| *k > 0 && k.to_string() == text);
        let centrum = match claim.objective.as_str() {
            "social" => None,
            "max" => Some(1),
            other => match other.strip_prefix("centrum:").and_then(size) {
                Some(k) => Some(k),
                None => reject!(Field, "the objective `{other}` is unknown"),
            },
        };
        present_if("rule", rule.is_some(), claim.against == "table")?;
        present_if("traced", traced.is_some(), claim.against == "traced")?;
        let traced = traced.map(Traced::read).transpose().map_err(|e| e.within("traced"))?;
        let against = match (claim.against.as_str(), rule, traced) {
            (_, _, Some(traced)) => Against::Rule(Rule::Traced(traced)),
            (_, Some(rule), _) => {
                Against::Rule(Rule::Table(CostTables::read(rule, version).map_err(|e| e.within("rule"))?))
            }
            ("any", ..) => Against::Any,
            ("any-randomized", ..) => Against::Lottery,
            ("random-serial-dictatorship", ..) => Against::RandomOrder,
            ("random-dictatorship", ..) => Against::RandomDictator,
            ("given", ..) if winner => Against::GivenWinner,
            ("given", ..) => Against::Given,
            ("given-lottery", ..) => Against::GivenLottery,
            (name, ..) => Against::Rule(Rule::named(name)?),
        };
        match &against {
            Against::Rule(rule) => {
                rule.is_defined_in(&setting)?;
                ensure!(version >= rule.since(setting.ord), Field, "here {rule} needs version 5");
            }
            random if random.is_random() && centrum.is_some() => {
                reject!(Field, "lotteries are judged by social cost only")
            }
            Against::RandomOrder if !setting.ord || winner => {
                reject!(Domain, "random-serial-dictatorship needs `ord`, and seats")
            }
            Against::RandomDictator if !setting.ord || !winner => {
                reject!(Domain, "random-dictatorship needs `ord`, and an election")
            }
            Against::GivenLottery if version < Version::Three => {
                reject!(Field, "a given lottery needs version 3")
            }
            _ => {}
        }
        let game = Game { setting, centrum, against, pareto_only: false, all_at_once: false, version };
        Ok(Game { pareto_only: version == Version::Two && game.allows_pareto_only(claim.kind), ..game })
    }

    fn allows_pareto_only(&self, kind: Kind) -> bool {
        matches!(kind, Kind::Lower | Kind::Adaptive)
            && matches!(self.against, Against::Any | Against::Lottery)
            && self.setting.ord
            && !self.setting.problem.winner
    }

    /// With a certificate's `answers`.
    fn answering(self, answers: Option<&str>, kind: Kind) -> Checked<Game> {
        let Some(answers) = answers else { return Ok(self) };
        present_if("answers", true, self.version >= Version::Three && self.allows_pareto_only(kind))?;
        ensure!(answers == PARETO_OPTIMAL, Field, "`answers` is `{PARETO_OPTIMAL}`, or left out");
        Ok(Game { pareto_only: true, ..self })
    }

    /// With a certificate's `branches` or `biases`.
    fn answering_at_once(self, certificate: &Certificate) -> Checked<Game> {
        let Setting { dist, problem, .. } = &self.setting;
        let is_open = self.version >= Version::Five
            && certificate.claim.kind == Kind::Lower
            && matches!((&self.against, self.centrum, self.pareto_only), (Against::Any, None, false));
        let (has_branches, has_biases) = (certificate.branches.is_some(), !certificate.biases.is_empty());
        present_if("branches", has_branches, has_branches && is_open && *dist && !problem.winner)?;
        present_if("biases", has_biases, has_biases && is_open && self.setting.is_biased() && !dist)?;
        Ok(Game { all_at_once: has_branches || has_biases, ..self })
    }

    pub fn rule(&self) -> Checked<&Rule> {
        match &self.against {
            Against::Rule(rule) => Ok(rule),
            _ => reject!(Field, "an upper bound is about a named rule or a table rule"),
        }
    }

    /// Such as `On the line with dist+app at alpha = 2, with 1 spare seat`.
    pub fn setting_at(&self, alpha: Option<&Real>) -> String {
        let alpha = alpha.filter(|_| self.setting.has_alpha()).map(|alpha| format!(" at alpha = {alpha}"));
        format!(
            "{}{}{}{}",
            self.setting,
            alpha.unwrap_or_default(),
            self.setting.declared,
            self.setting.problem
        )
    }

    pub fn objective(&self) -> String {
        match self.centrum {
            None => "social cost".into(),
            Some(1) => "maximum cost".into(),
            Some(k) => format!("{k}-centrum cost"),
        }
    }
}
