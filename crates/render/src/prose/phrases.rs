//! A game in words.

use crate::prose::block::{Cell, Line, joined, listed, prose, sentence};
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

/// Such as `d_1 ≤ 1/2*d_2`.
pub(crate) fn inequality(text: impl ToString) -> Cell {
    Cell::Math(text.to_string().replace('d', "d_").replace("<=", "≤").replace(">=", "≥"))
}

/// The names of the questions with the answer yes.
pub(crate) fn said_yes(names: &[String]) -> Line {
    match names {
        [] => prose("none", []),
        _ => joined(names.iter().map(|name| vec![Cell::words(name)]), &prose(", ", [])),
    }
}

/// Whole sentences on what a game declares, each after a space.
pub(crate) fn declared(game: &Game) -> Line {
    let (declared, mut line) = (game.info.declared, Line::new());
    let mut say = |applies: bool, template: &str, part: Line| {
        line.extend(if applies {
            sentence(&in_words_of(game.problem, template), [part])
        } else {
            Line::new()
        })
    };
    say(
        !declared.is_empty(),
        " Here $d_1$, $d_2$ and so on are an agent's distances to her first, second and later choices.",
        Line::new(),
    );
    let assumed = listed(declared.assumptions().iter().map(|own| vec![inequality(own)]));
    say(!assumed.is_empty(), " Every agent has {}.", assumed);
    let asked = declared
        .questions()
        .iter()
        .map(|(name, own)| prose("whether {} ({})", [inequality(own), Cell::words(name)]));
    say(declared.has_questions(), " Each agent says {}.", listed(asked));
    line
}
