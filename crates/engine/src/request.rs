//! What the requests of several commands have in common.

use crate::failure::Result;
use distortion_adversary::{Program, Tuning};
use distortion_input::{Config, Source, read_config};
use std::sync::Arc;
use std::time::Duration;

/// A file, and keys that override it.
#[derive(Clone)]
pub struct Input {
    pub source: Source,
    /// Each a key and the text of its value.
    pub overrides: Vec<(String, String)>,
}

/// A config, which the keys alone may make up.
#[derive(Clone)]
pub struct ConfigInput {
    pub source: Option<Source>,
    pub overrides: Vec<(String, String)>,
}

impl ConfigInput {
    /// What messages call it.
    pub fn name(&self) -> &str {
        self.source.as_ref().map_or("the flags", Source::name)
    }

    pub(crate) fn read(&self) -> Result<Config> {
        Ok(read_config(self.source.as_ref(), &self.overrides)?)
    }
}

#[derive(Clone, Default)]
pub struct Options {
    pub tuning: Tuning,
    /// How long each line of an `exec:` program is waited for, if not for ever.
    pub exec_timeout: Option<Duration>,
    /// It takes the place of the opponent that the input names.
    pub own_rule: Option<Arc<dyn Program>>,
    /// So does the rule of this file.
    pub rule_file: Option<Source>,
    /// What documents call either of those.
    pub rule_name: Option<String>,
}

impl Options {
    pub(crate) fn has_rule(&self) -> bool {
        self.own_rule.is_some() || self.rule_file.is_some()
    }
}
