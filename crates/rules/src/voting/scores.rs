//! The rules that give points by place.

use crate::{Needs, NoOutput, Rule, Ties, View};
use distortion_exact::{Field, Real};
use itertools::Itertools;

pub struct Plurality;

/// `scores:6,3,2`: the points for the first, second, … place. Later places give 0.
pub struct Scores {
    name: String,
    points: Vec<Real>,
}

impl Scores {
    pub const PREFIX: &str = "scores:";

    pub fn new(points: Vec<Real>) -> Scores {
        Scores { name: format!("{}{}", Scores::PREFIX, points.iter().join(",")), points }
    }
}

fn most_points(view: &View, points: &[Real]) -> Vec<Ties> {
    let mut totals = vec![Real::zero(); view.roster.facilities];
    for group in &view.roster.groups {
        distortion_control::poll();
        let mut unused = points;
        for tier in group.report.tiers().sets().take(points.len()) {
            let (own, rest) = unused.split_at(tier.len().min(unused.len()));
            let sum = own.iter().fold(Real::zero(), |sum, score| sum.plus(score));
            let share = sum.times(&Real::count(group.count)).over(&Real::count(tier.len() as u64));
            tier.iter().for_each(|x| totals[x] = totals[x].plus(&share));
            unused = rest;
        }
    }
    view.highest(|x| &totals[x])
}

impl Rule for Plurality {
    fn name(&self) -> &str {
        "plurality"
    }

    fn summary(&self) -> &str {
        "the most first places"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        Ok(most_points(view, &[Real::one()]))
    }
}

impl Rule for Scores {
    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        "the most points, given as listed for the first, second, ... place"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        Ok(most_points(view, &self.points))
    }
}
