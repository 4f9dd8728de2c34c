use crate::cli::flags::{EngineFlags, duration};
use crate::cli::output::{print, show};
use crate::cli::watching::Watch;
use crate::{built_in, literature};
use distortion_engine::commands::{self, reproduce};
use distortion_engine::files::create_folder;
use distortion_engine::{Answer, Result, Status};
use std::path::PathBuf;
use std::time::Duration;

/// Rediscover every bound of "Metric Facility Assignment with Partial Information" by search
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion reproduce --out certificates")]
pub struct Args {
    /// Check other papers' results in its place
    #[arg(long, conflicts_with_all = ["details", "full"])]
    literature: bool,
    /// List every claim at every alpha, with its worst instance
    #[arg(long)]
    details: bool,
    /// Also try the slower proofs of upper bounds
    #[arg(long)]
    full: bool,
    /// Write each claim's certificates here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Stop after this long with the claims examined so far, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let options = args.engine.start()?;
    args.out.as_deref().map(create_folder).transpose()?;
    if args.literature {
        let examined =
            Watch::start(args.time_limit).run(|| commands::literature::run(literature::request(options)))?;
        let status = show(&examined, args.json)?;
        args.out.iter().try_for_each(|folder| examined.write_certificates(folder))?;
        args.engine.show_stats(&examined);
        return Ok(status);
    }
    let request = built_in::reproduction(args.full, options);
    let reproduced = Watch::start(args.time_limit).run(|| reproduce::run(request))?;
    let status = match args.details && !args.json {
        true => print(reproduced.details()).map(|()| reproduced.status())?,
        false => show(&reproduced, args.json)?,
    };
    args.out.iter().try_for_each(|folder| reproduced.write_certificates(folder))?;
    args.engine.show_stats(&reproduced);
    Ok(status)
}
