use crate::certify::{Attacker, Certified, describe, told};
use crate::concrete;
use crate::failure::{Failure, Result, Status};
use crate::flags::{EngineFlags, ProfileFlags, duration};
use crate::opponent::Against;
use crate::output::{json, message, print, with_float, write_json};
use crate::searching::stopped;
use crate::watching::watched;
use distortion_adversary::{Opponent, Refusal};
use distortion_exact::{Ratio, Real};
use distortion_input::{ProfileFile, Source, read_profile};
use distortion_model::Profile;
use distortion_render::results::{FORMAT, Finding};
use distortion_search::Stop;
use std::path::PathBuf;
use std::time::Duration;

/// Find one profile's ratio, and the placement behind it
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion init profile > profile.toml\n  distortion attack profile.toml --against virtual-min-match"
)]
pub struct Args {
    /// A TOML or JSON file; - reads standard input
    profile: PathBuf,
    #[command(flatten)]
    keys: ProfileFlags,
    /// Write a certificate of the lower bound; with --concrete, that of the concrete instance
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Also find an instance with positive capacities and no eps, within this distance of the ratio
    #[arg(long, value_name = "DISTANCE", value_parser = concrete::tolerance)]
    concrete: Option<Real>,
    /// Stop after this long with a lower bound, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

#[derive(serde::Serialize)]
struct Output<'a> {
    format: &'a str,
    #[serde(flatten)]
    finding: &'a Finding,
    /// Whether the ratio is the supremum, and not only a lower bound.
    exact: bool,
    stopped: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_most: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    concrete: Option<serde_json::Value>,
}

pub fn run(args: Args) -> Result<Status> {
    let source = Source::read(&args.profile)?;
    let file = read_profile(&source, &args.keys.overrides())?;
    if let (Some(name), Some(_)) = (&file.against, &file.assigned) {
        message(format_args!("note: attacking {name}, and not the assignment in {}", source.name()));
    }
    let in_file = |failure: Failure| failure.within(source.name());
    let tuning = args.engine.start()?;
    let against = Against::of_file(&file)?.asked_about(&file).map_err(in_file)?;
    let ProfileFile { profile, objective, expect, .. } = file;
    let attacker = Attacker { against: &against, objective, tuning };
    let (certified, stop) = attacked(attacker, &profile, args.time_limit).map_err(in_file)?;
    let wants_concrete = args.concrete.is_some();
    let distance = args.concrete.filter(|_| certified.is_finished);
    let concrete = distance
        .map(|distance| concrete::concrete(attacker, &profile, &certified.ratio, &distance))
        .transpose()?;

    let finding = &certified.finding;
    if args.json {
        print(json(&Output {
            format: FORMAT,
            finding,
            exact: certified.is_finished,
            stopped: stopped(stop),
            at_most: certified.at_most.as_ref().map(Ratio::to_string),
            concrete: concrete.as_ref().map(concrete::json).transpose()?,
        })?)?;
    } else {
        let title = describe(&finding.game, &format!("n = {}", finding.game.agents));
        let ratio = with_float(&finding.ratio, finding.ratio_float);
        let ratio = match certified.is_finished {
            true => format!("{ratio}, the exact supremum on this profile"),
            false => format!("at least {ratio}, which is only a lower bound, since the attack was stopped"),
        };
        let concrete = concrete.as_ref().map(concrete::told).unwrap_or_default();
        print(format_args!("{title}\nRatio: {ratio}\n\n{}{concrete}", told(finding)))?;
    }
    args.engine.show(&certified.stats);
    let Ok(written) = concrete.as_ref().map_or(Ok(&certified), Result::as_ref) else {
        return Ok(Status::ClaimFails);
    };
    match (&args.certificate, written.certificate()) {
        (Some(_), Err(missing)) if !certified.is_finished => {
            message(format_args!("note: {}", missing.message))
        }
        (Some(path), certificate) => write_json(path, certificate?)?,
        (None, _) => {}
    }
    let missed = expect.filter(|expected| *expected != certified.ratio || !certified.is_finished);
    let only = if certified.is_finished { "" } else { "only the lower bound " };
    missed.iter().for_each(|expected| {
        message(format_args!("expected {expected}, but found {only}{}", certified.ratio))
    });
    let lacks_concrete = wants_concrete && !certified.is_finished;
    if lacks_concrete {
        message("no concrete instance was looked for, since the ratio is not known; allow more time");
    }
    Ok(if stop == Stop::Interrupted {
        Status::Interrupted
    } else {
        Status::of_claim(missed.is_none() && !lacks_concrete)
    })
}

fn attacked(
    attacker: Attacker,
    profile: &Profile<Real>,
    time_limit: Option<Duration>,
) -> Result<(Certified, Stop)> {
    let (certified, stop) = watched(time_limit, || attacker.certify(std::slice::from_ref(profile), &[]));
    let mut certified =
        certified.map_err(|failure| match failure.message == Refusal::Abandoned.to_string() {
            true => Failure::bad_input("the time limit came before any placement was found; allow more time"),
            false => failure,
        })?;
    if certified.is_finished {
        return Ok((certified, Stop::Finished));
    }
    let stop = stop.unwrap_or(Stop::TimeLimit);
    let notes = what_is_known(&attacker.against.opponent, &certified, stop);
    certified.finding.notes.splice(0..0, notes);
    Ok((certified, stop))
}

fn what_is_known(opponent: &Opponent, certified: &Certified, stop: Stop) -> Vec<String> {
    let why = if stop == Stop::Interrupted { "was interrupted" } else { "stopped at its time limit" };
    let mut notes = vec![format!("The attack {why}, so the ratio may be higher.")];
    match opponent {
        Opponent::Any => {
            notes.push(match certified.ratio == Ratio::one() {
                true => "A lower bound above 1 needs an answer to every assignment, and those were not all found.".into(),
                false => "The placements found so far force this much on every assignment.".into(),
            });
            notes.push(match &certified.at_most {
                Some(ratio) => format!(
                    "The best assignment so far has ratio {ratio}, so the answer is no higher. That rests on the engine alone."
                ),
                None => "No assignment was rated in full, so no upper bound is known.".into(),
            });
        }
        Opponent::AnyRandomized => {
            notes.push("The lottery shown is the best against the placements found so far, and may not be the best of all.".into())
        }
        _ => {}
    }
    notes
}
