//! Streams multisets of reports and capacity vectors, up to symmetry.
//!
//! A multiset is a sorted list of report numbers, and stands for its class if no relabelling makes
//! it smaller. That holds for its prefixes too, as does consistency, so a depth-first listing can drop
//! a prefix with all that extends it, and needs memory only for one list.

use crate::shard::Windows;
use distortion_model::{Group, Report};
use itertools::Itertools;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The relabellings of the facilities that change nothing, but for the identity.
pub struct Symmetry {
    /// Each as the new name of every facility, and the new number of every report.
    relabellings: Vec<(Vec<usize>, Vec<usize>)>,
    /// For each report, the least number that a relabelling gives it, and those that do.
    lowerings: Vec<(usize, Vec<usize>)>,
}

impl Symmetry {
    pub fn none() -> Symmetry {
        Symmetry { relabellings: Vec::new(), lowerings: Vec::new() }
    }

    /// The mirror image only. `reports` is sorted and holds every report's images.
    pub fn mirror(facilities: usize, reports: &[Report]) -> Symmetry {
        Symmetry::of([(0..facilities).rev().collect()].into_iter(), reports)
    }

    pub fn all(facilities: usize, reports: &[Report]) -> Symmetry {
        Symmetry::of((0..facilities).permutations(facilities).skip(1), reports)
    }

    fn of(names: impl Iterator<Item = Vec<usize>>, reports: &[Report]) -> Symmetry {
        let with_numbers = |names: Vec<usize>| {
            let images = reports.iter().map(|report| report.relabelled(&names));
            let numbers = images.map(|image| reports.partition_point(|report| *report < image)).collect();
            (names, numbers)
        };
        let relabellings: Vec<(Vec<usize>, Vec<usize>)> = names.map(with_numbers).collect();
        let lowering = |report: usize| {
            let images = || relabellings.iter().map(|(_, numbers)| numbers[report]);
            let least = images().fold(report, usize::min);
            (least, images().positions(|image| image == least).collect())
        };
        Symmetry { lowerings: (0..reports.len()).map(lowering).collect(), relabellings }
    }

    /// How the relabellings' images compare with `multiset`. If it is the least, this has every image
    /// that equals it; and else one that is less. Those give one of its reports its least number.
    fn images<'a>(&'a self, multiset: &'a [usize]) -> impl Iterator<Item = (&'a [usize], Ordering)> {
        let mut image = Vec::with_capacity(multiset.len());
        let lowerings = multiset.iter().dedup().filter_map(|&report| self.lowerings.get(report));
        let candidates = lowerings.filter(|(least, _)| *least <= multiset[0]).flat_map(|(_, which)| which);
        candidates.map(move |&relabelling| {
            let (names, numbers) = &self.relabellings[relabelling];
            image.clear();
            image.extend(multiset.iter().map(|&report| numbers[report]));
            image.sort_unstable();
            (names.as_slice(), image.as_slice().cmp(multiset))
        })
    }

    /// The least of the class of a sorted list, and how many lists that class has.
    pub(crate) fn class_of(&self, multiset: Vec<usize>) -> (Vec<usize>, usize) {
        let image = |(_, numbers): &(_, Vec<usize>)| {
            multiset.iter().map(|&report| numbers[report]).sorted().collect()
        };
        let class: BTreeSet<Vec<usize>> =
            self.relabellings.iter().map(image).chain([multiset.clone()]).collect();
        (class.first().cloned().unwrap_or(multiset), class.len())
    }

    /// With the identity.
    pub(crate) fn relabellings(&self) -> usize {
        self.relabellings.len() + 1
    }

    fn is_least(&self, multiset: &[usize]) -> bool {
        self.images(multiset).all(|(_, order)| order.is_ge())
    }

    /// One of each class of `vectors` under the relabellings that keep `multiset`, which is the least of
    /// its class, as it is.
    pub fn distinct_capacities<'a>(&self, multiset: &[usize], vectors: &'a [Vec<u64>]) -> Vec<&'a Vec<u64>> {
        let fixing: Vec<&[usize]> =
            self.images(multiset).filter(|(_, order)| order.is_eq()).map(|(names, _)| names).collect();
        let is_least = |vector: &&Vec<u64>| {
            fixing.iter().all(|names| names.iter().flat_map(|&x| vector.get(x)).ge(vector.iter()))
        };
        vectors.iter().filter(is_least).collect()
    }
}

/// Every way to give `agents` seats to the facilities, those with fewest empty ones first.
pub fn capacity_vectors(facilities: usize, agents: u64, least: u64) -> Vec<Vec<u64>> {
    let Some(spare) = agents.checked_sub(least.saturating_mul(facilities as u64)) else { return Vec::new() };
    let between = |cuts: Vec<u64>| {
        [0].iter().chain(&cuts).chain(&[spare]).tuple_windows().map(|(a, b)| b - a + least).collect()
    };
    let mut vectors: Vec<Vec<u64>> =
        (0..=spare).combinations_with_replacement(facilities - 1).map(between).collect();
    vectors.sort_by_key(|vector| vector.iter().filter(|&&seats| seats == 0).count());
    vectors
}

pub(crate) fn groups_of(multiset: &[usize], reports: &[Report]) -> Vec<Group> {
    multiset
        .iter()
        .dedup_with_count()
        .map(|(count, &k)| Group { report: reports[k], count: count as u64 })
        .collect()
}

/// The consistent multisets of one size, one of each class, ascending.
pub struct Multisets<'a, A> {
    reports: &'a [Report],
    symmetry: &'a Symmetry,
    admits: A,
    size: usize,
    prefix: Vec<usize>,
    next: usize,
    windows: Option<Windows>,
}

impl<'a, A: FnMut(&[Report]) -> bool> Multisets<'a, A> {
    /// `admits` says whether distinct reports are consistent.
    pub fn new(reports: &'a [Report], symmetry: &'a Symmetry, size: usize, admits: A) -> Self {
        Multisets { reports, symmetry, admits, size, prefix: Vec::new(), next: 0, windows: None }
    }

    /// Only those of one shard.
    pub(crate) fn within(self, windows: Windows) -> Self {
        Multisets { windows: Some(windows), ..self }
    }

    /// Appends `report` to the prefix if the result can start a multiset.
    fn try_push(&mut self, report: usize) -> bool {
        if self.windows.as_mut().is_some_and(|windows| !windows.hold(self.prefix.len(), report)) {
            return false;
        }
        let is_repeat = self.prefix.last() == Some(&report);
        self.prefix.push(report);
        let distinct = || self.prefix.iter().dedup().map(|&k| self.reports[k]).collect_vec();
        let fits = self.symmetry.is_least(&self.prefix) && (is_repeat || (self.admits)(&distinct()));
        if !fits {
            self.prefix.pop();
        }
        fits
    }

    /// Goes on from just after `multiset`, which is one of them.
    pub(crate) fn after(self, multiset: &[usize]) -> Self {
        Multisets { prefix: multiset.to_vec(), ..self }
    }
}

impl<A: FnMut(&[Report]) -> bool> Iterator for Multisets<'_, A> {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        loop {
            if self.next == self.reports.len() || self.prefix.len() == self.size {
                self.next = self.prefix.pop()? + 1;
            } else if !self.try_push(self.next) {
                self.next += 1;
            } else if self.prefix.len() == self.size {
                return Some(self.prefix.clone());
            }
        }
    }
}
