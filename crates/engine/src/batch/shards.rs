//! Joins the checkpoints of shards, a few at a time, since there may be a million.

use super::{CHECKPOINT, Checkpoint, Folder};
use crate::failure::{Failure, Result};
use crate::search::task::Task;
use distortion_adversary::Tuning;
use distortion_control::{advance, begin, check, update};
use distortion_search::{Division, MAX_SHARDS, Position, UnitName};
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// So many checkpoints are read at once.
const BATCH: usize = 1000;
/// Past so many shards, a record is attacked again only if it is the worst so far.
const ATTACKED_AGAIN: usize = 1000;
/// How far below a named folder the shards may lie.
const DEPTH: usize = 2;
const MAX_NAMED_RANGES: usize = 200;

/// The folder itself, or the folders within it if it has no checkpoint.
fn add_folders(path: PathBuf, depth: usize, all: &mut Vec<PathBuf>) -> Result<()> {
    check()?;
    let is_shard = depth == DEPTH || path.join(CHECKPOINT).exists();
    let entries =
        (!is_shard).then(|| std::fs::read_dir(&path).ok()).flatten().into_iter().flatten().flatten();
    let is_folder = |entry: &std::fs::DirEntry| {
        entry.file_type().is_ok_and(|kind| kind.is_dir() || entry.path().is_dir())
    };
    let within = entries.filter(is_folder).map(|entry| entry.path()).sorted().collect_vec();
    if within.is_empty() {
        // A shard that was killed before it wrote anything is merely missing.
        all.extend(Some(path).filter(|path| depth == 0 || path.join(CHECKPOINT).exists()));
        advance(1);
    }
    within.into_iter().try_for_each(|path| add_folders(path, depth + 1, all))
}

/// Such as `3,17-20`.
fn ranges(numbers: impl Iterator<Item = u64>) -> String {
    let joined =
        numbers.map(|k| (k, k)).coalesce(|a, b| if a.1 + 1 == b.0 { Ok((a.0, b.1)) } else { Err((a, b)) });
    let mut all = joined.collect_vec();
    let rest: u64 = all.drain(all.len().min(MAX_NAMED_RANGES)..).map(|(first, last)| last - first + 1).sum();
    let named = all
        .iter()
        .map(|(first, last)| if first == last { first.to_string() } else { format!("{first}-{last}") });
    named.format(", ").to_string()
        + &Some(rest).filter(|&n| n > 0).map(|n| format!(", and {n} more")).unwrap_or_default()
}

/// What shards share if they divide a family alike.
type Mark = (Division, Option<(u64, u64)>);

struct Joined<'a> {
    first: (&'a Path, Checkpoint),
    tasks: Vec<Task>,
    positions: Vec<Position>,
    marks: Vec<Option<Mark>>,
    /// For each shard so far, its folder and whether it has finished.
    seen: BTreeMap<u64, (&'a Path, bool)>,
}

impl<'a> Joined<'a> {
    fn add(&mut self, folder: &'a Path, shard: &Checkpoint) -> Result<()> {
        let refused = |why: String| Err(Failure::bad_input(why).within(&folder.display().to_string()));
        let ((k, count), is_finished) = (shard.shard, shard.searches.iter().all(|entry| entry.finished));
        if let Some(difference) = shard.difference(&self.first.1, false) {
            let first = self.first.0.display();
            return refused(format!(
                "it is of another search than {first} ({difference}); merge only the shards of one"
            ));
        } else if !(1..=count).contains(&k) {
            return refused(format!(
                "there is no shard {k}/{count}; restore its checkpoint, or run it again"
            ));
        } else if let Some((twin, _)) = self.seen.insert(k, (folder, is_finished)) {
            return refused(format!(
                "it is shard {k}/{count}, and so is {}; name each shard once",
                twin.display()
            ));
        } else if !is_finished {
            return Ok(());
        }
        let known = if self.seen.len() > ATTACKED_AGAIN { self.positions.as_slice() } else { &[] };
        for (index, own) in shard.positions_beside(&self.tasks, folder, known)?.into_iter().enumerate() {
            let (whole, by_turns) = (&mut self.positions[index], own.division == Division::Turns);
            let mark = (own.division, by_turns.then_some((own.units, own.digest)));
            if !shard.searches[index].is_unbounded() && *self.marks[index].get_or_insert(mark) != mark {
                let fix = "run them all with one version and the same flags";
                return refused(format!("the shards split the family in different ways; {fix}"));
            }
            (whole.units, whole.digest) = mark.1.unwrap_or((whole.units + own.units, 0));
            whole.join(own);
        }
        Ok(())
    }

    fn check_complete(&self) -> Result<()> {
        let count = self.first.1.shard.1;
        let missing = ranges((1..=count).filter(|k| !self.seen.contains_key(k)));
        let unfinished = ranges(self.seen.iter().filter(|(_, own)| !own.1).map(|(&k, _)| k));
        let faults = [
            (!missing.is_empty()).then(|| format!("these are missing: {missing}; run and name them too")),
            (!unfinished.is_empty()).then(|| {
                format!("these have not finished: {unfinished}; run their commands again, which resume")
            }),
        ];
        match faults.into_iter().flatten().join("; and ") {
            none if none.is_empty() => Ok(()),
            faults => Err(Failure::bad_input(format!("of {count} shards, {faults}"))),
        }
    }
}

/// Each search of the shards, with its position at the end. It refuses mismatched, unfinished, doubled and
/// missing shards.
pub fn joined(named: Vec<PathBuf>, tuning: Tuning) -> Result<(Vec<Task>, Vec<Position>)> {
    begin("looking for the shards", "folders");
    let mut folders = Vec::new();
    named.into_iter().try_for_each(|path| add_folders(path, 0, &mut folders))?;
    let folder =
        folders.first().ok_or_else(|| Failure::bad_input("there is no shard; name the folder of each"))?;
    let (first, name) = (Folder::checkpoint_in(folder)?, folder.display().to_string());
    if first.shard.1 > MAX_SHARDS {
        return Err(Failure::bad_input(format!(
            "no search has over {MAX_SHARDS} shards; restore its checkpoint"
        ))
        .within(&name));
    }
    let tasks: Vec<Task> = first.searches.iter().map(|entry| entry.task(&name, tuning)).try_collect()?;
    let (positions, marks) = (vec![Position::default(); tasks.len()], vec![None; tasks.len()]);
    let mut joined = Joined { first: (folder, first), tasks, positions, marks, seen: BTreeMap::new() };
    begin("joining", "shards");
    for batch in folders.chunks(BATCH) {
        let read: Vec<Result<Checkpoint>> =
            batch.par_iter().map(|path| Folder::checkpoint_in(path)).collect();
        for (folder, shard) in batch.iter().zip(read) {
            check()?;
            joined.add(folder, &shard?)?;
        }
        update(|progress| {
            progress.done = joined.seen.len() as u64;
            progress.set_share(joined.seen.len() as f64, folders.len() as f64);
        });
    }
    joined.check_complete()?;
    // A whole search names a unit by its number, which windows do not tell.
    let records = joined.positions.iter_mut().flat_map(|position| &mut position.record);
    records.filter(|(unit, _)| !unit.place.is_empty()).for_each(|(unit, _)| *unit = UnitName::default());
    Ok((joined.tasks, joined.positions))
}
