//! The counts that meet some linear rows, for tracing a rule.

use distortion_exact::{Field, Real};
use distortion_simplex::{Feasible, Form, evaluate};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// It is never empty.
#[pyclass(frozen)]
pub struct Region {
    variables: usize,
    system: Feasible<Real, Real>,
    point: Form<Real>,
}

impl Region {
    fn narrowed(&self, row: &[i64], is_strict: bool) -> Option<Region> {
        let mut system = self.system.clone();
        system.require(&|k| Real::int(row[k]), is_strict);
        Some(Region { point: system.solve().ok()?, system, ..*self })
    }
}

#[pymethods]
impl Region {
    #[new]
    fn new(variables: usize) -> Region {
        Region { variables, system: Feasible::new(variables), point: Form::new() }
    }

    /// Whether the row is at least 0 somewhere in it, or above 0.
    fn admits(&self, row: Vec<i64>, is_strict: bool) -> bool {
        let sign = evaluate(&self.point, &row.iter().map(|&c| Real::int(c)).collect::<Vec<Real>>()).sign();
        sign as i8 >= i8::from(is_strict) || self.narrowed(&row, is_strict).is_some()
    }

    fn within(&self, row: Vec<i64>, is_strict: bool) -> PyResult<Region> {
        self.narrowed(&row, is_strict).ok_or_else(|| PyValueError::new_err("no counts meet the row"))
    }

    /// Whole counts in it, of which only those are 0 that are so all over it.
    fn inner_point(&self) -> Vec<String> {
        let (mut sum, mut found) = (vec![Real::zero(); self.variables], Some(self.point.clone()));
        while let Some(point) = found {
            point.iter().for_each(|(k, count)| sum[*k] = sum[*k].plus(count));
            let missing: Vec<i64> = sum.iter().map(|count| count.is_zero().into()).collect();
            found = self.narrowed(&missing, true).map(|region| region.point);
        }
        sum.iter().map(Real::to_string).collect()
    }
}
