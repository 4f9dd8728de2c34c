//! Joins the shards of a search into its result.

use crate::batch::{Checkpoint, Folder, joined};
use crate::search::answer::{Results, check_concrete};
use crate::{Options, Result};
use distortion_exact::Real;
use distortion_search::Shard;
use std::path::PathBuf;

pub struct Request {
    /// The folder of every shard, or folders that hold those.
    pub shards: Vec<PathBuf>,
    /// Where the checkpoint of the whole search is kept.
    pub folder: Option<PathBuf>,
    /// As in [`attack`](super::attack::Request).
    pub concrete: Option<Real>,
    pub options: Options,
}

/// [`Results::save`] then fills the folder.
pub fn run(request: Request) -> Result<Results> {
    let (tasks, positions) = joined(request.shards, request.options.tuning)?;
    check_concrete(request.concrete.as_ref(), &tasks)?;
    let (mut whole, mut results) = (Checkpoint::new(&tasks, Shard::WHOLE), Results::default());
    for ((task, position), entry) in tasks.iter().zip(&positions).zip(&mut whole.searches) {
        entry.update(position, true);
        let searched = task.finish(position, None, Shard::WHOLE)?.ok_or_else(|| task.found_nothing())?;
        results.add(task, searched, request.concrete.as_ref(), true)?;
    }
    if let Some(path) = &request.folder {
        let (folder, _) = Folder::open(path, Checkpoint::new(&tasks, Shard::WHOLE))?;
        results.folder.insert(folder).save(&whole)?;
    }
    Ok(results)
}
