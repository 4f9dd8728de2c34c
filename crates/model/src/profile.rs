//! A profile: all that the algorithm sees.

use crate::{Allowed, Chain, Layout, Report, Setting};
use distortion_exact::Field;
use itertools::Itertools;

/// Agents with the same report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    pub report: Report,
    pub count: u64,
}

/// The discrete part of a profile. Reports are distinct, counts are positive, and counts and
/// capacities have the same sum.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Roster {
    pub capacities: Vec<u64>,
    pub groups: Vec<Group>,
}

impl Roster {
    /// Joins groups with the same report, at the place of the first, and drops empty ones.
    pub fn new(capacities: Vec<u64>, parts: impl IntoIterator<Item = Group>) -> Roster {
        let mut groups: Vec<Group> = Vec::new();
        for part in parts.into_iter().filter(|part| part.count > 0) {
            match groups.iter_mut().find(|group| group.report == part.report) {
                Some(group) => group.count += part.count,
                None => groups.push(part),
            }
        }
        Roster { capacities, groups }
    }

    pub fn facilities(&self) -> usize {
        self.capacities.len()
    }

    pub fn agents(&self) -> u64 {
        self.capacities.iter().sum()
    }

    pub fn counts(&self) -> Vec<u64> {
        self.groups.iter().map(|group| group.count).collect()
    }

    pub fn allowed(&self) -> Allowed<'_> {
        Allowed::new(self.groups.iter().map(|group| group.count), &self.capacities)
    }

    /// Each group's rows as a chain, if all are.
    pub fn chains(&self) -> Option<Vec<Chain>> {
        self.groups.iter().map(|group| group.report.chain(self.facilities())).collect()
    }

    pub fn reports(&self) -> Vec<Report> {
        self.groups.iter().map(|group| group.report).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Profile<F> {
    pub setting: Setting<F>,
    pub names: Vec<String>,
    pub roster: Roster,
    /// Present exactly with `dist`.
    pub layout: Option<Layout<F>>,
}

impl<F: Field> Profile<F> {
    /// The facilities from left to right, if the profile reveals that.
    pub fn order(&self) -> Option<Vec<usize>> {
        match &self.layout {
            Some(Layout::Line(at)) => Some((0..at.len()).sorted_by_key(|&x| &at[x]).collect()),
            _ => self.setting.reveals_order().then(|| (0..self.names.len()).collect()),
        }
    }
}

/// `A` to `Z`, then `AA`, `AB`, …
pub fn default_names(facilities: usize) -> Vec<String> {
    let pairs = ('A'..='Z').cartesian_product('A'..='Z').map(|(first, second)| format!("{first}{second}"));
    ('A'..='Z').map(String::from).chain(pairs).take(facilities).collect()
}
