//! A [`Real`] as an ordered field: each operation tries machine integers first.

use super::{Real, Repr, Small, Wide, small, wide};
use crate::Field;
use dashu_int::IBig;
use std::cmp::Ordering;
use std::fmt;

const MAX_INPUT_BITS: usize = 8192;

impl Real {
    /// The total length of a, b and c.
    pub(crate) fn bits(&self) -> usize {
        let bits = |part: i64| (u64::BITS - part.unsigned_abs().leading_zeros()) as usize;
        match &self.0 {
            Repr::Int(a) => bits(*a) + 1,
            Repr::Small(Small { a, b, c, .. }) => bits(*a) + bits(*b) + bits(*c),
            Repr::Wide(wide) => wide.bits(),
        }
    }

    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If `denominator` is zero.
    pub fn fraction(numerator: i64, denominator: i64) -> Real {
        Real::from(numerator).over(&Real::from(denominator))
    }

    /// The square root of a rational; `None` if it is negative, irrational, or so large that its
    /// square factors cannot be found.
    pub fn sqrt(&self) -> Option<Real> {
        let Small { a, b: 0, c, .. } = self.small()? else { return None };
        let mut radicand = u64::try_from(a.checked_mul(c)?).ok().filter(|&r| r < 1 << 40)?;
        let (mut outside, mut factor) = (1, 2);
        while factor * factor <= radicand {
            while radicand % (factor * factor) == 0 {
                radicand /= factor * factor;
                outside *= factor as i64;
            }
            factor += 1;
        }
        match u32::try_from(radicand).ok()? {
            0 => Some(Real::zero()),
            1 => Small::reduced(outside, 0, c, 0),
            d => Small::reduced(0, outside, c, d),
        }
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Real {
        match self.0 {
            Repr::Int(_) => self.clone(),
            Repr::Small(Small { a, b: 0, c, .. }) => Real::from(a.div_euclid(c)),
            _ => Real::from_big(self.wide().floor()),
        }
    }

    /// The whole numbers a, b and c of (a + b√d)/c, in lowest terms and with c > 0.
    pub fn surd_parts(&self) -> [Real; 3] {
        let Wide { a, b, c, .. } = self.wide();
        [a, b, c].map(Real::from_big)
    }

    pub(crate) fn conjugate(&self) -> Real {
        let wide = self.wide();
        Wide { b: -&wide.b, ..wide }.reduced()
    }

    pub(crate) fn from_big(value: IBig) -> Real {
        Wide { a: value, b: IBig::ZERO, c: IBig::ONE, d: 0 }.reduced()
    }

    #[inline]
    fn on_ints(&self, other: &Real, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Real> {
        let (Repr::Int(a), Repr::Int(b)) = (&self.0, &other.0) else { return None };
        operation(*a, *b).map(Real::from)
    }

    fn on_smalls(&self, other: &Real, operation: impl Fn(Small, Small) -> Option<Real>) -> Option<Real> {
        operation(self.small()?, other.small()?)
    }

    #[inline(never)]
    fn signed_sum(&self, other: &Real, sign: i64) -> Real {
        if other.is_plain_zero() {
            return self.clone();
        }
        self.on_smalls(other, |x, y| x.plus(y, sign))
            .unwrap_or_else(|| self.wide().plus(&other.wide(), sign).reduced())
    }

    #[inline(never)]
    fn product(&self, other: &Real) -> Real {
        self.on_smalls(other, Small::times).unwrap_or_else(|| self.wide().times(&other.wide()).reduced())
    }

    #[inline(never)]
    fn compare(&self, other: &Real) -> Ordering {
        match (self.radicand(), other.radicand()) {
            (Some(d), Some(e)) if d != e => {
                // Compare self − p with q√e by their signs, then by their squares.
                let wide = other.wide();
                let rational = Wide { b: IBig::ZERO, ..wide }.reduced();
                let (left, right) = (self.minus(&rational), other.minus(&rational));
                let by_squares = left.times(&left).cmp(&right.times(&right));
                left.sign().cmp(&right.sign()).then(if left.is_negative() {
                    by_squares.reverse()
                } else {
                    by_squares
                })
            }
            _ => self.minus(other).sign(),
        }
    }
}

impl Field for Real {
    #[inline]
    fn from_real(value: Real) -> Real {
        value
    }

    #[inline]
    fn plus(&self, other: &Real) -> Real {
        self.on_ints(other, i64::checked_add).unwrap_or_else(|| self.signed_sum(other, 1))
    }

    #[inline]
    fn minus(&self, other: &Real) -> Real {
        self.on_ints(other, i64::checked_sub).unwrap_or_else(|| self.signed_sum(other, -1))
    }

    #[inline]
    fn times(&self, other: &Real) -> Real {
        self.on_ints(other, i64::checked_mul).unwrap_or_else(|| self.product(other))
    }

    fn over(&self, other: &Real) -> Real {
        assert!(!other.is_plain_zero(), "division by zero");
        self.on_smalls(other, |x, y| x.times(y.inverse()?))
            .unwrap_or_else(|| self.wide().times(&other.wide().inverse()).reduced())
    }

    #[inline]
    fn sign(&self) -> Ordering {
        match self.0 {
            Repr::Int(value) => value.cmp(&0),
            _ => self.small().and_then(Small::sign).unwrap_or_else(|| self.wide().sign()),
        }
    }

    fn make_integral(values: &mut [Real]) {
        let factor = small::content(values).unwrap_or_else(|| wide::content(values.iter().map(Real::wide)));
        if !factor.is_plain_zero() && factor != Real::one() {
            values.iter_mut().for_each(|value| *value = value.over(&factor));
        }
    }

    #[inline]
    fn approx(&self) -> f64 {
        match self.0 {
            Repr::Int(value) => value as f64,
            Repr::Small(Small { a, b: 0, c, .. }) => a as f64 / c as f64,
            Repr::Small(Small { a, b, c, d }) if a.unsigned_abs() < 1 << 8 || (a < 0) == (b < 0) => {
                (a as f64 + b as f64 * f64::from(d).sqrt()) / c as f64
            }
            _ => self.wide().approx(),
        }
    }

    fn radicand(&self) -> Option<u32> {
        match &self.0 {
            Repr::Int(_) => None,
            Repr::Small(small) => Some(small.d).filter(|&d| d != 0),
            Repr::Wide(wide) => Some(wide.d).filter(|&d| d != 0),
        }
    }

    #[inline]
    fn is_plain_zero(&self) -> bool {
        matches!(self.0, Repr::Int(0))
    }

    fn to_i64(&self) -> Option<i64> {
        if let Repr::Int(value) = self.0 { Some(value) } else { None }
    }

    fn is_oversized(&self) -> bool {
        self.bits() > MAX_INPUT_BITS
    }
}

impl Ord for Real {
    #[inline]
    fn cmp(&self, other: &Real) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => a.cmp(b),
            _ => self.compare(other),
        }
    }
}

impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.wide().text())
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
