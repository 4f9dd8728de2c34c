//! Finds one table of costs under which every hazard has a strictly cheaper rearrangement.
//!
//! A hazard of two agents is a linear constraint, and a larger one a choice among several. They are
//! added only when the current costs break them. A dead end jumps back to the latest choice among
//! those that its multipliers use.

use super::hazards::{NOBODY, Seating};
use distortion_check::upper::{Move, cycles};
use distortion_control::poll;
use distortion_exact::{Field, Ordered, Real};
use distortion_simplex::Cone;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// The most work for one table, as the cells of all its LPs' tableaux.
const MAX_WORK: usize = 50_000_000;
const PAIRS_AT_ONCE: usize = 40;
/// Only so many of the latest choices keep their cone, which is large.
const SAVED_CONES: usize = 8;
const MAX_PERCEPTRON_ROUNDS: usize = 2000;

/// A rearrangement: for each agent that moves, the numbers of the prices that it leaves and takes.
pub type Trade = Vec<(usize, usize)>;

pub fn saving(trade: &Trade, costs: &[i64]) -> i64 {
    trade.iter().map(|&(from, to)| costs[from] - costs[to]).sum()
}

/// The hazards of one table, smallest first, each as its rearrangements.
pub struct Demands {
    /// How many there are.
    pub prices: usize,
    /// The numbers of the prices in each different row, ascending.
    pub rows: Vec<Vec<usize>>,
    pub hazards: Vec<Vec<Trade>>,
}

struct Choice {
    untried: Vec<Trade>,
    rows_before: usize,
    cone_before: Option<Cone<Real>>,
    /// The earlier choices that ruled out the tried ones.
    blamed: BTreeSet<usize>,
}

impl Demands {
    /// `price_of` has the number of the price of each entry, row by row.
    pub fn new(price_of: &[usize], facilities: usize, hazards: &[Seating]) -> Demands {
        let rearrangements: Vec<Vec<Vec<Move>>> = (0..=facilities).map(cycles).collect();
        let trades = |hazard: &Seating| {
            let seats: Vec<(usize, usize)> =
                hazard.seats().map(|(x, report)| (x, report * facilities)).collect();
            let prices = |step: &Move| {
                let (x, row) = seats[step.assigned];
                (row != NOBODY * facilities).then(|| (price_of[row + x], price_of[row + seats[step.best].0]))
            };
            let trade = |cycle: &Vec<Move>| cycle.iter().filter_map(prices).ordered().collect::<Trade>();
            rearrangements[seats.len()].iter().map(trade).collect::<Vec<Trade>>()
        };
        let hazards = hazards.iter().ordered_by_key(|hazard| hazard.size()).map(trades);
        let hazards = hazards.unique_by(|trades| trades.iter().cloned().ordered().collect_vec()).collect();
        let rows = price_of.chunks(facilities).map(|row| row.iter().copied().ordered().dedup().collect());
        Demands {
            prices: price_of.iter().max().map_or(0, |last| last + 1),
            rows: rows.unique().collect(),
            hazards,
        }
    }

    fn broken_by<'a>(&'a self, costs: &'a [i64]) -> impl Iterator<Item = &'a Vec<Trade>> {
        self.hazards.iter().filter(|trades| trades.iter().all(|trade| saving(trade, costs) <= 0))
    }

    fn are_met_by(&self, costs: &[i64]) -> bool {
        poll();
        self.broken_by(costs).next().is_none()
    }

    /// The prices, or why there are none.
    pub fn solve(&self) -> Result<Vec<i64>, &'static str> {
        let mut search = CostSolver { cone: Cone::new(self.prices), rows: Vec::new(), choices: Vec::new() };
        let mut work = 0;
        while work < MAX_WORK {
            work += self.prices * search.cone.rows();
            let strict: Vec<usize> = (self.prices..search.cone.rows()).collect();
            let point = match search.cone.strict_point(&strict) {
                Ok(point) => point,
                Err(multipliers) => {
                    let rows = multipliers.iter().filter_map(|(number, _)| number.checked_sub(self.prices));
                    let blamed = rows.filter_map(|row| search.rows[row].1).collect();
                    search
                        .jump_back(blamed)
                        .ok_or("the search for a table of virtual costs that does found none")?;
                    continue;
                }
            };
            let fits = |cost: &Real| cost.to_i64().filter(|&cost| cost < i64::MAX >> 4);
            let Some(costs) = point.iter().map(fits).collect::<Option<Vec<i64>>>() else { break };
            let broken: Vec<&Vec<Trade>> = self.broken_by(&costs).take(PAIRS_AT_ONCE).collect();
            match broken.first() {
                None => return Ok(costs.clone()),
                Some(trades) if trades.len() > 1 => search.choose(trades, &costs),
                Some(_) => broken
                    .iter()
                    .filter(|trades| trades.len() == 1)
                    .for_each(|only| search.add(&only[0], None)),
            }
        }
        Err("the search for a table of virtual costs that does was given up as too long")
    }

    /// Small whole costs that meet the demands as `costs` does, with a 0 in every row.
    pub fn simplified(&self, costs: &[i64]) -> Vec<i64> {
        let mut small = self.by_perceptron(costs).unwrap_or_else(|| costs.to_vec());
        for row in &self.rows {
            let least = row.iter().map(|&k| small[k]).min().unwrap_or(0);
            row.iter().for_each(|&k| small[k] -= least);
        }
        while let Some(smaller) = self.lowered(&small) {
            small = smaller;
        }
        small
    }

    /// The perceptron's unit steps keep numbers small. It ends because the best rearrangements under
    /// `guide` can all save at once.
    fn by_perceptron(&self, guide: &[i64]) -> Option<Vec<i64>> {
        let mut costs = vec![0; self.prices];
        for _ in 0..MAX_PERCEPTRON_ROUNDS {
            for trades in &self.hazards {
                if trades.iter().all(|trade| saving(trade, &costs) <= 0) {
                    for &(from, to) in trades.iter().max_by_key(|trade| saving(trade, guide))? {
                        costs[from] += 1;
                        costs[to] -= 1;
                    }
                }
            }
            if self.are_met_by(&costs) {
                return Some(costs);
            }
        }
        None
    }

    /// After one pass that lowers each cost where it can, unless none can be.
    fn lowered(&self, costs: &[i64]) -> Option<Vec<i64>> {
        let mut lowered = costs.to_vec();
        for cell in (0..self.prices).filter(|&cell| costs[cell] > 0) {
            lowered[cell] -= 1 + costs[cell] / 64;
            if !self.are_met_by(&lowered) {
                lowered[cell] = costs[cell];
            }
        }
        (lowered != costs).then_some(lowered)
    }
}

struct CostSolver {
    cone: Cone<Real>,
    /// The cone's rows, each with the choice that added it.
    rows: Vec<(Trade, Option<usize>)>,
    choices: Vec<Choice>,
}

impl CostSolver {
    fn add(&mut self, trade: &Trade, choice: Option<usize>) {
        require_saving(&mut self.cone, trade);
        self.rows.push((trade.clone(), choice));
    }

    /// Tries first the rearrangement that is closest to saving.
    fn choose(&mut self, trades: &[Trade], costs: &[i64]) {
        let by_promise =
            trades.iter().cloned().ordered_by_key(|trade| (saving(trade, costs), Reverse(trade.len())));
        let mut untried: Vec<Trade> = by_promise.collect();
        let (rows_before, cone_before) = (self.rows.len(), Some(self.cone.clone()));
        if let Some(first) = untried.pop() {
            self.add(&first, Some(self.choices.len()));
        }
        self.choices.push(Choice { untried, rows_before, cone_before, blamed: BTreeSet::new() });
        if let Some(old) = self.choices.iter_mut().rev().nth(SAVED_CONES) {
            old.cone_before = None;
        }
    }

    /// Changes the latest of the `blamed` choices that has an alternative left; `None` if none has.
    fn jump_back(&mut self, mut blamed: BTreeSet<usize>) -> Option<()> {
        loop {
            let level = blamed.pop_last()?;
            self.choices.truncate(level + 1);
            let choice = &mut self.choices[level];
            choice.blamed.append(&mut blamed);
            let Some(next) = choice.untried.pop() else {
                blamed = std::mem::take(&mut choice.blamed);
                continue;
            };
            self.rows.truncate(choice.rows_before);
            self.cone = choice.cone_before.clone().unwrap_or_else(|| {
                let mut cone = Cone::new(self.cone.variables());
                self.rows.iter().for_each(|(trade, _)| require_saving(&mut cone, trade));
                cone
            });
            self.add(&next, Some(level));
            return Some(());
        }
    }
}

fn require_saving(cone: &mut Cone<Real>, trade: &Trade) {
    cone.require(
        &trade.iter().flat_map(|&(from, to)| [(from, Real::one()), (to, Real::int(-1))]).collect_vec(),
    );
}
