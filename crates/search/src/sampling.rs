//! Draws units at random from a family that is too large to count.
//!
//! Consistent sets of reports are rare among all sets, so they are grown one report at a time from
//! a uniform sample of those of the size before. The share of attempts that succeed gives their
//! number. A consistent set of k reports stands for C(n − 1, k − 1) multisets of n agents.

use crate::layouts::generator;
use crate::plan::{Plan, Unit};
use distortion_control::{check, promptly};
use distortion_exact::Real;
use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom, index};
use rand_chacha::ChaCha8Rng;
use std::time::{Duration, Instant};

/// How many sets of each size are kept, over all subfamilies.
const MAX_SETS: usize = 4000;
/// Where tests are slow, so many will do. The error of each size is then about an eighth.
const FEW_SETS: usize = 60;
const TIME_PER_SIZE: Duration = Duration::from_millis(150);
pub(crate) const SAMPLED_UNITS: usize = 400;

/// Units, each with the number that it stands for.
pub(crate) type Sample = Vec<(Unit, f64)>;

/// The consistent sets of one size in one subfamily.
struct Sets {
    subfamily: usize,
    count: f64,
    some: Vec<Vec<usize>>,
}

pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k).map(|j| (n - j) as f64 / (j + 1) as f64).product() }
}

impl Plan<Real> {
    /// The sets that are one report larger; `None` if there are none.
    fn grown(&self, sets: &Sets, rng: &mut ChaCha8Rng) -> Option<Sets> {
        let (reports, size) = (&self.subfamilies[sets.subfamily].reports, sets.some[0].len());
        let mut attempts = sets.some.iter().cartesian_product(0..reports.len()).collect_vec();
        attempts.retain(|(set, report)| !set.contains(report));
        attempts.shuffle(rng);
        let (mut admits, started) = (self.consistency(sets.subfamily), Instant::now());
        let (mut some, mut tried) = (Vec::new(), 0);
        for (set, report) in attempts {
            let is_late = some.len() >= FEW_SETS && started.elapsed() > TIME_PER_SIZE;
            if is_late || some.len() >= MAX_SETS.div_ceil(self.subfamilies.len()) {
                break;
            }
            let larger = [set.as_slice(), &[report]].concat();
            tried += 1;
            if admits(&larger.iter().map(|&k| reports[k]).collect_vec()) {
                some.push(larger);
            }
        }
        let per_set = (reports.len() - size) as f64 * some.len() as f64 / tried as f64;
        let count = sets.count * per_set / (size + 1) as f64;
        (!some.is_empty()).then_some(Sets { subfamily: sets.subfamily, count, some })
    }

    /// A sample of the enumerated units, and whether it is of them all. After a stop it is only of
    /// those with few distinct reports.
    pub(crate) fn sample(&self) -> (Sample, bool) {
        let mut rng = generator(0, 1, 1);
        let empty = |subfamily| Sets { subfamily, count: 1.0, some: vec![Vec::new()] };
        let mut by_size: Vec<Vec<Sets>> = vec![(0..self.subfamilies.len()).map(empty).collect()];
        let mut is_whole = true;
        while is_whole && by_size.len() < self.capacities.len() {
            let smaller = &by_size[by_size.len() - 1];
            let larger = promptly(|| smaller.iter().filter_map(|sets| self.grown(sets, &mut rng)).collect());
            match check().and(larger) {
                Ok(larger) => by_size.push(larger),
                Err(_) => is_whole = false,
            }
        }
        (self.drawn_from(&by_size.into_iter().skip(1).flatten().collect_vec(), &mut rng), is_whole)
    }

    /// Each number of agents and of reports is drawn about as often as it has profiles.
    fn drawn_from(&self, all: &[Sets], rng: &mut ChaCha8Rng) -> Sample {
        let sizes = self.job.least_agents() as usize..self.capacities.len();
        let pairs = |(agents, sets): (usize, &Sets)| {
            sets.count * binomial(agents - 1, sets.some[0].len() - 1) * self.capacities[agents].len() as f64
        };
        let strata = sizes.cartesian_product(all).collect_vec();
        let ends =
            strata.iter().scan(0.0, |sum, stratum| Some(*sum + pairs(*stratum)).inspect(|end| *sum = *end));
        let ends = ends.collect_vec();
        let Some(step) = ends.last().map(|total| total / SAMPLED_UNITS as f64).filter(|step| *step > 0.0)
        else {
            return Vec::new();
        };
        let draw = |k: usize| {
            let at = (k as f64 + rng.random::<f64>()) * step;
            let (agents, sets) = *strata.get(ends.partition_point(|end| *end <= at))?;
            let set = sets.some.choose(rng)?;
            let cuts = index::sample(rng, agents - 1, set.len() - 1).into_vec();
            let report = |agent: usize| set[cuts.iter().filter(|&&cut| cut < agent).count()];
            let symmetry = &self.subfamilies[sets.subfamily].symmetry;
            let (multiset, class) = symmetry.class_of((0..agents).map(report).sorted().collect());
            let weight = step / self.capacities[agents].len() as f64 / class as f64;
            Some((Unit::Reports { subfamily: sets.subfamily, multiset }, weight))
        };
        let mut sample: Sample = (0..SAMPLED_UNITS).filter_map(draw).collect();
        sample.shuffle(rng);
        sample
    }
}
