//! The supremum for a voting rule or a traced rule, whose outcome depends on all the counts at once.

use super::{Known, Lower, bound_of, lower};
use crate::opponent::Against;
use crate::search::task::Task;
use crate::upper_bound::{Verdict, accepted};
use crate::{Failure, Result};
use distortion_adversary::Opponent;
use distortion_control::{begin, promptly};
use distortion_exact::Real;
use distortion_model::{Objective, default_names};
use distortion_prove::counts::{Outcome, Prover, Worst};
use distortion_results::verified::Checked;
use itertools::Itertools;

/// An upper bound for one of these is one for `any`.
const GOOD_RULES: [&str; 4] = ["plurality-veto", "plurality", "instant-runoff", "minimax"];

pub fn compares_counts(task: &Task) -> bool {
    task.job.family.problem.is_election() || task.against.traced.is_some()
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
        Outcome::Closed { proof, worst } => {
            begin("checking the proof", "");
            (promptly(|| accepted(*proof))??, worst)
        }
        Outcome::Open(worst) => (Err(format!("a case has ratio {}", worst.ratio)), Some(worst)),
        Outcome::Undecided(why) => (Err(why), prover.so_far()),
        Outcome::NoAssignment(worst) => {
            let (roster, names) = (worst.roster(1), default_names(task.job.family.facilities));
            let groups = roster
                .groups
                .iter()
                .map(|group| format!("\n  {} with {}", group.count, group.report.describe(&names)));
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
            return lower::from_few_agents(task, known);
        }
    };
    let (ended, worst) = match judged(task, &prover, None) {
        Ok((upper, worst)) => (Ok(upper), worst),
        Err(failure) => (Err(failure), prover.so_far()),
    };
    worst.iter().try_for_each(|worst| Lower::of_worst(task, worst).map(|lower| known.raise(lower)))?;
    known.upper = ended?;
    if worst.is_none() { lower::from_few_agents(task, known) } else { Ok(()) }
}

fn narrow_any(task: &Task, known: &mut Known) -> Result<()> {
    known.upper = Err("no built-in rule is defined here".into());
    lower::from_few_agents(task, known)?;
    for rule in good_rules(task) {
        if known.at_least().is_infinite() || bound_of(&known.upper) == Some(known.at_least()) {
            break;
        }
        let upper = prover(task, &rule)?
            .map_or_else(|why| Ok(Err(why)), |prover| judged(task, &prover, None).map(|(upper, _)| upper))?;
        if bound_of(&known.upper).is_none_or(|known| bound_of(&upper).is_some_and(|own| own < known)) {
            known.upper = upper;
        }
    }
    Ok(())
}

/// Whether the task's opponent meets `bound`.
pub fn decide(task: &Task, bound: &Real) -> Result<Verdict> {
    let is_any = matches!(task.against.opponent, Opponent::Any);
    let mut verdict = Verdict::Undecided("no built-in rule was proved to meet the bound".into());
    for rule in if is_any { good_rules(task).collect() } else { vec![task.against.clone()] } {
        match prover(task, &rule)?
            .map_or_else(|why| Ok((Err(why), None)), |prover| judged(task, &prover, Some(bound)))?
        {
            (Ok(proof), _) => return Ok(Verdict::Proved(proof.into())),
            _ if is_any => {}
            (Err(_), Some(worst)) => {
                verdict = Verdict::Refuted(task.attacker().certify_in_full(&worst.member(1).0)?.into())
            }
            (Err(why), None) => verdict = Verdict::Undecided(why),
        }
    }
    Ok(verdict)
}
