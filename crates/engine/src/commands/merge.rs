//! Joins the shards of a search into its result.

use crate::batch::{Checkpoint, Folder};
use crate::search::answer::{Results, check_concrete};
use crate::search::task::Task;
use crate::{Failure, Options, Result};
use distortion_exact::{Ratio, Real};
use distortion_search::{Position, Shard};
use itertools::Itertools;
use std::path::PathBuf;

pub struct Request {
    /// The folder of every shard.
    pub shards: Vec<PathBuf>,
    /// Where the checkpoint of the whole search is kept.
    pub folder: Option<PathBuf>,
    /// As in [`attack`](super::attack::Request).
    pub concrete: Option<Real>,
    pub options: Options,
}

/// [`Results::save`] then fills the folder.
pub fn run(request: Request) -> Result<Results> {
    let tuning = request.options.tuning;
    let names: Vec<String> = request.shards.iter().map(|path| path.display().to_string()).collect();
    let shards: Vec<Checkpoint> =
        request.shards.iter().map(|path| Folder::checkpoint_in(path)).try_collect()?;
    check_complete(&names, &shards)?;
    let tasks: Vec<Task> =
        shards[0].searches.iter().map(|entry| entry.task(&names[0], tuning)).try_collect()?;
    check_concrete(request.concrete.as_ref(), &tasks)?;
    let (mut whole, mut results) = (Checkpoint::new(&tasks, Shard::WHOLE), Results::default());
    let kept = shards.iter().zip(&request.shards).map(|(shard, folder)| shard.positions(&tasks, folder));
    let mut kept: Vec<Vec<Position>> = kept.try_collect()?;
    for (index, task) in tasks.iter().enumerate() {
        let parts = kept.iter_mut().map(|shard| std::mem::take(&mut shard[index])).collect_vec();
        // A shard that finds `inf` stops there, and any other goes through the same units.
        let complete = parts.iter().filter(|part| !part.ratio().is_some_and(Ratio::is_infinite));
        if !complete.map(|part| (part.units, part.digest)).all_equal() {
            return Err(Failure::bad_input(
                "the shards split the family in different ways; run them all with one version and the same flags",
            ));
        }
        let mut joined = Position { units: parts[0].units, digest: parts[0].digest, ..Position::default() };
        parts.into_iter().for_each(|part| joined.join(part));
        whole.searches[index].update(&joined, true);
        let searched = task.finish(&joined, None, Shard::WHOLE)?.ok_or_else(|| task.found_nothing())?;
        results.add(task, searched, request.concrete.as_ref(), true)?;
    }
    if let Some(path) = &request.folder {
        let (folder, _) = Folder::open(path, Checkpoint::new(&tasks, Shard::WHOLE))?;
        results.folder.insert(folder).save(&whole)?;
    }
    Ok(results)
}

/// Refuses mismatched, unfinished, doubled and missing shards.
fn check_complete(names: &[String], shards: &[Checkpoint]) -> Result<()> {
    let count = shards
        .first()
        .ok_or_else(|| Failure::bad_input("there is no shard; name the folder of each"))?
        .shard
        .1;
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
