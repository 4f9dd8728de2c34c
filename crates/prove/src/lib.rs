//! Upper bounds for every number of agents, and rules synthesised to meet a bound. The cases are
//! the checker's own; this crate finds their multipliers. See `docs/reference/soundness.md`.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod claim;
pub mod counts;
mod descent;
mod every_alpha;
mod formula;
mod proof;
mod refutation;
mod rule_file;
mod suspects;
mod synthesis;
mod traced_file;
mod trees;

pub use formula::{Formula, parts_of};
pub use rule_file::{cost_tables, rule_file};
pub use suspects::Repeated;
pub use traced_file::{traced_file, traced_rule};

use claim::{certificate, upper_claim};
use distortion_check::format::{Certificate, Claim, EVERY_F, Kind, Method, TableRule};
use distortion_check::upper::{Bound, Cases, every_f};
use distortion_exact::{Field, Place, Ratio, Real};
use distortion_model::{Family, Info, Profile, Ranks, Setting};
use distortion_rules::{RULES, Rule};
use proof::Failure;

const OPEN_WITH_SPARE_SEATS: &str = "a cycle or a path exceeds the bound. A proof here must hold for any \
    number of spare seats, and makes no use of augmentation";

const MAX_SYNTHESES: usize = 4;

/// Whose ratio is to be bounded.
#[derive(Clone, Debug)]
pub enum Target {
    /// Some rule's: the certificate names a built-in rule, or holds a synthesised one.
    Any,
    Rule(String),
    Table(TableRule),
}

/// How far a bound is to reach beyond its family's α and number of facilities.
#[derive(Clone, Copy, Default)]
pub struct Reach<'a> {
    /// It takes the place of the bound. The family's α is then where a rule is synthesised.
    pub formula: Option<&'a Formula>,
    pub every_f: bool,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// The checker has accepted this certificate.
    Proved(Box<Certificate>),
    /// Small profiles on which the rule seems to exceed the bound, and the worst that their cases
    /// allow. Never for [`Target::Any`].
    Suspects(Vec<Profile<Real>>, Option<Box<Repeated>>),
    /// A proof that is to reach further has an open case at this α.
    OpenAt(Real),
    /// Why the method decides nothing here.
    Undecided(String),
}

/// Tries to prove that the target's ratio is at most `bound` for the family's setting, objective and
/// number of facilities, whatever the number of agents, the capacities and the layout.
pub fn prove(family: &Family<Real>, target: Target, bound: &Ratio<Real>) -> Outcome {
    prove_reaching(family, target, bound, Reach::default())
}

pub fn prove_reaching(family: &Family<Real>, target: Target, bound: &Ratio<Real>, reach: Reach) -> Outcome {
    let attempt = || {
        if family.problem.is_election() {
            return Err("the argument by cycles does not hold for elections".to_string());
        }
        let bound = bound.finite().filter(|bound| *bound >= Real::one());
        let bound = bound.ok_or("the bound must be finite and at least 1")?;
        if family.setting.info.declared.radicand().zip(bound.radicand()).is_some_and(|(a, b)| a != b) {
            return Err(
                "an inequality and the bound have different square roots; replace one by a fraction".into()
            );
        }
        let alpha = family.setting.approval_factor().and_then(Real::radicand);
        if alpha.zip(bound.radicand()).is_some_and(|(a, b)| a != b) {
            return Err("alpha and the bound have different square roots; replace one by a fraction".into());
        }
        let goal = Goal { family, bound: &bound, reach };
        match target {
            Target::Any => goal.for_some_rule(),
            Target::Rule(name) => goal.for_rule(
                &*distortion_rules::named(&name).ok_or(format!("no rule is named `{name}`"))?,
                None,
            ),
            Target::Table(tables) => goal.for_rule(&cost_tables(&tables)?, Some(tables)),
        }
    };
    attempt().unwrap_or_else(Outcome::Undecided)
}

struct Goal<'a> {
    family: &'a Family<Real>,
    bound: &'a Real,
    reach: Reach<'a>,
}

impl Goal<'_> {
    /// Without `dist` synthesis comes first, since it yields a rule file. With `dist` the built-in rules
    /// do, since tables cannot use distances.
    fn for_some_rule(&self) -> Result<Outcome, String> {
        let proved = |outcome: &Outcome| matches!(outcome, Outcome::Proved(_));
        let built_in = || {
            let total = RULES.iter().filter(|rule| rule.needs().domain.is_none());
            total.filter_map(|rule| self.for_rule(*rule, None).ok()).find(proved)
        };
        let synthesised = || {
            if self.reach.every_f {
                return Err("a synthesised rule is for one number of facilities".to_string());
            }
            let blind = Family { setting: self.family.setting.without_distances(), ..self.family.clone() };
            self.by_synthesis(&blind).or_else(|why| self.with_less_information(&blind).ok_or(why))
        };
        let outcome = match self.family.setting.info.dist {
            true => built_in().map_or_else(synthesised, Ok),
            false => synthesised().or_else(|why| built_in().ok_or(why)),
        };
        outcome.map_err(|why| format!("no built-in rule was proved to meet the bound, and {why}"))
    }

    /// The rule sees only what `seen` reveals. A rule for an interval is made again at an α where it has failed.
    fn by_synthesis(&self, seen: &Family<Real>) -> Result<Outcome, String> {
        let (mut seen, mut bound) = (seen.clone(), self.bound.clone());
        for _ in 0..MAX_SYNTHESES {
            let tables = synthesis::synthesise(&seen, &bound)?;
            match (self.for_rule(&cost_tables(&tables)?, Some(tables))?, self.reach.formula) {
                (proved @ Outcome::Proved(_), _) => return Ok(proved),
                (Outcome::OpenAt(alpha), Some(formula)) if alpha != seen.setting.alpha => {
                    let Some(own) = formula.at(&alpha).finite() else { break };
                    bound = own;
                    seen.setting = Setting::new(seen.setting.metric, seen.setting.info, alpha);
                }
                _ => break,
            }
        }
        Err("the synthesised rule does not meet the bound exactly".into())
    }

    /// Where there are too many reports for a table, a rule may still do by ignoring a part of each.
    fn with_less_information(&self, blind: &Family<Real>) -> Option<Outcome> {
        let is_in_reach = |family: &Family<Real>| family.facilities <= synthesis::most_facilities(family);
        let info = blind.setting.info;
        let parts = [Info { app: false, ..info }, Info { ranks: Ranks::None, ..info }];
        let seen =
            parts.map(|info| Family { setting: Setting { info, ..blind.setting.clone() }, ..blind.clone() });
        let seen = seen.iter().filter(|seen| !is_in_reach(blind) && is_in_reach(seen));
        seen.filter(|seen| seen.setting.info.is_ranked() || seen.setting.info.app && info.declared.is_empty())
            .find_map(|seen| self.by_synthesis(seen).ok())
    }

    fn claim(&self, rule: &str, method: Method) -> Claim {
        let mut claim = upper_claim(self.family, rule, self.bound);
        if self.reach.every_f {
            claim.holds_for = Some(EVERY_F.into());
            claim.facilities =
                if method == Method::Agents { every_f::FOR_AGENTS } else { every_f::FOR_CYCLES };
        }
        if let Some(formula) = self.reach.formula {
            (claim.kind, claim.alpha) = (Kind::UpperCurve, None);
            (claim.bound, claim.interval) = (formula.ceiling().to_string(), Some(formula.interval()));
        }
        claim
    }

    fn for_rule(&self, rule: &dyn Rule, tables: Option<TableRule>) -> Result<Outcome, String> {
        let Family { setting: Setting { metric, info, .. }, problem, facilities, .. } = *self.family;
        if let Some(gap) = rule.needs().unmet(metric, info, problem, facilities) {
            return Err(format!("{} is not defined here: {gap}", rule.name()));
        }
        // Where a rule has it, the proof agent by agent is far shorter. Its failure shows nothing.
        match self.by(Method::Agents, rule, &tables) {
            Ok(proved @ Outcome::Proved(_)) => Ok(proved),
            Ok(open) if self.reach.every_f => Ok(open),
            _ => self.by(Method::Cycles, rule, &tables),
        }
    }

    fn by(&self, method: Method, rule: &dyn Rule, tables: &Option<TableRule>) -> Result<Outcome, String> {
        let (claim, why) =
            (self.claim(rule.name(), method), |why: distortion_check::Rejection| why.to_string());
        let proof = if let Some(interval) = &claim.interval {
            let (bound, ends) = Bound::over(interval).map_err(why)?;
            match every_alpha::find(
                &Cases::new(&claim, tables.as_ref(), bound, method).map_err(why)?,
                &ends,
                method,
            ) {
                Ok(proof) => proof,
                Err(every_alpha::Failure::Open(place)) => {
                    let alpha = match *place {
                        Place::Between(from, to) => from.fraction_before(to.as_ref()),
                        Place::At(alpha) => {
                            alpha.to_real().ok_or(format!("a case stays open at alpha = {alpha}"))?
                        }
                    };
                    return Ok(Outcome::OpenAt(alpha));
                }
                Err(every_alpha::Failure::Undecided(why)) => return Err(why),
            }
        } else {
            let cases =
                Cases::new(&claim, tables.as_ref(), Bound::at_one_alpha(&claim).map_err(why)?, method)
                    .map_err(why)?;
            match proof::find(&cases, method) {
                Ok(proof) => proof,
                Err(Failure::Open(_)) if method == Method::Agents || self.reach.every_f => {
                    return Ok(Outcome::OpenAt(self.family.setting.alpha.clone()));
                }
                Err(Failure::Open(_)) if !self.family.problem.fills_every_seat() => {
                    return Err(OPEN_WITH_SPARE_SEATS.into());
                }
                Err(Failure::Open(open)) => {
                    let profiles = suspects::of(self.family, rule, &cases, &open)?;
                    let repeated = suspects::repeated(self.family, rule, &cases, &open);
                    return Ok(Outcome::Suspects(profiles, repeated.map(Box::new)));
                }
                Err(Failure::TooLarge) => return Err(trees::too_large()),
            }
        };
        certificate(claim, tables.clone(), proof).map(Outcome::Proved)
    }
}
