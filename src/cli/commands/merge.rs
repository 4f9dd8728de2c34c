use super::search::deliver;
use crate::cli::flags::{EngineFlags, ResultFlags, duration};
use crate::cli::watching::Watch;
use distortion_engine::commands::merge;
use distortion_engine::{Result, Status};
use std::path::PathBuf;
use std::time::Duration;

/// Join the shards of a search into its result
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion search family.toml --shard 1/2 --out shard-1\n  \
    distortion search family.toml --shard 2/2 --out shard-2\n  distortion merge shard-1 shard-2 --out whole")]
pub struct Args {
    /// The --out folder of every shard, or a folder that holds them
    #[arg(required = true)]
    shards: Vec<PathBuf>,
    /// Keep the results, certificates and checkpoint of the whole search here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Stop after this long, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    results: ResultFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let (concrete, options) = (args.results.concrete.clone(), args.engine.start()?);
    let request = merge::Request { shards: args.shards, folder: args.out, concrete, options };
    deliver(&Watch::start(args.time_limit).run(|| merge::run(request))?, &args.results)
}
