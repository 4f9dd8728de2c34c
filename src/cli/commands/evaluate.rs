use crate::cli::flags::{EngineFlags, ProfileFlags, duration};
use crate::cli::output::show;
use crate::cli::watching::Watch;
use distortion_engine::commands::evaluate::{self, range};
use distortion_engine::files::write_json;
use distortion_engine::{Result, Status};
use distortion_exact::{Ratio, Real};
use std::path::PathBuf;
use std::time::Duration;

/// Compute the costs and the ratio of a hand-made instance, and see whether the adversary does better
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion init instance > instance.toml\n  distortion evaluate instance.toml --alpha 3/2\n  \
    distortion evaluate instance.toml --from 3/2 --to 4"
)]
pub struct Args {
    /// A TOML or JSON file; - reads standard input
    instance: PathBuf,
    #[command(flatten)]
    keys: ProfileFlags,
    /// Evaluate at every alpha from this one, and check `expect` as a formula [default: 1]
    #[arg(long, value_name = "ALPHA")]
    from: Option<Ratio<Real>>,
    /// The same up to this alpha, or inf [default: inf]
    #[arg(long, value_name = "ALPHA")]
    to: Option<Ratio<Real>>,
    /// Write a certificate of the instance's ratio
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Stop asking whether the adversary does better after this long, such as 90s or 30m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let (options, instance) = (args.engine.start()?, args.keys.with_file(&args.instance)?);
    let watch = Watch::start(args.time_limit);
    if args.from.is_some() || args.to.is_some() {
        let (from, to) = (args.from.unwrap_or_else(Ratio::one), args.to.unwrap_or_else(Ratio::infinite));
        let evaluated = watch.run(|| range::run(range::Request { instance, from, to, options }))?;
        let status = show(&evaluated, args.json)?;
        args.certificate.map_or(Ok(()), |path| write_json(&path, evaluated.certificate()?))?;
        return Ok(status);
    }
    let evaluated = watch.run(|| evaluate::run(evaluate::Request { instance, options }))?;
    let status = show(&evaluated, args.json)?;
    args.engine.show_stats(&evaluated);
    args.certificate.map_or(Ok(()), |path| write_json(&path, evaluated.certificate()?))?;
    Ok(status)
}
