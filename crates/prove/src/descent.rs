//! Descends the checker's tree below one case, and stops wherever the rows so far have no solution.

use crate::refutation::Refutation;
use distortion_check::upper::{Case, Cases, Row};
use distortion_exact::Real;
use distortion_simplex::Cone;
use std::ops::ControlFlow;

/// What happens at a case, in pre-order.
pub enum Visit<'a> {
    Split,
    Empty(Refutation<'a>),
    /// It has no parts. Its rows and those above it hold at this point.
    Open(&'a Case, &'a [Row], Vec<Real>),
}

/// `rows` are those of the cases above `case`.
pub fn descend<B>(
    cases: &Cases,
    rows: Vec<Row>,
    case: &Case,
    visit: &mut dyn FnMut(Visit) -> ControlFlow<B>,
) -> ControlFlow<B> {
    Descent { cases, rows, visit }.enter(case, None)
}

struct Descent<'a, B> {
    cases: &'a Cases,
    rows: Vec<Row>,
    visit: &'a mut dyn FnMut(Visit) -> ControlFlow<B>,
}

impl<B> Descent<'_, B> {
    fn enter(&mut self, case: &Case, parent: Option<&Cone<Real>>) -> ControlFlow<B> {
        distortion_control::poll();
        let inherited = self.rows.len();
        self.rows.extend_from_slice(&case.rows);
        // The parent's basis is a warm start, unless a new agent has brought new variables.
        let warm = parent.filter(|cone| cone.variables() >= case.variables);
        let mut cone = warm.cloned().unwrap_or_else(|| Cone::new(case.variables.max(1)));
        let width = cone.variables();
        for row in &self.rows[cone.rows() - width..] {
            cone.require(&row.form);
        }
        let strict: Vec<usize> =
            (0..self.rows.len()).filter(|&k| self.rows[k].strict).map(|k| k + width).collect();
        match cone.strict_point(&strict) {
            Err(found) => {
                (self.visit)(Visit::Empty(Refutation { rows: &self.rows, inherited, cone, found }))?
            }
            Ok(point) => match self.cases.split(case) {
                None => (self.visit)(Visit::Open(case, &self.rows, point))?,
                Some(parts) => {
                    (self.visit)(Visit::Split)?;
                    parts.iter().try_for_each(|part| self.enter(part, Some(&cone)))?;
                }
            },
        }
        self.rows.truncate(inherited);
        ControlFlow::Continue(())
    }
}
