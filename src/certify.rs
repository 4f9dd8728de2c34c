//! Attacks a profile and has the checker confirm the result before anything is printed.

use crate::failure::{Failure, Result, Status};
use crate::opponent::Against;
use distortion_adversary::{Attack, AttackError, Evidence, Opponent, Stats, Tuning, attack};
use distortion_check::format::{Certificate, Claim, FORMAT, Kind, Witness};
use distortion_check::{MAX_ASSIGNMENTS, Reason, Rejection};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Objective, Profile, Setting};
use distortion_report::results::{Finding, Game};
use distortion_report::verified::{Checked, Stamp, Verified, note};
use distortion_report::witness::from_model;
use itertools::Itertools;

/// Who is attacked, and how.
#[derive(Clone, Copy)]
pub struct Contest<'a> {
    pub against: &'a Against,
    pub objective: Objective,
    pub tuning: Tuning,
}

pub struct Certified {
    pub ratio: Ratio<Real>,
    pub finding: Finding,
    pub checked: Checked,
    pub stats: Stats,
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

impl Contest<'_> {
    pub fn game<F: Field>(&self, setting: &Setting<F>, facilities: usize, agents: u64) -> Game {
        Game {
            metric: setting.metric.to_string(),
            info: setting.info.names().into_iter().map(String::from).collect(),
            alpha: setting.approval_factor().map(F::to_string),
            menu: Vec::new(),
            facilities,
            agents,
            against: self.against.name.clone(),
            objective: self.objective.to_string(),
        }
    }

    /// A certificate of `bound` that has no evidence yet.
    pub fn claim(&self, kind: Kind, bound: String, game: &Game) -> Certificate {
        let Game { metric, info, alpha, menu, facilities, objective, .. } = game.clone();
        let claim = Claim {
            kind,
            bound,
            metric,
            info,
            alpha,
            menu,
            facilities,
            objective,
            against: self.against.certified_as().into(),
        };
        Certificate {
            format: FORMAT.into(),
            claim,
            rule: self.against.table.clone(),
            witnesses: Vec::new(),
            spans: Vec::new(),
            proof: None,
        }
    }

    pub fn attack(&self, profile: &Profile<Real>, evidence: Evidence) -> Result<Attack<Real>> {
        attack(profile, &self.against.opponent, self.objective, self.tuning, evidence).map_err(|error| {
            match error {
                AttackError::Refused(refusal) => refusal.into(),
                AttackError::Inconsistent(groups) => {
                    let reports = groups
                        .iter()
                        .map(|&g| format!("\n  {}", profile.roster.groups[g].report.describe(&profile.names)))
                        .join("");
                    let clash = if groups.len() == 1 {
                        "this report"
                    } else {
                        "these reports together, though it fits any fewer"
                    };
                    let message = format!(
                        "the profile is inconsistent: no {} metric fits {clash}:{reports}",
                        profile.setting.metric
                    );
                    Failure { status: Status::Inconsistent, message }
                }
            }
        })
    }

    /// One profile, or one for each α of a menu, of which the algorithm picks the best.
    pub fn certify(&self, profiles: &[Profile<Real>], menu: &[Real]) -> Result<Certified> {
        let attacks: Vec<Attack<Real>> =
            profiles.iter().map(|p| self.attack(p, Evidence::UpTo(MAX_ASSIGNMENTS))).try_collect()?;
        let chosen = attacks
            .iter()
            .position_min_by_key(|found| &found.ratio)
            .ok_or_else(|| Failure::fault("a result has no profile"))?;
        let (profile, found) = (&profiles[chosen], &attacks[chosen]);
        let mut game = self.game(&profile.setting, profile.names.len(), profile.roster.agents());
        let chosen_alpha = game.alpha.take_if(|_| !menu.is_empty());
        game.menu = menu.iter().map(Real::to_string).collect();

        let kind = if menu.is_empty() { Kind::Lower } else { Kind::Adaptive };
        let witnesses: Vec<Witness> =
            profiles.iter().zip(&attacks).map(|(p, found)| from_model(p, &found.placements)).collect();
        let is_lottery = matches!(self.against.opponent, Opponent::AnyRandomized);
        let menu_witnesses = if menu.is_empty() { Vec::new() } else { witnesses.clone() };
        let checked = match attacks.iter().all(|found| found.is_complete) {
            true => checked(Certificate { witnesses, ..self.claim(kind, found.ratio.to_string(), &game) })?,
            false if is_lottery => Err("the weights of its placements depend on eps".into()),
            false => Err(format!("it is too large to certify, with more than {MAX_ASSIGNMENTS} assignments")),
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
        let finding = Finding {
            certified: Stamp::certified(&checked, &game, &found.ratio.to_string()),
            game,
            ratio: found.ratio.to_string(),
            ratio_float: found.ratio.approx(),
            needs_empty_facility,
            chosen_alpha,
            witness: from_model(profile, if is_lottery { &found.placements } else { &found.placements[..1] }),
            menu_witnesses,
            lottery: found
                .lottery
                .as_ref()
                .map(|rows| rows.iter().map(|row| row.iter().map(Real::to_string).collect()).collect()),
            notes,
        };
        Ok(Certified { ratio: found.ratio.clone(), finding, checked, stats: found.stats.clone() })
    }
}

/// The checker's word on the engine's own certificate.
pub fn checked(mut certificate: Certificate) -> Result<Checked> {
    match Verified::check(certificate.clone()) {
        // A rule that the checker has no definition of is certified by its assignment alone.
        Err(rejection)
            if rejection.reason == Reason::Field
                && distortion_rules::named(&certificate.claim.against).is_some() =>
        {
            certificate.claim.against = "given".into();
            checked(certificate)
        }
        verdict => judged(verdict),
    }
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

/// Such as `line, ord+app, alpha = 3, f = 3, n <= 4, against any`.
pub fn describe(game: &Game, agents: &str) -> String {
    let info = if game.info.is_empty() { "no information".into() } else { game.info.join("+") };
    let alpha = game.alpha.as_ref().map(|alpha| format!("alpha = {alpha}"));
    let menu = (!game.menu.is_empty()).then(|| format!("alpha chosen from {{{}}}", game.menu.join(", ")));
    let objective = (game.objective != "social").then(|| format!("objective {}", game.objective));
    let against = if game.against == "given" { "the given assignment" } else { &game.against };
    let size = Some(format!("f = {}, {agents}", game.facilities));
    [Some(game.metric.clone()), Some(info), alpha, menu, size, objective, Some(format!("against {against}"))]
        .iter()
        .flatten()
        .join(", ")
}

/// The story of a finding, followed by its notes.
pub fn told(finding: &Finding) -> String {
    format!("{}\n{}\n", distortion_report::text::story(finding), finding.notes.join("\n"))
}
