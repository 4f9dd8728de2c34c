//! Whether a cost reaches the bound, asked of many assignments over the same distances.
//!
//! Distances are never negative, so nothing cancels in a cost. Let `eps`^m be the lowest power in
//! the cost of `best`. A trip with a lower power makes the ratio infinite, and otherwise only the
//! coefficients of `eps`^m count. So one number without `eps` can stand for each distance.

use crate::lower::placement::counted;
use crate::rejection::{Checked, ensure};
use distortion_exact::{Eps, Field, Ratio};

/// The most work that trying assignments may take in one witness.
const MAX_WORK: usize = 1_000_000_000;
/// How many times the work counts where the numbers are no machine integers.
const SLOWDOWN: usize = 20;

pub struct Threshold<F> {
    /// What stands for each distance, row by row.
    values: Vec<Vec<F>>,
    /// A cost reaches the bound exactly if its values add up to this or more.
    needed: F,
    is_small: bool,
}

impl<F: Field> Threshold<F> {
    pub fn new<'a>(
        distances: impl Iterator<Item = &'a Vec<Eps<F>>>,
        best: &Eps<F>,
        bound: &Ratio<F>,
    ) -> Self {
        let (power, needed) = match (best.lowest_term(), bound.finite()) {
            (Some((power, best)), Some(bound)) => (power, bound.times(best).max(F::zero())),
            (Some((power, _)), None) => (power, F::one()),
            // Here a cost of 0 has ratio 1, and any other has ratio `inf`.
            (None, _) => (usize::MAX, if *bound <= Ratio::one() { F::zero() } else { F::one() }),
        };
        let value = |distance: &Eps<F>| match distance.lowest_term() {
            Some((lowest, _)) if lowest < power => needed.clone(),
            Some((lowest, value)) if lowest == power && !bound.is_infinite() => value.clone(),
            _ => F::zero(),
        };
        let values = distances.map(|row| row.iter().map(value).collect()).collect();
        let exact = Threshold { values, needed, is_small: false };
        exact.in_small_integers().unwrap_or(exact)
    }

    /// The same test times the common denominator, if that and all products are integers below 2⁶³.
    fn in_small_integers(&self) -> Option<Self> {
        let mut scale = F::one();
        for value in self.values.iter().flatten().chain([&self.needed]) {
            scale = scale.times(Ratio::from(value.times(&scale)).parts().1);
            scale.to_i64()?;
        }
        let scaled = |value: &F| value.times(&scale).to_i64().map(F::int);
        let values = self.values.iter().map(|row| row.iter().map(scaled).collect()).collect::<Option<_>>()?;
        Some(Threshold { values, needed: scaled(&self.needed)?, is_small: true })
    }

    /// Each trip is a row, a facility, and a number of agents.
    pub fn is_met(
        &self,
        trips: impl Iterator<Item = (usize, usize, u64)>,
        centrum: Option<u64>,
    ) -> Checked<bool> {
        let mut trips = trips.map(|(row, x, count)| (&self.values[row][x], count));
        let add = |sum: F, (value, count): (&F, u64)| {
            let sum = sum.plus(&value.times(&F::count(count)));
            ensure!(self.is_small || !sum.is_oversized(), TooLarge, "a sum has over 8192 bits");
            Ok(sum)
        };
        let paid = match centrum {
            None => trips.try_fold(F::zero(), add),
            Some(_) => counted(trips.collect(), centrum).try_fold(F::zero(), add),
        };
        Ok(paid? >= self.needed)
    }
}

#[derive(Default)]
pub struct Work(usize);

impl Work {
    pub fn add<F>(&mut self, amount: usize, threshold: &Threshold<F>) -> Checked {
        self.0 += if threshold.is_small { amount } else { amount * SLOWDOWN };
        ensure!(self.0 <= MAX_WORK, TooLarge, "trying the assignments takes over {MAX_WORK} units of work");
        Ok(())
    }
}
