//! Numbers with an infinitesimal: a + b·eps + c·eps² + …

use crate::{Field, Poly};
use std::cmp::Ordering;
use std::fmt;

/// A polynomial in a positive infinitesimal `eps`. One is less than another if that holds for
/// every small enough positive value of `eps`.
#[derive(Clone, Debug)]
pub struct Eps<F>(Poly<F>);

impl<F: Field> Eps<F> {
    /// `base + drift·eps`.
    pub fn new(base: F, drift: F) -> Self {
        Eps(Poly::new(vec![base, drift]))
    }

    /// Zero.
    pub fn zero() -> Self {
        Eps(Poly::new(Vec::new()))
    }

    /// From a polynomial in `eps`.
    pub fn from_poly(poly: Poly<F>) -> Self {
        Eps(poly)
    }

    /// As a polynomial in `eps`.
    pub fn poly(&self) -> &Poly<F> {
        &self.0
    }

    /// The limit as `eps` tends to 0.
    pub fn base(&self) -> F {
        self.0.coefficient(0)
    }

    /// The coefficient of `eps`.
    pub fn drift(&self) -> F {
        self.0.coefficient(1)
    }

    /// Whether `eps` occurs.
    pub fn has_eps(&self) -> bool {
        self.0.degree() > 0
    }

    /// `self + other`.
    pub fn plus(&self, other: &Self) -> Self {
        Eps(self.0.plus(&other.0))
    }

    /// `self - other`.
    pub fn minus(&self, other: &Self) -> Self {
        Eps(self.0.minus(&other.0))
    }

    /// `self * other`.
    pub fn times(&self, other: &Self) -> Self {
        Eps(self.0.times(&other.0))
    }

    /// `self * factor`.
    pub fn scaled(&self, factor: &F) -> Self {
        Eps(self.0.scaled(factor))
    }

    /// `|self|`.
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { self.scaled(&F::int(-1)) } else { self.clone() }
    }

    /// The lowest power of `eps` that occurs, with its coefficient; `None` for zero.
    pub fn lowest_term(&self) -> Option<(usize, &F)> {
        self.0.coefficients().iter().enumerate().find(|(_, c)| !c.is_zero())
    }

    /// How `self` compares with zero.
    pub fn sign(&self) -> Ordering {
        self.lowest_term().map_or(Ordering::Equal, |(_, c)| c.sign())
    }
}

impl<F: Field> From<F> for Eps<F> {
    fn from(value: F) -> Self {
        Eps(Poly::constant(value))
    }
}

impl<F: Field> Ord for Eps<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.minus(other).sign()
    }
}

impl<F: Field> fmt::Display for Eps<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.text("eps", false))
    }
}

crate::order_from_cmp!([F: Field] Eps<F>);
