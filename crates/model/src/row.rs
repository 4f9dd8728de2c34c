//! A linear inequality on one agent's distances.

use distortion_exact::{Eps, Field};
use smallvec::SmallVec;

/// The sum of the terms is at least 0, or above 0 if the row is strict.
#[derive(Clone, Debug, PartialEq)]
pub struct Row<F> {
    /// A facility, and the coefficient of her distance to it.
    pub terms: SmallVec<[(usize, F); 2]>,
    pub is_strict: bool,
}

/// What all rows of a setting look like. Each form includes those before it, and each method of the
/// adversary names the last one that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RowForm {
    /// They put the distances in tiers, and say nothing else.
    Order,
    /// They also say where in those tiers the distances pass α times the least: a [`Chain`](crate::Chain).
    Chain,
    /// Each compares a distance with another, or with α times the least. Facilities that are all equally
    /// far apart leave room for such a report.
    Thresholds,
    /// Any linear inequalities.
    Linear,
}

impl<F: Field> Row<F> {
    pub fn new(terms: impl IntoIterator<Item = (usize, F)>, is_strict: bool) -> Self {
        Row { terms: terms.into_iter().collect(), is_strict }
    }

    /// The row that holds exactly where this one does not.
    pub fn negated(&self) -> Self {
        Row::new(self.terms.iter().map(|(x, coefficient)| (*x, coefficient.negated())), !self.is_strict)
    }

    /// The sum of the terms at these distances.
    pub fn value(&self, distances: &[Eps<F>]) -> Eps<F> {
        let terms = self.terms.iter().map(|(x, coefficient)| distances[*x].scaled(coefficient));
        terms.reduce(|sum, term| sum.plus(&term)).unwrap_or_else(Eps::zero)
    }

    pub fn holds(&self, distances: &[Eps<F>]) -> bool {
        let sign = self.value(distances).sign();
        if self.is_strict { sign.is_gt() } else { sign.is_ge() }
    }
}
