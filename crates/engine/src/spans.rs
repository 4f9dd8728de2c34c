//! Witnesses for a curve, whose coordinates are functions of α, each stretched as far as it holds.

use crate::certify::Attacker;
use crate::failure::{Failure, Result, Status};
use crate::search::task;
use distortion_adversary::Evidence;
use distortion_attack::Attackable;
use distortion_check::format::{Certificate, Kind, Span, Witness};
use distortion_check::{MAX_ASSIGNMENTS, span_reach, witness_holds};
use distortion_control::{Stop, advance, begin, current};
use distortion_exact::{Algebraic, Field, Germ, Place, Ratio, Real, at_point, right_of, sweep};
use distortion_input::Config;
use distortion_model::{Family, Profile, Setting};
use distortion_results::game::Game;
use distortion_results::witness::from_model;
use distortion_search::{Curve, Job, Record, Step, curve, plainest_attack};
use std::sync::Arc;

pub struct Derived {
    pub game: Game,
    pub spans: Vec<Span>,
    pub is_exhaustive: bool,
    pub stop: Option<Stop>,
}

fn bad_range() -> Failure {
    Failure::bad_input("--from must be at least 1 and less than --to")
}

pub fn check_range(from: &Algebraic, to: Option<&Algebraic>) -> Result<()> {
    if *from >= Real::one().into() && to.is_none_or(|to| from < to) { Ok(()) } else { Err(bad_range()) }
}

/// `None` is infinity.
pub fn range((from, to): (Ratio<Real>, Ratio<Real>)) -> Result<(Algebraic, Option<Algebraic>)> {
    let (from, to) = (from.finite().ok_or_else(bad_range)?.into(), to.finite().map(Algebraic::from));
    check_range(&from, to.as_ref()).map(|()| (from, to))
}

pub fn check_family(config: &Config) -> Result<()> {
    let unsupported = [
        (!config.info.has_alpha(), "a family without app, where alpha plays no part; use `search`"),
        (config.info.declared.radicand().is_some(), "an inequality with a square root; use a fraction"),
        (!config.menu.is_empty(), "`alpha_menu`; remove it"),
        (config.every_n, "`agents = \"all\"`; give a number, and pass --prove for every n"),
        (config.steps.is_some(), "`steps`, since it must enumerate; remove it"),
        (
            config.against.starts_with("exec:"),
            "a program, which cannot be asked about every alpha at once; use `search` with a list of alphas",
        ),
    ];
    let first = unsupported.iter().find(|(applies, _)| *applies);
    first.map_or(Ok(()), |(_, what)| Err(Failure::bad_input(format!("curve does not support {what}"))))
}

/// Searches the config's family at every α of a range; `None` is infinity.
pub fn derive(
    attacker: Attacker,
    config: &Config,
    agents: u64,
    from: &Algebraic,
    to: Option<&Algebraic>,
) -> Result<Derived> {
    let family = task::family(config, Germ::variable(), agents);
    let job = Job { tuning: attacker.tuning, ..Job::new(family, attacker.against.opponent.clone()) };
    let nothing = |stop| Failure::stopped(stop, "any part of the curve was found");
    let found = curve(&job, from, to)
        .map_err(Failure::from)
        .map_err(|failure| failure.stop().map_or(failure, nothing))?;
    if let Some(step) = found.steps.iter().find(|step| step.at.is_none()) {
        found.stop.map_or(Ok(()), |stop| Err(nothing(stop)))?;
        if let Some(clash) = at_point(&step.alpha, || job.family.setting.clash(None, config.facilities)) {
            let message = format!("at alpha = {} the family is inconsistent: {clash}", step.alpha);
            return Err(Failure { status: Status::Inconsistent, message });
        }
        let advice = "no profile is in the rule's domain; narrow the range";
        return Err(Failure::bad_input(format!("at alpha = {} {advice}", step.alpha)));
    }
    let game = attacker.game(&job.family.setting, config.problem, config.facilities, agents);
    let claim = attacker.claim(Kind::Curve, "1".into(), &game);
    begin("finding the witnesses", "pieces");
    let spans = current().unstopped().run(|| spans(&job, &claim, &found))?;
    Ok(Derived { game, spans, is_exhaustive: found.is_exhaustive, stop: found.stop })
}

/// The curve from 1 up of the worst of a few profiles, which have no layout. `None` if at some α none is consistent.
pub fn of_profiles(
    attacker: Attacker,
    family: &Family<Real>,
    profiles: &[Profile<Real>],
) -> Result<Option<Vec<Span>>> {
    let Family {
        setting: Setting { metric, info, .. },
        problem,
        facilities,
        agents,
        min_capacity,
        objective,
    } = *family;
    let setting = Setting::new(metric, info, Germ::variable());
    let family = Family { setting: setting.clone(), problem, facilities, agents, min_capacity, objective };
    let job = Job::new(family, attacker.against.opponent.clone());
    let record = |Profile { names, roster, .. }: &Profile<Real>| {
        let profile =
            Profile { setting: setting.clone(), names: names.clone(), roster: roster.clone(), layout: None };
        let ratio = Germ::methods()
            .attack(&profile, &job.opponent, objective, job.tuning, Evidence::None)
            .ok()?
            .ratio;
        Some(Arc::new(Record { ratio, profiles: vec![profile], answer: None }))
    };
    let worst = |_: &Algebraic, _| profiles.iter().filter_map(record).max_by(|a, b| a.ratio.cmp(&b.ratio));
    let mut steps: Vec<Step> = Vec::new();
    for (place, worst) in sweep(&Real::one().into(), None, worst) {
        match (place, steps.last_mut()) {
            _ if worst.is_none() => return Ok(None),
            (Place::At(alpha), _) => steps.push(Step { alpha, at: worst, after: None }),
            (Place::Between(..), last) => last.into_iter().for_each(|last| last.after.clone_from(&worst)),
        }
    }
    let game = attacker.game(&setting, problem, facilities, agents);
    spans(
        &job,
        &attacker.claim(Kind::Curve, "1".into(), &game),
        &Curve { steps, is_exhaustive: false, stop: None },
    )
    .map(Some)
}

/// A witness for `record` at the current point.
fn witness(job: &Job<Germ>, record: &Record<Germ>) -> Result<Witness> {
    let (profile, found) = plainest_attack(record, job, Evidence::UpTo(MAX_ASSIGNMENTS))
        .map_err(|error| Failure::fault(format!("a profile of the curve cannot be attacked: {error:?}")))?;
    Ok(from_model(&profile, &found.placements))
}

/// Points and open intervals, from left to right, that cover the curve.
fn spans(job: &Job<Germ>, claim: &Certificate, curve: &Curve) -> Result<Vec<Span>> {
    let mut spans: Vec<Span> = Vec::new();
    // How far right the last interval's witness holds; `None` is for ever.
    let mut reach: Option<Algebraic> = Some(curve.steps[0].alpha.clone());
    for (index, step) in curve.steps.iter().enumerate() {
        let end = curve.steps.get(index + 1).map(|next| &next.alpha);
        advance(1);
        let mut here = Some((step.alpha.clone(), &step.at));
        while let Some((alpha, Some(at))) = here.take() {
            let (name, ratio) = (alpha.to_string(), step.after.as_ref().map(|after| after.ratio.to_string()));
            let goes_on = reach.as_ref().is_none_or(|reach| *reach > alpha)
                && spans.last().map(|span| &span.ratio) == ratio.as_ref()
                && step.after.as_ref().is_some_and(|after| at_point(&alpha, || after.ratio == at.ratio));
            if !goes_on {
                spans.last_mut().into_iter().for_each(|last| last.to = name.clone());
                let point = at_point(&alpha, || witness(job, at))?;
                let ratio_here = at.ratio.to_string();
                at_point(&alpha, || witness_holds(claim, &point, &ratio_here))
                    .map_err(|rejection| rejected(&name, rejection))?;
                spans.push(Span { from: name.clone(), to: name.clone(), ratio: ratio_here, witness: point });
                let (Some(after), Some(ratio)) = (&step.after, ratio) else { break };
                let witness = right_of(&alpha, || witness(job, after)).0?;
                reach = span_reach(claim, &witness, &ratio, &alpha)
                    .map_err(|rejection| rejected(&name, rejection))?;
                spans.push(Span { from: name, to: "inf".into(), ratio, witness });
            }
            here = reach
                .clone()
                .filter(|reach| end.is_none_or(|end| reach < end))
                .map(|reach| (reach, &step.after));
        }
    }
    Ok(spans)
}

fn rejected(alpha: &str, rejection: distortion_check::Rejection) -> Failure {
    match rejection.is_too_large() {
        true => Failure::bad_input(format!(
            "the curve is too large to certify at alpha = {alpha}: {rejection}; lower `agents`"
        )),
        false => Failure::fault(format!("the checker rejects the curve at alpha = {alpha}: {rejection}")),
    }
}
