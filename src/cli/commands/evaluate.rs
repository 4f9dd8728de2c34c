use crate::cli::flags::{EngineFlags, ProfileFlags, duration};
use crate::cli::output::show;
use crate::cli::watching::Watch;
use distortion_engine::commands::evaluate;
use distortion_engine::files::write_json;
use distortion_engine::{Result, Status};
use std::path::PathBuf;
use std::time::Duration;

/// Compute the costs and the ratio of a hand-made instance, and see whether the adversary does better
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion init instance > instance.toml\n  distortion evaluate instance.toml --alpha 3/2"
)]
pub struct Args {
    /// A TOML or JSON file; - reads standard input
    instance: PathBuf,
    #[command(flatten)]
    keys: ProfileFlags,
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
    let request =
        evaluate::Request { options: args.engine.start()?, instance: args.keys.with_file(&args.instance)? };
    let evaluated = Watch::start(args.time_limit).run(|| evaluate::run(request))?;
    let status = show(&evaluated, args.json)?;
    args.engine.show_stats(&evaluated);
    args.certificate.map_or(Ok(()), |path| write_json(&path, evaluated.certificate()?))?;
    Ok(status)
}
