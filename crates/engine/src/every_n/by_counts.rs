//! The supremum for a rule whose outcome depends on all the counts at once.

use super::known::{Known, bound_of};
use super::lower;
use crate::growing::Lower;
use crate::opponent::Against;
use crate::search::task::Task;
use crate::upper_bound::{Verdict, accepted};
use crate::{Failure, Result};
use distortion_adversary::Opponent;
use distortion_check::format::Certificate;
use distortion_control::{begin, promptly};
use distortion_exact::Real;
use distortion_model::{Objective, Profile, Roster, default_names};
use distortion_prove::counts::{Outcome, Prover, Worst, any};
use distortion_results::verified::Checked;
use itertools::Itertools;

/// An upper bound for one of these is one for `any`.
const GOOD_RULES: [&str; 4] = ["plurality-veto", "plurality", "instant-runoff", "minimax"];

/// A proof by cycles makes no use of augmentation, and one by counts does, for few facilities.
pub fn compares_counts(task: &Task) -> bool {
    let family = &task.job.family;
    let gains_by_augmentation =
        || family.problem.augmentation() > 1 && matches!(prover(task, &task.against), Ok(Ok(_)));
    family.problem.is_election() || task.against.traced.is_some() || gains_by_augmentation()
}

fn prover<'a>(task: &'a Task, against: &Against) -> Result<Result<Prover<'a>, String>> {
    if task.job.family.objective != Objective::Social {
        return Ok(Err("for this opponent a proof is for social cost only".into()));
    }
    Ok(promptly(|| Prover::new(&task.job.family, &against.name.to_string(), against.traced.as_ref()))?)
}

/// The proof that the checker has accepted, or why there is none; and the worst case, if one was found.
fn judged(task: &Task, prover: &Prover, bound: Option<&Real>) -> Result<(Checked, Option<Worst>)> {
    Ok(match promptly(|| prover.prove(bound))? {
        Outcome::Closed { proof, worst } => (checked_proof(*proof)?, worst),
        Outcome::Open(worst) => (Err(format!("a case has ratio {}", worst.ratio)), Some(worst)),
        Outcome::Undecided(why) => (Err(why), prover.so_far()),
        Outcome::NoAssignment(worst) => {
            let (roster, names) = (worst.roster(1), default_names(task.job.family.facilities));
            let groups = roster.groups.iter().map(|group| {
                format!(
                    "\n  {} with {}",
                    group.count,
                    task.job.family.setting.describe(&group.report, &names)
                )
            });
            return Err(Failure::bad_input(format!(
                "the rule does not give each agent one seat within the capacities {:?}, for these agents; mend it:{}",
                roster.capacities,
                { groups }.join("")
            )));
        }
    })
}

/// The built-in rules that can stand for `any` here.
fn good_rules(task: &Task) -> impl Iterator<Item = Against> {
    let rules = GOOD_RULES.into_iter().flat_map(Against::built_in);
    rules.filter(|rule| rule.check_family(&task.job.family).is_ok())
}

pub(super) fn narrow(task: &Task, known: &mut Known) -> Result<()> {
    if matches!(task.against.opponent, Opponent::Any) {
        return narrow_any(task, known);
    }
    let prover = match prover(task, &task.against)? {
        Ok(prover) => prover,
        Err(why) => {
            known.upper = Err(why);
            return known.raise_by_few_agents(task);
        }
    };
    let (ended, worst) = match judged(task, &prover, None) {
        Ok((upper, worst)) => (Ok(upper), worst),
        Err(failure) => (Err(failure), prover.so_far()),
    };
    worst.iter().try_for_each(|worst| lower::of_worst(task, worst).map(|lower| known.raise(lower)))?;
    known.upper = ended?;
    if worst.is_none() { known.raise_by_few_agents(task) } else { Ok(()) }
}

fn profile_of(task: &Task, roster: Roster) -> Profile<Real> {
    let setting = &task.job.family.setting;
    Profile { setting: setting.clone(), names: default_names(roster.facilities), roster, layout: None }
}

/// One attempt against `any` itself. With `dist` its worst profiles would need one layout for all winners.
fn attempt_any(task: &Task, bound: &Real) -> Result<Result<any::Attempt, String>> {
    match task.job.family.setting.info.dist {
        true => Ok(Err("no built-in rule meets the lower bound".into())),
        false => Ok(promptly(|| any::attempt(&task.job.family, bound))?),
    }
}

/// A built-in rule may meet the lower bound. If none does, each counterexample raises the bound that is tried.
fn narrow_any(task: &Task, known: &mut Known) -> Result<()> {
    known.upper = Err("no built-in rule is defined here".into());
    known.raise_by_few_agents(task)?;
    let is_settled =
        |known: &Known| known.at_least().is_infinite() || bound_of(&known.upper) == Some(known.at_least());
    let lower_by = |known: &mut Known, upper: Checked| {
        if bound_of(&known.upper).is_none_or(|known| bound_of(&upper).is_some_and(|own| own < known)) {
            known.upper = upper;
        }
    };
    for rule in good_rules(task) {
        if !is_settled(known) {
            let upper = prover(task, &rule)?.map_or_else(
                |why| Ok(Err(why)),
                |prover| judged(task, &prover, None).map(|(upper, _)| upper),
            )?;
            lower_by(known, upper);
        }
    }
    let mut bound = known.at_least().finite();
    while let Some(tried) = bound.take().filter(|_| !is_settled(known)) {
        match attempt_any(task, &tried)? {
            Ok(any::Attempt::Closed(proof)) => lower_by(known, checked_proof(*proof)?),
            Ok(any::Attempt::Open { roster, next }) => {
                known.raise(Lower::from(task.attacker().certify_in_full(&profile_of(task, roster))?));
                bound = known.at_least().finite().map(|lower| lower.max(next));
            }
            Err(why) => lower_by(known, Err(why)),
        }
    }
    Ok(())
}

fn checked_proof(proof: Certificate) -> Result<Checked> {
    begin("checking the proof", "");
    promptly(|| accepted(proof))?
}

/// Whether the task's opponent meets `bound`.
pub fn decide(task: &Task, bound: &Real) -> Result<Verdict> {
    let by_rule = |rule: &Against| {
        prover(task, rule)?
            .map_or_else(|why| Ok((Err(why), None)), |prover| judged(task, &prover, Some(bound)))
    };
    let (upper, counterexample) = if matches!(task.against.opponent, Opponent::Any) {
        for rule in good_rules(task) {
            if let (Ok(proof), _) = by_rule(&rule)? {
                return Ok(Verdict::Proved(proof.into()));
            }
        }
        match attempt_any(task, bound)? {
            Ok(any::Attempt::Closed(proof)) => (checked_proof(*proof)?, None),
            Ok(any::Attempt::Open { roster, .. }) => {
                (Err("a case stays open".into()), Some(profile_of(task, roster)))
            }
            Err(why) => (Err(why), None),
        }
    } else {
        by_rule(&task.against).map(|(upper, worst)| (upper, worst.map(|worst| worst.member(1).0)))?
    };
    let found = counterexample.map(|profile| task.attacker().certify_in_full(&profile)).transpose()?;
    Ok(match (upper, found.filter(|found| found.ratio > bound.clone().into())) {
        (Ok(proof), _) => Verdict::Proved(proof.into()),
        (Err(_), Some(found)) => Verdict::Refuted(found.into()),
        (Err(why), None) => Verdict::Undecided(why),
    })
}
