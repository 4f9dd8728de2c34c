//! Whether an opponent meets a bound for every number of agents.

use crate::certify::Certified;
use crate::failure::{Failure, Result};
use crate::search::task::Task;
use distortion_adversary::{Opponent, Stats};
use distortion_check::format::Certificate;
use distortion_control::{Stop, begin, check, current, promptly};
use distortion_exact::{Ratio, Real};
use distortion_prove::{Outcome, Reach, Target, prove, prove_reaching};
use distortion_results::verified::{Checked, Verified};
use distortion_search::{Position, Shard};
use std::time::Duration;

/// A search for a counterexample stops after this many profiles.
const MAX_PROFILES_SEARCHED: u64 = 200_000;

pub enum Verdict {
    Proved(Box<Verified>),
    Refuted(Box<Certified>),
    Undecided(String),
}

/// Tries to prove `bound` for the task's opponent by cycles, and attacks the profiles that stand in the way.
pub fn attempt(task: &Task, bound: &Ratio<Real>) -> Result<Verdict> {
    verdict(task, bound, outcome(task, bound)?)
}

/// What the prover finds, which nothing has checked yet.
pub fn outcome(task: &Task, bound: &Ratio<Real>) -> Result<Outcome> {
    Ok(promptly(|| prove(&task.job.family, target(task), bound))?)
}

pub fn verdict(task: &Task, bound: &Ratio<Real>, outcome: Outcome) -> Result<Verdict> {
    match promptly(|| judged(task, bound, outcome))?? {
        // Work that met a stop may have missed a counterexample.
        Verdict::Undecided(why) => Ok(check().map(|()| Verdict::Undecided(why))?),
        decided => Ok(decided),
    }
}

fn target(task: &Task) -> Target {
    match (&task.against.opponent, &task.against.table) {
        (_, Some(rule)) => Target::Table(rule.clone()),
        (Opponent::Any, _) => Target::Any,
        _ => Target::Rule(task.against.name.to_string()),
    }
}

/// Tries to prove a bound for more than the task's α or number of facilities. The inner error is an
/// α at which it may be false, with why there is no proof.
pub fn attempt_reaching(
    task: &Task,
    bound: &Ratio<Real>,
    reach: Reach,
) -> Result<Result<Verified, (Option<Real>, String)>> {
    if task.against.traced.is_some() {
        return Ok(Err((None, "a traced rule is proved at one alpha and one f".into())));
    }
    let outcome = promptly(|| prove_reaching(&task.job.family, target(task), bound, reach));
    Ok(match check().and(outcome)? {
        Outcome::OpenAt(alpha) if reach.formula.is_none() => Err((Some(alpha), "a case stays open".into())),
        Outcome::OpenAt(alpha) => Err((Some(alpha.clone()), format!("a case stays open at alpha = {alpha}"))),
        outcome => match promptly(|| judged(task, bound, outcome))?? {
            Verdict::Proved(verified) => Ok(*verified),
            Verdict::Undecided(why) => Err((None, why)),
            Verdict::Refuted(_) => Err((None, "a case stays open".into())),
        },
    })
}

/// The checker's word on a proof of the engine's. Any rejection is a fault, but for one of size.
pub fn accepted(proof: Certificate) -> Result<Checked> {
    match Verified::check(proof) {
        Err(rejection) if rejection.is_too_large() => {
            Ok(Err(format!("its proof is too large to check: {rejection}")))
        }
        verdict => {
            verdict.map(Ok).map_err(|why| Failure::fault(format!("the checker rejects the proof: {why}")))
        }
    }
}

fn judged(task: &Task, bound: &Ratio<Real>, outcome: Outcome) -> Result<Verdict> {
    Ok(match outcome {
        Outcome::Proved(certificate) => {
            accepted(*certificate)?.map_or_else(Verdict::Undecided, |proof| Verdict::Proved(proof.into()))
        }
        Outcome::OpenAt(_) => Verdict::Undecided("a case stays open".into()),
        Outcome::Suspects(profiles, _) => {
            begin("attacking the profiles in the way", "");
            let attacked =
                profiles.iter().filter_map(|profile| task.attacker().certify_in_full(profile).ok());
            match attacked.filter(|found| found.ratio > *bound).max_by(|a, b| a.ratio.cmp(&b.ratio)) {
                Some(found) => Verdict::Refuted(found.into()),
                None => Verdict::Undecided(
                    "the rule may return an unsafe cycle, but no instance built on it exceeds the bound"
                        .into(),
                ),
            }
        }
        Outcome::Undecided(why) => Verdict::Undecided(why),
    })
}

/// How far a search gets within a limit on its profiles; `None` if it is refused.
pub fn small_search(task: &Task) -> Result<Option<(Position, Option<Stop>)>> {
    let (Ok(search), mut position) = (task.prepare(Shard::WHOLE), Position::default()) else {
        return Ok(None);
    };
    let part = current().part(None);
    let mut until_enough = |position: &Position| {
        if position.profiles > MAX_PROFILES_SEARCHED {
            part.interrupt();
        }
    };
    let stop = part
        .run(|| task.run(&search, Shard::WHOLE, &mut position, &mut Stats::default(), &mut until_enough))?;
    Ok(Some((position, stop)))
}

/// The worst small instance, if that exceeds `bound`.
pub fn counterexample(task: &Task, bound: &Ratio<Real>) -> Result<Option<Certified>> {
    let (position, stop) = small_search(task)?.unwrap_or_default();
    if position.ratio().is_none_or(|ratio| ratio <= bound) {
        return Ok(check().map(|()| None)?);
    }
    // How much of the family the record covers is of no interest, so no time is spent on that.
    let searched = current().part(Some(Duration::ZERO)).run(|| task.finish(&position, stop, Shard::WHOLE))?;
    Ok(searched.map(|searched| searched.certified))
}
