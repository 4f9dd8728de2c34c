//! Runs one task, and says how far it has come.

use crate::failure::{Failure, Result};
use crate::search::task::Task;
use crate::wording::domain_note;
use distortion_adversary::{Refusal, Stats};
use distortion_control::{Control, Stop, begin, current, update};
use distortion_search::{Accuracy, Division, Position, Search, Shard, Size};
use std::sync::OnceLock;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// While someone watches a search, one more thread spends at most this on counting, and then estimating, its size.
const SIZING: [Duration; 2] = [Duration::from_millis(300), Duration::from_secs(20)];
const LOOK_FOR_WATCHER: Duration = Duration::from_millis(100);
/// Early profiles are small and quick, so the time left is not shown before this share is behind.
const TELLING_SHARE: f64 = 0.05;

/// Ends the thread that works out a size, however the search ends.
struct EndsSizing<'a>(&'a Control, #[expect(dead_code, reason = "dropping it wakes the thread")] Sender<()>);

impl Drop for EndsSizing<'_> {
    fn drop(&mut self) {
        self.0.interrupt();
    }
}

impl Task {
    /// A time limit lifts the limit on the number of profiles.
    pub fn prepare(&self, shard: Shard) -> Result<Search> {
        begin("making the tables", "");
        let search = Search::new(self.job.clone()).map_err(|refusal| self.refused(refusal))?;
        if !current().has_time_limit() {
            search.check_size(shard).map_err(|refusal| self.refused(refusal))?;
        }
        Ok(search)
    }

    /// A program's failure names the program, and is no fault of the config.
    fn refused(&self, refusal: Refusal) -> Failure {
        match refusal {
            Refusal::Program(_) => refusal.into(),
            _ => Failure::from(refusal).within(&self.name),
        }
    }

    /// Runs on from `position`, and says why it stopped early, if it did.
    pub fn run(
        &self,
        search: &Search,
        shard: Shard,
        position: &mut Position,
        stats: &mut Stats,
        on_round: &mut dyn FnMut(&Position),
    ) -> Result<Option<Stop>> {
        begin(if position.units > 0 { "finding where the search was" } else { "searching" }, "profiles");
        let (watched, size, mut first) = (current(), OnceLock::new(), None);
        let sizing = watched.part(None).quiet();
        let (running, ended) = channel::<()>();
        let stop = std::thread::scope(|scope| {
            let _ended = EndsSizing(&sizing, running);
            let (watched, sizing, size) = (&watched, &sizing, &size);
            scope.spawn(move || {
                while ended.recv_timeout(LOOK_FOR_WATCHER) == Err(RecvTimeoutError::Timeout) {
                    if watched.is_watched() {
                        size.get_or_init(|| sizing.run(|| search.size(SIZING[0], SIZING[1])));
                        break;
                    }
                }
            });
            search.run(shard, position, stats, &mut |position| {
                self.show(position, size.get(), shard, &mut first);
                on_round(position);
            })
        });
        stop.map_err(|refusal| self.refused(refusal))
    }

    /// `first` keeps when a share was first known, and what it was.
    fn show(
        &self,
        position: &Position,
        size: Option<&Size>,
        shard: Shard,
        first: &mut Option<(Instant, f64)>,
    ) {
        update(|progress| {
            (progress.activity, progress.done) = ("searching".into(), position.profiles);
            progress.detail = position.ratio().map(|record| format!("record {record}")).unwrap_or_default();
            let Some(size) = size.filter(|size| size.accuracy != Accuracy::TooLow) else { return };
            // A size takes no account of a rule's domain, and a walk may skip steps.
            match domain_note(&self.against.opponent).is_some() || self.job.steps.is_some() {
                true if position.division == Division::Turns => {
                    progress.set_share(position.units as f64, size.units)
                }
                true => progress.set_share(position.units as f64, size.units / shard.count as f64),
                false => progress.set_share(position.profiles as f64, size.profiles / shard.count as f64),
            }
            progress.time_left = progress.share.filter(|share| *share < 0.99).and_then(|share| {
                let (since, before) = *first.get_or_insert((Instant::now(), share));
                let is_telling = share - before >= TELLING_SHARE;
                is_telling.then(|| since.elapsed().mul_f64((1.0 - share) / (share - before)))
            });
        })
    }
}
