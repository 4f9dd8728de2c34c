use crate::certify::{Contest, describe, told};
use crate::concrete;
use crate::failure::{Failure, Result, Status};
use crate::flags::{EngineFlags, ProfileFlags};
use crate::opponent::Against;
use crate::output::{json, message, print, with_float, write_json};
use distortion_exact::Real;
use distortion_input::{ProfileFile, Source, read_profile};
use distortion_report::results::{FORMAT, Finding};
use std::path::PathBuf;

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
    let contest = Contest { against: &against, objective, tuning };
    let certified = contest.certify(std::slice::from_ref(&profile), &[]).map_err(in_file)?;
    let concrete = args
        .concrete
        .map(|distance| concrete::concrete(contest, &profile, &certified.ratio, &distance))
        .transpose()?;

    let finding = &certified.finding;
    if args.json {
        print(json(&Output {
            format: FORMAT,
            finding,
            concrete: concrete.as_ref().map(concrete::json).transpose()?,
        })?)?;
    } else {
        let title = describe(&finding.game, &format!("n = {}", finding.game.agents));
        let ratio = with_float(&finding.ratio, finding.ratio_float);
        let concrete = concrete.as_ref().map(concrete::told).unwrap_or_default();
        print(format_args!(
            "{title}\nRatio: {ratio}, the exact supremum on this profile\n\n{}{concrete}",
            told(finding)
        ))?;
    }
    args.engine.show(&certified.stats);
    let Ok(written) = concrete.as_ref().map_or(Ok(&certified), Result::as_ref) else {
        return Ok(Status::ClaimFails);
    };
    if let Some(path) = &args.certificate {
        write_json(path, written.certificate()?)?;
    }
    let missed = expect.filter(|expected| *expected != certified.ratio);
    Ok(Status::of_claim(
        missed
            .inspect(|expected| message(format_args!("expected {expected}, but found {}", certified.ratio)))
            .is_none(),
    ))
}
