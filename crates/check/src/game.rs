//! What a claim is about: the metric, the information, the objective and the opponent.

use crate::format::{Claim, Kind, TableRule};
use crate::rejection::{Checked, present_if, reject};
use crate::rules::Rule;
use crate::rules::cost_tables::CostTables;
use crate::setting::{Setting, Version};
use std::fmt;

pub enum Against {
    Any,
    Lottery,
    RandomOrder,
    Given,
    Rule(Rule),
}

impl fmt::Display for Against {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Against::Any => f.write_str("every deterministic algorithm"),
            Against::Lottery => f.write_str("every randomized algorithm"),
            Against::RandomOrder => f.write_str("random-serial-dictatorship, in expectation,"),
            Against::Given => f.write_str("the given assignment"),
            Against::Rule(rule) => write!(f, "{rule}, under some tie-break,"),
        }
    }
}

pub struct Game {
    pub setting: Setting,
    /// How many of the largest distances count; `None` for all.
    pub centrum: Option<u64>,
    pub against: Against,
    /// Whether only the Pareto-optimal assignments need an answer.
    pub pareto_only: bool,
    pub version: Version,
}

impl Game {
    pub fn read(claim: &Claim, rule: Option<&TableRule>, version: Version) -> Checked<Game> {
        let setting = Setting::read(&claim.metric, &claim.info, claim.facilities, version)?;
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
        let against = match (claim.against.as_str(), rule) {
            (_, Some(rule)) => {
                Against::Rule(Rule::Table(CostTables::read(rule, version).map_err(|e| e.within("rule"))?))
            }
            ("any", _) => Against::Any,
            ("any-randomized", _) => Against::Lottery,
            ("random-serial-dictatorship", _) => Against::RandomOrder,
            ("given", _) => Against::Given,
            (name, _) => Against::Rule(Rule::named(name)?),
        };
        match &against {
            Against::Rule(rule) => rule.is_defined_in(&setting)?,
            Against::Lottery | Against::RandomOrder if centrum.is_some() => {
                reject!(Field, "lotteries are judged by social cost only")
            }
            Against::RandomOrder if !setting.ord => reject!(Domain, "random-serial-dictatorship needs `ord`"),
            _ => {}
        }
        let pareto_only = version == Version::Two
            && matches!(claim.kind, Kind::Lower | Kind::Adaptive)
            && matches!(against, Against::Any | Against::Lottery)
            && setting.ord;
        Ok(Game { setting, centrum, against, pareto_only, version })
    }

    pub fn rule(&self) -> Checked<&Rule> {
        match &self.against {
            Against::Rule(rule) => Ok(rule),
            _ => reject!(Field, "an upper bound is about a named rule or a table rule"),
        }
    }

    /// Such as `On the line with dist+app at alpha = 2`.
    pub fn setting_at(&self, alpha: &impl fmt::Display) -> String {
        if self.setting.app {
            format!("{} at alpha = {alpha}", self.setting)
        } else {
            self.setting.to_string()
        }
    }

    pub fn objective(&self) -> String {
        match self.centrum {
            None => "social cost".into(),
            Some(1) => "maximum cost".into(),
            Some(k) => format!("{k}-centrum cost"),
        }
    }
}
