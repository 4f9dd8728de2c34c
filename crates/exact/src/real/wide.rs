//! The big-integer form of a [`Real`], which takes over when machine integers overflow.

use super::{Real, Repr, Wide, shared_radicand};
use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, Gcd, SquareRoot, UnsignedAbs};
use std::cmp::Ordering;
use std::sync::Arc;

fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() { IBig::ZERO } else { a.gcd(b).into() }
}

fn bits(value: &IBig) -> usize {
    value.unsigned_abs().bit_len()
}

/// The gcd of the numerators over the lcm of the denominators.
pub(super) fn content(values: impl Iterator<Item = Wide>) -> Real {
    let (mut common, mut multiple) = (IBig::ZERO, IBig::ONE);
    for value in values {
        common = gcd(&gcd(&common, &value.a), &value.b);
        multiple = &multiple * (&value.c / gcd(&multiple, &value.c));
    }
    Wide { a: common, b: IBig::ZERO, c: multiple, d: 0 }.reduced()
}

impl Wide {
    pub fn reduced(self) -> Real {
        let common = gcd(&gcd(&self.a, &self.c), &self.b) * self.c.signum();
        let (a, b, c) = (self.a / &common, self.b / &common, self.c / &common);
        let d = if b.is_zero() { 0 } else { self.d };
        match (i64::try_from(&a), i64::try_from(&b), i64::try_from(&c)) {
            (Ok(a), Ok(b), Ok(c)) => Real::from_lowest_terms(a, b, c, d),
            _ => Real(Repr::Wide(Arc::new(Wide { a, b, c, d }))),
        }
    }

    pub fn plus(&self, other: &Wide, sign: i64) -> Wide {
        let scale = &self.c * sign;
        Wide {
            a: &self.a * &other.c + &other.a * &scale,
            b: &self.b * &other.c + &other.b * &scale,
            c: &self.c * &other.c,
            d: shared_radicand(self.d, other.d),
        }
    }

    pub fn times(&self, other: &Wide) -> Wide {
        let d = shared_radicand(self.d, other.d);
        Wide {
            a: &self.a * &other.a + &self.b * &other.b * d,
            b: &self.a * &other.b + &self.b * &other.a,
            c: &self.c * &other.c,
            d,
        }
    }

    pub fn inverse(&self) -> Wide {
        Wide { a: &self.a * &self.c, b: -(&self.b * &self.c), c: self.norm(), d: self.d }
    }

    fn norm(&self) -> IBig {
        &self.a * &self.a - &self.b * &self.b * self.d
    }

    pub fn sign(&self) -> Ordering {
        let (a, b) = (self.a.cmp(&IBig::ZERO), self.b.cmp(&IBig::ZERO));
        if a.is_eq() || b.is_eq() || a == b {
            a.then(b)
        } else if self.norm() > IBig::ZERO {
            a
        } else {
            b
        }
    }

    pub fn bits(&self) -> usize {
        bits(&self.a) + bits(&self.b) + bits(&self.c)
    }

    pub fn floor(&self) -> IBig {
        let root = IBig::from((&self.b * &self.b * self.d).unsigned_abs().sqrt());
        let root = if self.b < IBig::ZERO { -root - 1 } else { root };
        (&self.a + root).div_euclid(&self.c)
    }

    /// Rounds exactly first, as a and b√d may nearly cancel.
    pub fn approx(&self) -> f64 {
        let shift = 80 + bits(&self.c) + if self.b.is_zero() { 0 } else { bits(&self.a) };
        let scaled = Wide { a: &self.a << shift, b: &self.b << shift, ..self.clone() }.floor();
        let dropped = bits(&scaled).saturating_sub(64);
        let exponent = (dropped as i64 - shift as i64).clamp(-2000, 2000) as i32;
        (scaled >> dropped).to_f64().value() * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
    }

    /// As a mathematician writes it: `17/7`, `1+sqrt(2)`, `2*sqrt(2)-1`, `(3-sqrt(5))/2`.
    pub fn text(&self) -> String {
        let Wide { a, b, c, d } = self;
        let size = b.clone().abs();
        let root = if size.is_one() { format!("sqrt({d})") } else { format!("{size}*sqrt({d})") };
        let numerator = match (a.cmp(&IBig::ZERO), b.cmp(&IBig::ZERO)) {
            (_, Ordering::Equal) => a.to_string(),
            (Ordering::Equal, Ordering::Greater) => root,
            (Ordering::Equal, Ordering::Less) => format!("-{root}"),
            (Ordering::Less, Ordering::Greater) => format!("{root}{a}"),
            (_, Ordering::Greater) => format!("{a}+{root}"),
            (_, Ordering::Less) => format!("{a}-{root}"),
        };
        if c.is_one() {
            numerator
        } else if a.is_zero() || b.is_zero() {
            format!("{numerator}/{c}")
        } else {
            format!("({numerator})/{c}")
        }
    }
}
