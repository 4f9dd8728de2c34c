//! Runs a job's units in parallel rounds, and merges each round's results in order.

use crate::plan::{Plan, Unit};
use crate::worker::{Tally, Worker};
use crate::{Division, Job, Record, Shard};
use distortion_adversary::{Refusal, Stats};
use distortion_control::{Control, Stop, carried, check, current, promptly};
use distortion_exact::{Ratio, Real};
use itertools::Either;
use rayon::prelude::*;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Rounds are sized to take about this long: short enough to pass on a new record and to stop
/// soon, long enough that threads seldom wait for each other.
const ROUND: Duration = Duration::from_millis(100);
const MAX_ROUND: usize = 1 << 14;
const AFTER_EVERY_SIZE: u64 = 1 << 32;
/// How long a search that has no record yet goes on after a stop, so that even the shortest has a result.
const GRACE: Duration = Duration::from_millis(800);

pub(crate) fn lenient() -> Control {
    current().with_grace(GRACE, GRACE)
}

/// Where a unit stands in the order of the whole search.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnitName {
    /// With windows, its number of agents, its subfamily and its reports. A walk comes after all of those.
    pub place: Vec<u64>,
    /// Among the units that the shard lists.
    pub number: u64,
}

/// All that a search needs to go on from where it was.
#[derive(Clone, Debug, Default)]
pub struct Position {
    pub division: Division,
    /// How many units it has listed, which by turns includes those of other shards.
    pub units: u64,
    /// A checksum of those units, by which a resumed search knows that its order is the same.
    pub digest: u64,
    pub profiles: u64,
    pub record: Option<(UnitName, Record<Real>)>,
    /// The profiles of units that a stop left uncounted, and the worst of them if it beats the
    /// record. Going on examines them again.
    pub unsettled: (u64, Option<Record<Real>>),
}

impl Position {
    pub fn ratio(&self) -> Option<&Ratio<Real>> {
        self.record.as_ref().map(|(_, record)| &record.ratio)
    }

    /// Takes in the results of another shard.
    pub fn join(&mut self, other: Position) {
        self.profiles += other.profiles;
        let records = self.record.take().into_iter().chain(other.record);
        self.record = records.max_by(|a, b| a.1.ratio.cmp(&b.1.ratio).then(b.0.cmp(&a.0)));
    }

    /// Counts a round's units in order; false if it met one that was stopped.
    fn take_in(
        &mut self,
        round: &[Numbered],
        examined: Vec<Examined>,
        is_settled: impl Fn(&Position) -> bool,
    ) -> Result<bool, Refusal> {
        let mut is_stopped = false;
        for (item, unit) in round.iter().zip(examined) {
            match unit {
                Examined::Done(tally) if !is_stopped => {
                    let Tally { profiles, record } = tally?;
                    (self.units, self.digest) = (item.number + 1, item.digest);
                    let record = record.map(|record| (item.name(self.division), record));
                    self.join(Position { profiles, record, ..Position::default() });
                    if is_settled(self) {
                        break;
                    }
                }
                Examined::Done(Ok(tally)) | Examined::Stopped(tally) => {
                    is_stopped = true;
                    let bar = self.unsettled.1.as_ref().map(|record| &record.ratio).or(self.ratio());
                    let worse = tally.record.filter(|record| Some(&record.ratio) > bar);
                    self.unsettled = (self.unsettled.0 + tally.profiles, worse.or(self.unsettled.1.take()));
                }
                // Going on meets this refusal again.
                Examined::Done(Err(_)) => {}
            }
        }
        Ok(!is_stopped)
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

impl Numbered {
    fn name(&self, division: Division) -> UnitName {
        let place = match (&self.unit, division) {
            (Unit::Reports { subfamily, multiset }, Division::Windows(_)) => {
                [multiset.len(), *subfamily].iter().chain(multiset).map(|&own| own as u64).collect()
            }
            (Unit::Walk { number, .. }, Division::Windows(_)) => vec![AFTER_EVERY_SIZE, *number],
            _ => Vec::new(),
        };
        UnitName { place, number: self.number }
    }
}

enum Examined {
    Done(Result<Tally<Real>, Refusal>),
    /// Not begun, or cut short with the worst so far.
    Stopped(Tally<Real>),
}

impl Search {
    /// Refuses a job past the stated limits, but for the one of [`Search::check_size`].
    pub fn new(job: Job<Real>) -> Result<Search, Refusal> {
        // Tables that were made during a stop may lack layouts.
        let plan = lenient().run(|| promptly(|| Plan::new(job)).and_then(|plan| check().map(|()| plan)))?;
        Ok(Search { plan: plan? })
    }

    pub fn job(&self) -> &Job<Real> {
        &self.plan.job
    }

    /// Runs `shard` on from `position` in the current thread pool, calling `on_round` as it goes.
    pub fn run(
        &self,
        shard: Shard,
        position: &mut Position,
        stats: &mut Stats,
        on_round: &mut dyn FnMut(&Position),
    ) -> Result<Option<Stop>, Refusal> {
        self.run_above(None, shard, position, stats, on_round)
    }

    /// With a `ceiling`, it looks only for a ratio above that, and finishes at the first.
    pub(crate) fn run_above(
        &self,
        ceiling: Option<&Ratio<Real>>,
        shard: Shard,
        position: &mut Position,
        stats: &mut Stats,
        on_round: &mut dyn FnMut(&Position),
    ) -> Result<Option<Stop>, Refusal> {
        position.unsettled = (0, None);
        if position.division != Division::Turns {
            position.division = self.plan.division(shard);
        }
        let within = Some(shard).filter(|_| position.division != Division::Turns);
        // With windows, every unit that is listed is this shard's.
        let (mut units, shard) = (self.numbered_units(within), within.map_or(shard, |_| Shard::WHOLE));
        if position.units > 0 {
            let last = promptly(|| units.nth(position.units as usize - 1));
            match check().and(last) {
                Err(stop) => return Ok(Some(stop)),
                Ok(Some(last)) if last.digest == position.digest => {}
                // The order has changed since this position was reached, so only its record still counts.
                Ok(_) => {
                    let record = position.record.take().map(|(_, record)| (UnitName::default(), record));
                    *position = Position { division: position.division, record, ..Position::default() };
                    units = self.numbered_units(within);
                }
            }
        }
        let is_settled = |position: &Position| {
            position.ratio().is_some_and(|ratio| ratio.is_infinite() || ceiling.is_some())
        };
        let workers: Vec<Mutex<Worker<Real>>> =
            (0..rayon::current_num_threads()).map(|_| Worker::new(&self.plan).into()).collect();
        let mut size = 2 * workers.len();
        let mut draw = |size: usize, control: &Control| {
            let size = size.saturating_mul(shard.count as usize).min(MAX_ROUND);
            // A stop ends the listing too, so what was drawn during one may lack units.
            control.run(|| {
                promptly(|| units.by_ref().take(size).collect::<Vec<_>>())
                    .and_then(|round| check().map(|()| round))
            })
        };
        let (strict, lenient) = (current(), lenient());
        let mut drawn = draw(size, &lenient);
        let stop = loop {
            let round = match drawn {
                Ok(round) if !round.is_empty() && !is_settled(position) => round,
                ended => break ended.err().filter(|_| !is_settled(position)),
            };
            let (started, floor) = (Instant::now(), position.ratio().or(ceiling));
            let control = if floor.is_some() { &strict } else { &lenient };
            let examine = || control.run(|| examine_all(&round, shard, floor, &workers, &strict));
            let tallies;
            (tallies, drawn) = rayon::join(examine, || draw(size, control));
            if !position.take_in(&round, tallies, is_settled)? {
                drawn = Err(strict.stop().unwrap_or(Stop::Interrupted));
            }
            let fitting = (round.len() / shard.count as usize) as f64 * ROUND.as_secs_f64()
                / started.elapsed().as_secs_f64();
            size =
                (fitting as usize).min(16 * size).clamp(8 * workers.len(), MAX_ROUND.max(8 * workers.len()));
            on_round(position);
        };
        workers
            .into_iter()
            .flat_map(Mutex::into_inner)
            .for_each(|mut worker| stats.add(&worker.take_stats()));
        Ok(stop)
    }

    fn numbered_units(&self, within: Option<Shard>) -> impl Iterator<Item = Numbered> + Send + '_ {
        let units = match within {
            Some(shard) => Either::Left(self.plan.units_within(shard)),
            None => Either::Right(self.plan.units()),
        };
        // Free walks are other walks than those of the same numbers among few reports.
        units.zip(0..).scan(self.job().walks_freely().into(), |digest, (unit, number)| {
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
    strict: &Control,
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
            if failed || check().is_err() || floor.is_some() && strict.stop().is_some() {
                return Examined::Stopped(Tally::new());
            }
            let tally = worker.examine(&item.unit, floor.as_ref());
            if check().is_err() {
                return Examined::Stopped(tally.unwrap_or_else(|_| Tally::new()));
            }
            failed = tally.is_err();
            if let Ok(Tally { record: Some(record), .. }) = &tally {
                floor = Some(record.ratio.clone());
            }
            Examined::Done(tally)
        };
        promptly(|| items.iter().map(&mut examine).collect())
            .unwrap_or_else(|_| items.iter().map(|_| Examined::Stopped(Tally::new())).collect::<Vec<_>>())
    };
    round.par_chunks(stretch).with_max_len(1).flat_map_iter(carried(examine_stretch)).collect()
}
