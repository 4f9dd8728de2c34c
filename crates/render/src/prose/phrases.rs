//! A game in words.

use distortion_model::Problem;
use distortion_results::game::Game;
use distortion_results::opponent::OpponentName;

/// Such as `2 spare seats`. There is none where every seat is filled.
pub fn problem_phrases(problem: Problem) -> Vec<String> {
    let (seats, factor) = (problem.spare_seats(), problem.augmentation());
    let phrases = [
        problem.is_election().then(|| "one winner".into()),
        (seats > 0).then(|| format!("{seats} spare seat{}", if seats == 1 { "" } else { "s" })),
        (factor > 1).then(|| format!("augmentation {factor}")),
    ];
    phrases.into_iter().flatten().collect()
}

/// The opponent, if it is no algorithm, such as `the given assignment`.
pub fn given(game: &Game) -> Option<&'static str> {
    match game.against {
        OpponentName::Given if game.problem.is_election() => Some("the given winner"),
        OpponentName::Given => Some("the given assignment"),
        OpponentName::GivenLottery => Some("the given lottery"),
        _ => None,
    }
}

/// One of this crate's own sentences, in an election with voters and candidates. No user's text may be in it.
pub(crate) fn in_words_of(problem: Problem, text: &str) -> String {
    let words = [
        ("an agent", "a voter"),
        ("agent", "voter"),
        ("Agent", "Voter"),
        ("facility", "candidate"),
        ("facilities", "candidates"),
    ];
    let replaced = words.into_iter().filter(|_| problem.is_election());
    replaced.fold(text.into(), |text, (usual, own)| text.replace(usual, own))
}

/// The first decimals of a number, unless its exact form is as short.
pub(crate) fn in_decimals(exact: &str, float: Option<f64>) -> Option<String> {
    float.filter(|_| exact.contains(['/', '('])).map(|float| format!("{float:.4}"))
}
