//! Upper bounds for every number of agents, and rules synthesised to meet a bound. The cases are
//! the checker's own; this crate finds their multipliers. See `docs/proofs.md`.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod claim;
mod descent;
mod proof;
mod refutation;
mod rule_file;
mod suspects;
mod synthesis;

pub use rule_file::{cost_tables, rule_file};

use claim::upper_claim;
use distortion_check::format::{Certificate, FORMAT, FORMAT_3, Method, TableRule};
use distortion_check::upper::Cases;
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Family, Objective, Profile};
use distortion_rules::{RULES, Rule};
use proof::Failure;

const OPEN_WITH_SPARE_SEATS: &str = "a cycle or a path exceeds the bound. A proof here must hold for any \
    number of spare seats, and makes no use of augmentation";

/// Whose ratio is to be bounded.
#[derive(Clone, Debug)]
pub enum Target {
    /// Some rule's: the certificate names a built-in rule, or holds a synthesised one.
    Any,
    Rule(String),
    Table(TableRule),
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// The checker has accepted this certificate.
    Proved(Box<Certificate>),
    /// Small profiles on which the rule seems to exceed the bound. Never for [`Target::Any`].
    Suspects(Vec<Profile<Real>>),
    /// Why the method decides nothing here.
    Undecided(String),
}

/// Tries to prove that the target's ratio is at most `bound` for the family's setting and number of
/// facilities, whatever the number of agents, the capacities and the layout.
pub fn prove(family: &Family<Real>, target: Target, bound: &Ratio<Real>) -> Outcome {
    let attempt = || {
        if family.objective != Objective::Social {
            return Err("the argument by cycles holds for the social objective only".to_string());
        }
        if family.problem.is_election() {
            return Err("the argument by cycles does not hold for elections".into());
        }
        let bound = bound.finite().filter(|bound| *bound >= Real::one());
        let bound = bound.ok_or("the bound must be finite and at least 1")?;
        let alpha = family.setting.approval_factor().and_then(Real::radicand);
        if alpha.zip(bound.radicand()).is_some_and(|(a, b)| a != b) {
            return Err("alpha and the bound have different square roots; replace one by a fraction".into());
        }
        match target {
            Target::Any => for_some_rule(family, &bound),
            Target::Rule(name) => {
                let rule = distortion_rules::named(&name).ok_or(format!("no rule is named `{name}`"))?;
                for_rule(family, rule, None, &bound)
            }
            Target::Table(tables) => for_rule(family, &cost_tables(&tables)?, Some(tables), &bound),
        }
    };
    attempt().unwrap_or_else(Outcome::Undecided)
}

/// Without `dist` synthesis comes first, since it yields a rule file. With `dist` the built-in rules
/// do, since tables cannot use distances.
fn for_some_rule(family: &Family<Real>, bound: &Real) -> Result<Outcome, String> {
    let proved = |outcome: &Outcome| matches!(outcome, Outcome::Proved(_));
    let built_in = || {
        let total = RULES.iter().filter(|rule| rule.needs().domain.is_none());
        total.filter_map(|rule| for_rule(family, *rule, None, bound).ok()).find(proved)
    };
    let synthesised = || {
        let tables = synthesis::synthesise(
            &family.setting.without_distances(),
            family.problem,
            family.facilities,
            bound,
        )?;
        let outcome = for_rule(family, &cost_tables(&tables)?, Some(tables), bound)?;
        Some(outcome).filter(proved).ok_or("the synthesised rule does not meet the bound exactly".to_string())
    };
    let outcome = match family.setting.info.dist {
        true => built_in().map_or_else(synthesised, Ok),
        false => synthesised().or_else(|why| built_in().ok_or(why)),
    };
    outcome.map_err(|why| format!("no built-in rule was proved to meet the bound, and {why}"))
}

fn for_rule(
    family: &Family<Real>,
    rule: &dyn Rule,
    tables: Option<TableRule>,
    bound: &Real,
) -> Result<Outcome, String> {
    let setting = &family.setting;
    if let Some(gap) = rule.needs().unmet(setting.metric, setting.info, family.problem, family.facilities) {
        return Err(format!("{} is not defined here: {gap}", rule.name()));
    }
    let claim = upper_claim(setting, family.problem, family.facilities, rule.name(), bound);
    // Where a rule has it, the proof agent by agent is far shorter. Its failure shows nothing.
    let by_agents = Cases::new(&claim, tables.as_ref(), Method::Agents).ok();
    let proof = match by_agents.and_then(|cases| proof::find(&cases, Method::Agents).ok()) {
        Some(proof) => proof,
        None => {
            let cases = Cases::new(&claim, tables.as_ref(), Method::Cycles).map_err(|e| e.to_string())?;
            match proof::find(&cases, Method::Cycles) {
                Ok(proof) => proof,
                Err(Failure::Open(_)) if !family.problem.fills_every_seat() => {
                    return Err(OPEN_WITH_SPARE_SEATS.into());
                }
                Err(Failure::Open(open)) => {
                    return suspects::of(family, rule, &cases, &open).map(Outcome::Suspects);
                }
                Err(Failure::TooLarge) => return Err(proof::too_large()),
            }
        }
    };
    let is_first_model = family.problem.fills_every_seat() && setting.info.ord() == setting.info.is_ranked();
    let format = if is_first_model { FORMAT } else { FORMAT_3 };
    let (witnesses, spans) = (Vec::new(), Vec::new());
    let certificate = Certificate {
        format: format.into(),
        claim,
        rule: tables,
        answers: None,
        witnesses,
        spans,
        proof: Some(proof),
    };
    distortion_control::begin("checking the proof", "");
    distortion_check::verify(&certificate).map_err(|why| format!("the checker rejects the proof: {why}"))?;
    Ok(Outcome::Proved(Box::new(certificate)))
}
