//! What the voting rules count in one profile.

use crate::model::ballot::{Ballot, Set, members};
use crate::model::report::Report;
use distortion_control::poll;
use distortion_exact::{Field, Real};

/// A rule with ties may be followed through at most this many of its states.
pub const MAX_STATES: usize = 200_000;

pub struct Ballots<'a> {
    /// Each with its number of agents.
    pub groups: Vec<(Ballot, u64)>,
    pub candidates: usize,
    /// The points for the first, second, … place.
    pub scores: &'a [Real],
}

impl<'a> Ballots<'a> {
    pub fn new(reports: &[Report], counts: &[u64], candidates: usize, scores: &'a [Real]) -> Self {
        let ballots = reports.iter().map(|report| Ballot::of(report, candidates));
        Ballots { groups: ballots.zip(counts.iter().copied()).collect(), candidates, scores }
    }

    /// For each x and y, how many more agents put x before y than y before x.
    pub fn margins(&self) -> Vec<Vec<i64>> {
        let margin = |x: usize, y: usize| {
            poll();
            self.groups.iter().map(|(ballot, count)| ballot.margin(x, y) * *count as i64).sum()
        };
        (0..self.candidates).map(|x| (0..self.candidates).map(|y| margin(x, y)).collect()).collect()
    }

    /// Each candidate's first places among some.
    pub fn first_places(&self, among: Set) -> Vec<Real> {
        poll();
        let mut places = vec![Real::zero(); self.candidates];
        for (ballot, count) in &self.groups {
            let first = ballot.first_among(among);
            let share = Real::count(*count).over(&Real::int(first.count_ones().into()));
            members(first).for_each(|x| places[x] = places[x].plus(&share));
        }
        places
    }

    pub fn is_highest<S: Ord>(&self, winner: usize, score: impl Fn(usize) -> S) -> bool {
        (0..self.candidates).map(&score).max() == Some(score(winner))
    }
}

/// For each x and y, the greatest least margin of a path from x to y.
pub fn widest_paths(margins: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let (mut widths, all) = (margins.to_vec(), 0..margins.len());
    for via in all.clone() {
        for (x, y) in all.clone().flat_map(|x| all.clone().map(move |y| (x, y))) {
            if x != via && y != via && x != y {
                widths[x][y] = widths[x][y].max(widths[x][via].min(widths[via][y]));
            }
        }
    }
    widths
}
