//! How long a search will take, from timing a sample of its units.

use crate::plan::Unit;
use crate::worker::Worker;
use crate::{Accuracy, Division, Position, Search, Shard, Size};
use distortion_adversary::{Refusal, Stats};
use distortion_control::{Control, begin, check, current, promptly};
use distortion_exact::{Ratio, Real};
use std::time::{Duration, Instant};

/// The search itself runs so long first, since units are quicker against a high record.
const TRIAL: Duration = Duration::from_secs(1);
/// The sample is timed for the first, or until the second if it has too few units by then.
const TIMING: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(6)];
const FEW_UNITS: usize = 20;
/// A sampled unit that is quicker than this only fills the caches for those that follow it.
const STRETCH: Duration = Duration::from_millis(4);
const TIMED_WALKS: usize = 30;

pub struct Estimate {
    pub seconds: f64,
    /// Whether the search is only known to take longer.
    pub is_too_low: bool,
}

/// Seconds on one thread.
#[derive(Clone, Copy, Default)]
struct Cost {
    listing: f64,
    examining: f64,
}

struct Timer<'a> {
    search: &'a Search,
    worker: Worker<'a, Real>,
    record: Option<&'a Ratio<Real>>,
}

impl Timer<'_> {
    /// A stop leaves the time so far.
    fn examining(&mut self, unit: &Unit) -> Result<f64, Refusal> {
        let started = Instant::now();
        match promptly(|| self.worker.examine(unit, self.record)) {
            Ok(Err(refusal)) if check().is_ok() => Err(refusal),
            _ => Ok(started.elapsed().as_secs_f64()),
        }
    }

    /// The mean over `unit` and a few that follow it.
    fn cost(&mut self, unit: &Unit) -> Result<Cost, Refusal> {
        let (started, own) = (Instant::now(), self.examining(unit)?);
        let Unit::Reports { subfamily, multiset } = unit else {
            return Ok(Cost { listing: 0.0, examining: own });
        };
        let is_quick = started.elapsed() < STRETCH * 10;
        let own = if is_quick { self.examining(unit)? } else { own };
        let mut following = self.search.plan.multisets(multiset.len(), *subfamily).after(multiset);
        let (mut cost, mut count) = (Cost { listing: 0.0, examining: own }, 1.0);
        loop {
            let listed = Instant::now();
            let next = promptly(|| following.next()).ok().flatten();
            cost.listing += listed.elapsed().as_secs_f64();
            let Some(multiset) = next.filter(|_| count < 8.0 && started.elapsed() < STRETCH) else { break };
            cost.examining += self.examining(&Unit::Reports { subfamily: *subfamily, multiset })?;
            count += 1.0;
        }
        Ok(Cost { listing: cost.listing / count, examining: cost.examining / count })
    }

    /// The cost of all that a sample stands for, and whether enough of it was timed.
    fn total(&mut self, sample: &[(Unit, f64)], control: &Control) -> Result<(Cost, bool), Refusal> {
        let (started, mut sum, mut covered) = (Instant::now(), Cost::default(), 0.0);
        let mut is_enough = true;
        for (timed, (unit, weight)) in sample.iter().enumerate() {
            let few = if let Unit::Walk { .. } = unit { 3 } else { FEW_UNITS };
            if control.stop().is_some() || timed >= few && started.elapsed() > TIMING[0] {
                break;
            }
            let cost = control.run(|| self.cost(unit))?;
            (sum.listing, sum.examining) =
                (sum.listing + weight * cost.listing, sum.examining + weight * cost.examining);
            covered += weight;
            is_enough = control.stop().is_none() || timed >= few;
        }
        let all: f64 = sample.iter().map(|(_, weight)| weight).sum();
        // The units that were not timed may be far quicker, so a bound counts none of them.
        let factor = if is_enough && covered > 0.0 { all / covered } else { 1.0 };
        let cost = Cost { listing: sum.listing * factor, examining: sum.examining * factor };
        Ok((cost, sample.is_empty() || is_enough && covered > 0.0))
    }
}

impl Search {
    /// The time of one shard in the current thread pool.
    pub fn estimate(&self, size: &Size, shard: Shard) -> Result<Estimate, Refusal> {
        begin("timing a sample", "");
        let (started, mut position, shards) = (Instant::now(), Position::default(), shard.count as f64);
        let trial = || self.run(shard, &mut position, &mut Stats::default(), &mut |_| {});
        let stop = current().part(Some(TRIAL)).run(trial)?;
        let tried = started.elapsed().as_secs_f64();
        if stop.is_none() {
            return Ok(Estimate { seconds: tried, is_too_low: false });
        }
        let (steps, length) = self.plan.walk_budget();
        let count = steps.div_ceil(length) as f64;
        let walks =
            self.plan.walks().take(TIMED_WALKS).map(|walk| (walk, (count / TIMED_WALKS as f64).max(1.0)));
        let (mut listing, mut examining, mut is_too_low) = (0.0, 0.0, size.accuracy == Accuracy::TooLow);
        for sample in [&size.sample, &walks.collect()] {
            let mut timer = Timer { search: self, worker: Worker::new(&self.plan), record: position.ratio() };
            let (cost, is_enough) = timer.total(sample, &current().part(Some(TIMING[1])))?;
            (listing, examining) = (listing + cost.listing, examining + cost.examining);
            is_too_low |= !is_enough;
        }
        // One thread lists the units, which by turns are those of all shards.
        let listing = if position.division == Division::Turns { listing } else { listing / shards };
        let threads = (rayon::current_num_threads() as f64).min(size.units.max(1.0));
        let seconds = ((listing + examining / shards) / threads).max(listing);
        Ok(Estimate { seconds: (if is_too_low { seconds / 3.0 } else { seconds }).max(tried), is_too_low })
    }
}
