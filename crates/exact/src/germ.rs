//! Rational functions of one variable as an ordered field.

use crate::{Field, Poly, Ratio, Real, sweep};
use std::cmp::Ordering;
use std::fmt;

const MAX_INPUT_DEGREE: usize = 24;
/// Of degree times bits. Two roots can agree in about that many bits, and each takes a halving.
const MAX_INPUT_SIZE: usize = 1024;

/// A rational function, ordered by its value at the current point of this thread.
///
/// Inside [`crate::right_of`] or [`crate::at_point`] the variable is α and coefficients are
/// rational. Anywhere else it is a positive infinitesimal, which makes this the field of `eps`.
#[derive(Clone, Debug)]
pub struct Germ {
    top: Poly<Real>,
    /// Monic and coprime to `top`; `None` stands for 1, which keeps polynomials cheap.
    bottom: Option<Poly<Real>>,
}

impl Germ {
    /// The variable itself.
    pub fn variable() -> Germ {
        Poly::variable().into()
    }

    fn reduced(top: Poly<Real>, bottom: Poly<Real>) -> Germ {
        let common = top.gcd(&bottom);
        let (top, bottom) = (top.divided(&common).0, bottom.divided(&common).0);
        let scale = Real::one().over(&bottom.leading());
        Germ { top: top.scaled(&scale), bottom: (bottom.degree() > 0).then(|| bottom.scaled(&scale)) }
    }

    fn denominator(&self) -> Poly<Real> {
        self.bottom.clone().unwrap_or_else(|| Poly::constant(Real::one()))
    }

    /// The polynomial that this is, if it is one.
    pub fn as_poly(&self) -> Option<&Poly<Real>> {
        self.bottom.is_none().then_some(&self.top)
    }

    /// The numerator and the denominator, coprime and with integer coefficients.
    pub fn parts(&self) -> (Poly<Real>, Poly<Real>) {
        let mut all = [self.top.coefficients(), self.denominator().coefficients()].concat();
        Real::make_integral(&mut all);
        let bottom = all.split_off(self.top.coefficients().len());
        (Poly::new(all), Poly::new(bottom))
    }

    /// Whether the two are one function, and not merely equal at the current point.
    pub fn same_function(&self, other: &Germ) -> bool {
        self.top == other.top && self.bottom == other.bottom
    }

    /// The value at `x`; `None` at a pole.
    pub fn at(&self, x: &Real) -> Option<Real> {
        let bottom = self.denominator().at(x);
        (!bottom.is_zero()).then(|| self.top.at(x).over(&bottom))
    }

    /// The limit at 0 of a function that is positive near it.
    pub fn limit_at_zero(&self) -> Ratio<Real> {
        self.at(&Real::zero()).map_or_else(Ratio::infinite, Ratio::from)
    }

    /// The limit at infinity of a function that is positive there.
    pub fn limit_at_infinity(&self) -> Ratio<Real> {
        let bottom = self.denominator();
        let power = self.top.degree().max(bottom.degree());
        Ratio::new(self.top.coefficient(power), bottom.coefficient(power))
    }

    /// The derivative.
    pub fn derivative(&self) -> Germ {
        let bottom = self.denominator();
        let top = self.top.derivative().times(&bottom).minus(&self.top.times(&bottom.derivative()));
        Germ::reduced(top, bottom.times(&bottom))
    }

    fn combined(&self, other: &Germ, operation: fn(&Poly<Real>, &Poly<Real>) -> Poly<Real>) -> Germ {
        if self.bottom.is_none() && other.bottom.is_none() {
            return operation(&self.top, &other.top).into();
        }
        let (mine, theirs) = (self.denominator(), other.denominator());
        Germ::reduced(operation(&self.top.times(&theirs), &other.top.times(&mine)), mine.times(&theirs))
    }
}

impl From<Poly<Real>> for Germ {
    fn from(top: Poly<Real>) -> Germ {
        Germ { top, bottom: None }
    }
}

impl Field for Germ {
    fn from_real(value: Real) -> Germ {
        Poly::constant(value).into()
    }

    fn plus(&self, other: &Germ) -> Germ {
        self.combined(other, Poly::plus)
    }

    fn minus(&self, other: &Germ) -> Germ {
        self.combined(other, Poly::minus)
    }

    fn times(&self, other: &Germ) -> Germ {
        let top = self.top.times(&other.top);
        if self.bottom.is_none() && other.bottom.is_none() {
            return top.into();
        }
        Germ::reduced(top, self.denominator().times(&other.denominator()))
    }

    fn over(&self, other: &Germ) -> Germ {
        assert!(!other.is_plain_zero(), "division by zero");
        if let (Some(top), Some(bottom)) = (self.as_poly(), other.as_poly())
            && let (quotient, remainder) = top.divided(bottom)
            && remainder.is_zero()
        {
            return quotient.into();
        }
        Germ::reduced(self.top.times(&other.denominator()), self.denominator().times(&other.top))
    }

    fn sign(&self) -> Ordering {
        let top = sweep::sign(&self.top);
        if self.bottom.as_ref().is_some_and(|bottom| sweep::sign(bottom).is_lt()) {
            top.reverse()
        } else {
            top
        }
    }

    fn make_integral(values: &mut [Germ]) {
        let (mut common, mut multiple) = (Poly::new(Vec::new()), Poly::constant(Real::one()));
        for value in values.iter() {
            common = common.gcd(&value.top);
            if let Some(bottom) = &value.bottom {
                multiple = multiple.times(&bottom.divided(&multiple.gcd(bottom)).0);
            }
        }
        let factor = Germ::reduced(common, multiple).abs();
        if factor.is_zero() {
            return;
        }
        values.iter_mut().for_each(|value| *value = value.over(&factor));
        let mut all: Vec<Real> = values.iter().flat_map(|v| v.top.coefficients().iter().cloned()).collect();
        Real::make_integral(&mut all);
        let mut all = all.into_iter();
        for value in values {
            value.top = Poly::new(all.by_ref().take(value.top.coefficients().len()).collect());
        }
    }

    fn approx(&self) -> f64 {
        let x = sweep::approx_point();
        let at = |p: &Poly<Real>| p.coefficients().iter().rev().fold(0.0, |sum, c| sum * x + c.approx());
        at(&self.top) / self.bottom.as_ref().map_or(1.0, at)
    }

    fn radicand(&self) -> Option<u32> {
        let bottom = self.bottom.iter().flat_map(Poly::coefficients);
        self.top.coefficients().iter().chain(bottom).find_map(Real::radicand)
    }

    fn is_plain_zero(&self) -> bool {
        self.top.is_zero()
    }

    fn to_i64(&self) -> Option<i64> {
        self.as_poly().filter(|poly| poly.degree() == 0)?.leading().to_i64()
    }

    fn is_oversized(&self) -> bool {
        let oversized = |p: &Poly<Real>| {
            let is_long = |c: &Real| c.bits() * p.degree().max(1) > MAX_INPUT_SIZE;
            p.degree() > MAX_INPUT_DEGREE || p.coefficients().iter().any(is_long)
        };
        oversized(&self.top) || self.bottom.as_ref().is_some_and(oversized)
    }
}

impl Ord for Germ {
    fn cmp(&self, other: &Germ) -> Ordering {
        self.minus(other).sign()
    }
}

impl fmt::Display for Germ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (top, bottom) = self.parts();
        let (top, bottom) = (top.text("alpha", true), bottom.text("alpha", true));
        let bracketed =
            |text: String, signs: &[char]| if text[1..].contains(signs) { format!("({text})") } else { text };
        if bottom == "1" {
            return f.pad(&top);
        }
        f.pad(&format!("{}/{}", bracketed(top, &['+', '-']), bracketed(bottom, &['+', '-', '*'])))
    }
}

crate::order_from_cmp!([] Germ);
