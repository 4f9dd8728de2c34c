//! Attacks a profile and has the checker confirm the result before anything is printed.

use crate::failure::{Failure, Result, Status};
use crate::for_all::add_to;
use crate::opponent::Against;
use distortion_adversary::{Attack, AttackError, Evidence, ForAll, Opponent, Stats, Tuning, is_too_late_for};
use distortion_attack::attack;
use distortion_check::format::{Certificate, Kind, Witness};
use distortion_check::{MAX_ASSIGNMENTS, MAX_DISTANCES, MAX_PARETO_OPTIMAL, Rejection};
use distortion_control::{Stop, current, promptly};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Objective, Problem, Profile, Setting};
use distortion_results::findings::Finding;
use distortion_results::game::Game;
use distortion_results::verified::{Checked, Stamp, Verified, note, reaching_further};
use distortion_results::witness::{Weighted, facilities_alone, from_model};
use itertools::Itertools;
use std::time::Duration;

/// As much as the checkers take.
pub const EVIDENCE: Evidence = Evidence::Shared { all: MAX_ASSIGNMENTS, pareto_optimal: MAX_PARETO_OPTIMAL };

/// How long evidence is written and checked after a stop.
const CHECK_GRACE: Duration = Duration::from_secs(1);
const NO_TIME: &str = "there was no time left for that, so it rests on the engine alone";

pub fn while_checking<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    current().until_after_stop(CHECK_GRACE).run(|| promptly(work))
}

fn distances_in(profile: &Profile<Real>, placements: &[Weighted<Real>]) -> usize {
    let points = placements.iter().map(|(_, placement)| placement.agents.len()).sum::<usize>();
    points.max(profile.roster.groups.len()) * profile.names.len()
}

/// Who is attacked, and how.
#[derive(Clone, Copy)]
pub struct Attacker<'a> {
    pub against: &'a Against,
    pub objective: Objective,
    pub tuning: Tuning,
}

pub struct Certified {
    pub ratio: Ratio<Real>,
    pub finding: Finding,
    pub checked: Checked,
    pub stats: Stats,
    /// If not, the attack was stopped, and the ratio is only a lower bound.
    pub is_finished: bool,
    /// After a stop against `any`, the ratio of the best assignment so far.
    pub at_most: Option<Ratio<Real>>,
}

impl Certified {
    pub fn certificate(&self) -> Result<&Certificate> {
        certificate(&self.checked)
    }

    /// The same bound for a game with more agents or facilities, which the checker sees again.
    pub fn extend_to(&mut self, game: Game) -> Result<()> {
        let before = note(&self.checked);
        if let Ok(verified) = &self.checked {
            self.checked = judged(verified.with_facilities(game.facilities))?;
        }
        let finding = &mut self.finding;
        finding.notes.iter_mut().filter(|old| **old == before).for_each(|old| *old = note(&self.checked));
        finding.certified = Stamp::certified(&self.checked, &game, &finding.ratio);
        let size = std::mem::replace(&mut finding.game, game).facilities;
        if size < finding.game.facilities {
            finding.needs_empty_facility = true;
            finding.notes.push(format!(
                "The witness needs only {size} facilities. The certificate adds the rest, empty and so far away that \
                 everyone ranks them last and nobody approves them, which changes no cost."
            ));
        }
        Ok(())
    }
}

pub fn certificate(checked: &Checked) -> Result<&Certificate> {
    let missing = |why| Failure::bad_input(format!("no certificate was written: {why}"));
    checked.as_ref().map(Verified::certificate).map_err(missing)
}

pub fn failure_of<F: Field>(
    error: AttackError,
    Profile { setting, names, roster, .. }: &Profile<F>,
) -> Failure {
    let groups = match error {
        AttackError::Refused(refusal) => return refusal.into(),
        AttackError::Inconsistent(groups) => groups,
    };
    let described = |g: &usize| setting.describe(&roster.groups[*g].report, names);
    let clash = |g: &usize| setting.clash(Some(roster.groups[*g].report.answers()), names.len());
    let reports = groups.iter().map(|g| format!("\n  {}", described(g))).join("");
    let cause =
        groups.iter().find_map(clash).map(|clash| format!("\nThat is because {clash}")).unwrap_or_default();
    let clash =
        if groups.len() == 1 { "this report" } else { "these reports together, though it fits any fewer" };
    let message =
        format!("the profile is inconsistent: no {} metric fits {clash}:{reports}{cause}", setting.metric);
    Failure { status: Status::Inconsistent, message }
}

fn texts(rows: &[Vec<Real>]) -> Vec<Vec<String>> {
    rows.iter().map(|row| row.iter().map(Real::to_string).collect()).collect()
}

impl Attacker<'_> {
    /// With no α, as for a curve.
    pub fn game<F>(&self, setting: &Setting<F>, problem: Problem, facilities: usize, agents: u64) -> Game {
        let (metric, info, against) = (setting.metric, setting.info, self.against.name.clone());
        Game {
            metric,
            info,
            alpha: None,
            menu: Vec::new(),
            facilities,
            agents,
            problem,
            against,
            objective: self.objective,
        }
    }

    pub fn game_of(&self, Profile { setting, roster, .. }: &Profile<Real>) -> Game {
        let game = self.game(setting, roster.problem, roster.facilities, roster.agents());
        Game { alpha: setting.approval_factor().cloned(), ..game }
    }

    pub fn witness(&self, profile: &Profile<Real>, placements: &[Weighted<Real>]) -> Witness {
        let given =
            if let Opponent::Lottery(chances) = &self.against.opponent { Some(chances) } else { None };
        Witness { lottery: given.map(|rows| texts(rows)), ..from_model(profile, placements) }
    }

    /// A certificate of `bound` that has no evidence yet.
    pub fn claim(&self, kind: Kind, bound: String, game: &Game) -> Certificate {
        let game = Game { against: self.against.certified_as(), ..game.clone() };
        Certificate {
            rule: self.against.table.clone(),
            traced: self.against.traced.clone(),
            ..game.claim(kind, &bound)
        }
    }

    pub fn attack(&self, profile: &Profile<Real>, evidence: Evidence) -> Result<Attack<Real>> {
        attack(profile, &self.against.opponent, self.objective, self.tuning, evidence)
            .map_err(|error| failure_of(error, profile))
    }

    /// One profile, or one for each α of a menu, of which the algorithm picks the best.
    pub fn certify(&self, profiles: &[Profile<Real>], menu: &[Real]) -> Result<Certified> {
        let attacks: Vec<Attack<Real>> = profiles.iter().map(|p| self.attack(p, EVIDENCE)).try_collect()?;
        self.certify_attacks(profiles, &attacks, menu, Vec::new())
    }

    /// `candidates` are the ratios of the winners of an election, if the certificate is to state them.
    pub fn certify_attacks(
        &self,
        profiles: &[Profile<Real>],
        attacks: &[Attack<Real>],
        menu: &[Real],
        candidates: Vec<String>,
    ) -> Result<Certified> {
        let chosen = attacks
            .iter()
            .position_min_by_key(|found| &found.ratio)
            .ok_or_else(|| Failure::fault("a result has no profile"))?;
        let (profile, found) = (&profiles[chosen], &attacks[chosen]);
        let mut game = self.game_of(profile);
        let chosen_alpha = game.alpha.take_if(|_| !menu.is_empty()).as_ref().map(Real::to_string);
        game.menu = menu.to_vec();

        let kind = if menu.is_empty() { Kind::Lower } else { Kind::Adaptive };
        let in_time = |profile: &Profile<Real>, placements: &[Weighted<Real>]| {
            let is_late = placements.is_empty() || is_too_late_for(distances_in(profile, placements));
            (!is_late).then(|| while_checking(|| self.witness(profile, placements)).ok()).flatten()
        };
        let evidence = |(profile, found): (&Profile<Real>, &Attack<Real>)| match found.for_all {
            Some(ForAll::Biases(_)) => while_checking(|| self.witness(profile, &[])).ok(),
            _ => in_time(profile, &found.placements),
        };
        let witnesses: Option<Vec<Witness>> = profiles.iter().zip(attacks).map(evidence).collect();
        // An adaptive bound has no place for evidence that answers all at once.
        let is_complete =
            |found: &Attack<Real>| found.is_complete && (menu.is_empty() || found.for_all.is_none());
        let is_lottery = matches!(self.against.opponent, Opponent::AnyRandomized);
        let menu_witnesses = witnesses.as_ref().filter(|_| !menu.is_empty()).cloned().unwrap_or_default();
        let checked = match witnesses.filter(|_| attacks.iter().all(is_complete)) {
            Some(witnesses) => {
                let mut certificate =
                    Certificate { witnesses, ..self.claim(kind, found.ratio.to_string(), &game) };
                certificate.claim.candidates = candidates;
                found.for_all.iter().for_each(|evidence| add_to(&mut certificate, profile, evidence));
                checked(certificate)?
            }
            None if !found.is_finished && found.ratio == Ratio::one() => Err("no ratio is below 1".into()),
            None if current().stop().is_some() => Err(NO_TIME.into()),
            None if is_lottery => Err("the weights of its placements depend on eps".into()),
            None if profile.roster.problem.is_election() => {
                Err(format!("it is too large to certify, with more than {MAX_DISTANCES} distances"))
            }
            None if profile.setting.info.ord() => Err(format!(
                "it is too large to certify, with more than {MAX_PARETO_OPTIMAL} Pareto-optimal assignments"
            )),
            None => Err(format!("it is too large to certify, with more than {MAX_ASSIGNMENTS} assignments")),
        };

        let needs_empty_facility = profile.roster.capacities.contains(&0);
        let mut notes = vec![note(&checked)];
        if needs_empty_facility && profile.setting.info.dist && self.objective == Objective::Social {
            notes.push(
                "The witness has an empty facility: the limit of one seat among ever more agents.".into(),
            );
        } else if needs_empty_facility {
            notes.push("The witness has an empty facility; here the ratio need not carry over to positive capacities.".into());
        }
        let shown = if is_lottery { found.placements.len() } else { found.placements.len().min(1) };
        let witness = in_time(profile, &found.placements[..shown]);
        let lottery = found.lottery.as_ref().filter(|_| witness.is_some()).map(|rows| texts(rows));
        let finding = Finding {
            certified: Stamp::certified(&checked, &game, &found.ratio),
            game,
            rule_name: self.against.rule_name.clone(),
            ratio: found.ratio.clone(),
            ratio_float: found.ratio.approx(),
            needs_empty_facility,
            chosen_alpha,
            witness: witness.unwrap_or_else(|| facilities_alone(profile)),
            menu_witnesses,
            lottery,
            notes,
        };
        let Attack { ratio, stats, is_finished, at_most, .. } = found;
        let (ratio, stats, at_most) = (ratio.clone(), stats.clone(), at_most.clone());
        Ok(Certified { ratio, finding, checked, stats, is_finished: *is_finished, at_most })
    }

    /// The same for one profile, where a stop is a failure.
    pub fn certify_in_full(&self, profile: &Profile<Real>) -> Result<Certified> {
        let certified = self.certify(std::slice::from_ref(profile), &[])?;
        match current().stop() {
            Some(stop) if !certified.is_finished => Err(stop.into()),
            _ => Ok(certified),
        }
    }

    /// No certificate shows that a ratio is the supremum, so this has the plain LP adversary, which
    /// uses neither tables nor greatest placements, find it too.
    pub fn confirm(&self, profile: &Profile<Real>, ratio: &Ratio<Real>) -> Result<Stats> {
        let again = Attacker { tuning: Tuning::plain_lp(), ..*self }.attack(profile, Evidence::None)?;
        if again.ratio != *ratio {
            return Err(Failure::fault(format!(
                "the search found {ratio}, but the LP adversary finds {} on its worst profile",
                again.ratio
            )));
        }
        Ok(again.stats)
    }
}

/// The checker's word on the engine's own certificate, in the oldest format that can hold it.
pub fn checked(mut certificate: Certificate) -> Result<Checked> {
    let mut points =
        certificate.witnesses.iter().flat_map(|witness| &witness.placements).flat_map(|p| &p.agents);
    if certificate.claim.against == "any" && points.any(|point| point.assigned.is_none()) {
        certificate = reaching_further(&certificate).unwrap_or(certificate);
    }
    // A tree is all that a time limit leaves of the lower bound, and takes a small share of that time to check.
    let patience = if certificate.branches.is_some() { Duration::MAX } else { CHECK_GRACE };
    let further = reaching_further(&certificate).filter(|_| !certificate.witnesses.is_empty());
    let check = || promptly(|| Verified::check(certificate));
    let Ok(verdict) = current().with_grace(patience, CHECK_GRACE).run(check) else {
        return Ok(Err(NO_TIME.into()));
    };
    if let Some(further) = further.filter(|_| verdict.as_ref().is_err_and(Rejection::is_too_large)) {
        return checked(further);
    }
    judged(verdict)
}

/// Any rejection is a fault, but for one of size.
fn judged(verdict: Result<Verified, Rejection>) -> Result<Checked> {
    match verdict {
        Ok(verified) => Ok(Ok(verified)),
        Err(rejection) if rejection.is_too_large() => {
            Ok(Err(format!("it is too large to certify: {rejection}")))
        }
        Err(rejection) => {
            Err(Failure::fault(format!("the checker rejects the engine's result: {rejection}")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use distortion_input::{Source, read_profile};

    #[test]
    fn a_ratio_that_the_lp_adversary_does_not_find_is_a_fault() {
        let text = r#"{ "metric": "general", "info": ["ord"], "agents": [{ "count": 2, "ranking": "x > y" }],
            "facilities": [{ "name": "x", "capacity": 1 }, { "name": "y", "capacity": 1 }] }"#;
        let profile = read_profile(&Source::from_text("test", text), &[]).unwrap().profile;
        let against = Against::built_in("any").unwrap();
        let attacker =
            Attacker { against: &against, objective: Objective::Social, tuning: Tuning::default() };
        let confirmed = |ratio: &str| attacker.confirm(&profile, &ratio.parse().unwrap());
        assert!(confirmed("3").unwrap().lps > 0);
        assert_eq!(confirmed("299/100").unwrap_err().status, Status::Fault);
    }
}
