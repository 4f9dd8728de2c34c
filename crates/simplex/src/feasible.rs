//! A dual simplex method for few rows over many variables, to which rows are added one by one. It has no
//! fractions: every entry is a determinant, over one common denominator.

use crate::{Form, Whole, loosening};
use std::marker::PhantomData;

/// The points x ≥ 0 at which each row is at least 0, or at least 1 if it is strict. The rows have no constant
/// term, so there is such a point exactly if there is one where the strict rows are positive.
pub struct Feasible<F, W> {
    variables: usize,
    /// For each basic variable, its coefficient of each other one, and then its constant.
    table: Vec<W>,
    denominator: W,
    /// The slack of row k is the variable `variables + k`.
    basic: Vec<usize>,
    others: Vec<usize>,
    /// Of a sum of the variables that is kept least. It only chooses among pivots, which are all valid.
    costs: Vec<f64>,
    field: PhantomData<fn() -> F>,
}

impl<F, W: Clone> Clone for Feasible<F, W> {
    fn clone(&self) -> Self {
        let (table, denominator) = (self.table.clone(), self.denominator.clone());
        let (basic, others, costs) = (self.basic.clone(), self.others.clone(), self.costs.clone());
        Feasible { table, denominator, basic, others, costs, ..*self }
    }
}

impl<F, W: Whole<F>> Feasible<F, W> {
    pub fn new(variables: usize) -> Self {
        Feasible {
            variables,
            table: Vec::new(),
            denominator: W::of_count(1),
            basic: Vec::new(),
            others: (0..variables).collect(),
            costs: (0..variables).map(|k| 1.0 + loosening(k) / 100.0).collect(),
            field: PhantomData,
        }
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, W> {
        self.table.chunks_exact(self.variables + 1)
    }

    /// Adds the row with these whole coefficients of the variables.
    pub fn require(&mut self, coefficient: &dyn Fn(usize) -> W, is_strict: bool) {
        let scaled = |&k: &usize| {
            if k < self.variables { coefficient(k).mul(&self.denominator) } else { W::of_count(0) }
        };
        let constant = W::of_count(0).sub(&W::of_count(is_strict.into()).mul(&self.denominator));
        let mut new: Vec<W> = self.others.iter().map(scaled).chain([constant]).collect();
        for (&variable, row) in self.basic.iter().zip(self.rows()).filter(|(k, _)| **k < self.variables) {
            let factor = coefficient(variable);
            if !factor.is_nil() {
                new.iter_mut().zip(row).for_each(|(sum, entry)| *sum = sum.add(&entry.mul(&factor)));
            }
        }
        self.table.extend(new);
        self.basic.push(self.variables + self.basic.len());
    }

    /// A point, up to scale, as its positive variables. If there is none, the error has positive multipliers
    /// of rows, one of them strict, whose sum has no positive coefficient. The answer means nothing if
    /// [`Whole::has_overflowed`].
    pub fn solve(&mut self) -> Result<Form<W>, Form<W>> {
        let (width, patience) = (self.variables, 20 + 4 * self.basic.len());
        for step in (0..).take_while(|_| !W::has_overflowed()) {
            distortion_control::poll();
            let is_hopeless = |row: &[W]| !row[..width].iter().any(|entry| entry.signum().is_gt());
            let broken = self.rows().enumerate().filter(|(_, row)| row[width].signum().is_lt());
            if let Some((index, row)) = broken.clone().find(|(_, row)| is_hopeless(row)) {
                let others = self.others.iter().zip(row).map(|(&k, entry)| (k, W::of_count(0).sub(entry)));
                let all = others.chain([(self.basic[index], self.denominator.clone())]);
                return Err(all
                    .filter(|(k, factor)| *k >= width && !factor.is_nil())
                    .map(|(k, factor)| (k - width, factor))
                    .collect());
            }
            // Bland's rule is slow but cannot cycle, so it takes over if the heuristic runs long.
            let leaving = match step < patience {
                true => broken.min_by(|a, b| a.1[width].cmp(&b.1[width])),
                false => broken.min_by_key(|(index, _)| self.basic[*index]),
            };
            let Some((index, row)) = leaving else { break };
            let rising = (0..width).filter(|&column| row[column].signum().is_gt());
            let entering = match step < patience {
                true => rising
                    .map(|column| (self.costs[column] / row[column].float(), column))
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|(_, column)| column),
                false => rising.min_by_key(|&column| self.others[column]),
            };
            self.pivot(index, entering.expect("the row is not hopeless"));
        }
        let values = self.basic.iter().zip(self.rows()).map(|(&k, row)| (k, row[width].clone()));
        Ok(values.filter(|(k, value)| *k < width && !value.is_nil()).collect())
    }

    fn pivot(&mut self, index: usize, column: usize) {
        let length = self.variables + 1;
        let own = self.table[index * length..][..length].to_vec();
        let (old, new) = (self.denominator.clone(), own[column].clone());
        let rate = self.costs[column] / new.float();
        self.costs
            .iter_mut()
            .zip(&own)
            .for_each(|(cost, entry)| *cost = (*cost - rate * entry.float()).max(0.0));
        self.costs[column] = rate * old.float();
        let is_unit = old == W::of_count(1);
        for (number, row) in self.table.chunks_exact_mut(length).enumerate() {
            let factor = row[column].clone();
            if number == index {
                row.iter_mut().for_each(|entry| *entry = W::of_count(0).sub(entry));
                row[column] = old.clone();
            } else if !factor.is_nil() || old != new {
                for (entry, own) in row.iter_mut().zip(&own) {
                    let product = entry.mul(&new).sub(&own.mul(&factor));
                    *entry = if is_unit || product.is_nil() { product } else { product.div(&old) };
                }
                row[column] = factor;
            }
        }
        std::mem::swap(&mut self.basic[index], &mut self.others[column]);
        self.denominator = new;
    }
}
