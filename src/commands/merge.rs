use super::search::Delivery;
use crate::batch::{Checkpoint, Folder};
use crate::failure::{Failure, Result, Status};
use crate::flags::EngineFlags;
use crate::task::Task;
use distortion_exact::Ratio;
use distortion_search::{Progress, Shard, Stop};
use itertools::Itertools;
use std::path::PathBuf;

/// Join the shards of a search into its result
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion search family.toml --shard 1/2 --out shard-1\n  \
    distortion search family.toml --shard 2/2 --out shard-2\n  distortion merge shard-1 shard-2 --out whole")]
pub struct Args {
    /// The --out folder of every shard
    #[arg(required = true)]
    shards: Vec<PathBuf>,
    /// Keep the results, certificates and checkpoint of the whole search here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let tuning = args.engine.start()?;
    let names: Vec<String> = args.shards.iter().map(|path| path.display().to_string()).collect();
    let shards: Vec<Checkpoint> = args.shards.iter().map(|path| Folder::checkpoint_in(path)).try_collect()?;
    check_complete(&names, &shards)?;
    let tasks: Vec<Task> =
        shards[0].searches.iter().map(|entry| entry.task(&names[0], tuning)).try_collect()?;
    args.delivery.check(&tasks)?;
    let (mut whole, mut results) = (Checkpoint::new(&tasks, Shard::WHOLE), Vec::new());
    let kept = shards.iter().zip(&args.shards).map(|(shard, folder)| shard.progress(&tasks, folder));
    let mut kept: Vec<Vec<Progress>> = kept.try_collect()?;
    for (index, task) in tasks.iter().enumerate() {
        let parts = kept.iter_mut().map(|shard| std::mem::take(&mut shard[index])).collect_vec();
        // A shard that finds `inf` stops there, and any other walks through the same units.
        let complete = parts.iter().filter(|part| !part.ratio().is_some_and(Ratio::is_infinite));
        if !complete.map(|part| (part.units, part.digest)).all_equal() {
            return Err(Failure::bad_input(
                "the shards split the family in different ways; run them all with one version and the same flags",
            ));
        }
        let mut joined = Progress { units: parts[0].units, digest: parts[0].digest, ..Progress::default() };
        parts.into_iter().for_each(|part| joined.join(part));
        whole.searches[index].update(&joined, true);
        results.push((
            task,
            task.finish(&joined, Stop::Finished, Shard::WHOLE, &|| None)?
                .ok_or_else(|| task.found_nothing())?,
        ));
    }
    let folder = args
        .out
        .map(|path| Folder::open(&path, Checkpoint::new(&tasks, Shard::WHOLE)))
        .transpose()?
        .map(|(folder, _)| folder);
    folder.as_ref().map(|folder| folder.save(&whole)).transpose()?;
    args.delivery.deliver(&results, folder.as_ref(), true)
}

/// Refuses mismatched, unfinished, doubled and missing shards.
fn check_complete(names: &[String], shards: &[Checkpoint]) -> Result<()> {
    let count = shards[0].shard.1;
    for (index, (name, shard)) in names.iter().zip(shards).enumerate() {
        let twin = shards[..index].iter().position(|other| other.shard == shard.shard);
        let fault = if let Some(difference) = shard.difference(&shards[0], false) {
            format!("it is of another search than {} ({difference}); merge only the shards of one", names[0])
        } else if let Some(twin) = twin {
            format!("it is shard {}/{count}, and so is {}; name each shard once", shard.shard.0, names[twin])
        } else if !(1..=count).contains(&shard.shard.0) || shard.searches.iter().any(|entry| !entry.finished)
        {
            "it has not finished; run its command again, which resumes".into()
        } else {
            continue;
        };
        return Err(Failure::bad_input(fault).within(name));
    }
    let missing = (1..=count).filter(|k| shards.iter().all(|shard| shard.shard.0 != *k)).take(20).join(", ");
    if missing.is_empty() {
        Ok(())
    } else {
        Err(Failure::bad_input(format!(
            "of {count} shards, these are missing: {missing}; run and name them too"
        )))
    }
}
