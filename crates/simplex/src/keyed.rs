//! An exact simplex method for many blocks of variables under few rows.
//!
//! Each block divides its count among some *columns*, and each column is 1 in one row and −1 in another. One
//! column of a block is its *key*, which takes what the others leave, so the basis is only as large as the
//! rows. A row may be broken at a penalty, which keeps its price between two bounds. So any choice of keys is
//! a start. Floats only choose the pivots.

use crate::loosening;
use distortion_control::{Stop, check};
use distortion_exact::Field;

/// A pivot takes the best column of this many blocks, or of more if none of them has a rising one.
const ENOUGH_BLOCKS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    pub block: usize,
    /// The row in which it is 1.
    pub plus: usize,
    pub minus: usize,
}

/// The *net* gain of a column is its gain, less the price of its row `plus`, plus that of its row `minus`.
pub trait Blocks<F> {
    fn gain(&self, column: Column) -> &F;

    /// The column of a block whose net gain seems greatest, and by how much it exceeds that of `key`.
    fn likely_best(&self, key: Column, prices: &[f64]) -> (Column, f64);

    /// A column of a block whose net gain is above that of `key`.
    fn better(&self, key: Column, prices: &[F]) -> Option<Column>;
}

#[derive(Clone, Copy)]
enum Variable {
    Column(Column),
    /// By how much a row is too low, or with `true` too high.
    Breach(usize, bool),
}

/// The value of a basic variable. `nudge` is its value in a slightly changed problem, which breaks ties.
#[derive(Clone)]
struct Level<F> {
    value: F,
    nudge: f64,
}

#[derive(Clone, Copy)]
enum Leaving {
    Basic(usize),
    Key(usize),
}

pub struct Keyed<'a, F> {
    blocks: &'a dyn Blocks<F>,
    keys: Vec<(Column, Level<F>)>,
    basis: Vec<(Variable, Level<F>)>,
    /// Of the basis, where each column is less its key.
    inverse: Vec<Vec<F>>,
    prices: Vec<F>,
    floats: Vec<f64>,
    /// The least and the greatest price of each row.
    bounds: Vec<[F; 2]>,
    next_block: usize,
}

impl<'a, F: Field> Keyed<'a, F> {
    /// Each block has a key and a count, and each row the total that it is to sum to.
    pub fn new(
        blocks: &'a dyn Blocks<F>,
        keys: Vec<(Column, F)>,
        totals: Vec<F>,
        bounds: Vec<[F; 2]>,
    ) -> Self {
        let (rows, mut missing) = (totals.len(), totals);
        for (key, count) in &keys {
            missing[key.plus] = missing[key.plus].minus(count);
            missing[key.minus] = missing[key.minus].plus(count);
        }
        let level = |value: F, number: usize| Level { value, nudge: loosening(number) };
        let breach =
            |(row, own): (usize, &F)| (Variable::Breach(row, own.is_negative()), level(own.abs(), row));
        let unit = |(row, own): (usize, &F)| {
            let mut unit = vec![F::zero(); rows];
            unit[row] = F::int(if own.is_negative() { -1 } else { 1 });
            unit
        };
        let mut keyed = Keyed {
            blocks,
            keys: keys.into_iter().map(|(key, count)| (key, level(count, rows + key.block))).collect(),
            basis: missing.iter().enumerate().map(breach).collect(),
            inverse: missing.iter().enumerate().map(unit).collect(),
            prices: vec![F::zero(); rows],
            floats: vec![0.0; rows],
            bounds: Vec::new(),
            next_block: 0,
        };
        keyed.set_bounds(bounds);
        keyed
    }

    pub fn set_bounds(&mut self, bounds: Vec<[F; 2]>) {
        self.bounds = bounds;
        for slot in 0..self.basis.len() {
            self.shift_prices(slot, &self.rise(self.basis[slot].0));
        }
    }

    pub fn prices(&self) -> &[F] {
        &self.prices
    }

    /// The basic columns with their amounts, the keys first.
    pub fn amounts(&self) -> impl Iterator<Item = (Column, &F)> {
        let others = self.basis.iter().filter_map(|(variable, level)| match variable {
            Variable::Column(column) => Some((*column, &level.value)),
            Variable::Breach(..) => None,
        });
        self.keys.iter().map(|(key, level)| (*key, &level.value)).chain(others)
    }

    fn breaches(&self) -> impl Iterator<Item = (usize, F)> {
        self.basis.iter().filter(|(_, level)| !level.value.is_zero()).filter_map(|(variable, level)| {
            let Variable::Breach(row, is_high) = *variable else { return None };
            Some((row, if is_high { level.value.negated() } else { level.value.clone() }))
        })
    }

    pub fn breaks_a_row(&self) -> bool {
        self.breaches().next().is_some()
    }

    /// The penalties, which are the breaches times the prices of their rows, as a gain.
    pub fn gain_of_breaches(&self) -> F {
        self.breaches().fold(F::zero(), |sum, (row, amount)| sum.plus(&amount.times(&self.prices[row])))
    }

    /// With the penalties.
    pub fn gain(&self) -> F {
        let terms = self.amounts().map(|(column, amount)| self.blocks.gain(column).times(amount));
        terms.fold(self.gain_of_breaches(), |sum, term| sum.plus(&term))
    }

    /// Pivots while floats show a rise above `tolerance`, and `goes_on` agrees.
    pub fn improve(&mut self, tolerance: f64, goes_on: &dyn Fn(&Self) -> bool) -> Result<(), Stop> {
        for pivots in 0usize.. {
            if pivots.is_multiple_of(32) && !check().map(|()| goes_on(self))? {
                break;
            } else if !self.likely_entering(tolerance).is_some_and(|variable| self.enter(variable)) {
                break;
            }
        }
        Ok(())
    }

    /// One pivot, unless the gain is the greatest.
    pub fn improve_exactly(&mut self) -> bool {
        let mut breaches =
            (0..self.prices.len()).flat_map(|row| [false, true].map(|side| Variable::Breach(row, side)));
        let better = || self.keys.iter().find_map(|(key, _)| self.blocks.better(*key, &self.prices));
        let rising = breaches.find(|&variable| self.rise(variable).is_positive());
        rising.or_else(|| better().map(Variable::Column)).is_some_and(|variable| self.enter(variable))
    }

    fn net(&self, column: Column) -> F {
        self.blocks.gain(column).minus(&self.prices[column.plus]).plus(&self.prices[column.minus])
    }

    /// What one more of a variable gains, if the basis makes room for it.
    fn rise(&self, variable: Variable) -> F {
        match variable {
            Variable::Column(column) => self.net(column).minus(&self.net(self.keys[column.block].0)),
            Variable::Breach(row, false) => self.bounds[row][0].minus(&self.prices[row]),
            Variable::Breach(row, true) => self.prices[row].minus(&self.bounds[row][1]),
        }
    }

    /// Lowers the rise of one basic variable, and of no other.
    fn shift_prices(&mut self, slot: usize, rise: &F) {
        for (row, entry) in self.inverse[slot].iter().enumerate().filter(|own| !own.1.is_plain_zero()) {
            self.prices[row] = self.prices[row].plus(&entry.times(rise));
            self.floats[row] = self.prices[row].approx();
        }
    }

    fn likely_entering(&mut self, tolerance: f64) -> Option<Variable> {
        let mut found = (None, tolerance);
        for (row, ([low, high], price)) in self.bounds.iter().zip(&self.floats).enumerate() {
            for (rise, is_high) in [(low.approx() - price, false), (price - high.approx(), true)] {
                if rise > found.1 {
                    found = (Some(Variable::Breach(row, is_high)), rise);
                }
            }
        }
        for tried in 0..self.keys.len() {
            if tried >= ENOUGH_BLOCKS && found.0.is_some() {
                break;
            }
            self.next_block = (self.next_block + 1) % self.keys.len();
            let (column, rise) = self.blocks.likely_best(self.keys[self.next_block].0, &self.floats);
            if rise > found.1 {
                found = (Some(Variable::Column(column)), rise);
            }
        }
        found.0
    }

    /// How fast each basic variable falls as this one grows, and each key, where that is not 0.
    fn rates(&self, entering: Variable) -> Vec<(Leaving, F)> {
        let (mut rates, mut of_keys) = (Vec::new(), Vec::new());
        if let Variable::Column(column) = entering {
            of_keys.push((column.block, F::one()));
        }
        for (slot, row) in self.inverse.iter().enumerate() {
            let rate = match entering {
                Variable::Breach(own, is_high) => {
                    if is_high {
                        row[own].negated()
                    } else {
                        row[own].clone()
                    }
                }
                Variable::Column(Column { block, plus, minus }) => {
                    let key = self.keys[block].0;
                    row[plus].minus(&row[minus]).minus(&row[key.plus]).plus(&row[key.minus])
                }
            };
            if rate.is_zero() {
                continue;
            } else if let Variable::Column(Column { block, .. }) = self.basis[slot].0 {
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
        let (leaving, step) = first.expect("the bounds of each price are in order");
        for (variable, rate) in &rates {
            let Level { value, nudge } = self.level(*variable);
            (*value, *nudge) = (value.minus(&step.value.times(rate)), *nudge - step.nudge * rate.approx());
        }
        let (slot, rates) = match leaving {
            Leaving::Basic(slot) => (slot, rates),
            Leaving::Key(block) => match (self.swap_key(block), entering) {
                (Some(slot), _) => (slot, self.rates(entering)),
                (None, Variable::Column(column)) => {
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
            Variable::Column(column) if column.block == block => Some((slot, *column)),
            _ => None,
        };
        let own: Vec<(usize, Column)> = self.basis.iter().enumerate().filter_map(own).collect();
        let &(slot, column) = own.first()?;
        let negated_sum =
            |k: usize| own.iter().fold(F::zero(), |sum, (other, _)| sum.minus(&self.inverse[*other][k]));
        self.inverse[slot] = (0..self.inverse.len()).map(negated_sum).collect();
        let (key, level) = std::mem::replace(&mut self.keys[block], (column, self.basis[slot].1.clone()));
        self.basis[slot] = (Variable::Column(key), level);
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
