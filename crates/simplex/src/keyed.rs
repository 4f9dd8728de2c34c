//! An exact simplex method for many blocks of variables under few rows.
//!
//! Each block divides its count among some *columns*, and each column is 1 in one row and −1 in another. One
//! column of a block is its *key*, which takes what the others leave, so the basis is only as large as the
//! rows. A row may be broken at a penalty, which keeps its price between two bounds. So any choice of keys is
//! a start. Floats only choose the pivots, or propose a basis.

use crate::{Float, Whole, loosening};
use distortion_control::{Stop, check};
use distortion_exact::Field;

/// A pivot takes the best column of this many blocks, or of more if none of them has a rising one.
const ENOUGH_BLOCKS: usize = 16;
/// For each block and row.
const FLOAT_PIVOTS: usize = 100;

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

/// It works in `W`, which is the field or floats.
pub struct Keyed<'a, F, W = F> {
    blocks: &'a dyn Blocks<F>,
    keys: Vec<(Column, Level<W>)>,
    basis: Vec<(Variable, Level<W>)>,
    /// Of the basis, where each column is less its key.
    inverse: Vec<Vec<W>>,
    prices: Vec<W>,
    floats: Vec<f64>,
    /// The least and the greatest price of each row.
    bounds: Vec<[W; 2]>,
    next_block: usize,
}

fn negated<F, W: Whole<F>>(value: &W) -> W {
    W::of_count(0).sub(value)
}

impl<'a, F: Field, W: Whole<F>> Keyed<'a, F, W> {
    /// Each block has a key and a count, and each row the total that it is to sum to.
    pub fn new(
        blocks: &'a dyn Blocks<F>,
        keys: Vec<(Column, W)>,
        totals: Vec<W>,
        bounds: Vec<[W; 2]>,
    ) -> Self {
        let (rows, mut missing) = (totals.len(), totals);
        for (key, count) in &keys {
            missing[key.plus] = missing[key.plus].sub(count);
            missing[key.minus] = missing[key.minus].add(count);
        }
        let level = |value: W, number: usize| Level { value, nudge: loosening(number) };
        let breach = |(row, own): (usize, &W)| {
            (Variable::Breach(row, own.signum().is_lt()), level(own.clone().max(negated(own)), row))
        };
        let unit = |(row, own): (usize, &W)| {
            let mut unit = vec![W::of_count(0); rows];
            unit[row] = if own.signum().is_lt() { negated(&W::of_count(1)) } else { W::of_count(1) };
            unit
        };
        let mut keyed = Keyed {
            blocks,
            keys: keys.into_iter().map(|(key, count)| (key, level(count, rows + key.block))).collect(),
            basis: missing.iter().enumerate().map(breach).collect(),
            inverse: missing.iter().enumerate().map(unit).collect(),
            prices: vec![W::of_count(0); rows],
            floats: vec![0.0; rows],
            bounds: Vec::new(),
            next_block: 0,
        };
        keyed.set_bounds(bounds);
        keyed
    }

    pub fn set_bounds(&mut self, bounds: Vec<[W; 2]>) {
        self.bounds = bounds;
        for slot in 0..self.basis.len() {
            self.shift_prices(slot, &self.rise(self.basis[slot].0));
        }
    }

    pub fn prices(&self) -> &[W] {
        &self.prices
    }

    /// The basic columns with their amounts, the keys first.
    pub fn amounts(&self) -> impl Iterator<Item = (Column, &W)> {
        let others = self.basis.iter().filter_map(|(variable, level)| match variable {
            Variable::Column(column) => Some((*column, &level.value)),
            Variable::Breach(..) => None,
        });
        self.keys.iter().map(|(key, level)| (*key, &level.value)).chain(others)
    }

    fn breaches(&self) -> impl Iterator<Item = (usize, W)> {
        self.basis.iter().filter(|(_, level)| !level.value.signum().is_eq()).filter_map(
            |(variable, level)| {
                let Variable::Breach(row, is_high) = *variable else { return None };
                Some((row, if is_high { negated(&level.value) } else { level.value.clone() }))
            },
        )
    }

    pub fn breaks_a_row(&self) -> bool {
        self.breaches().next().is_some()
    }

    /// The penalties, which are the breaches times the prices of their rows, as a gain.
    pub fn gain_of_breaches(&self) -> W {
        self.breaches().fold(W::of_count(0), |sum, (row, amount)| sum.add(&amount.mul(&self.prices[row])))
    }

    /// With the penalties.
    pub fn gain(&self) -> W {
        let terms = self.amounts().map(|(column, amount)| W::of(self.blocks.gain(column)).mul(amount));
        terms.fold(self.gain_of_breaches(), |sum, term| sum.add(&term))
    }

    /// Pivots while floats show a rise above `tolerance`, and `goes_on` agrees.
    pub fn improve(&mut self, tolerance: f64, goes_on: &dyn Fn(&Self) -> bool) -> Result<(), Stop> {
        // Floats may go round in circles.
        let most = if W::IS_EXACT { usize::MAX } else { FLOAT_PIVOTS * (self.keys.len() + self.basis.len()) };
        for pivots in 0..most {
            let is_enough = pivots.is_multiple_of(32) && !check().map(|()| goes_on(self))?;
            if is_enough || !self.likely_entering(tolerance).is_some_and(|variable| self.enter(variable)) {
                break;
            }
        }
        Ok(())
    }

    /// The key of each block.
    pub fn keys(&self) -> impl Iterator<Item = Column> {
        self.keys.iter().map(|(key, _)| *key)
    }

    fn net(&self, column: Column) -> W {
        W::of(self.blocks.gain(column)).sub(&self.prices[column.plus]).add(&self.prices[column.minus])
    }

    /// What one more of a variable gains, if the basis makes room for it.
    fn rise(&self, variable: Variable) -> W {
        match variable {
            Variable::Column(column) => self.net(column).sub(&self.net(self.keys[column.block].0)),
            Variable::Breach(row, false) => self.bounds[row][0].sub(&self.prices[row]),
            Variable::Breach(row, true) => self.prices[row].sub(&self.bounds[row][1]),
        }
    }

    /// Lowers the rise of one basic variable, and of no other.
    fn shift_prices(&mut self, slot: usize, rise: &W) {
        for (row, entry) in self.inverse[slot].iter().enumerate().filter(|own| !own.1.is_nil()) {
            self.prices[row] = self.prices[row].add(&entry.mul(rise));
            self.floats[row] = self.prices[row].float();
        }
    }

    fn likely_entering(&mut self, tolerance: f64) -> Option<Variable> {
        let mut found = (None, tolerance);
        for (row, ([low, high], price)) in self.bounds.iter().zip(&self.floats).enumerate() {
            for (rise, is_high) in [(low.float() - price, false), (price - high.float(), true)] {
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
    fn rates(&self, entering: Variable) -> Vec<(Leaving, W)> {
        let (mut rates, mut of_keys) = (Vec::new(), Vec::new());
        if let Variable::Column(column) = entering {
            of_keys.push((column.block, W::of_count(1)));
        }
        for (slot, row) in self.inverse.iter().enumerate() {
            let rate = match entering {
                Variable::Breach(own, is_high) => {
                    if is_high {
                        negated(&row[own])
                    } else {
                        row[own].clone()
                    }
                }
                Variable::Column(Column { block, plus, minus }) => {
                    let key = self.keys[block].0;
                    row[plus].sub(&row[minus]).sub(&row[key.plus]).add(&row[key.minus])
                }
            };
            if rate.signum().is_eq() {
                continue;
            } else if let Variable::Column(Column { block, .. }) = self.basis[slot].0 {
                match of_keys.iter_mut().find(|own| own.0 == block) {
                    Some((_, sum)) => *sum = sum.sub(&rate),
                    None => of_keys.push((block, negated(&rate))),
                }
            }
            rates.push((Leaving::Basic(slot), rate));
        }
        rates.extend(of_keys.into_iter().map(|(block, rate)| (Leaving::Key(block), rate)));
        rates
    }

    fn level(&mut self, variable: Leaving) -> &mut Level<W> {
        match variable {
            Leaving::Basic(slot) => &mut self.basis[slot].1,
            Leaving::Key(block) => &mut self.keys[block].1,
        }
    }

    /// One pivot, unless the variable does not rise.
    fn enter(&mut self, entering: Variable) -> bool {
        let rise = self.rise(entering);
        if !rise.signum().is_gt() {
            return false;
        }
        let (rates, mut first) = (self.rates(entering), None::<(Leaving, Level<W>)>);
        for (variable, rate) in rates.iter().filter(|(_, rate)| rate.signum().is_gt()) {
            let Level { value, nudge } = self.level(*variable);
            let step = Level { value: value.div(rate), nudge: *nudge / rate.float() };
            let is_sooner = |(_, known): &(Leaving, Level<W>)| {
                step.value.cmp(&known.value).then(step.nudge.total_cmp(&known.nudge)).is_lt()
            };
            if first.as_ref().is_none_or(is_sooner) {
                first = Some((*variable, step));
            }
        }
        let Some((leaving, step)) = first else {
            assert!(!W::IS_EXACT, "the bounds of each price are in order");
            return false;
        };
        self.pivot((entering, &rise), rates, leaving, step);
        true
    }

    fn pivot(
        &mut self,
        (entering, rise): (Variable, &W),
        rates: Vec<(Leaving, W)>,
        leaving: Leaving,
        step: Level<W>,
    ) {
        for (variable, rate) in &rates {
            let Level { value, nudge } = self.level(*variable);
            (*value, *nudge) = (value.sub(&step.value.mul(rate)), *nudge - step.nudge * rate.float());
        }
        let (slot, rates) = match leaving {
            Leaving::Basic(slot) => (slot, rates),
            Leaving::Key(block) => match (self.swap_key(block), entering) {
                (Some(slot), _) => (slot, self.rates(entering)),
                (None, Variable::Column(column)) => {
                    self.keys[block] = (column, step);
                    return;
                }
                (None, Variable::Breach(..)) => unreachable!("a key moves only with its block"),
            },
        };
        self.basis[slot] = (entering, step);
        self.eliminate(slot, &rates);
        self.shift_prices(slot, rise);
    }

    /// Exchanges a key with another basic variable of its block, if there is one, and returns that slot.
    fn swap_key(&mut self, block: usize) -> Option<usize> {
        let own = |(slot, (variable, _)): (usize, &(Variable, Level<W>))| match variable {
            Variable::Column(column) if column.block == block => Some((slot, *column)),
            _ => None,
        };
        let own: Vec<(usize, Column)> = self.basis.iter().enumerate().filter_map(own).collect();
        let &(slot, column) = own.first()?;
        let negated_sum =
            |k: usize| own.iter().fold(W::of_count(0), |sum, (other, _)| sum.sub(&self.inverse[*other][k]));
        self.inverse[slot] = (0..self.inverse.len()).map(negated_sum).collect();
        let (key, level) = std::mem::replace(&mut self.keys[block], (column, self.basis[slot].1.clone()));
        self.basis[slot] = (Variable::Column(key), level);
        Some(slot)
    }

    fn eliminate(&mut self, slot: usize, rates: &[(Leaving, W)]) {
        let basic = rates.iter().filter_map(|(variable, rate)| match variable {
            Leaving::Basic(slot) => Some((*slot, rate)),
            Leaving::Key(_) => None,
        });
        let Some((_, pivot)) = basic.clone().find(|own| own.0 == slot) else {
            return assert!(!W::IS_EXACT, "it leaves since it falls");
        };
        let entries = self.inverse[slot].iter().enumerate().filter(|(_, entry)| !entry.is_nil());
        let entries: Vec<(usize, W)> = entries.map(|(k, entry)| (k, entry.div(pivot))).collect();
        for (other, rate) in basic {
            for (k, entry) in &entries {
                let old = &mut self.inverse[other][*k];
                *old = if other == slot { entry.clone() } else { old.sub(&entry.mul(rate)) };
            }
        }
    }
}

impl<F: Field> Keyed<'_, F> {
    /// One pivot, unless the gain is the greatest.
    pub fn improve_exactly(&mut self) -> bool {
        let mut breaches =
            (0..self.prices.len()).flat_map(|row| [false, true].map(|side| Variable::Breach(row, side)));
        let better = || self.keys.iter().find_map(|(key, _)| self.blocks.better(*key, &self.prices));
        let rising = breaches.find(|&variable| self.rise(variable).is_positive());
        rising.or_else(|| better().map(Variable::Column)).is_some_and(|variable| self.enter(variable))
    }

    /// From a start with the keys of `proposal`, takes over its basis. `None` if that has a negative amount.
    pub fn following(mut self, proposal: &Keyed<F, Float>) -> Option<Self> {
        let side = |row: usize| {
            proposal.basis.iter().find_map(|(variable, _)| match *variable {
                Variable::Breach(own, is_high) if own == row => Some(is_high),
                _ => None,
            })
        };
        for &(entering, _) in proposal.basis.iter().filter(|own| matches!(own.0, Variable::Column(_))) {
            let rates = self.rates(entering);
            let is_unwanted =
                |slot: usize| matches!(self.basis[slot].0, Variable::Breach(row, _) if side(row).is_none());
            let (leaving, rate) =
                rates.iter().find(|own| matches!(own.0, Leaving::Basic(slot) if is_unwanted(slot)))?;
            let (leaving, step) =
                (*leaving, Level { value: self.level(*leaving).value.over(rate), nudge: 0.0 });
            self.pivot((entering, &self.rise(entering)), rates, leaving, step);
        }
        for slot in 0..self.basis.len() {
            let (variable, Level { value, nudge }) = &mut self.basis[slot];
            *nudge = loosening(slot);
            if let Variable::Breach(row, is_high) = variable
                && (value.is_negative() || value.is_zero() && side(*row) != Some(*is_high))
            {
                (*is_high, *value) = (!*is_high, value.negated());
                self.inverse[slot].iter_mut().for_each(|entry| *entry = entry.negated());
                self.shift_prices(slot, &self.rise(self.basis[slot].0));
            }
        }
        let is_feasible = self.amounts().all(|(_, amount)| !amount.is_negative());
        is_feasible.then_some(self)
    }
}
