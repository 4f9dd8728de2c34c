//! The worst profile of each of some families.

use crate::batch::{Checkpoint, Folder};
use crate::search::answer::{Results, check_concrete};
use crate::search::task::Task;
use crate::{ConfigInput, Failure, Options, Result, every_n};
use distortion_adversary::Stats;
use distortion_control::{Stop, current, warn};
use distortion_exact::Real;
use distortion_search::{Position, Search, Shard};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use distortion_search::MAX_SHARDS;

pub struct Request {
    pub configs: Vec<ConfigInput>,
    /// Where the checkpoint is kept. The same request resumes from it.
    pub folder: Option<PathBuf>,
    pub checkpoint_every: Duration,
    pub shard: Shard,
    /// As in [`attack`](super::attack::Request).
    pub concrete: Option<Real>,
    pub options: Options,
}

/// The K-th of N parts, from 1.
pub fn shard(k: u64, count: u64) -> Option<Shard> {
    ((1..=count).contains(&k) && count <= MAX_SHARDS).then(|| Shard { index: k - 1, count })
}

/// The checkpoint, as it is being kept up to date.
struct Keeper<'a> {
    checkpoint: Checkpoint,
    folder: Option<&'a Folder>,
    every: Duration,
    has_warned: bool,
}

impl Keeper<'_> {
    fn save(&mut self, index: usize, position: &Position, is_finished: bool) {
        self.checkpoint.searches[index].update(position, is_finished);
        // A full disk must not end the search: its result still reaches the caller.
        if let Some(Err(failure)) = self.folder.map(|folder| folder.save(&self.checkpoint))
            && !std::mem::replace(&mut self.has_warned, true)
        {
            warn(format!("warning: {}; the search goes on", failure.message));
        }
    }

    fn run(
        &mut self,
        (index, task): (usize, &Task),
        prepared: Result<Search, Stop>,
        shard: Shard,
        position: &mut Position,
        stats: &mut Stats,
    ) -> Result<Option<Stop>> {
        let (search, mut saved) = match prepared {
            Ok(search) => (search, Instant::now()),
            Err(stop) => return Ok(Some(stop)),
        };
        let ended = task.run(&search, shard, position, stats, &mut |position| {
            if saved.elapsed() >= self.every {
                self.save(index, position, false);
                saved = Instant::now();
            }
        });
        self.save(index, position, matches!(ended, Ok(None)));
        // An interrupt may reach a program too, and is then no fault of the program's.
        ended.or_else(|failure| current().past_time_limit().stop().map(Some).ok_or(failure))
    }
}

/// The inner error is a stop that came first.
fn prepared(task: &Task, shard: Shard) -> Result<Result<Search, Stop>> {
    task.prepare(shard).map(Ok).or_else(|failure| failure.stop().map(Err).ok_or(failure))
}

/// Refuses the flags that are given, if a task is for every n.
pub(crate) fn check_every_n<const N: usize>(tasks: &[Task], flags: [(bool, &str); N]) -> Result<()> {
    match (tasks.iter().find(|task| task.is_for_every_n), flags.iter().find(|(is_given, _)| *is_given)) {
        (Some(task), Some((_, flag))) => Err(Failure::bad_input(format!(
            "{flag} is not for `agents = \"all\"`; leave it out, or give a number of agents"
        ))
        .within(&task.name)),
        _ => Ok(()),
    }
}

/// [`Results::save`] then fills the folder.
pub fn run(request: Request) -> Result<Results> {
    let Request { configs, folder: path, checkpoint_every, shard, concrete, options } = request;
    let tasks = Task::of_configs(&configs, &options)?;
    check_concrete(concrete.as_ref(), &tasks)?;
    check_every_n(&tasks, [(path.is_some(), "--out"), (concrete.is_some(), "--concrete")])?;
    // Every family is sized up before the first runs, so that a night is not lost to a refusal.
    let mut first =
        tasks.first().filter(|task| !task.is_for_every_n).map(|task| prepared(task, shard)).transpose()?;
    tasks
        .iter()
        .skip(1)
        .filter(|task| !task.is_for_every_n)
        .take_while(|_| current().stop().is_none())
        .try_for_each(|task| prepared(task, shard).map(drop))?;
    let (folder, checkpoint) = match (&path, Checkpoint::new(&tasks, shard)) {
        (Some(path), fresh) => Folder::open(path, fresh).map(|(folder, kept)| (Some(folder), kept))?,
        (None, fresh) => (None, fresh),
    };
    let stored = || checkpoint.positions(&tasks, path.as_deref().unwrap_or(Path::new("")));
    let positions = current().past_time_limit().run(stored)?;
    let mut keeper =
        Keeper { checkpoint, folder: folder.as_ref(), every: checkpoint_every, has_warned: false };
    let (mut results, is_whole) = (Results::default(), shard == Shard::WHOLE);
    for ((index, task), mut position) in tasks.iter().enumerate().zip(positions) {
        if task.is_for_every_n {
            match every_n::bounds(task) {
                Ok(bounds) => results.add_every_n(task, bounds),
                Err(failure) if failure.stop().is_some() => results.add_nothing(task, is_whole),
                Err(failure) => return Err(failure),
            }
            continue;
        } else if task.against.exec.is_some() && position.units > 0 {
            warn(
                "warning: resuming with the program's earlier answers; if it has changed, choose another --out",
            );
        }
        let stop = match (keeper.checkpoint.searches[index].finished, first.take()) {
            (true, _) => None,
            (false, search) => {
                let search = search.map_or_else(|| prepared(task, shard), Ok)?;
                keeper.run((index, task), search, shard, &mut position, &mut results.stats)?
            }
        };
        match (task.finish(&position, stop, shard)?, stop) {
            (Some(searched), _) => results.add(task, searched, concrete.as_ref(), is_whole)?,
            (None, None) if is_whole => return Err(task.found_nothing()),
            (None, None) => warn(format!("{}: no profile was examined", task.title())),
            (None, Some(_)) => results.add_nothing(task, is_whole),
        }
    }
    tasks.iter().try_for_each(|task| task.against.dismiss())?;
    results.folder = folder;
    Ok(results)
}
