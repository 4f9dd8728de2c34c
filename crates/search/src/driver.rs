//! Runs a job's units in parallel rounds, and merges each round's results in order.

use crate::halt::with_signal;
use crate::plan::{Plan, Unit};
use crate::worker::{Tally, Worker};
use crate::{Halt, Job, Record, Shard, Stop};
use distortion_adversary::{Abandon, Refusal, Stats};
use distortion_exact::{Ratio, Real};
use rayon::prelude::*;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Rounds are sized to take about this long: short enough to pass on a new record and to stop
/// soon, long enough that threads seldom wait for each other.
const ROUND: Duration = Duration::from_millis(100);
const MAX_ROUND: usize = 1 << 14;

/// All that a search needs to go on from where it was.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// How many units are behind it, those of other shards included.
    pub units: u64,
    /// A checksum of those units, by which a resumed search knows that its order is the same.
    pub digest: u64,
    pub profiles: u64,
    /// With the number of its unit.
    pub record: Option<(u64, Record<Real>)>,
    /// The profiles of units that a halt left uncounted, and the worst of them if it beats the
    /// record. Going on examines them again.
    pub unsettled: (u64, Option<Record<Real>>),
}

impl Progress {
    pub fn ratio(&self) -> Option<&Ratio<Real>> {
        self.record.as_ref().map(|(_, record)| &record.ratio)
    }

    /// Takes in the results of another shard.
    pub fn join(&mut self, other: Progress) {
        self.profiles += other.profiles;
        let records = self.record.take().into_iter().chain(other.record);
        self.record = records.max_by(|a, b| a.1.ratio.cmp(&b.1.ratio).then(b.0.cmp(&a.0)));
    }

    /// Counts a round's units in order; false if it met one that was halted.
    fn take_in(
        &mut self,
        round: &[Numbered],
        examined: Vec<Examined>,
        is_settled: impl Fn(&Progress) -> bool,
    ) -> Result<bool, Refusal> {
        let mut is_halted = false;
        for (item, unit) in round.iter().zip(examined) {
            match unit {
                Examined::Done(tally) if !is_halted => {
                    let Tally { profiles, record } = tally?;
                    (self.units, self.digest) = (item.number + 1, item.digest);
                    self.join(Progress {
                        profiles,
                        record: record.map(|r| (item.number, r)),
                        ..Progress::default()
                    });
                    if is_settled(self) {
                        break;
                    }
                }
                Examined::Done(Ok(tally)) | Examined::Halted(tally) => {
                    is_halted = true;
                    let bar = self.unsettled.1.as_ref().map(|record| &record.ratio).or(self.ratio());
                    let worse = tally.record.filter(|record| Some(&record.ratio) > bar);
                    self.unsettled = (self.unsettled.0 + tally.profiles, worse.or(self.unsettled.1.take()));
                }
                // Going on meets this refusal again.
                Examined::Done(Err(_)) => {}
            }
        }
        Ok(!is_halted)
    }
}

/// FNV-1a over the numbers of a unit.
fn digested(digest: u64, unit: &Unit) -> u64 {
    let mix = |digest: u64, number: u64| (digest ^ (number + 1)).wrapping_mul(0x100_0000_01b3);
    match unit {
        Unit::Reports { subfamily, multiset } => {
            multiset.iter().fold(mix(digest, *subfamily as u64), |d, &k| mix(d, k as u64))
        }
        Unit::Walk { number, steps } => mix(mix(digest, *number), *steps),
    }
}

/// A job with its tables built.
pub struct Search {
    pub(crate) plan: Plan<Real>,
}

/// A unit with its number, and the digest up to and including it.
struct Numbered {
    number: u64,
    digest: u64,
    unit: Unit,
}

enum Examined {
    Done(Result<Tally<Real>, Refusal>),
    /// Not begun, or cut short with the worst so far.
    Halted(Tally<Real>),
}

impl Search {
    /// Refuses a job past the stated limits.
    pub fn new(job: Job<Real>) -> Result<Search, Refusal> {
        let search = Search { plan: Plan::new(job)? };
        search.check_size()?;
        Ok(search)
    }

    pub fn job(&self) -> &Job<Real> {
        &self.plan.job
    }

    /// Runs `shard` on from `progress` in the current thread pool, calling `on_round` as it goes.
    pub fn run(
        &self,
        shard: Shard,
        progress: &mut Progress,
        stats: &mut Stats,
        halt: Halt,
        on_round: &mut dyn FnMut(&Progress),
    ) -> Result<Stop, Refusal> {
        self.run_above(None, shard, progress, stats, halt, on_round)
    }

    /// With a `ceiling`, it looks only for a ratio above that, and finishes at the first.
    pub(crate) fn run_above(
        &self,
        ceiling: Option<&Ratio<Real>>,
        shard: Shard,
        progress: &mut Progress,
        stats: &mut Stats,
        halt: Halt,
        on_round: &mut dyn FnMut(&Progress),
    ) -> Result<Stop, Refusal> {
        progress.unsettled = (0, None);
        let mut units = self.numbered_units();
        if progress.units > 0
            && units.nth(progress.units as usize - 1).is_none_or(|last| last.digest != progress.digest)
        {
            // The order has changed since this progress was made, so only its record still counts.
            let record = progress.record.take().map(|(_, record)| (0, record));
            (*progress, units) = (Progress { record, ..Progress::default() }, self.numbered_units());
        }
        let is_settled = |progress: &Progress| {
            progress.ratio().is_some_and(|ratio| ratio.is_infinite() || ceiling.is_some())
        };
        let workers: Vec<Mutex<Worker<Real>>> =
            (0..rayon::current_num_threads()).map(|_| Worker::new(&self.plan).into()).collect();
        let mut size = 2 * workers.len();
        let mut draw = |size: usize| {
            units.by_ref().take(size.saturating_mul(shard.count as usize).min(MAX_ROUND)).collect::<Vec<_>>()
        };
        let (mut round, mut stop) = (draw(size), Stop::Finished);
        with_signal(halt, |signal| {
            while !round.is_empty() && !is_settled(progress) && stop == Stop::Finished {
                let (started, floor) = (Instant::now(), progress.ratio().or(ceiling));
                let (tallies, next) =
                    rayon::join(|| examine_all(&round, shard, floor, &workers, halt, signal), || draw(size));
                if !progress.take_in(&round, tallies, is_settled)? {
                    stop = halt().unwrap_or(Stop::Interrupted);
                }
                let fitting = (round.len() / shard.count as usize) as f64 * ROUND.as_secs_f64()
                    / started.elapsed().as_secs_f64();
                size = (fitting as usize)
                    .min(16 * size)
                    .clamp(8 * workers.len(), MAX_ROUND.max(8 * workers.len()));
                round = next;
                on_round(progress);
            }
            Ok::<(), Refusal>(())
        })?;
        workers
            .into_iter()
            .flat_map(Mutex::into_inner)
            .for_each(|mut worker| stats.add(&worker.take_stats()));
        Ok(stop)
    }

    fn numbered_units(&self) -> impl Iterator<Item = Numbered> + Send + '_ {
        // Free walks are other walks than those of the same numbers among few reports.
        self.plan.units().zip(0..).scan(self.job().walks_freely().into(), |digest, (unit, number)| {
            *digest = digested(*digest, &unit);
            Some(Numbered { number, digest: *digest, unit })
        })
    }
}

/// What became of each unit. Each stretch of units raises its own floor as it goes, which can only
/// hide a unit behind an earlier one that is at least as bad.
fn examine_all(
    round: &[Numbered],
    shard: Shard,
    floor: Option<&Ratio<Real>>,
    workers: &[Mutex<Worker<Real>>],
    halt: Halt,
    signal: &Abandon,
) -> Vec<Examined> {
    let stretch = round.len().div_ceil(32 * workers.len());
    let examine_stretch = |items: &[Numbered]| {
        let worker = &workers[rayon::current_thread_index().unwrap_or(0) % workers.len()];
        let mut worker = worker.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let (mut floor, mut failed) = (floor.cloned(), false);
        let mut examine = |item: &Numbered| -> Examined {
            if item.number % shard.count != shard.index {
                return Examined::Done(Ok(Tally::new()));
            }
            // Until there is a record, units go on for the grace period.
            if failed || signal.is_raised() || floor.is_some() && halt().is_some() {
                return Examined::Halted(Tally::new());
            }
            let tally = worker.examine(&item.unit, floor.as_ref());
            if signal.is_raised() {
                return Examined::Halted(tally.unwrap_or_else(|_| Tally::new()));
            }
            failed = tally.is_err();
            if let Ok(Tally { record: Some(record), .. }) = &tally {
                floor = Some(record.ratio.clone());
            }
            Examined::Done(tally)
        };
        signal.watch(|| items.iter().map(&mut examine).collect::<Vec<Examined>>())
    };
    round.par_chunks(stretch).with_max_len(1).flat_map_iter(examine_stretch).collect()
}
