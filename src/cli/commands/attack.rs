use crate::cli::flags::{BallotFlags, EngineFlags, ProfileFlags, duration};
use crate::cli::output::show;
use crate::cli::watching::Watch;
use distortion_engine::commands::attack;
use distortion_engine::{Result, Status, tolerance};
use distortion_exact::Real;
use std::path::PathBuf;
use std::time::Duration;

/// Find one profile's ratio, and the placement behind it
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  distortion init profile > profile.toml\n  distortion attack profile.toml --against virtual-min-match\n  \
    distortion attack election.toi --against any-randomized"
)]
pub struct Args {
    /// A TOML, JSON, PrefLib, BLT or CSV file; - reads standard input
    profile: PathBuf,
    #[command(flatten)]
    keys: ProfileFlags,
    /// Write a certificate of the lower bound; with --concrete, that of the concrete instance
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Also find an instance with positive capacities and no eps, within this distance of the ratio
    #[arg(long, value_name = "DISTANCE", value_parser = tolerance)]
    concrete: Option<Real>,
    /// Stop after this long with a lower bound, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
    #[command(flatten)]
    ballots: BallotFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let (mut profile, options) = (args.keys.with_file(&args.profile)?, args.engine.start()?);
    profile.overrides.extend(args.ballots.overrides());
    let watch = Watch::start(args.time_limit);
    let attacked =
        watch.run(|| attack::run(attack::Request { profile, concrete: args.concrete, options }))?;
    let status = show(attacked.answer(), args.json)?;
    args.engine.show_stats(attacked.answer());
    args.certificate.map_or(Ok(()), |path| watch.run(|| attacked.write_certificate(&path)))?;
    Ok(status)
}
