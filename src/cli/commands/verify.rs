use crate::cli::flags::duration;
use crate::cli::output::show;
use crate::cli::watching::Watch;
use distortion_engine::commands::verify::{self, File};
use distortion_engine::{Result, Status};
use std::path::PathBuf;
use std::time::Duration;

/// Check certificates, trusting neither the search, an LP solver nor floating point
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion reproduce --out certificates\n  distortion verify certificates/*.json"
)]
pub struct Args {
    /// Certificate files; - reads standard input
    #[arg(required = true)]
    certificates: Vec<PathBuf>,
    /// Leave unchecked what is not done after this long, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Status> {
    let file = |path: PathBuf| match path.as_os_str() == "-" {
        true => Ok(File::Read("-".into(), verify::bytes(std::io::stdin())?)),
        false => Ok(File::Path(path)),
    };
    let files: Vec<File> = args.certificates.into_iter().map(file).collect::<Result<_>>()?;
    show(&Watch::start(args.time_limit).run(|| verify::run(&files)), args.json)
}
