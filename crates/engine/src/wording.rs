//! Phrases that several answers share.

use distortion_adversary::Opponent;
use distortion_exact::{Ratio, Real};
use distortion_model::Objective;
use distortion_render::{given, problem_phrases};
use distortion_results::findings::Finding;
use distortion_results::game::Game;
use itertools::Itertools;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Such as `line, ord+app, alpha = 3, f = 3, n <= 4, against any`.
pub fn describe(game: &Game, agents: &str) -> String {
    let alpha = game.alpha.as_ref().map(|alpha| format!("alpha = {alpha}"));
    let menu =
        (!game.menu.is_empty()).then(|| format!("alpha chosen from {{{}}}", game.menu.iter().join(", ")));
    let objective = (game.objective != Objective::Social).then(|| format!("objective {}", game.objective));
    let assumed = game.info.declared.assumptions().iter().map(|own| format!("assuming {own}"));
    let asked = game.info.declared.questions().iter().map(|(name, own)| format!("asking {name}: {own}"));
    let against = given(game).map_or(game.against.to_string(), String::from);
    let size = Some(
        [vec![format!("f = {}, {agents}", game.facilities)], problem_phrases(game.problem)]
            .concat()
            .join(", "),
    );
    [
        Some(game.metric.to_string()),
        Some([game.info.to_string()].into_iter().chain(assumed).chain(asked).join(", ")),
        alpha,
        menu,
        size,
        objective,
        Some(format!("against {against}")),
    ]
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
    let name = finding.rule_name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    describe(&finding.game, &format!("n {relation} {}", finding.game.agents)) + &name
}

pub fn ratio_of(finding: &Finding) -> String {
    with_float(&finding.ratio.to_string(), finding.ratio_float)
}

/// The value of the key `stopped`.
pub fn missed(expected: Option<&Ratio<Real>>, found: &Ratio<Real>) -> Option<String> {
    expected
        .filter(|expected| *expected != found)
        .map(|expected| format!("expected {expected}, but found {found}"))
}

pub const TRACED_NOTE: &str = "This is about the saved rule that the certificate holds, and not about a function. \
    Tracing tests the two against each other at one point of each branch.";

pub fn domain_note(opponent: &Opponent) -> Option<String> {
    let Opponent::Rule(rule) = opponent else { return None };
    rule.needs().domain.map(|domain| format!("The search ranged only over the rule's domain: {domain}."))
}
