//! What the voting rules count.

use crate::model::report::Report;

/// Every report has a complete ranking.
pub struct Ballots<'a> {
    pub reports: &'a [Report],
    pub counts: &'a [u64],
    pub candidates: usize,
}

impl Ballots<'_> {
    /// The sum, over the agents, of what each report gives.
    pub fn tally(&self, points: impl Fn(&Report) -> i128) -> i128 {
        self.reports.iter().zip(self.counts).map(|(report, &count)| points(report) * i128::from(count)).sum()
    }

    pub fn first_places(&self, x: usize) -> i128 {
        self.tally(|report| (report.ranking[0] == x).into())
    }

    /// How many more agents rank x above y than y above x.
    pub fn margin(&self, x: usize, y: usize) -> i128 {
        self.tally(|report| i128::from(report.prefers(x, y)) - i128::from(report.prefers(y, x)))
    }

    pub fn is_highest(&self, winner: usize, score: impl Fn(usize) -> i128) -> bool {
        (0..self.candidates).map(&score).max() == Some(score(winner))
    }
}
