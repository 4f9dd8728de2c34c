//! Chooses the multipliers that close an empty case, so that the certificate stays small: a list
//! that is already in the proof if one serves, and else a short one.

use distortion_check::upper::{Form, Row};
use distortion_exact::{Field, Order, Ordered, Real};
use distortion_simplex::Cone;
use std::collections::HashMap;
use std::sync::Arc;

/// So many lists are remembered for each last row.
const REMEMBERED: usize = 200;

/// Rows by ascending number, each with a positive factor.
pub type Multipliers = Arc<Form>;

/// The lists used most recently, by their last row.
#[derive(Clone, Default)]
pub struct Recent(HashMap<usize, Vec<Multipliers>>);

impl Recent {
    pub fn remember(&mut self, multipliers: &Multipliers) {
        let lists = self.0.entry(multipliers.last().map_or(0, |term| term.0)).or_default();
        lists.retain(|known| !Arc::ptr_eq(known, multipliers));
        lists.insert(0, multipliers.clone());
        lists.truncate(REMEMBERED);
    }
}

/// Rows that have no solution.
pub struct Refutation<'a> {
    pub rows: &'a [Row],
    /// So many of them have one.
    pub inherited: usize,
    /// Its rows are one for each variable, and then `rows`.
    pub cone: Cone<Real>,
    /// Multipliers of the cone's rows that show it.
    pub found: Form,
}

impl Refutation<'_> {
    pub fn multipliers(mut self, recent: &mut Recent) -> Multipliers {
        let candidates = (self.inherited..self.rows.len()).filter_map(|last| recent.0.get(&last)).flatten();
        let sketch = self.sketch();
        let known =
            candidates.filter(|list| self.seems_shown_by(list, &sketch)).ordered_by_key(|list| list.len());
        let known = known.into_iter().find(|list| self.is_shown_by(list)).cloned();
        let multipliers = known.unwrap_or_else(|| Arc::new(self.shortest()));
        recent.remember(&multipliers);
        multipliers
    }

    /// The rows as floats, column by column. Most lists fail on the first column that is tried.
    fn sketch(&self) -> Vec<f64> {
        let mut columns = vec![0.0; self.cone.variables() * self.rows.len()];
        for (number, row) in self.rows.iter().enumerate() {
            row.form
                .iter()
                .for_each(|(variable, c)| columns[variable * self.rows.len() + number] += c.approx());
        }
        columns
    }

    fn seems_shown_by(&self, multipliers: &Form, sketch: &[f64]) -> bool {
        let total =
            |column: &[f64]| multipliers.iter().map(|(row, by)| column[*row] * by.approx()).sum::<f64>();
        sketch.chunks_exact(self.rows.len()).rev().all(|column| total(column) < 1e-6)
    }

    fn is_shown_by(&self, multipliers: &Form) -> bool {
        let mut sum = vec![Real::zero(); self.cone.variables()];
        for (row, factor) in multipliers {
            self.rows[*row].form.iter().for_each(|(k, c)| sum[*k] = sum[*k].plus(&c.times(factor)));
        }
        multipliers.iter().any(|(row, _)| self.rows[*row].strict) && !sum.iter().any(Real::is_positive)
    }

    /// Every strict row in `found` is zero all over the cone, and showing that for one is enough.
    fn shortest(&mut self) -> Form {
        let width = self.cone.variables();
        let is_strict = |number: &usize| *number >= width && self.rows[number - width].strict;
        let alone = self.found.iter().map(|term| term.0).filter(is_strict).filter_map(|number| {
            let row = vec![(number, Real::one())];
            Some([self.cone.positive_point(&row).err()?, row].concat())
        });
        let lists = alone.chain([self.found.clone()]).map(|list| without_variables(list, width));
        lists.min_by_key(Vec::len).unwrap_or_default()
    }
}

/// The checker knows without being told that no variable is negative.
pub fn without_variables<F: Field>(mut multipliers: Form<F>, width: usize) -> Form<F> {
    multipliers.retain(|(number, _)| *number >= width);
    multipliers.order_by_key(|term| term.0);
    let total = |terms: &[(usize, F)]| terms.iter().fold(F::zero(), |sum, term| sum.plus(&term.1));
    let by_row = multipliers.chunk_by(|a, b| a.0 == b.0).map(|terms| (terms[0].0 - width, total(terms)));
    let (rows, mut factors): (Vec<usize>, Vec<F>) = by_row.unzip();
    F::make_integral(&mut factors);
    rows.into_iter().zip(factors).collect()
}
