//! The ordered-field trait that the engine is written over.

use crate::Real;
use std::cmp::Ordering;
use std::fmt::{Debug, Display};

/// An exact ordered field. `Display` prints the input syntax.
pub trait Field: Clone + Debug + Display + Ord + Send + Sync + 'static {
    /// Embeds a constant.
    fn from_real(value: Real) -> Self;
    /// `self + other`.
    fn plus(&self, other: &Self) -> Self;
    /// `self - other`.
    fn minus(&self, other: &Self) -> Self;
    /// `self * other`.
    fn times(&self, other: &Self) -> Self;
    /// `self / other`. The caller ensures that `other` is not zero.
    fn over(&self, other: &Self) -> Self;
    /// How `self` compares with zero.
    fn sign(&self) -> Ordering;
    /// Scales all values by one positive factor so that no denominator or common factor is left.
    /// Homogeneous data is kept so, because integers add and multiply without a gcd.
    fn make_integral(values: &mut [Self]);
    /// A nearby float, fit only to guide a heuristic or to be shown.
    fn approx(&self) -> f64;
    /// The `d` of the `√d` in this number, if it has one.
    fn radicand(&self) -> Option<u32>;
    /// Whether this is the constant zero. Cheaper than [`Field::is_zero`], and may miss a
    /// function that merely vanishes at the current point: use it only to skip work.
    fn is_plain_zero(&self) -> bool;
    /// The value, if it is a constant integer that fits.
    fn to_i64(&self) -> Option<i64>;
    /// Whether this is larger than any number that input may spell.
    fn is_oversized(&self) -> bool;

    /// Embeds an integer.
    fn int(value: i64) -> Self {
        Self::from_real(Real::from(value))
    }
    /// Embeds a count.
    fn count(value: u64) -> Self {
        Self::from_real(Real::from(value))
    }
    /// Zero.
    fn zero() -> Self {
        Self::int(0)
    }
    /// One.
    fn one() -> Self {
        Self::int(1)
    }
    /// `-self`.
    fn negated(&self) -> Self {
        Self::zero().minus(self)
    }
    /// `|self|`.
    fn abs(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }
    /// `self == 0`.
    fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }
    /// `self > 0`.
    fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }
    /// `self < 0`.
    fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }
}

/// The inner product, over the shorter of the two slices.
pub fn dot<F: Field>(left: &[F], right: &[F]) -> F {
    let terms = left.iter().zip(right).filter(|(a, b)| !a.is_plain_zero() && !b.is_plain_zero());
    terms.fold(F::zero(), |sum, (a, b)| sum.plus(&a.times(b)))
}
