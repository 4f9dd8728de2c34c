//! Names for the agents. They are numbered group by group, so that a number means the same report
//! in every placement.

use crate::prose::block::{Cell, Line, joined, prose};
use distortion_exact::Real;
use distortion_model::{Placed, Placement, Profile};
use distortion_results::parsed_witness::ParsedWitness;
use itertools::Itertools;

/// The first and the last number of some agents.
type Numbers = (u64, u64);

pub(crate) fn groups(profile: &Profile<Real>) -> Vec<Numbers> {
    let counts = profile.roster.groups.iter().map(|group| group.count);
    counts.scan(0, |before: &mut u64, count| Some(next(before, count))).collect()
}

fn next(before: &mut u64, count: u64) -> Numbers {
    *before += count;
    (*before - count + 1, *before)
}

/// Such as `a₁, a₂, a₅–a₉`.
pub(crate) fn named(agents: impl IntoIterator<Item = Numbers>) -> Line {
    let join = |a: Numbers, b: Numbers| if a.1 + 1 == b.0 { Ok((a.0, b.1)) } else { Err((a, b)) };
    let runs = agents.into_iter().sorted().coalesce(join);
    joined(runs.map(|(first, last)| vec![Cell::Agents(first, last)]), &prose(", ", []))
}

/// Which of an agent's two facilities is meant.
pub(crate) type Destination = fn(&Placed<Real>) -> Option<usize>;
pub(crate) const ASSIGNED: Destination = |agent| agent.assigned;
pub(crate) const BEST: Destination = |agent| Some(agent.best);

/// A placement whose agents have numbers.
pub(crate) struct Numbered<'a> {
    pub profile: &'a Profile<Real>,
    pub placement: &'a Placement<Real>,
    numbers: Vec<Numbers>,
    parsed: Option<&'a ParsedWitness>,
}

impl<'a> Numbered<'a> {
    pub fn new(profile: &'a Profile<Real>, placement: &'a Placement<Real>) -> Numbered<'a> {
        let mut before = groups(profile).into_iter().map(|(first, _)| first - 1).collect_vec();
        let numbers =
            placement.agents.iter().map(|agent| next(&mut before[agent.group], agent.count)).collect();
        Numbered { profile, placement, numbers, parsed: None }
    }

    pub fn of(parsed: &'a ParsedWitness, placement: &'a Placement<Real>) -> Numbered<'a> {
        Numbered { parsed: Some(parsed), ..Numbered::new(&parsed.profile, placement) }
    }

    pub fn is_in_alpha(&self) -> bool {
        self.parsed.is_some_and(|parsed| !parsed.functions.is_empty())
    }

    /// A position, a distance or a cost. On a piece of a curve it is a function of α.
    pub fn math(&self, number: impl ToString) -> Cell {
        Cell::Math(
            self.parsed.map_or_else(|| number.to_string(), |parsed| parsed.spelled(number.to_string())),
        )
    }

    /// The indices of the placement's agents, by ascending number.
    pub fn in_order(&self) -> Vec<usize> {
        (0..self.numbers.len()).sorted_by_key(|&index| self.numbers[index]).collect()
    }

    pub fn agents(&self, indices: &[usize]) -> Line {
        named(indices.iter().map(|&index| self.numbers[index]))
    }

    pub fn facility(&self, x: usize) -> Line {
        vec![Cell::Name(self.profile.names[x].clone())]
    }

    /// For each facility that gets any, its agents and its name, by their first agent.
    pub fn seating(&self, destination: Destination) -> Vec<[Line; 2]> {
        let (order, goal) = (self.in_order(), |index: &usize| destination(&self.placement.agents[*index]));
        let seated = |x| order.iter().copied().filter(|index| goal(index) == Some(x)).collect_vec();
        order.iter().filter_map(goal).unique().map(|x| [self.agents(&seated(x)), self.facility(x)]).collect()
    }
}
