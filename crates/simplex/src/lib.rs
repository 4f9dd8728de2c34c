//! An exact simplex method on polyhedral cones.
//!
//! Every LP of this project is homogeneous, so the one question is whether a linear form is
//! positive somewhere on a cone. With no right-hand side every basis is feasible: a basis left by
//! one objective, or proposed by a floating-point solver, is a valid start for the next, and a row
//! can be added at any time.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod feasible;
pub mod keyed;
mod whole;
mod whole_cone;

pub use feasible::Feasible;
pub use whole::{Float, Machine, Whole};
pub use whole_cone::WholeCone;

use distortion_exact::Field;

/// With many variables or long numbers one pivot takes seconds, so a stop cannot wait for its end.
#[inline]
fn poll_if_wide(variables: usize) {
    const MAX_QUICK_VARIABLES: usize = 32;
    if variables > MAX_QUICK_VARIABLES {
        distortion_control::poll();
    }
}

/// A linear form, as (variable, coefficient) terms. A variable may occur more than once.
pub type Form<F> = Vec<(usize, F)>;

/// The value of `form` at `point`.
pub fn evaluate<F: Field>(form: &[(usize, F)], point: &[F]) -> F {
    form.iter().fold(F::zero(), |sum, (variable, c)| sum.plus(&c.times(&point[*variable])))
}

/// By how much a row is loosened: a different amount for each, so that no two are tight by chance.
fn loosening(row: usize) -> f64 {
    let turns = row as f64 * 0.618_033_988_749_895;
    1.0 + (turns - (turns as u64) as f64)
}

/// The points x ≥ 0 at which every added row is ≥ 0.
///
/// Rows are numbered in the order added, after the rows `x_k ≥ 0`, which have the numbers `k`.
#[derive(Clone)]
pub struct Cone<F> {
    width: usize,
    /// Row by row, each row as a combination of the `tight` rows.
    table: Vec<F>,
    tight: Vec<usize>,
    /// Each row's slack in a slightly loosened problem. It only chooses among pivots, all of which
    /// are exactly valid, and so avoids the stalling of a fully degenerate problem.
    slack: Vec<f64>,
    pivots: u64,
}

impl<F: Field> Cone<F> {
    /// The non-negative orthant.
    pub fn new(variables: usize) -> Self {
        let unit = |k: usize| F::int((k / variables == k % variables).into());
        Cone {
            width: variables,
            table: (0..variables * variables).map(unit).collect(),
            tight: (0..variables).collect(),
            slack: vec![0.0; variables],
            pivots: 0,
        }
    }

    pub fn variables(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> usize {
        self.slack.len()
    }

    /// How many pivots this cone has made.
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    /// Adds the row `form ≥ 0` and returns its number.
    pub fn require(&mut self, form: &[(usize, F)]) -> usize {
        let number = self.rows();
        self.table.extend(self.expressed(form));
        self.slack.push(loosening(number));
        number
    }

    fn row(&self, number: usize) -> &[F] {
        &self.table[number * self.width..][..self.width]
    }

    /// `form`, whose terms may name any rows, as a combination of the tight rows.
    fn expressed(&self, form: &[(usize, F)]) -> Vec<F> {
        let mut sum = vec![F::zero(); self.width];
        for (number, factor) in form {
            poll_if_wide(self.width);
            for (total, entry) in sum.iter_mut().zip(self.row(*number)) {
                if !entry.is_plain_zero() {
                    *total = total.plus(&entry.times(factor));
                }
            }
        }
        sum
    }

    /// A point of the cone at which `objective` is positive. If there is none, the error holds
    /// positive multipliers of rows whose sum with `objective` is identically zero.
    pub fn positive_point(&mut self, objective: &[(usize, F)]) -> Result<Vec<F>, Form<F>> {
        self.improve(objective).map(|column| self.edge(column))
    }

    fn edge(&self, column: usize) -> Vec<F> {
        (0..self.width).map(|k| self.row(k)[column].clone()).collect()
    }

    /// A point of the cone at which all the rows `strict` are positive. If there is none, the error
    /// holds positive multipliers of rows, one of them strict, whose sum is identically zero.
    pub fn strict_point(&mut self, strict: &[usize]) -> Result<Vec<F>, Form<F>> {
        let mut point = vec![F::zero(); self.width];
        let mut missing = strict.to_vec();
        while !missing.is_empty() {
            let sum: Form<F> = missing.iter().map(|&number| (number, F::one())).collect();
            let column = self.improve(&sum).map_err(|multipliers| merged(multipliers, sum))?;
            missing.retain(|&number| self.row(number)[column].is_zero());
            let mut ray = self.edge(column);
            F::make_integral(&mut ray);
            point.iter_mut().zip(&ray).for_each(|(total, part)| *total = total.plus(part));
        }
        Ok(point)
    }

    /// Moves to a basis with as many of `rows` tight as are independent.
    pub fn start_from(&mut self, rows: &[usize]) {
        for &number in rows {
            let free =
                |&column: &usize| !rows.contains(&self.tight[column]) && !self.row(number)[column].is_zero();
            if let Some(column) = (0..self.width).find(free) {
                self.pivot(number, column, &mut []);
            }
        }
    }

    /// The column of an edge along which the objective grows, or else the multipliers that bound it.
    fn improve(&mut self, objective: &[(usize, F)]) -> Result<usize, Form<F>> {
        let mut costs = self.expressed(objective);
        // Bland's rule is slow but cannot cycle, so it takes over if the heuristic runs long.
        let patience = 4 * self.rows();
        for step in 0.. {
            let rising = (0..self.width).filter(|&column| costs[column].is_positive());
            let entering = match step < patience {
                true => rising.max_by(|&a, &b| costs[a].approx().total_cmp(&costs[b].approx())),
                false => rising.min_by_key(|&column| self.tight[column]),
            };
            let Some(column) = entering else { break };
            let room = |number: usize| (number, self.slack[number] / -self.row(number)[column].approx());
            let mut falling =
                (0..self.rows()).filter(|&number| self.row(number)[column].is_negative()).map(room);
            let leaving =
                if step < patience { falling.min_by(|a, b| a.1.total_cmp(&b.1)) } else { falling.next() };
            let Some((leaving, distance)) = leaving else { return Ok(column) };
            for (slack, row) in self.slack.iter_mut().zip(self.table.chunks_exact(self.width)) {
                if !row[column].is_plain_zero() {
                    *slack = (*slack + distance * row[column].approx()).max(0.0);
                }
            }
            self.pivot(leaving, column, &mut costs);
        }
        let used = self.tight.iter().zip(costs).filter(|(_, cost)| !cost.is_plain_zero());
        Err(used.map(|(&number, cost)| (number, cost.negated())).collect())
    }

    /// Makes row `number` tight in place of the row at `column`.
    fn pivot(&mut self, number: usize, column: usize, costs: &mut [F]) {
        distortion_control::poll();
        let inverse = F::one().over(&self.row(number)[column]);
        let others =
            self.row(number).iter().enumerate().filter(|(k, entry)| *k != column && !entry.is_plain_zero());
        let others: Form<F> = others.map(|(k, entry)| (k, entry.clone())).collect();
        for row in self.table.chunks_exact_mut(self.width).chain(costs.chunks_exact_mut(self.width)) {
            if row[column].is_plain_zero() {
                continue;
            }
            poll_if_wide(self.width);
            let factor = row[column].times(&inverse);
            for (k, entry) in &others {
                row[*k] = row[*k].minus(&factor.times(entry));
            }
            row[column] = factor;
        }
        self.tight[column] = number;
        self.slack[number] = 0.0;
        self.pivots += 1;
    }
}

fn merged<F: Field>(mut form: Form<F>, more: Form<F>) -> Form<F> {
    for (number, factor) in more {
        match form.iter_mut().find(|(known, _)| *known == number) {
            Some((_, total)) => *total = total.plus(&factor),
            None => form.push((number, factor)),
        }
    }
    form
}
