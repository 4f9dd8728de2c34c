//! Turns a witness with `eps` or an empty facility into an ordinary instance.

use crate::certify::{Attacker, Certified, EVIDENCE};
use crate::failure::{Failure, Result};
use crate::wording;
use distortion_adversary::{Evidence, Opponent};
use distortion_check::format::{Certificate, Kind};
use distortion_control::{begin, check};
use distortion_exact::{Eps, Field, Ratio, Real};
use distortion_input::MAX_AGENTS;
use distortion_model::Profile;
use distortion_results::findings::ConcreteInstance;
use distortion_results::verified::Verified;

/// `eps` is tried at each power of ten down to this one.
const MAX_DECIMALS: usize = 40;

/// The error says why there is none.
pub type Concrete = Result<Certified, String>;

pub fn tolerance(text: &str) -> Result<Real, String> {
    let value = text.parse::<Real>().map_err(|error| error.to_string())?;
    if value.is_positive() && value.radicand().is_none() {
        Ok(value)
    } else {
        Err("write a positive fraction, such as 1/1000".into())
    }
}

fn small_values() -> impl Iterator<Item = Real> {
    std::iter::successors(Some(Real::fraction(1, 10)), |eps| Some(eps.over(&Real::int(10))))
        .take(MAX_DECIMALS)
}

fn at(eps: &Real) -> impl Fn(&Eps<Real>) -> Eps<Real> {
    move |number| number.poly().at(eps).into()
}

/// Every count times `scale`, and one more seat at each empty facility for an agent of `group`.
fn filled(profile: &Profile<Real>, scale: u64, group: usize) -> Profile<Real> {
    let mut profile = profile.clone();
    let roster = &mut profile.roster;
    roster.groups.iter_mut().for_each(|group| group.count *= scale);
    for seats in &mut roster.capacities {
        roster.groups[group].count += u64::from(*seats == 0);
        *seats = (*seats * scale).max(1);
    }
    profile
}

/// An instance with positive capacities and plain numbers whose ratio is within `tolerance` of
/// `ratio`, or at least `1/tolerance` for `inf`.
pub fn concrete(
    attacker: Attacker,
    profile: &Profile<Real>,
    ratio: &Ratio<Real>,
    tolerance: &Real,
) -> Result<Concrete> {
    begin("looking for a concrete instance", "");
    let found = to_the_end(attacker, profile, ratio, tolerance);
    check().map_or_else(|stop| Ok(Err(format!("the search for one {stop}"))), |()| found)
}

fn to_the_end(
    attacker: Attacker,
    profile: &Profile<Real>,
    ratio: &Ratio<Real>,
    tolerance: &Real,
) -> Result<Concrete> {
    if matches!(attacker.against.opponent, Opponent::Given(_) | Opponent::Lottery(_) | Opponent::Program(_))
        && profile.roster.capacities.contains(&0)
    {
        return Err(Failure::bad_input(
            "--concrete would add seats, which one given assignment does not fill; give every facility a seat",
        ));
    }
    let goal = ratio
        .finite()
        .map_or_else(|| Real::one().over(tolerance), |ratio| ratio.minus(tolerance))
        .max(Real::one());
    let goal = Ratio::from(goal);
    let reaches = |profile: &Profile<Real>| {
        check()?;
        attacker.attack(profile, Evidence::None).map(|found| found.ratio > goal || found.ratio == *ratio)
    };
    let has_empty = profile.roster.capacities.contains(&0);
    // Larger counts would multiply the spare seats too.
    let has_spare = profile.roster.problem.spare_seats() > 0;
    let scales = std::iter::successors(Some(1), |scale| Some(scale * 2).filter(|_| has_empty && !has_spare));
    let mut obstacle =
        String::from("no multiple of the counts keeps the ratio once every facility has a seat");
    'scales: for scale in scales.take_while(|scale| scale * profile.roster.agents() < MAX_AGENTS) {
        for group in 0..if has_empty { profile.roster.groups.len() } else { 1 } {
            let seated = filled(profile, scale, group);
            match reaches(&seated) {
                Ok(true) => {}
                Ok(false) => continue,
                Err(failure) => {
                    obstacle = format!(
                        "with the counts times {scale}, {}; no smaller multiple keeps the ratio",
                        failure.message
                    );
                    break 'scales;
                }
            }
            let with_eps = |eps: Real| Profile {
                layout: seated.layout.as_ref().map(|layout| layout.map(at(&eps))),
                ..seated.clone()
            };
            let is_good = |plain: &Profile<Real>| {
                plain.layout.as_ref().is_none_or(|l| l.is_metric()) && reaches(plain).unwrap_or(false)
            };
            if let Some(plain) = small_values().map(with_eps).find(is_good) {
                return with_plain_placements(attacker, &plain, ratio, &goal).map(Ok);
            }
        }
    }
    Ok(Err(obstacle))
}

/// Gives `eps` a value in the placements too, small enough for the checker to accept `goal`.
fn with_plain_placements(
    attacker: Attacker,
    profile: &Profile<Real>,
    ratio: &Ratio<Real>,
    goal: &Ratio<Real>,
) -> Result<Certified> {
    let mut certified = attacker.certify(std::slice::from_ref(profile), &[])?;
    let found = attacker.attack(profile, EVIDENCE)?;
    let shown = certified.finding.witness.placements.len();
    for eps in small_values() {
        check()?;
        let plain: Vec<_> = found
            .placements
            .iter()
            .map(|(weight, placement)| (weight.clone(), placement.map(at(&eps))))
            .collect();
        let accepted = |bound: &Ratio<Real>| {
            let claim = attacker.claim(Kind::Lower, bound.to_string(), &certified.finding.game);
            Verified::check(Certificate {
                format: certified.certificate().ok()?.format.clone(),
                answers: certified.certificate().ok()?.answers.clone(),
                witnesses: vec![attacker.witness(profile, &plain)],
                ..claim
            })
            .ok()
        };
        let verified =
            certified.checked.as_ref().ok().and_then(|_| accepted(ratio).or_else(|| accepted(goal)));
        let stands_alone = || {
            plain[0].1.fits(profile)
                && (found.lottery.is_some() || plain[0].1.ratio(attacker.objective) >= *goal)
        };
        if verified.is_some() || certified.checked.is_err() && stands_alone() {
            certified.finding.witness = attacker.witness(profile, &plain[..shown]);
            if let Some(verified) = verified {
                certified.finding.notes = vec![format!("These placements have no eps. {}", verified.note())];
                certified.checked = Ok(verified);
            }
            return Ok(certified);
        }
    }
    Err(Failure::bad_input(format!(
        "--concrete would need eps below 1e-{MAX_DECIMALS}; ask for a larger distance"
    )))
}

/// What `--concrete` adds to plain output.
pub fn told(concrete: &Concrete) -> String {
    match concrete {
        Ok(Certified { finding, .. }) => {
            let ratio = wording::ratio_of(finding);
            format!(
                "\nA concrete instance, with n = {}, whose profile has ratio {ratio}:\n\n{}",
                finding.game.agents,
                wording::told(finding)
            )
        }
        Err(why) => format!("\nNo concrete instance was found: {why}.\n"),
    }
}

/// What `--concrete` adds to JSON output.
pub fn instance(concrete: &Concrete) -> ConcreteInstance {
    match concrete {
        Ok(certified) => ConcreteInstance::Found(certified.finding.clone().into()),
        Err(why) => ConcreteInstance::Failed { failed: why.clone() },
    }
}
