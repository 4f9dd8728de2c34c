//! The format's version, the metric, and what a profile reveals.

use crate::format::{FORMAT, FORMAT_2, FORMAT_3, FORMAT_4, FORMAT_5};
use crate::model::declared::Declared;
use crate::model::problem::Problem;
use crate::rejection::{Checked, ensure, reject};
use std::fmt;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Version {
    One,
    Two,
    Three,
    Four,
    Five,
}

impl Version {
    pub fn read(format: &str) -> Checked<Version> {
        match format {
            FORMAT => Ok(Version::One),
            FORMAT_2 => Ok(Version::Two),
            FORMAT_3 => Ok(Version::Three),
            FORMAT_4 => Ok(Version::Four),
            FORMAT_5 => Ok(Version::Five),
            _ => reject!(
                Version,
                "the format is `{format}`, and this checker reads `{FORMAT}` to `{FORMAT_5}`"
            ),
        }
    }

    fn max_facilities(self) -> usize {
        match self {
            Version::One => 12,
            _ => 64,
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Setting {
    pub line: bool,
    pub dist: bool,
    pub order: bool,
    pub ord: bool,
    pub tiers: bool,
    /// The K of `top:K`.
    pub top: Option<usize>,
    pub app: bool,
    pub facilities: usize,
    pub problem: Problem,
    pub declared: Declared,
}

impl Setting {
    pub fn read(metric: &str, info: &[String], facilities: usize, version: Version) -> Checked<Setting> {
        ensure!(matches!(metric, "line" | "general"), Field, "the metric `{metric}` is unknown");
        let kinds =
            ["dist", "order", "ord", "tiers", "app"].map(|kind| info.iter().any(|listed| listed == kind));
        let top = (1..=facilities.min(64)).find(|k| info.contains(&format!("top:{k}")));
        let known = kinds.iter().filter(|listed| **listed).count() + usize::from(top.is_some());
        ensure!(
            known == info.len(),
            Field,
            "`info` may list dist, order, ord, tiers, top:K with K up to f, and app, each once"
        );
        let ([dist, order, ord, tiers, app], line) = (kinds, metric == "line");
        let rankings = [ord, tiers, top.is_some()].into_iter().filter(|listed| *listed).count();
        ensure!(rankings <= 1, Field, "`info` may list only one of ord, tiers and top:K");
        ensure!(ord || rankings == 0 || version >= Version::Three, Field, "tiers and top:K need version 3");
        ensure!(!order || (line && !dist), Field, "`order` is for the line without `dist`");
        ensure!(facilities > 0, Field, "there is no facility");
        let limit = version.max_facilities();
        ensure!(facilities <= limit, TooLarge, "there are over {limit} facilities");
        let (problem, declared) = (Problem::FULL_SEATS, Declared::default());
        Ok(Setting { line, dist, order, ord, tiers, top, app, facilities, problem, declared })
    }

    pub fn declaring(self, declared: Declared, version: Version) -> Checked<Setting> {
        let is_allowed = declared.is_empty() || self.ord && version >= Version::Five;
        ensure!(is_allowed, Field, "`assume` and `questions` need `ord` and version 5");
        Ok(Setting { declared, ..self })
    }

    pub fn has_alpha(&self) -> bool {
        self.app || self.declared.uses_alpha()
    }

    /// Whether reports are rankings and say nothing else, in an election in a general metric.
    pub fn is_biased(&self) -> bool {
        self.problem.winner && !self.line && !self.app && self.declared.is_empty()
    }

    pub fn is_ranked(&self) -> bool {
        self.ord || self.tiers || self.top.is_some()
    }

    /// How many facilities every report ranks one by one.
    pub fn places(&self) -> usize {
        self.top.unwrap_or(if self.ord { self.facilities } else { 0 })
    }

    pub fn reveals_order(&self) -> bool {
        self.line && (self.dist || self.order)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let top = format!("top:{}", self.top.unwrap_or(0));
        let kinds = [
            (self.dist, "dist"),
            (self.order, "order"),
            (self.ord, "ord"),
            (self.tiers, "tiers"),
            (self.top.is_some(), &top),
            (self.app, "app"),
        ];
        let names: Vec<&str> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
        let info = if names.is_empty() { "no information".into() } else { names.join("+") };
        write!(f, "{} with {info}", if self.line { "On the line" } else { "In a general metric" })
    }
}
