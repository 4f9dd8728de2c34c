//! The engine, as the renderer uses it on results that hold less than a certificate.

use crate::certify::Attacker;
use crate::failure::{Failure, Result, Status};
use crate::opponent::Against;
use crate::stored_input;
use crate::{spans, task};
use distortion_adversary::Tuning;
use distortion_check::format::Span;
use distortion_exact::{Algebraic, Ratio, Real};
use distortion_input::ProfileFile;
use distortion_model::{Assignment, Objective, Profile};
use distortion_render::results::Game;
use distortion_render::verified::Checked;
use distortion_render::{Engine, LoadError};
use itertools::Itertools;

/// It uses only built-in opponents: a results file never starts a program or names another file.
pub struct Recheck;

fn unconfirmed(failure: Failure) -> LoadError {
    let cause = format!("it cannot be computed again: {}", failure.message);
    if failure.status == Status::BadInput {
        LoadError::Unreadable(cause)
    } else {
        LoadError::Unsupported(cause)
    }
}

impl Engine for Recheck {
    fn attack(
        &self,
        game: &Game,
        objective: Objective,
        profiles: &[Profile<Real>],
        given: Option<Assignment>,
        lottery: Option<Vec<Vec<Real>>>,
    ) -> Result<(Ratio<Real>, Checked), LoadError> {
        let attack = || {
            // Reading them as input holds them to all that the engine assumes of a profile.
            let read =
                |profile| stored_input::read("its witness", &stored_input::profile(profile, given.as_ref()));
            let files: Vec<ProfileFile> = profiles.iter().map(read).try_collect()?;
            let against = match (files[0].assigned.clone(), lottery) {
                (Some(own), _) => Against::given(own),
                (None, Some(chances)) => Against::given_lottery(chances),
                (None, None) => Against::built_in(&game.against)?,
            };
            let profiles = files.into_iter().map(|file| file.profile).collect_vec();
            against.check_profile(&profiles[0], objective)?;
            let menu: Vec<Real> = game.menu.iter().map(|alpha| alpha.parse()).try_collect()?;
            Attacker { against: &against, objective, tuning: Tuning::default() }.certify(&profiles, &menu)
        };
        attack().map(|certified| (certified.ratio, certified.checked)).map_err(unconfirmed)
    }

    fn spans(
        &self,
        game: &Game,
        min_capacity: u64,
        from: &Algebraic,
        to: Option<&Algebraic>,
    ) -> Result<Vec<Span>, LoadError> {
        let derive = || {
            let config = stored_input::config(
                "its family",
                game,
                serde_json::json!({ "min_capacity": min_capacity }),
            )?;
            let against = Against::built_in(&game.against)?;
            against.check_config(&config)?;
            let attacker =
                Attacker { against: &against, objective: config.objective, tuning: Tuning::default() };
            spans::check_family(&config)?;
            spans::check_range(from, to)?;
            let derived = spans::derive(attacker, &config, task::agents(&config)?, from, to)?;
            Ok(derived.spans)
        };
        derive().map_err(unconfirmed)
    }
}
