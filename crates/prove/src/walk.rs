//! Walks the checker's tree below one case, and stops wherever the rows so far have no solution.

use distortion_check::upper::{Case, Cases, Form, Row};
use distortion_exact::{Field, Real};
use distortion_simplex::Cone;
use std::ops::ControlFlow;

/// What happens at a case, in pre-order.
pub enum Visit<'a> {
    Split,
    /// With multipliers of its rows, ascending.
    Empty(Form),
    /// It has no parts, and holds at this point.
    Open(&'a Case, Vec<Real>),
}

/// `rows` are those of the cases above `case`.
pub fn walk<B>(
    cases: &Cases,
    rows: Vec<Row>,
    case: &Case,
    visit: &mut dyn FnMut(Visit) -> ControlFlow<B>,
) -> ControlFlow<B> {
    Walk { cases, rows, visit }.enter(case, None)
}

struct Walk<'a, B> {
    cases: &'a Cases,
    rows: Vec<Row>,
    visit: &'a mut dyn FnMut(Visit) -> ControlFlow<B>,
}

impl<B> Walk<'_, B> {
    fn enter(&mut self, case: &Case, parent: Option<&Cone<Real>>) -> ControlFlow<B> {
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
            Err(multipliers) => (self.visit)(Visit::Empty(without_variables(multipliers, width)))?,
            Ok(point) => match self.cases.split(case) {
                None => (self.visit)(Visit::Open(case, point))?,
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

/// A cone's first rows say that no variable is negative, which the checker knows without being told.
fn without_variables(mut multipliers: Form, width: usize) -> Form {
    multipliers.retain(|(number, _)| *number >= width);
    multipliers.sort();
    let (rows, mut factors): (Vec<usize>, Vec<Real>) = multipliers.into_iter().unzip();
    Real::make_integral(&mut factors);
    rows.into_iter().map(|number| number - width).zip(factors).collect()
}
