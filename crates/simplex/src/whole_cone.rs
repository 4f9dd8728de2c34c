//! [`crate::Cone`] for small problems that are solved by the million. Each column is an edge in lowest
//! whole terms, so there are no fractions, and nothing is allocated once the buffers have grown.

use crate::{Whole, loosening, poll_if_wide};
use std::marker::PhantomData;

pub struct WholeCone<F, W> {
    width: usize,
    /// For each edge, the value on it of the objective and then of each row.
    columns: Vec<Vec<W>>,
    /// For each edge, the one row of the basis that is positive on it.
    tight: Vec<usize>,
    /// As in [`crate::Cone`].
    slack: Vec<f64>,
    field: PhantomData<F>,
}

impl<F, W> Default for WholeCone<F, W> {
    fn default() -> Self {
        WholeCone { width: 0, columns: Vec::new(), tight: Vec::new(), slack: Vec::new(), field: PhantomData }
    }
}

/// The value on an edge of the form with these coefficients.
fn value<F, W: Whole<F>>(coefficients: &[W], column: &[W]) -> W {
    let terms = coefficients.iter().zip(&column[1..]).filter(|(a, b)| !a.is_nil() && !b.is_nil());
    terms.fold(W::of_count(0), |sum, (a, b)| sum.add(&a.mul(b)))
}

impl<F, W: Whole<F>> WholeCone<F, W> {
    /// Becomes the non-negative orthant.
    pub fn reset(&mut self, variables: usize) {
        self.width = variables;
        self.columns.resize_with(self.columns.len().max(variables), Vec::new);
        for (k, column) in self.columns[..variables].iter_mut().enumerate() {
            poll_if_wide(variables);
            column.clear();
            column.resize(variables + 1, W::of_count(0));
            column[k + 1] = W::of_count(1);
        }
        self.tight.clear();
        self.tight.extend(0..variables);
        self.slack.clear();
        self.slack.resize(variables, 0.0);
    }

    /// Adds the row `coefficients · x ≥ 0`.
    pub fn require(&mut self, coefficients: &[W]) {
        poll_if_wide(self.width);
        self.columns[..self.width].iter_mut().for_each(|column| column.push(value(coefficients, column)));
        self.slack.push(loosening(self.slack.len()));
    }

    fn entry(&self, row: usize, column: usize) -> &W {
        &self.columns[column][row + 1]
    }

    /// Writes to `point` a point of the cone at which `objective` is positive, if there is one.
    /// The answer means nothing if [`Whole::has_overflowed`].
    pub fn find_positive_point(&mut self, objective: &[W], point: &mut Vec<W>) -> bool {
        self.columns[..self.width].iter_mut().for_each(|column| column[0] = value(objective, column));
        let patience = 4 * self.slack.len();
        // Bland's rule ends only in exact arithmetic.
        for step in (0..).take_while(|&step| !W::has_overflowed() && (W::IS_EXACT || step < patience)) {
            let rising = (0..self.width).filter(|&column| self.columns[column][0].signum().is_gt());
            let slope = |column: usize| {
                self.columns[column][0].float() / self.entry(self.tight[column], column).float()
            };
            let entering = match step < patience {
                true => rising.max_by(|&a, &b| slope(a).total_cmp(&slope(b))),
                false => rising.min_by_key(|&column| self.tight[column]),
            };
            let Some(column) = entering else { break };
            let room = |row: usize| (row, self.slack[row] / -self.entry(row, column).float());
            let mut falling =
                (0..self.slack.len()).filter(|&row| self.entry(row, column).signum().is_lt()).map(room);
            let leaving =
                if step < patience { falling.min_by(|a, b| a.1.total_cmp(&b.1)) } else { falling.next() };
            let Some((leaving, distance)) = leaving else {
                point.clear();
                point.extend((0..self.width).map(|variable| self.entry(variable, column).clone()));
                return true;
            };
            for (slack, entry) in self.slack.iter_mut().zip(&self.columns[column][1..]) {
                if !entry.is_nil() {
                    *slack = (*slack + distance * entry.float()).max(0.0);
                }
            }
            self.pivot(leaving, column);
        }
        false
    }

    /// Makes `leaving`, whose entry in `column` is negative, tight in place of the row at `column`.
    fn pivot(&mut self, leaving: usize, column: usize) {
        distortion_control::poll();
        let mut entering = std::mem::take(&mut self.columns[column]);
        entering.iter_mut().for_each(|entry| *entry = W::of_count(0).sub(entry));
        let pivot = &entering[leaving + 1];
        for other in &mut self.columns[..self.width] {
            let Some(factor) = other.get(leaving + 1).filter(|entry| !entry.is_nil()).cloned() else {
                continue;
            };
            poll_if_wide(self.width);
            for (entry, own) in other.iter_mut().zip(&entering).filter(|(a, b)| !a.is_nil() || !b.is_nil()) {
                *entry = entry.mul(pivot).sub(&own.mul(&factor));
            }
            // Every row is a whole combination of the variables, so what divides those divides all.
            if let Some(divisor) = W::common_divisor(&other[1..=self.width]) {
                other
                    .iter_mut()
                    .filter(|entry| !entry.is_nil())
                    .for_each(|entry| *entry = entry.div(&divisor));
            }
        }
        (self.columns[column], self.tight[column], self.slack[leaving]) = (entering, leaving, 0.0);
    }
}
