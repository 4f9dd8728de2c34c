//! Phrases that several answers share.

use distortion_adversary::Opponent;
use distortion_control::Stop;
use distortion_exact::{Ratio, Real};
use distortion_render::results::{FORMAT, Finding, Game};
use itertools::Itertools;
use serde_json::{Value, json};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Such as `line, ord+app, alpha = 3, f = 3, n <= 4, against any`.
pub fn describe(game: &Game, agents: &str) -> String {
    let info = if game.info.is_empty() { "no information".into() } else { game.info.join("+") };
    let alpha = game.alpha.as_ref().map(|alpha| format!("alpha = {alpha}"));
    let menu = (!game.menu.is_empty()).then(|| format!("alpha chosen from {{{}}}", game.menu.join(", ")));
    let objective = (game.objective != "social").then(|| format!("objective {}", game.objective));
    let against = game.given().unwrap_or(&game.against);
    let size = Some(
        [vec![format!("f = {}, {agents}", game.facilities)], game.problem.phrases()].concat().join(", "),
    );
    [Some(game.metric.clone()), Some(info), alpha, menu, size, objective, Some(format!("against {against}"))]
        .iter()
        .flatten()
        .join(", ")
}

/// The story of a finding, followed by its notes.
pub fn told(finding: &Finding) -> String {
    format!("{}\n{}\n", distortion_render::text::story(finding), finding.notes.join("\n"))
}

/// An exact number, with its float where that says more.
pub fn with_float(exact: &str, float: Option<f64>) -> String {
    match float {
        Some(float) if !exact.bytes().all(|b| b.is_ascii_digit()) => format!("{exact} (about {float:.6})"),
        _ => exact.into(),
    }
}

/// The game of a finding, with `n = …` or `n <= …`.
pub fn heading(finding: &Finding, relation: &str) -> String {
    describe(&finding.game, &format!("n {relation} {}", finding.game.agents))
}

pub fn ratio_of(finding: &Finding) -> String {
    with_float(&finding.ratio, finding.ratio_float)
}

/// The value of the key `stopped`.
pub fn stopped(stop: Option<Stop>) -> &'static str {
    match stop {
        None => "finished",
        Some(Stop::TimeLimit) => "time-limit",
        Some(Stop::Interrupted) => "interrupted",
    }
}

pub fn missed(expected: Option<&Ratio<Real>>, found: &Ratio<Real>) -> Option<String> {
    expected
        .filter(|expected| *expected != found)
        .map(|expected| format!("expected {expected}, but found {found}"))
}

pub fn domain_note(opponent: &Opponent) -> Option<String> {
    let Opponent::Rule(rule) = opponent else { return None };
    rule.needs().domain.map(|domain| format!("The search ranged only over the rule's domain: {domain}."))
}

/// A finding's keys, after `format`.
pub fn with_format(finding: &Finding) -> Value {
    let mut json = json!({ "format": FORMAT });
    crate::stored_input::add_keys(&mut json, json!(finding));
    json
}
