//! A profile: all that the algorithm sees.

use crate::{Allowed, Assignment, Chain, Layout, Problem, Report, Setting};
use distortion_exact::{Field, Ordered};
use itertools::Itertools;

/// Agents with the same report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    pub report: Report,
    pub count: u64,
}

/// The discrete part of a profile. Reports are distinct and counts are positive.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Roster {
    pub problem: Problem,
    pub facilities: usize,
    /// They sum to the counts plus the spare seats. An election has none.
    pub capacities: Vec<u64>,
    pub groups: Vec<Group>,
}

/// Joins groups with the same report, at the place of the first, and drops empty ones.
pub fn joined_groups(parts: impl IntoIterator<Item = Group>) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for part in parts.into_iter().filter(|part| part.count > 0) {
        match groups.iter_mut().find(|group| group.report == part.report) {
            Some(group) => group.count += part.count,
            None => groups.push(part),
        }
    }
    groups
}

impl Roster {
    /// For an assignment. Its groups are the `parts`, joined.
    pub fn new(problem: Problem, capacities: Vec<u64>, parts: impl IntoIterator<Item = Group>) -> Roster {
        debug_assert!(!problem.is_election());
        Roster { problem, facilities: capacities.len(), capacities, groups: joined_groups(parts) }
    }

    pub fn election(candidates: usize, parts: impl IntoIterator<Item = Group>) -> Roster {
        let groups = joined_groups(parts);
        Roster { problem: Problem::Winner, facilities: candidates, capacities: Vec::new(), groups }
    }

    /// The same facilities, with other groups.
    pub fn with_groups(&self, groups: Vec<Group>) -> Roster {
        Roster { groups, capacities: self.capacities.clone(), ..*self }
    }

    pub fn agents(&self) -> u64 {
        self.groups.iter().map(|group| group.count).sum()
    }

    pub fn counts(&self) -> Vec<u64> {
        self.groups.iter().map(|group| group.count).collect()
    }

    /// What the algorithm may return.
    pub fn allowed(&self) -> Allowed<'_> {
        self.alternatives(self.groups.iter().map(|group| group.count)).times(self.problem.augmentation())
    }

    /// What it is compared with, when the agents are divided into parts of these sizes.
    pub fn alternatives(&self, counts: impl IntoIterator<Item = u64>) -> Allowed<'_> {
        match self.problem {
            Problem::Winner => Allowed::one_winner(counts, self.facilities),
            Problem::Assignment { .. } => Allowed::new(counts, &self.capacities),
        }
    }

    /// The assignment that sends everyone to one facility.
    pub fn all_to(&self, winner: usize) -> Assignment {
        self.allowed().all_to(winner)
    }

    /// The chains, if they are strict and trades of seats are possible. Only then do the checkers
    /// list the Pareto-optimal assignments.
    pub fn strict_chains(&self) -> Option<Vec<Chain>> {
        self.chains().filter(|chains| self.allowed().trades_strictly(chains))
    }

    /// Each group's rows as a chain, if all are.
    pub fn chains(&self) -> Option<Vec<Chain>> {
        self.groups.iter().map(|group| group.report.chain()).collect()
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
            Some(Layout::Line(at)) => Some((0..at.len()).ordered_by_key(|&x| &at[x]).collect()),
            _ => self.setting.reveals_order().then(|| (0..self.names.len()).collect()),
        }
    }
}

/// `A` to `Z`, then `AA`, `AB`, …
pub fn default_names(facilities: usize) -> Vec<String> {
    let pairs = ('A'..='Z').cartesian_product('A'..='Z').map(|(first, second)| format!("{first}{second}"));
    ('A'..='Z').map(String::from).chain(pairs).take(facilities).collect()
}
