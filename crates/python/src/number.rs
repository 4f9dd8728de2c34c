//! The engine's exact numbers, for `distortion.Number`.

use distortion_exact::{Algebraic, Eps, Field, NumberReader, Real};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::cmp::Ordering;

/// `None` is infinity.
#[pyclass(frozen, module = "distortion._native")]
pub struct Exact(Option<Eps<Real>>);

fn radicand(number: &Eps<Real>) -> Option<u32> {
    number.poly().coefficients().iter().find_map(Real::radicand)
}

fn have_one_field(a: &Eps<Real>, b: &Eps<Real>) -> bool {
    radicand(a).zip(radicand(b)).is_none_or(|(a, b)| a == b)
}

#[pymethods]
impl Exact {
    #[new]
    fn read(text: &str) -> PyResult<Exact> {
        let reader = NumberReader::<Real>::new(None);
        match reader.with_eps(text) {
            Ok(number) => Ok(Exact(Some(number))),
            Err(_) if reader.ratio(text).is_ok() => Ok(Exact(None)),
            Err(cause) => Err(PyValueError::new_err(cause.to_string())),
        }
    }

    fn text(&self) -> String {
        self.0.as_ref().map_or("inf".into(), Eps::to_string)
    }

    fn rounded(&self) -> f64 {
        self.0.as_ref().map_or(f64::INFINITY, |number| number.base().approx())
    }

    fn compare(&self, other: &Exact) -> i8 {
        let (Some(a), Some(b)) = (&self.0, &other.0) else {
            return self.0.is_none().cmp(&other.0.is_none()) as i8;
        };
        let term = |number: &Eps<Real>, power| Algebraic::from(number.poly().coefficient(power));
        let powers = 0..=a.poly().degree().max(b.poly().degree());
        let by_terms = || {
            powers
                .fold(Ordering::Equal, |order, power| order.then_with(|| term(a, power).cmp(&term(b, power))))
        };
        (if have_one_field(a, b) { a.cmp(b) } else { by_terms() }) as i8
    }

    fn combine(&self, operator: char, other: &Exact) -> PyResult<Exact> {
        let refused = |why: &'static str| Err(PyValueError::new_err(why));
        let (Some(a), Some(b)) = (&self.0, &other.0) else { return refused("inf can only be compared") };
        Ok(Exact(Some(match operator {
            _ if !have_one_field(a, b) => {
                return refused("they have different square roots; use SymPy for that");
            }
            '+' => a.plus(b),
            '-' => a.minus(b),
            '*' => a.times(b),
            _ if b.has_eps() || b.base().is_zero() => {
                return refused("a divisor must not be 0, nor have eps");
            }
            _ => a.scaled(&Real::one().over(&b.base())),
        })))
    }
}
