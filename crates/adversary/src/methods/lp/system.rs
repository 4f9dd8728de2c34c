//! A system of linear rows, some of them strict.

use distortion_exact::Field;
use distortion_simplex::{Cone, Form};
use itertools::Itertools;

pub(crate) fn scaled<'a, F: Field>(
    form: &'a [(usize, F)],
    factor: &F,
) -> impl Iterator<Item = (usize, F)> + use<'a, F> {
    let factor = factor.clone();
    form.iter().map(move |(variable, c)| (*variable, c.times(&factor)))
}

/// Variables ≥ 0, and rows that are ≥ 0 or strictly so.
#[derive(Clone)]
pub(crate) struct System<F> {
    pub variables: usize,
    pub rows: Vec<(Form<F>, bool)>,
}

impl<F: Field> System<F> {
    pub fn new_variable(&mut self) -> Form<F> {
        self.variables += 1;
        vec![(self.variables - 1, F::one())]
    }

    /// The closure.
    pub fn cone(&self) -> Cone<F> {
        let mut cone = Cone::new(self.variables);
        for (row, _) in &self.rows {
            cone.require(row);
        }
        cone
    }

    /// A point of `cone`, which is this system's closure, that meets the strict rows strictly.
    pub fn strict_point(&self, cone: &mut Cone<F>) -> Option<Vec<F>> {
        let strict: Vec<usize> =
            self.rows.iter().positions(|row| row.1).map(|k| self.variables + k).collect();
        cone.strict_point(&strict).ok()
    }
}
