//! How large a family is.

use crate::plan::Unit;
use crate::sampling::{SAMPLED_UNITS, Sample, binomial};
use crate::{Search, Shard, layouts};
use distortion_adversary::{Opponent, Refusal};
use distortion_control::{advance, begin, check, current, promptly};
use itertools::Itertools;
use rand::RngExt;
use std::time::Duration;

const MAX_PROFILES: f64 = 1e12;
/// An estimate is taken to be within this factor.
const MARGIN: f64 = 3.0;
const TIME_TO_REFUSE: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accuracy {
    Counted,
    Estimated,
    /// There was too little time for an estimate, and the family is larger.
    TooLow,
}

/// The size of a family, up to symmetry and before any rule's domain is applied.
pub struct Size {
    pub units: f64,
    pub profiles: f64,
    pub accuracy: Accuracy,
    pub layouts: Option<usize>,
    /// Of the units that are no walks.
    pub(crate) sample: Sample,
}

impl Search {
    fn profiles_in(&self, unit: &Unit) -> f64 {
        let Unit::Reports { subfamily, multiset } = unit else { return 0.0 };
        let vectors = &self.plan.capacities[multiset.len()];
        match &self.job().opponent {
            Opponent::Program(program) if !program.is_anonymous() => {
                let runs = multiset.iter().dedup_with_count();
                let place = |(orders, before): (f64, usize), (count, _)| {
                    (orders * binomial(before + count, count).round(), before + count)
                };
                runs.fold((1.0, 0), place).0 * vectors.len() as f64
            }
            _ => {
                self.plan.subfamilies[*subfamily].symmetry.distinct_capacities(multiset, vectors).len() as f64
            }
        }
    }

    /// Refuses a family of which one shard is surely past the limit.
    pub fn check_size(&self, shard: Shard) -> Result<(), Refusal> {
        let most = MAX_PROFILES * shard.count as f64;
        let at_most = |(size, subfamily): (usize, usize)| {
            let reports = self.plan.subfamilies[subfamily].reports.len();
            binomial(reports + size - 1, size) * self.plan.capacities[size].len() as f64
        };
        let estimate = || current().part(Some(TIME_TO_REFUSE)).run(|| self.estimated_size().profiles);
        if self.plan.levels().map(at_most).sum::<f64>() > most && estimate() > MARGIN * most {
            return Err(self.job().too_large(format!("this family has more than {most:e} profiles")));
        }
        Ok(())
    }

    /// Counts the family if that takes at most `to_count`, and else spends up to `to_estimate`.
    pub fn size(&self, to_count: Duration, to_estimate: Duration) -> Size {
        begin("counting", "profiles");
        let counted = current().part(Some(to_count)).run(|| self.counted_size());
        if counted.accuracy == Accuracy::Counted {
            return counted;
        }
        begin("estimating the size", "");
        let estimated = current().part(Some(to_estimate)).run(|| self.estimated_size());
        let margin = if estimated.accuracy == Accuracy::TooLow { MARGIN } else { 1.0 };
        Size {
            units: (estimated.units / margin).max(counted.units),
            profiles: (estimated.profiles / margin).max(counted.profiles),
            ..estimated
        }
    }

    fn counted_size(&self) -> Size {
        let (mut units, mut profiles, mut drawn) = (0u64, 0.0, Vec::new());
        let (mut rng, all) = (layouts::generator(0, 1, 0), self.plan.levels());
        let listed = promptly(|| {
            for unit in all.flat_map(|level| self.plan.units_of(level)).take_while(|_| check().is_ok()) {
                let own = self.profiles_in(&unit);
                advance(own as u64);
                (units, profiles) = (units + 1, profiles + own);
                if drawn.len() < SAMPLED_UNITS {
                    drawn.insert(rng.random_range(0..units) as usize, unit);
                } else if let Some(place) = drawn.get_mut(rng.random_range(0..units) as usize) {
                    *place = unit;
                }
            }
        });
        let weight = units as f64 / drawn.len() as f64;
        let accuracy = if check().and(listed).is_ok() { Accuracy::Counted } else { Accuracy::TooLow };
        let sample = drawn.into_iter().map(|unit| (unit, weight)).collect();
        self.with_walks(units as f64, profiles, accuracy, sample)
    }

    fn estimated_size(&self) -> Size {
        let (sample, is_whole) = self.plan.sample();
        let units = sample.iter().map(|(_, weight)| weight).sum();
        let profiles = sample.iter().map(|(unit, weight)| weight * self.profiles_in(unit)).sum();
        self.with_walks(
            units,
            profiles,
            if is_whole { Accuracy::Estimated } else { Accuracy::TooLow },
            sample,
        )
    }

    fn with_walks(&self, units: f64, profiles: f64, accuracy: Accuracy, sample: Sample) -> Size {
        let (steps, length) = self.plan.walk_budget();
        let has_layouts = self.job().tries_layouts() && self.job().steps.is_none();
        Size {
            units: units + steps.div_ceil(length) as f64,
            profiles: profiles + steps as f64,
            accuracy,
            layouts: has_layouts.then_some(self.plan.subfamilies.len()),
            sample,
        }
    }
}
