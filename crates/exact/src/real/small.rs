//! The machine-integer form of a [`Real`].

use super::{Real, Small, shared_radicand};
use std::cmp::Ordering;

fn gcd(mut a: u64, mut b: u64) -> u64 {
    // Denominators are most often small powers of 2.
    if b.is_power_of_two() {
        return 1 << (a | b).trailing_zeros();
    }
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Small {
    /// `None` on overflow, here and in the operations below.
    pub fn reduced(a: i64, b: i64, c: i64, d: u32) -> Option<Real> {
        let common = gcd(gcd(a.unsigned_abs(), c.unsigned_abs()), b.unsigned_abs());
        let common = i64::try_from(common).ok()? * c.signum();
        let (a, b, c) = match common {
            1 => (a, b, c),
            _ => (a.checked_div(common)?, b.checked_div(common)?, c.checked_div(common)?),
        };
        Some(Real::from_lowest_terms(a, b, c, d))
    }

    pub fn plus(self, other: Small, sign: i64) -> Option<Real> {
        let mix = |x: i64, y: i64| x.checked_mul(other.c)?.checked_add(y.checked_mul(sign * self.c)?);
        let d = shared_radicand(self.d, other.d);
        let (a, b, c) = (mix(self.a, other.a)?, mix(self.b, other.b)?, self.c.checked_mul(other.c)?);
        // Adding a whole number brings no common factor.
        if self.c == 1 || other.c == 1 {
            Some(Real::from_lowest_terms(a, b, c, d))
        } else {
            Small::reduced(a, b, c, d)
        }
    }

    pub fn times(self, other: Small) -> Option<Real> {
        let d = shared_radicand(self.d, other.d);
        let roots = self.b.checked_mul(other.b)?.checked_mul(d.into())?;
        let a = self.a.checked_mul(other.a)?.checked_add(roots)?;
        let b = self.a.checked_mul(other.b)?.checked_add(self.b.checked_mul(other.a)?)?;
        Small::reduced(a, b, self.c.checked_mul(other.c)?, d)
    }

    /// Not reduced, and `c` may be negative: fit only as a factor of `times`.
    pub fn inverse(self) -> Option<Small> {
        if self.b == 0 {
            return Some(Small { a: self.c, c: self.a, ..self });
        }
        let (a, b) = (self.a.checked_mul(self.c)?, self.b.checked_mul(-self.c)?);
        Some(Small { a, b, c: self.norm()?, d: self.d })
    }

    pub fn norm(self) -> Option<i64> {
        self.a.checked_mul(self.a)?.checked_sub(self.b.checked_mul(self.b)?.checked_mul(self.d.into())?)
    }

    pub fn sign(self) -> Option<Ordering> {
        let (a, b) = (self.a.cmp(&0), self.b.cmp(&0));
        if a.is_eq() || b.is_eq() || a == b {
            return Some(a.then(b));
        }
        Some(if self.norm()? > 0 { a } else { b })
    }
}

/// The gcd of the numerators over the lcm of the denominators.
pub(super) fn content(values: &[Real]) -> Option<Real> {
    let (mut common, mut multiple) = (0, 1u64);
    for value in values {
        let Small { a, b, c, .. } = value.small()?;
        common = gcd(gcd(a.unsigned_abs(), common), b.unsigned_abs());
        multiple = multiple.checked_mul(c as u64 / gcd(multiple, c as u64))?;
    }
    Small::reduced(common.try_into().ok()?, 0, multiple.try_into().ok()?, 0)
}
