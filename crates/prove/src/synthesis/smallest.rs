//! Goes through small whole prices, so that a neutral rule has the smallest that will do.

use super::costs::{Demands, Trade, saving};
use distortion_control::poll;

/// Of the hazards that are tested.
const MAX_WORK: usize = 20_000_000;

struct Trial<'a> {
    /// For each price, the hazards that have no later one.
    completed: Vec<Vec<&'a Vec<Trade>>>,
    starts_row: Vec<bool>,
    prices: Vec<i64>,
    best: Option<Vec<i64>>,
    work: usize,
}

impl Trial<'_> {
    fn fill(&mut self, next: usize, most: i64) {
        poll();
        let sum = |prices: &[i64]| prices.iter().sum::<i64>();
        if self.work > MAX_WORK
            || self.best.as_ref().is_some_and(|best| sum(best) <= sum(&self.prices[..next]))
        {
            return;
        } else if next == self.prices.len() {
            self.best = Some(self.prices.clone());
            return;
        }
        for price in if self.starts_row[next] { 0..=0 } else { self.prices[next - 1]..=most } {
            self.prices[next] = price;
            self.work += 1 + self.completed[next].len();
            let is_avoided =
                |trades: &&Vec<Trade>| trades.iter().any(|trade| saving(trade, &self.prices) > 0);
            if self.completed[next].iter().all(is_avoided) {
                self.fill(next + 1, most);
            }
        }
    }
}

/// Prices up to `most` that ascend from 0 along each row, with the least greatest one, and then the least sum.
pub fn ascending(demands: &Demands, most: i64) -> Option<Vec<i64>> {
    let mut trial = Trial {
        completed: vec![Vec::new(); demands.prices],
        starts_row: vec![false; demands.prices],
        prices: vec![0; demands.prices],
        best: None,
        work: 0,
    };
    demands.rows.iter().for_each(|row| trial.starts_row[row[0]] = true);
    for trades in &demands.hazards {
        let last = trades.iter().flatten().map(|&(from, to)| from.max(to)).max();
        trial.completed[last.unwrap_or(0)].push(trades);
    }
    (0..=most.min(64)).find(|&most| {
        trial.fill(0, most);
        trial.best.is_some()
    });
    trial.best
}
