//! What one report gives to the tallies of an election.

use crate::model::report::Report;
use distortion_exact::{Field, Real};

/// Candidates, with a bit for each.
pub type Set = u64;

pub fn everyone(candidates: usize) -> Set {
    Set::MAX >> (64 - candidates)
}

pub fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    (0..64 - set.leading_zeros() as usize).filter(move |x| set >> x & 1 == 1)
}

/// The number of each candidate's tier.
#[derive(Clone)]
pub struct Ballot(Vec<usize>);

impl Ballot {
    pub fn of(report: &Report, candidates: usize) -> Ballot {
        Ballot((0..candidates).map(|x| report.tier(x)).collect())
    }

    fn those(&self, holds: impl Fn(usize) -> bool) -> Set {
        self.0.iter().enumerate().map(|(x, &tier)| Set::from(holds(tier)) << x).sum()
    }

    /// 1 if it puts x before y, −1 if it puts y before x, and else 0.
    pub fn margin(&self, x: usize, y: usize) -> i64 {
        self.0[y].cmp(&self.0[x]) as i64
    }

    /// The candidates that share its first place among some.
    pub fn first_among(&self, among: Set) -> Set {
        let first = members(among).map(|x| self.0[x]).min();
        among & self.those(|tier| Some(tier) == first)
    }

    /// x and the candidates that it does not put before x.
    pub fn no_higher_than(&self, x: usize) -> Set {
        self.those(|tier| tier >= self.0[x])
    }

    /// The mean of the scores of the places of x's tier.
    pub fn points(&self, x: usize, scores: &[Real]) -> Real {
        let before = self.those(|tier| tier < self.0[x]).count_ones() as usize;
        let shared = self.those(|tier| tier == self.0[x]).count_ones();
        let own = scores.iter().skip(before).take(shared as usize);
        own.fold(Real::zero(), |sum, score| sum.plus(score)).over(&Real::int(shared.into()))
    }
}
