//! The format's version, the metric, and what a profile reveals.

use crate::format::{FORMAT, FORMAT_2};
use crate::rejection::{Checked, ensure, reject};
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    One,
    Two,
}

impl Version {
    pub fn read(format: &str) -> Checked<Version> {
        match format {
            FORMAT => Ok(Version::One),
            FORMAT_2 => Ok(Version::Two),
            _ => reject!(
                Version,
                "the format is `{format}`, and this checker reads `{FORMAT}` and `{FORMAT_2}`"
            ),
        }
    }

    fn max_facilities(self) -> usize {
        match self {
            Version::One => 12,
            Version::Two => 64,
        }
    }
}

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
    pub fn read(metric: &str, info: &[String], facilities: usize, version: Version) -> Checked<Setting> {
        ensure!(matches!(metric, "line" | "general"), Field, "the metric `{metric}` is unknown");
        let kinds = ["dist", "order", "ord", "app"].map(|kind| info.iter().any(|listed| listed == kind));
        let known = kinds.iter().filter(|listed| **listed).count();
        ensure!(known == info.len(), Field, "`info` may list dist, order, ord and app, each once");
        let ([dist, order, ord, app], line) = (kinds, metric == "line");
        ensure!(!order || (line && !dist), Field, "`order` is for the line without `dist`");
        ensure!(facilities > 0, Field, "there is no facility");
        let limit = version.max_facilities();
        ensure!(facilities <= limit, TooLarge, "there are over {limit} facilities");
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
