//! A ratio of two costs, which may be infinite.

use crate::{Eps, Field};
use std::cmp::Ordering;
use std::fmt;

/// A quotient of costs, or `inf`. It keeps both parts integral, so that comparing needs no division.
#[derive(Clone, Debug)]
pub struct Ratio<F> {
    top: F,
    bottom: F,
}

impl<F: Field> Ratio<F> {
    /// `paid / best`, both at least 0: 0/0 is 1, and anything more over 0 is `inf`.
    pub fn new(paid: F, best: F) -> Self {
        if best.is_zero() {
            return if paid.is_zero() { Ratio::one() } else { Ratio::infinite() };
        }
        Ratio::from(paid.over(&best))
    }

    /// The limit of `paid / best` as `eps` tends to 0.
    pub fn limit(paid: &Eps<F>, best: &Eps<F>) -> Self {
        let lowest = [paid, best].into_iter().filter_map(|cost| Some(cost.lowest_term()?.0)).min();
        let power = lowest.unwrap_or(0);
        Ratio::new(paid.poly().coefficient(power), best.poly().coefficient(power))
    }

    /// One.
    pub fn one() -> Self {
        Ratio { top: F::one(), bottom: F::one() }
    }

    /// `inf`.
    pub fn infinite() -> Self {
        Ratio { top: F::one(), bottom: F::zero() }
    }

    /// Whether this is `inf`.
    pub fn is_infinite(&self) -> bool {
        self.bottom.is_plain_zero()
    }

    /// The value, unless it is `inf`.
    pub fn finite(&self) -> Option<F> {
        (!self.is_infinite()).then(|| self.top.over(&self.bottom))
    }

    /// A nearby float; `None` for `inf`.
    pub fn approx(&self) -> Option<f64> {
        self.finite().map(|value| value.approx())
    }

    /// The numerator and the denominator; the latter is 0 for `inf`.
    pub fn parts(&self) -> (&F, &F) {
        (&self.top, &self.bottom)
    }

    /// Whether both have the same two parts, so that `gain` is the same function. It asks for no sign.
    #[inline]
    pub fn is_spelled_as(&self, other: &Self) -> bool {
        self.top.minus(&other.top).is_plain_zero() && self.bottom.minus(&other.bottom).is_plain_zero()
    }

    /// A fixed positive multiple of `paid − self·best`: positive when `paid / best` beats `self`.
    #[inline]
    pub fn gain(&self, paid: &F, best: &F) -> F {
        self.bottom.times(paid).minus(&self.top.times(best))
    }
}

impl<F: Field> From<F> for Ratio<F> {
    fn from(value: F) -> Self {
        let mut parts = [value, F::one()];
        F::make_integral(&mut parts);
        let [top, bottom] = parts;
        Ratio { top, bottom }
    }
}

impl<F: Field> Ord for Ratio<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.top.times(&other.bottom).cmp(&other.top.times(&self.bottom))
    }
}

impl<F: Field> fmt::Display for Ratio<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.finite().map_or("inf".into(), |value| value.to_string()))
    }
}

crate::order_from_cmp!([F: Field] Ratio<F>);
