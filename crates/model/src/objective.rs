//! How distances add up to a cost.

use distortion_exact::{Eps, Field, Order};
use itertools::Itertools;
use std::fmt;

/// How the agents' distances add up to a cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Objective {
    #[default]
    Social,
    /// The sum of this many largest distances, at least 1. `max` is `Centrum(1)`.
    Centrum(u64),
}

impl Objective {
    pub const NAMES: [&str; 3] = ["social", "max", "centrum:K"];

    /// The objective that prints as `text`.
    pub fn named(text: &str) -> Option<Objective> {
        match text {
            "social" => Some(Objective::Social),
            "max" => Some(Objective::Centrum(1)),
            _ => text.strip_prefix("centrum:")?.parse().ok().filter(|&k| k > 0).map(Objective::Centrum),
        }
    }

    /// Whether agents who are treated alike may need different points.
    pub fn singles_out_agents(self) -> bool {
        matches!(self, Objective::Centrum(2..))
    }

    /// The cost is the greatest, over these sets of points, of the sum of their distances, each times its
    /// [`Objective::weight`]. Where agents are singled out, each has a point.
    pub fn pieces(self, points: usize) -> impl Iterator<Item = Vec<usize>> {
        (0..points).combinations(if let Objective::Centrum(k) = self { k as usize } else { points })
    }

    /// How often the distance of a point with so many agents counts.
    pub fn weight(self, agents: u64) -> u64 {
        if self == Objective::Social { agents } else { 1 }
    }

    /// `Social` where this objective is the sum for so few agents.
    pub fn for_agents(self, agents: u64) -> Objective {
        match self {
            Objective::Centrum(k) if k < agents => self,
            _ => Objective::Social,
        }
    }

    /// The cost of distances, each with the number of agents who travel it.
    pub fn cost<F: Field>(self, mut distances: Vec<(Eps<F>, u64)>) -> Eps<F> {
        let mut left = u64::MAX;
        if let Objective::Centrum(k) = self {
            distances.order_by(|a, b| b.0.cmp(&a.0));
            left = k;
        }
        distances.iter().fold(Eps::zero(), |sum, (distance, count)| {
            let counted = left.min(*count);
            left -= counted;
            sum.plus(&distance.scaled(&F::count(counted)))
        })
    }

    /// The same without `eps`.
    pub fn plain_cost<'a, F: Field>(self, trips: impl Iterator<Item = (&'a F, u64)>) -> F {
        match self {
            Objective::Social => trips.fold(F::zero(), |sum, (distance, count)| match count {
                1 => sum.plus(distance),
                _ => sum.plus(&distance.times(&F::count(count))),
            }),
            Objective::Centrum(1) => trips.map(|trip| trip.0).max().cloned().unwrap_or_else(F::zero),
            _ => self
                .cost(trips.map(|(distance, count)| (Eps::from(distance.clone()), count)).collect())
                .base(),
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Objective::Social => f.pad("social"),
            Objective::Centrum(1) => f.pad("max"),
            Objective::Centrum(k) => f.pad(&format!("centrum:{k}")),
        }
    }
}
