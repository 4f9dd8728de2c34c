//! Computes again what a results file holds too little of for a certificate. It uses only built-in
//! opponents: a results file never starts a program or names another file.

use super::error::{LoadError, Loaded};
use crate::candidates::rate;
use crate::certify::Attacker;
use crate::failure::{Failure, Status};
use crate::opponent::Against;
use crate::search::task;
use crate::{spans, stored_input};
use distortion_adversary::Tuning;
use distortion_check::format::Span;
use distortion_exact::{Algebraic, Ratio, Real};
use distortion_input::ProfileFile;
use distortion_model::{Assignment, Profile};
use distortion_results::game::Game;
use distortion_results::opponent::OpponentName;
use distortion_results::verified::Checked;
use itertools::Itertools;

pub fn unconfirmed(failure: Failure) -> LoadError {
    let cause = format!("it cannot be computed again: {}", failure.message);
    if failure.status == Status::BadInput {
        LoadError::Unreadable(cause)
    } else {
        LoadError::Unsupported(cause)
    }
}

/// Reading it as input holds it to all that the engine assumes of a profile.
pub fn as_input(profile: &Profile<Real>, given: Option<&Assignment>) -> crate::Result<ProfileFile> {
    stored_input::read("its witness", &stored_input::profile(profile, given))
}

/// The exact ratio of one profile, or of one for each α of the game's menu, and the checker's word on it.
/// `given` or `lottery` takes the place of the game's opponent.
pub fn attack(
    game: &Game,
    profiles: &[Profile<Real>],
    given: Option<Assignment>,
    lottery: Option<Vec<Vec<Real>>>,
) -> Loaded<(Ratio<Real>, Checked)> {
    let attack = || {
        let files: Vec<ProfileFile> =
            profiles.iter().map(|own| as_input(own, given.as_ref())).try_collect()?;
        let against = match (files[0].assigned.clone(), lottery) {
            (Some(own), _) => Against::given(own),
            (None, Some(chances)) => Against::given_lottery(chances),
            (None, None) => Against::built_in(&game.against.to_string())?,
        };
        let profiles = files.into_iter().map(|file| file.profile).collect_vec();
        against.check_profile(&profiles[0], game.objective)?;
        let attacker = Attacker { against: &against, objective: game.objective, tuning: Tuning::default() };
        match game.problem.is_election() && game.against == OpponentName::Any && game.menu.is_empty() {
            true => rate(attacker, &profiles[0]).map(|(_, certified)| certified),
            false => attacker.certify(&profiles, &game.menu),
        }
    };
    attack().map(|certified| (certified.ratio, certified.checked)).map_err(unconfirmed)
}

/// The evidence for a family's curve between two values of α; `None` is infinity.
pub fn spans(game: &Game, min_capacity: u64, from: &Algebraic, to: Option<&Algebraic>) -> Loaded<Vec<Span>> {
    let derive = || {
        let config =
            stored_input::config("its family", game, serde_json::json!({ "min_capacity": min_capacity }))?;
        let against = Against::built_in(&game.against.to_string())?;
        against.check_config(&config)?;
        let attacker = Attacker { against: &against, objective: config.objective, tuning: Tuning::default() };
        spans::check_family(&config)?;
        spans::check_range(from, to)?;
        let derived = spans::derive(attacker, &config, task::agents(&config)?, from, to)?;
        Ok(derived.spans)
    };
    derive().map_err(unconfirmed)
}
