//! One profile's ratio, and the placement behind it.

use crate::candidates::{Rated, rate};
use crate::certify::{Attacker, Certified};
use crate::concrete::{self, Concrete};
use crate::wording::{heading, missed, ratio_of, told};
use crate::{Answer, Failure, Result, Status, files, members};
use distortion_adversary::{Opponent, Stats};
use distortion_check::format::Certificate;
use distortion_control::{Stop, current, warn};
use distortion_exact::{Ratio, Real};
use distortion_input::ProfileFile;
use distortion_model::Profile;
use distortion_results::findings::{Candidate, Finding};
use distortion_results::printed;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::Path;

pub struct OfProfile {
    certified: Certified,
    /// After a stop the ratio is only a lower bound.
    pub stop: Option<Stop>,
    /// In an election.
    rated: Option<Rated>,
    concrete: Option<Concrete>,
    /// For shares of the voters.
    ratio_in_n: Option<String>,
    objections: Vec<String>,
}

/// `name` is the file's.
pub(super) fn attack(
    attacker: Attacker,
    file: &ProfileFile,
    name: &str,
    concrete: Option<Real>,
) -> Result<OfProfile> {
    let attacked = current().on_one_profile().run(|| with_candidates(attacker, &file.profile));
    let nothing = |stop| Failure::stopped(stop, "any placement was found");
    let (rated, mut certified) =
        attacked.map_err(|failure| failure.stop().map_or(failure, nothing).within(name))?;
    let stop = current().stop().filter(|_| !certified.is_finished);

    certified.finding.notes.extend(members::note(file));
    let ratio_in_n = file.in_n.map(|_| certified.ratio.to_string());
    let (mut objections, ratio) = (Vec::new(), &certified.ratio);
    if let Some(stop) = stop {
        objections.extend(
            file.expect
                .as_ref()
                .map(|expected| format!("expected {expected}, but found only the lower bound {ratio}")),
        );
        let unknown = "no concrete instance was looked for, since the ratio is not known; allow more time";
        objections.extend(concrete.map(|_| unknown.into()));
        let notes = what_is_known(&attacker.against.opponent, &certified, stop);
        certified.finding.notes.splice(0..0, notes);
        return Ok(OfProfile { certified, stop: Some(stop), rated, concrete: None, ratio_in_n, objections });
    }
    objections.extend(missed(file.expect.as_ref(), ratio));
    let concrete = concrete.map(|distance| concrete::concrete(attacker, &file.profile, ratio, &distance));
    Ok(OfProfile { concrete: concrete.transpose()?, certified, stop, rated, ratio_in_n, objections })
}

/// In an election the opponent comes first, and the candidates get the time that is left.
fn with_candidates(attacker: Attacker, profile: &Profile<Real>) -> Result<(Option<Rated>, Certified)> {
    let is_election = profile.roster.problem.is_election();
    if is_election && matches!(attacker.against.opponent, Opponent::Any) {
        return rate(attacker, profile).map(|(rated, certified)| (Some(rated), certified));
    }
    let certified = attacker.certify(std::slice::from_ref(profile), &[])?;
    match is_election.then(|| rate(attacker, profile)).transpose() {
        Err(failure) if failure.stop().is_some() => Ok((None, certified)),
        rated => Ok((rated?.map(|(rated, _)| rated), certified)),
    }
}

impl OfProfile {
    fn printed(&self) -> printed::Attack<'_, u64> {
        printed::Attack {
            format: printed::FORMAT,
            finding: self.finding(),
            ratio_in_n: self.ratio_in_n.as_deref(),
            exact: self.stop.is_none(),
            stopped: self.stop.into(),
            candidates: self.candidates(),
            at_most: self.certified.at_most.clone().map(Into::into),
            concrete: self.concrete.as_ref().map(concrete::instance),
        }
    }

    pub fn finding(&self) -> &Finding {
        &self.certified.finding
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        self.certified.certificate().ok()
    }

    /// Of an election, in the profile's order.
    pub fn candidates(&self) -> &[Candidate] {
        self.rated.as_ref().map_or(&[], |rated| &rated.candidates)
    }

    /// That of the concrete instance, if one was asked for.
    pub fn write_certificate(&self, path: &Path) -> Result<()> {
        let Ok(certified) = self.concrete.as_ref().map_or(Ok(&self.certified), Result::as_ref) else {
            return Ok(());
        };
        match certified.certificate() {
            Err(missing) if self.stop.is_some() => warn(format!("note: {}", missing.message)),
            certificate => files::write_json(path, certificate?)?,
        }
        Ok(())
    }
}

impl Answer for OfProfile {
    fn text(&self) -> String {
        let (finding, ratio) = (self.finding(), ratio_of(self.finding()));
        let ratio = match self.stop {
            None => format!("{ratio}, the exact supremum on this profile"),
            Some(_) => format!("at least {ratio}, which is only a lower bound, since the attack was stopped"),
        };
        let concrete = self.concrete.as_ref().map(concrete::told).unwrap_or_default();
        let candidates = self.rated.as_ref().map(|rated| rated.table() + "\n").unwrap_or_default();
        format!("{}\nRatio: {ratio}\n\n{candidates}{}{concrete}", heading(finding, "="), told(finding))
    }

    fn json(&self) -> Value {
        json!(self.printed())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, &self.printed())?;
        writeln!(out)
    }

    fn status(&self) -> Status {
        Status::of_claim(self.objections.is_empty() && self.concrete.iter().all(Result::is_ok))
    }

    fn objections(&self) -> Vec<String> {
        self.objections.clone()
    }

    fn stats(&self) -> Option<&Stats> {
        Some(&self.certified.stats)
    }
}

fn what_is_known(opponent: &Opponent, certified: &Certified, stop: Stop) -> Vec<String> {
    let mut notes = vec![format!("The attack {stop}, so the ratio may be higher.")];
    match opponent {
        Opponent::Any if certified.finding.game.problem.is_election() => notes.push(
            "It is not known which candidate is the best. The ratio shown is the lowest of their bounds.".into(),
        ),
        Opponent::Any => {
            notes.push(match (certified.ratio == Ratio::one(), certified.checked.is_ok()) {
                (true, _) => "A lower bound above 1 needs an answer to every assignment, and those were not all found.",
                (false, true) => "What was found so far forces this much on every assignment.",
                (false, false) => "This much can be forced on every assignment, and not only on the one shown.",
            }.into());
            let upper = |ratio| format!("The best assignment so far has ratio {ratio}, so the answer is no higher.");
            notes.push(match &certified.at_most {
                Some(ratio) => upper(ratio) + " That rests on the engine alone.",
                None => "No assignment was rated in full, so no upper bound is known.".into(),
            });
        }
        Opponent::AnyRandomized if certified.finding.lottery.is_some() => {
            notes.push("The lottery shown is the best against the placements found so far, and may not be the best of all.".into())
        }
        _ => {}
    }
    notes
}
