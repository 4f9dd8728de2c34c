//! The LP of a rule's tie-breaks, by an exact simplex method.
//!
//! It has a variable for each subgroup, seat and alternative, and a row for the seats and for the alternatives
//! at each facility. Each subgroup has one *key* variable, which takes the rest of its agents, so the basis is
//! only as large as those rows. A row may be broken at a penalty, which grows until none is. So any choice of
//! keys is a start, and at every penalty the optimum is an upper bound. Floats only choose the pivots.

use distortion_control::{Stop, check};
use distortion_exact::Field;
use std::ops::Range;

/// Agents who have the same choice of seats and alternatives.
pub struct Block {
    pub count: u64,
    /// The row of each seat, and where its gains begin.
    pub seats: Vec<(usize, usize)>,
    /// The rows of the alternatives.
    pub bests: Range<usize>,
}

/// What all programs of one record share.
pub struct Data<F> {
    pub gains: Vec<F>,
    pub floats: Vec<f64>,
    pub largest: f64,
    /// What each row sums to.
    pub totals: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq)]
struct Column {
    block: usize,
    seat: usize,
    best: usize,
    gain: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Variable {
    Agents(Column),
    /// By how much a row is too low (1) or too high (−1).
    Breach(usize, i64),
}

/// The value of a basic variable. `nudge` is its value in a slightly changed problem, which breaks ties.
#[derive(Clone)]
struct Level<F> {
    value: F,
    nudge: f64,
}

impl<F: Field> Level<F> {
    fn start(value: F, number: usize) -> Self {
        Level { value, nudge: 1.0 + (number as f64 * 0.618_033_988_749_895).fract() }
    }

    fn lower(&mut self, step: &Level<F>, rate: &F) {
        self.value = self.value.minus(&step.value.times(rate));
        self.nudge -= step.nudge * rate.approx();
    }
}

#[derive(Clone, Copy)]
enum Leaving {
    Basic(usize),
    Key(usize),
}

pub struct Program<'a, F> {
    data: &'a Data<F>,
    blocks: &'a [Block],
    keys: Vec<(Column, Level<F>)>,
    basis: Vec<(Variable, Level<F>)>,
    /// Of the basis, where each column is less its key.
    inverse: Vec<Vec<F>>,
    pub prices: Vec<F>,
    /// A breach costs so much that no price is more than `penalty` from its centre.
    centre: Vec<F>,
    penalty: F,
    next_block: usize,
}

impl<'a, F: Field> Program<'a, F> {
    /// `prices` are a guess, which is off by about `share` of the largest gain.
    pub fn new(data: &'a Data<F>, blocks: &'a [Block], prices: &[F], share: f64) -> Self {
        let (rows, centre, mut penalty) = (data.totals.len(), prices.to_vec(), F::one());
        while penalty.approx() < share * data.largest {
            penalty = penalty.plus(&penalty);
        }
        let (keys, basis, inverse) = Default::default();
        let prices = centre.clone();
        let mut program =
            Program { data, blocks, keys, basis, inverse, prices, centre, penalty, next_block: 0 };
        let mut missing: Vec<F> = data.totals.iter().map(|&total| F::count(total)).collect();
        let floats: Vec<f64> = program.prices.iter().map(F::approx).collect();
        for (block, own) in blocks.iter().enumerate() {
            let (key, count) = (program.best_column(block, &floats).0, F::count(own.count));
            [key.seat, key.best].into_iter().for_each(|row| missing[row] = missing[row].minus(&count));
            program.keys.push((key, Level::start(count, rows + block)));
        }
        for (row, missing) in missing.iter().enumerate() {
            let sign = if missing.is_negative() { -1 } else { 1 };
            program.basis.push((Variable::Breach(row, sign), Level::start(missing.abs(), row)));
            program.inverse.push((0..rows).map(|k| F::int(if k == row { sign } else { 0 })).collect());
        }
        program.reprice();
        program
    }

    /// A solution with a positive gain that breaks no row, as the amount of each block at each seat's row.
    pub fn solve(&mut self) -> Result<Option<Vec<(usize, usize, F)>>, Stop> {
        loop {
            check()?;
            if self.likely_entering().is_some_and(|variable| self.enter(variable)) {
                continue;
            } else if !self.gain().is_positive() {
                let Some(variable) = self.exactly_entering() else { return Ok(None) };
                self.enter(variable);
                continue;
            }
            let is_breach = |(variable, level): &(Variable, Level<F>)| {
                matches!(variable, Variable::Breach(..)) && !level.value.is_zero()
            };
            if !self.basis.iter().any(is_breach) {
                let amounts =
                    self.columns().map(|(column, value)| (column.block, column.seat, value.clone()));
                return Ok(Some(amounts.collect()));
            }
            (self.centre, self.penalty) = (self.prices.clone(), self.penalty.plus(&self.penalty));
            self.reprice();
        }
    }

    fn columns(&self) -> impl Iterator<Item = (Column, &F)> {
        let others = self.basis.iter().filter_map(|(variable, level)| match variable {
            Variable::Agents(column) => Some((*column, &level.value)),
            Variable::Breach(..) => None,
        });
        self.keys.iter().map(|(key, level)| (*key, &level.value)).chain(others)
    }

    fn net(&self, column: Column) -> F {
        self.data.gains[column.gain].minus(&self.prices[column.seat]).minus(&self.prices[column.best])
    }

    fn gain(&self) -> F {
        let keys = self.keys.iter().zip(self.blocks).map(|((key, _), own)| (self.net(*key), own.count));
        let rows = self.prices.iter().cloned().zip(self.data.totals.iter().copied());
        keys.chain(rows).fold(F::zero(), |sum, (each, count)| sum.plus(&each.times(&F::count(count))))
    }

    /// What one more of a variable gains, if the basis makes room for it.
    fn rise(&self, variable: Variable) -> F {
        match variable {
            Variable::Agents(column) => self.net(column).minus(&self.net(self.keys[column.block].0)),
            Variable::Breach(row, sign) => {
                self.centre[row].minus(&self.prices[row]).times(&F::int(sign)).minus(&self.penalty)
            }
        }
    }

    /// Makes the rise of every basic variable 0.
    fn reprice(&mut self) {
        for slot in 0..self.basis.len() {
            self.shift_prices(slot, &self.rise(self.basis[slot].0));
        }
    }

    fn shift_prices(&mut self, slot: usize, rise: &F) {
        for (price, entry) in self.prices.iter_mut().zip(&self.inverse[slot]) {
            if !entry.is_plain_zero() {
                *price = price.plus(&entry.times(rise));
            }
        }
    }

    fn best_column(&self, block: usize, prices: &[f64]) -> (Column, f64) {
        let Block { seats, bests, .. } = &self.blocks[block];
        let mut found = (Column { block, seat: seats[0].0, best: bests.start, gain: seats[0].1 }, f64::MIN);
        for &(seat, start) in seats {
            let gains = &self.data.floats[start..start + bests.len()];
            for (offset, (gain, price)) in gains.iter().zip(&prices[bests.clone()]).enumerate() {
                if gain - price - prices[seat] > found.1 {
                    let column = Column { block, seat, best: bests.start + offset, gain: start + offset };
                    found = (column, gain - price - prices[seat]);
                }
            }
        }
        found
    }

    /// The best of the next few blocks that seem to have a rising variable.
    fn likely_entering(&mut self) -> Option<Variable> {
        const ENOUGH_BLOCKS: usize = 50;
        let prices: Vec<f64> = self.prices.iter().map(F::approx).collect();
        let (mut found, penalty) = ((None, 1e-10 * self.data.largest), self.penalty.approx());
        for (row, (centre, price)) in self.centre.iter().map(F::approx).zip(&prices).enumerate() {
            if (centre - price).abs() - penalty > found.1 {
                let sign = if centre < *price { -1 } else { 1 };
                found = (Some(Variable::Breach(row, sign)), (centre - price).abs() - penalty);
            }
        }
        for tried in 0..self.blocks.len() {
            if tried >= ENOUGH_BLOCKS && found.0.is_some() {
                break;
            }
            self.next_block = (self.next_block + 1) % self.blocks.len();
            let ((column, net), key) =
                (self.best_column(self.next_block, &prices), self.keys[self.next_block].0);
            let rise = net - (self.data.floats[key.gain] - prices[key.best] - prices[key.seat]);
            if rise > found.1 {
                found = (Some(Variable::Agents(column)), rise);
            }
        }
        found.0
    }

    fn exactly_entering(&self) -> Option<Variable> {
        for (block, Block { seats, bests, .. }) in self.blocks.iter().enumerate() {
            let of_key = self.net(self.keys[block].0);
            for &(seat, start) in seats {
                let bar = of_key.plus(&self.prices[seat]);
                let rises =
                    |(gain, best): &(usize, usize)| self.data.gains[*gain].minus(&self.prices[*best]) > bar;
                if let Some((gain, best)) = (start..).zip(bests.clone()).find(rises) {
                    return Some(Variable::Agents(Column { block, seat, best, gain }));
                }
            }
        }
        let mut breaches =
            (0..self.prices.len()).flat_map(|row| [1, -1].map(|sign| Variable::Breach(row, sign)));
        breaches.find(|&variable| self.rise(variable).is_positive())
    }

    /// How fast each basic variable falls as this one grows, and each key, where that is not 0.
    fn rates(&self, entering: Variable) -> Vec<(Leaving, F)> {
        let (mut rates, mut of_keys) = (Vec::new(), Vec::new());
        if let Variable::Agents(column) = entering {
            of_keys.push((column.block, F::one()));
        }
        for (slot, row) in self.inverse.iter().enumerate() {
            let rate = match entering {
                Variable::Breach(own, sign) => row[own].times(&F::int(sign)),
                Variable::Agents(Column { block, seat, best, .. }) => {
                    let key = self.keys[block].0;
                    row[seat].plus(&row[best]).minus(&row[key.seat]).minus(&row[key.best])
                }
            };
            if rate.is_zero() {
                continue;
            } else if let Variable::Agents(Column { block, .. }) = self.basis[slot].0 {
                match of_keys.iter_mut().find(|own| own.0 == block) {
                    Some((_, sum)) => *sum = sum.minus(&rate),
                    None => of_keys.push((block, rate.negated())),
                }
            }
            rates.push((Leaving::Basic(slot), rate));
        }
        rates.extend(of_keys.into_iter().map(|(block, rate)| (Leaving::Key(block), rate)));
        rates
    }

    fn level(&mut self, variable: Leaving) -> &mut Level<F> {
        match variable {
            Leaving::Basic(slot) => &mut self.basis[slot].1,
            Leaving::Key(block) => &mut self.keys[block].1,
        }
    }

    /// One pivot, unless the variable does not rise.
    fn enter(&mut self, entering: Variable) -> bool {
        let rise = self.rise(entering);
        if !rise.is_positive() {
            return false;
        }
        let (rates, mut first) = (self.rates(entering), None::<(Leaving, Level<F>)>);
        for (variable, rate) in rates.iter().filter(|(_, rate)| rate.is_positive()) {
            let Level { value, nudge } = self.level(*variable);
            let step = Level { value: value.over(rate), nudge: *nudge / rate.approx() };
            let is_sooner = |(_, known): &(Leaving, Level<F>)| {
                step.value.cmp(&known.value).then(step.nudge.total_cmp(&known.nudge)).is_lt()
            };
            if first.as_ref().is_none_or(is_sooner) {
                first = Some((*variable, step));
            }
        }
        let (leaving, step) = first.expect("the penalty bounds the gain");
        rates.iter().for_each(|(variable, rate)| self.level(*variable).lower(&step, rate));
        let (slot, rates) = match leaving {
            Leaving::Basic(slot) => (slot, rates),
            Leaving::Key(block) => match (self.swap_key(block), entering) {
                (Some(slot), _) => (slot, self.rates(entering)),
                (None, Variable::Agents(column)) => {
                    self.keys[block] = (column, step);
                    return true;
                }
                (None, Variable::Breach(..)) => unreachable!("a key moves only with its block"),
            },
        };
        self.basis[slot] = (entering, step);
        self.eliminate(slot, &rates);
        self.shift_prices(slot, &rise);
        true
    }

    /// Exchanges a key with another basic variable of its block, if there is one, and returns that slot.
    fn swap_key(&mut self, block: usize) -> Option<usize> {
        let own = |(slot, (variable, _)): (usize, &(Variable, Level<F>))| match variable {
            Variable::Agents(column) if column.block == block => Some((slot, *column)),
            _ => None,
        };
        let own: Vec<(usize, Column)> = self.basis.iter().enumerate().filter_map(own).collect();
        let &(slot, column) = own.first()?;
        let negated_sum =
            |k: usize| own.iter().fold(F::zero(), |sum, (other, _)| sum.minus(&self.inverse[*other][k]));
        self.inverse[slot] = (0..self.inverse.len()).map(negated_sum).collect();
        let (key, level) = std::mem::replace(&mut self.keys[block], (column, self.basis[slot].1.clone()));
        self.basis[slot] = (Variable::Agents(key), level);
        Some(slot)
    }

    fn eliminate(&mut self, slot: usize, rates: &[(Leaving, F)]) {
        let basic = rates.iter().filter_map(|(variable, rate)| match variable {
            Leaving::Basic(slot) => Some((*slot, rate)),
            Leaving::Key(_) => None,
        });
        let (_, pivot) = basic.clone().find(|own| own.0 == slot).expect("it leaves since it falls");
        let entries = self.inverse[slot].iter().enumerate().filter(|(_, entry)| !entry.is_plain_zero());
        let entries: Vec<(usize, F)> = entries.map(|(k, entry)| (k, entry.over(pivot))).collect();
        for (other, rate) in basic {
            for (k, entry) in &entries {
                let old = &mut self.inverse[other][*k];
                *old = if other == slot { entry.clone() } else { old.minus(&entry.times(rate)) };
            }
        }
    }
}
