//! The problem of one alternative assignment, and its master LP's variables.

use distortion_exact::{Field, Ratio};
use distortion_model::{Chain, FacilitySet, Objective};
use std::ops::Range;

const MAX_PAID_VARIABLES: usize = 48;

/// Agents at one point.
pub(super) struct Point<'a> {
    pub chain: &'a Chain,
    pub count: u64,
    pub best: usize,
    /// Its alternative, and the facilities that are known to be no farther.
    pub within_best: FacilitySet,
}

/// All numbers are whole.
pub(super) struct FixedAlternative<'a, F> {
    pub facilities: usize,
    pub points: &'a [Point<'a>],
    /// The algorithm's cost times `unit`, as (point, facility, weight).
    pub paid: &'a [(usize, usize, F)],
    pub unit: &'a F,
    pub objective: Objective,
    pub alpha: Option<&'a Ratio<F>>,
    /// A known layout, row by row.
    pub layout: Option<&'a [F]>,
}

/// The master's variables, by number.
#[derive(Clone, Copy, Default)]
pub(super) struct Variables {
    /// How many come first, one for each point: how far its alternative is beyond the threshold.
    pub own: usize,
    /// The K largest of some distances sum to the least, over thresholds, of K times the threshold
    /// plus each distance's excess over it.
    pub threshold: Option<usize>,
    /// The first of one for each point: t, divided by the denominator of α.
    pub nearest: Option<usize>,
    pub scale: Option<usize>,
    /// The first of the last ones: the algorithm's cost, or one for each distance that it pays. The
    /// latter keeps counts and chances out of the cuts, whose numbers would else grow long.
    pub paid: usize,
    pub count: usize,
}

impl Variables {
    pub fn of<F: Field>(problem: &FixedAlternative<F>) -> Variables {
        let own = if problem.objective == Objective::Centrum(1) { 0 } else { problem.points.len() };
        let mut next = own;
        let mut take = |wanted: bool, count: usize| wanted.then_some(next).inspect(|_| next += count);
        let threshold = take(problem.objective != Objective::Social, 1);
        let nearest = take(problem.alpha.is_some(), problem.points.len());
        let scale = take(problem.layout.is_some(), 1);
        let has_weights = problem.paid.iter().any(|(_, _, weight)| weight.to_i64() != Some(1));
        let terms =
            if has_weights && problem.paid.len() <= MAX_PAID_VARIABLES { problem.paid.len() } else { 1 };
        Variables { own, threshold, nearest, scale, paid: next, count: next + terms }
    }

    pub fn all_nearest(self) -> Range<usize> {
        self.nearest.map_or(0..0, |first| first..self.scale.unwrap_or(self.paid))
    }

    /// Those that add up to a point's distance to its alternative.
    pub fn to_best(self, point: usize) -> impl Iterator<Item = usize> + use<> {
        (point < self.own).then_some(point).into_iter().chain(self.threshold)
    }
}
