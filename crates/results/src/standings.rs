//! How the candidates, the voting rules and the best lottery fare in one election.

use crate::findings::Candidate;
use crate::verified::Stamp;
use distortion_exact::{Ratio, Real};

pub struct Standings {
    /// In the profile's order.
    pub candidates: Vec<Candidate>,
    /// Each voting rule with those who may win under it.
    pub winners: Vec<(String, Vec<usize>)>,
    pub lottery: Option<BestLottery>,
}

pub struct BestLottery {
    pub chances: Vec<Real>,
    pub ratio: Ratio<Real>,
    /// Whether the checker has accepted that no lottery has less.
    pub certified: Stamp,
    /// Whether the chances are the file's, and were not computed again.
    pub is_stored: bool,
}

impl Standings {
    /// The candidates' numbers, from the lowest ratio to the highest.
    pub fn best_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.candidates.len()).collect();
        order.sort_by_key(|&x| self.candidates[x].ratio.value());
        order
    }

    /// The rules under which a candidate may win.
    pub fn rules_for(&self, candidate: usize) -> impl Iterator<Item = &str> {
        self.winners.iter().filter(move |(_, all)| all.contains(&candidate)).map(|(rule, _)| rule.as_str())
    }
}
