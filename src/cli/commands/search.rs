use crate::cli::flags::{ConfigFlags, EngineFlags, ResultFlags, duration};
use crate::cli::output::show;
use crate::cli::watching::Watch;
use distortion_engine::commands::estimate;
use distortion_engine::commands::search::{self, MAX_SHARDS};
use distortion_engine::{Result, Results, Status};
use distortion_search::Shard;
use std::path::PathBuf;
use std::time::Duration;

/// Find the worst profile of a family
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  distortion search --info ord+app --alpha 3 --facilities 3 --agents 4\n  \
    distortion search --metric general --info ord --problem winner --facilities 4 --agents all --against copeland\n  \
    distortion search family.toml --out night --time-limit 8h"
)]
pub struct Args {
    /// TOML or JSON files; - reads standard input; with none, the flags are the config
    configs: Vec<PathBuf>,
    /// Print each family's size and an estimate of the time, and search nothing
    #[arg(long)]
    dry_run: bool,
    /// Stop after this long with the best so far, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Keep results, certificates and a checkpoint here; the same command resumes
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How often to write the checkpoint
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "5s")]
    checkpoint_every: Duration,
    /// Do only the K-th of N equal parts, from 1; `merge` joins them
    #[arg(long, value_name = "K/N", value_parser = shard, requires = "out")]
    shard: Option<Shard>,
    /// With --agents all, write the certificate of the upper bound
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    results: ResultFlags,
    #[command(flatten)]
    config: ConfigFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

fn shard(text: &str) -> Result<Shard, String> {
    let shard =
        text.split_once('/').and_then(|(k, n)| search::shard(k.trim().parse().ok()?, n.trim().parse().ok()?));
    shard.ok_or(format!("write K/N with 1 <= K <= N <= {MAX_SHARDS}, such as 2/8"))
}

pub fn run(args: Args) -> Result<Status> {
    let (options, shard) = (args.engine.start()?, args.shard.unwrap_or(Shard::WHOLE));
    let paths =
        args.configs.iter().map(|path| Some(path.as_path())).chain(args.configs.is_empty().then_some(None));
    let configs = paths.map(|path| args.config.with_file(path)).collect::<Result<_>>()?;
    let watch = Watch::start(args.time_limit);
    if args.dry_run {
        return show(
            &watch.run(|| estimate::run(estimate::Request { configs, shard, options }))?,
            args.results.json,
        );
    }
    let (folder, checkpoint_every, concrete) =
        (args.out, args.checkpoint_every, args.results.concrete.clone());
    let request = search::Request { configs, folder, checkpoint_every, shard, concrete, options };
    let results = watch.run(|| search::run(request))?;
    args.engine.show_stats(&results);
    let status = deliver(&results, &args.results)?;
    args.proof.iter().try_for_each(|path| results.write_proofs(path))?;
    Ok(status)
}

/// The results are printed first, so that a full disk does not lose them.
pub fn deliver(results: &Results, flags: &ResultFlags) -> Result<Status> {
    let status = show(results, flags.json)?;
    results.save()?;
    flags.certificate.iter().try_for_each(|path| results.write_certificates(path))?;
    Ok(status)
}
