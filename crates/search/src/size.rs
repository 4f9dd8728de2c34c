//! How large a family is, and how long it will take.

use crate::halt::with_signal;
use crate::plan::Unit;
use crate::worker::Worker;
use crate::{Progress, Search, Shard, Stop, layouts};
use distortion_adversary::{Refusal, Stats};
use rand::RngExt;
use std::time::{Duration, Instant};

const MAX_PROFILES: f64 = 1e12;
const PROBES: usize = 200;
const TIMED_UNITS: usize = 400;

/// The size of a family, up to symmetry and before any rule's domain is applied.
pub struct Size {
    pub units: f64,
    pub profiles: f64,
    /// Whether the units were counted, and not estimated by random probes.
    pub is_exact: bool,
    pub layouts: Option<usize>,
    /// Units drawn at random, each with the number that it stands for.
    sample: Vec<(Unit, f64)>,
}

impl Search {
    fn profiles_in(&self, unit: &Unit) -> f64 {
        match unit {
            Unit::Walk { steps, .. } => *steps as f64,
            Unit::Reports { subfamily, multiset } => self.plan.subfamilies[*subfamily]
                .symmetry
                .distinct_capacities(multiset, &self.plan.capacities[multiset.len()])
                .len() as f64,
        }
    }

    pub(crate) fn check_size(&self) -> Result<(), Refusal> {
        let at_most = |(size, subfamily): (usize, usize)| {
            let reports = self.plan.subfamilies[subfamily].reports.len() as f64;
            (0..size).map(|k| (reports + k as f64) / (k + 1) as f64).product::<f64>()
                * self.plan.capacities[size].len() as f64
        };
        if self.plan.levels().map(at_most).sum::<f64>() > MAX_PROFILES
            && self.probed().profiles > MAX_PROFILES
        {
            return Err(self.job().too_large(format!("this family has more than {MAX_PROFILES:e} profiles")));
        }
        Ok(())
    }

    /// Counts the family if that takes at most `patience`, and else estimates it.
    pub fn size(&self, patience: Duration) -> Size {
        let (started, mut rng) = (Instant::now(), layouts::generator(0, 1, 0));
        let (mut units, mut profiles, mut drawn) = (0u64, 0.0, Vec::new());
        for unit in self.plan.units() {
            if units % 64 == 63 && started.elapsed() > patience {
                return self.probed();
            }
            units += 1;
            profiles += self.profiles_in(&unit);
            if drawn.len() < TIMED_UNITS {
                drawn.push(unit);
            } else if let Some(place) = drawn.get_mut(rng.random_range(0..units) as usize) {
                *place = unit;
            }
        }
        let weight = units as f64 / drawn.len() as f64;
        let sample = drawn.into_iter().map(|unit| (unit, weight)).collect();
        Size { units: units as f64, profiles, is_exact: true, layouts: self.layouts(), sample }
    }

    fn layouts(&self) -> Option<usize> {
        (self.job().tries_layouts() && self.job().steps.is_none()).then_some(self.plan.subfamilies.len())
    }

    fn probed(&self) -> Size {
        let (mut rng, levels) = (layouts::generator(0, 1, 1), self.plan.levels().collect::<Vec<_>>());
        let mut sample = Vec::new();
        for probe in (0..PROBES).filter(|_| !levels.is_empty()) {
            let (size, subfamily) = levels[probe * levels.len() / PROBES];
            if let Some((multiset, weight)) =
                self.plan.multisets(size, subfamily).probe(|choices| rng.random_range(0..choices))
            {
                sample.push((
                    Unit::Reports { subfamily, multiset },
                    weight * levels.len() as f64 / PROBES as f64,
                ));
            }
        }
        sample.extend(self.plan.walks().next().map(|walk| (walk, self.plan.walks().size_hint().0 as f64)));
        let units = sample.iter().map(|(_, weight)| weight).sum();
        let profiles = sample.iter().map(|(unit, weight)| weight * self.profiles_in(unit)).sum();
        Size { units, profiles, is_exact: false, layouts: self.layouts(), sample }
    }

    /// Seconds on one thread, from timing a sample against the record that a short run reaches.
    /// With true, the sample itself was cut short, so the time is likely longer.
    pub fn estimate_seconds(&self, size: &Size, patience: Duration) -> Result<(f64, bool), Refusal> {
        let (started, mut progress) = (Instant::now(), Progress::default());
        let halt = || (started.elapsed() > patience / 2).then_some(Stop::TimeLimit);
        if self.run(Shard::WHOLE, &mut progress, &mut Stats::default(), &halt, &mut |_| {})? == Stop::Finished
        {
            return Ok((started.elapsed().as_secs_f64() * rayon::current_num_threads() as f64, false));
        }
        let (mut worker, mut seconds, mut covered) = (Worker::new(&self.plan), 0.0, 0.0);
        let is_overdue = || (started.elapsed() > 5 * patience).then_some(Stop::TimeLimit);
        with_signal(&is_overdue, |signal| {
            for (unit, weight) in size.sample.iter().rev() {
                let unit_started = Instant::now();
                match signal.watch(|| worker.examine(unit, progress.ratio())) {
                    Ok(_) | Err(Refusal::Abandoned) => covered += weight,
                    Err(refusal) => return Err(refusal),
                }
                seconds += weight * unit_started.elapsed().as_secs_f64();
                if started.elapsed() > patience {
                    break;
                }
            }
            Ok((seconds * size.units / covered, signal.is_raised()))
        })
    }
}
