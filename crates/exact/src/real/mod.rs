//! Numbers (a + b√d)/c, on machine integers while they fit and on big integers after that.

mod wide;

use crate::Field;
use dashu_int::IBig;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;
use wide::Wide;

const MAX_INPUT_BITS: usize = 8192;

/// An exact rational, or a quadratic surd such as `1+sqrt(2)`.
///
/// Any two compare. Arithmetic needs both to have the same square root, or one to have none;
/// `NumberReader` refuses input that would mix two.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Real(Repr);

/// Always in lowest terms and in the first variant that fits, so equal values are equal data.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Int(i64),
    Small(Small),
    Wide(Arc<Wide>),
}

/// (a + b√d)/c with c > 0, and d = 0 exactly when b = 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Small {
    a: i64,
    b: i64,
    c: i64,
    d: u32,
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn shared_radicand(left: u32, right: u32) -> u32 {
    assert!(left == 0 || right == 0 || left == right, "arithmetic across two square roots");
    left.max(right)
}

impl Small {
    /// `None` on overflow, here and in the operations below.
    fn reduced(a: i64, b: i64, c: i64, d: u32) -> Option<Real> {
        let common = gcd(gcd(a.unsigned_abs(), c.unsigned_abs()), b.unsigned_abs());
        let common = i64::try_from(common).ok()? * c.signum();
        let (a, b, c) = match common {
            1 => (a, b, c),
            _ => (a.checked_div(common)?, b.checked_div(common)?, c.checked_div(common)?),
        };
        Some(Real::from_lowest_terms(a, b, c, d))
    }

    fn plus(self, other: Small, sign: i64) -> Option<Real> {
        let mix = |x: i64, y: i64| x.checked_mul(other.c)?.checked_add(y.checked_mul(sign * self.c)?);
        let d = shared_radicand(self.d, other.d);
        Small::reduced(mix(self.a, other.a)?, mix(self.b, other.b)?, self.c.checked_mul(other.c)?, d)
    }

    fn times(self, other: Small) -> Option<Real> {
        let d = shared_radicand(self.d, other.d);
        let roots = self.b.checked_mul(other.b)?.checked_mul(d.into())?;
        let a = self.a.checked_mul(other.a)?.checked_add(roots)?;
        let b = self.a.checked_mul(other.b)?.checked_add(self.b.checked_mul(other.a)?)?;
        Small::reduced(a, b, self.c.checked_mul(other.c)?, d)
    }

    /// Not reduced, and `c` may be negative: fit only as a factor of `times`.
    fn inverse(self) -> Option<Small> {
        if self.b == 0 {
            return Some(Small { a: self.c, c: self.a, ..self });
        }
        let (a, b) = (self.a.checked_mul(self.c)?, self.b.checked_mul(-self.c)?);
        Some(Small { a, b, c: self.norm()?, d: self.d })
    }

    fn norm(self) -> Option<i64> {
        self.a.checked_mul(self.a)?.checked_sub(self.b.checked_mul(self.b)?.checked_mul(self.d.into())?)
    }

    fn sign(self) -> Option<Ordering> {
        let (a, b) = (self.a.cmp(&0), self.b.cmp(&0));
        if a.is_eq() || b.is_eq() || a == b {
            return Some(a.then(b));
        }
        Some(if self.norm()? > 0 { a } else { b })
    }
}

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

    pub(crate) fn conjugate(&self) -> Real {
        let wide = self.wide();
        Wide { b: -&wide.b, ..wide }.reduced()
    }

    pub(crate) fn from_big(value: IBig) -> Real {
        Wide { a: value, b: IBig::ZERO, c: IBig::ONE, d: 0 }.reduced()
    }

    #[inline]
    fn from_lowest_terms(a: i64, b: i64, c: i64, d: u32) -> Real {
        Real(match (b, c) {
            (0, 1) => Repr::Int(a),
            (0, _) => Repr::Small(Small { a, b, c, d: 0 }),
            _ => Repr::Small(Small { a, b, c, d }),
        })
    }

    #[inline]
    fn small(&self) -> Option<Small> {
        match self.0 {
            Repr::Int(a) => Some(Small { a, b: 0, c: 1, d: 0 }),
            Repr::Small(small) => Some(small),
            Repr::Wide(_) => None,
        }
    }

    fn wide(&self) -> Wide {
        match &self.0 {
            Repr::Int(a) => Wide { a: (*a).into(), b: IBig::ZERO, c: IBig::ONE, d: 0 },
            Repr::Small(s) => Wide { a: s.a.into(), b: s.b.into(), c: s.c.into(), d: s.d },
            Repr::Wide(wide) => Wide::clone(wide),
        }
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
        let factor = small_content(values).unwrap_or_else(|| wide::content(values.iter().map(Real::wide)));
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

/// The gcd of the numerators over the lcm of the denominators.
fn small_content(values: &[Real]) -> Option<Real> {
    let (mut common, mut multiple) = (0, 1u64);
    for value in values {
        let Small { a, b, c, .. } = value.small()?;
        common = gcd(gcd(a.unsigned_abs(), common), b.unsigned_abs());
        multiple = multiple.checked_mul(c as u64 / gcd(multiple, c as u64))?;
    }
    Small::reduced(common.try_into().ok()?, 0, multiple.try_into().ok()?, 0)
}

impl From<i64> for Real {
    #[inline]
    fn from(value: i64) -> Real {
        Real(Repr::Int(value))
    }
}

impl From<u64> for Real {
    #[inline]
    fn from(value: u64) -> Real {
        i64::try_from(value).map_or_else(|_| Real::from_big(value.into()), Real::from)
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
