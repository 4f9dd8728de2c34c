//! Files of this checkout, built in so that every front end has them in any directory.

use distortion_engine::commands::reproduce;
use distortion_engine::{ConfigInput, Options};
use distortion_input::Source;

pub const CONFIG: &str = include_str!("../examples/config.toml");
pub const PROFILE: &str = include_str!("../examples/profile.toml");
pub const ELECTION: &str = include_str!("../examples/election.toml");
pub const PROJECTS: &str = include_str!("../examples/projects.toml");
pub const INSTANCE: &str = include_str!("../examples/instance.toml");
pub const QUESTIONS: &str = include_str!("../examples/questions.toml");
pub const RULE: &str = include_str!("../examples/my_rule.py");

macro_rules! configs {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../search-configs/", $name, ".toml")))),*]
    };
}

/// The files of `search-configs/`.
const CLAIMS: &[(&str, &str)] = configs![
    "thm-3.1-dist",
    "thm-3.1-app",
    "cited-ord-lower",
    "cited-ord-upper",
    "thm-3.6",
    "thm-3.5",
    "thm-3.4",
    "thm-3.2-line",
    "thm-3.2-general",
    "thm-4.4",
    "thm-4.1",
    "thm-5.7",
    "thm-5.1",
    "thm-5.5",
    "thm-5.6",
    "thm-6.1",
];
const CORRECTIONS: &[(&str, &str)] = configs!["thm-5.1-as-printed"];

/// The configs that are theorems, with whether each is stated for every α, and for every f.
const THEOREMS: &[(&str, bool, bool)] = &[
    ("thm-3.1-dist", false, false),
    ("thm-3.1-app", true, false),
    ("thm-3.2-general", true, true),
    ("thm-3.4", true, false),
    ("thm-3.5", false, false),
    ("thm-3.6", true, false),
    ("thm-4.1", true, false),
    ("thm-4.4", true, false),
    ("thm-5.1", false, false),
    ("thm-5.5", true, true),
    ("thm-5.6", false, true),
    ("thm-5.7", true, false),
    ("thm-6.1", true, false),
];

/// The theorems whose rule is not the printed one. `docs/paper.md` says why.
const REPAIRED: [&str; 2] = ["thm-5.1", "thm-5.6"];

/// The paper's claims.
pub fn reproduction(full: bool, options: Options) -> reproduce::Request {
    let config = |(name, text): &(&str, &str)| ConfigInput {
        source: Some(Source::from_text(name, text)),
        overrides: Vec::new(),
    };
    let [claims, corrections] = [CLAIMS, CORRECTIONS].map(|configs| configs.iter().map(config).collect());
    let theorem = |&(name, every_alpha, every_f): &(&str, bool, bool)| {
        (name.into(), reproduce::Scope { every_alpha, every_f, is_repaired: REPAIRED.contains(&name) })
    };
    reproduce::Request {
        claims,
        theorems: THEOREMS.iter().map(theorem).collect(),
        corrections,
        full,
        options,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_config_file_is_built_in() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/search-configs")).unwrap();
        let files = folder
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .filter(|name| name.ends_with(".toml"));
        let built_in = CLAIMS.iter().chain(CORRECTIONS).map(|(name, _)| format!("{name}.toml"));
        assert_eq!(BTreeSet::from_iter(files), BTreeSet::from_iter(built_in));
    }
}
