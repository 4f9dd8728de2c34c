//! [`crate::Cone`] for small dense problems that are solved by the million. The table has one common
//! denominator, which each pivot divides out exactly (Bareiss), so no gcd is taken and nothing is
//! allocated once the buffers have grown.

use crate::{Whole, loosening};
use std::marker::PhantomData;

pub struct WholeCone<F, W> {
    width: usize,
    /// The objective, and then each row, as a combination of the `tight` rows times `denominator`.
    table: Vec<W>,
    denominator: W,
    tight: Vec<usize>,
    /// As in [`crate::Cone`].
    slack: Vec<f64>,
    pivot_row: Vec<W>,
    field: PhantomData<F>,
}

impl<F, W: Whole<F>> Default for WholeCone<F, W> {
    fn default() -> Self {
        let (table, tight, slack, pivot_row) = Default::default();
        WholeCone {
            width: 0,
            table,
            denominator: W::of_count(1),
            tight,
            slack,
            pivot_row,
            field: PhantomData,
        }
    }
}

impl<F, W: Whole<F>> WholeCone<F, W> {
    /// Becomes the non-negative orthant.
    pub fn reset(&mut self, variables: usize) {
        (self.width, self.denominator) = (variables, W::of_count(1));
        self.table.clear();
        self.table.resize((variables + 1) * variables, W::of_count(0));
        (0..variables).for_each(|k| self.table[(k + 1) * variables + k] = W::of_count(1));
        self.tight.clear();
        self.tight.extend(0..variables);
        self.slack.clear();
        self.slack.resize(variables, 0.0);
    }

    /// Adds the row `coefficients · x ≥ 0`.
    pub fn require(&mut self, coefficients: &[W]) {
        let start = self.table.len();
        self.table.resize(start + self.width, W::of_count(0));
        self.express(coefficients, start);
        self.slack.push(loosening(self.slack.len()));
    }

    fn express(&mut self, coefficients: &[W], start: usize) {
        for (variable, factor) in coefficients.iter().enumerate().filter(|(_, factor)| !factor.is_nil()) {
            for column in 0..self.width {
                let entry = &self.table[(variable + 1) * self.width + column];
                if !entry.is_nil() {
                    self.table[start + column] = self.table[start + column].add(&entry.mul(factor));
                }
            }
        }
    }

    fn entry(&self, row: usize, column: usize) -> &W {
        &self.table[(row + 1) * self.width + column]
    }

    /// Writes to `point` a point of the cone at which `objective` is positive, if there is one.
    /// The answer means nothing if [`Whole::has_overflowed`].
    pub fn find_positive_point(&mut self, objective: &[W], point: &mut Vec<W>) -> bool {
        self.table[..self.width].fill(W::of_count(0));
        self.express(objective, 0);
        let patience = 4 * self.slack.len();
        // Bland's rule ends only in exact arithmetic.
        for step in (0..).take_while(|&step| !W::has_overflowed() && (W::IS_EXACT || step < patience)) {
            let rising = (0..self.width).filter(|&column| self.table[column].signum().is_gt());
            let entering = match step < patience {
                true => rising.max_by(|&a, &b| self.table[a].float().total_cmp(&self.table[b].float())),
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
            for (slack, row) in self.slack.iter_mut().zip(self.table.chunks_exact(self.width).skip(1)) {
                if !row[column].is_nil() {
                    *slack = (*slack + distance * row[column].float()).max(0.0);
                }
            }
            self.pivot(leaving, column);
        }
        false
    }

    /// Makes `leaving`, whose entry in `column` is negative, tight in place of the row at `column`.
    fn pivot(&mut self, leaving: usize, column: usize) {
        self.pivot_row.clear();
        self.pivot_row.extend_from_slice(&self.table[(leaving + 1) * self.width..][..self.width]);
        let zero = W::of_count(0);
        let pivot = zero.sub(&self.pivot_row[column]);
        let keeps_denominator = pivot.sub(&self.denominator).is_nil();
        for row in self.table.chunks_exact_mut(self.width) {
            let factor = row[column].clone();
            if factor.is_nil() && keeps_denominator {
                continue;
            }
            for (entry, other) in row.iter_mut().zip(&self.pivot_row) {
                if !entry.is_nil() || !other.is_nil() && !factor.is_nil() {
                    *entry = entry.mul(&pivot).add(&factor.mul(other)).div(&self.denominator);
                }
            }
            row[column] = zero.sub(&factor);
        }
        (self.denominator, self.tight[column], self.slack[leaving]) = (pivot, leaving, 0.0);
    }
}
