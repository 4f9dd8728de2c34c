//! What a claim is about: the metric, the information, the objective and the opponent.

use crate::format::{Claim, TableRule};
use crate::rejection::{Checked, ensure, present_if, reject};
use crate::rules::Rule;
use crate::tables::Tables;
use std::fmt;

const MAX_FACILITIES: usize = 12;

/// The metric, and what a profile reveals.
#[derive(Clone, Copy)]
pub struct Setting {
    pub line: bool,
    pub dist: bool,
    pub order: bool,
    pub ord: bool,
    pub app: bool,
    pub facilities: usize,
}

impl Setting {
    pub fn read(metric: &str, info: &[String], facilities: usize) -> Checked<Setting> {
        ensure!(matches!(metric, "line" | "general"), Field, "the metric `{metric}` is unknown");
        let kinds = ["dist", "order", "ord", "app"].map(|kind| info.iter().any(|listed| listed == kind));
        let known = kinds.iter().filter(|listed| **listed).count();
        ensure!(known == info.len(), Field, "`info` may list dist, order, ord and app, each once");
        let ([dist, order, ord, app], line) = (kinds, metric == "line");
        ensure!(!order || (line && !dist), Field, "`order` is for the line without `dist`");
        ensure!(facilities > 0, Field, "there is no facility");
        ensure!(facilities <= MAX_FACILITIES, TooLarge, "there are over {MAX_FACILITIES} facilities");
        Ok(Setting { line, dist, order, ord, app, facilities })
    }

    pub fn reveals_order(&self) -> bool {
        self.line && (self.dist || self.order)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = [(self.dist, "dist"), (self.order, "order"), (self.ord, "ord"), (self.app, "app")];
        let names: Vec<&str> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
        let info = if names.is_empty() { "no information".into() } else { names.join("+") };
        write!(f, "{} with {info}", if self.line { "On the line" } else { "In a general metric" })
    }
}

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
}

impl Game {
    pub fn read(claim: &Claim, rule: Option<&TableRule>) -> Checked<Game> {
        let setting = Setting::read(&claim.metric, &claim.info, claim.facilities)?;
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
            (_, Some(rule)) => Against::Rule(Rule::Table(Tables::read(rule).map_err(|e| e.within("rule"))?)),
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
        Ok(Game { setting, centrum, against })
    }

    pub fn rule(&self) -> Checked<&Rule> {
        match &self.against {
            Against::Rule(rule) => Ok(rule),
            _ => reject!(Field, "an upper bound is about a named rule or a table rule"),
        }
    }

    /// Such as `On the line with dist+app at alpha = 2`.
    pub fn scene(&self, alpha: &impl fmt::Display) -> String {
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
