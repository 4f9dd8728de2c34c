//! Polynomials in one variable.

use crate::Field;

/// A polynomial, lowest power first, with no trailing zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly<F>(Vec<F>);

impl<F: Field> Poly<F> {
    /// From coefficients, lowest power first.
    pub fn new(mut coefficients: Vec<F>) -> Self {
        while coefficients.last().is_some_and(F::is_plain_zero) {
            coefficients.pop();
        }
        Poly(coefficients)
    }

    pub fn constant(value: F) -> Self {
        Poly::new(vec![value])
    }

    pub fn variable() -> Self {
        Poly(vec![F::zero(), F::one()])
    }

    pub fn coefficients(&self) -> &[F] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> F {
        self.0.get(power).cloned().unwrap_or_else(F::zero)
    }

    /// Zero for every constant.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn leading(&self) -> F {
        self.coefficient(self.degree())
    }

    fn zip(&self, other: &Self, operation: impl Fn(&F, &F) -> F) -> Self {
        let zero = F::zero();
        let term = |k: usize| operation(self.0.get(k).unwrap_or(&zero), other.0.get(k).unwrap_or(&zero));
        Poly::new((0..self.0.len().max(other.0.len())).map(term).collect())
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.zip(other, F::plus)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.zip(other, F::minus)
    }

    pub fn scaled(&self, factor: &F) -> Self {
        Poly::new(self.0.iter().map(|c| c.times(factor)).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![F::zero(); (self.0.len() + other.0.len()).saturating_sub(1)];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] = product[i + j].plus(&a.times(b));
            }
        }
        Poly::new(product)
    }

    /// The quotient and the remainder. The divisor is not zero.
    pub fn divided(&self, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let mut quotient = vec![F::zero(); (rest.len() + 1).saturating_sub(divisor.0.len())];
        let leading = divisor.leading();
        for power in (0..quotient.len()).rev() {
            quotient[power] = rest[power + divisor.degree()].over(&leading);
            for (k, c) in divisor.0.iter().enumerate() {
                rest[power + k] = rest[power + k].minus(&c.times(&quotient[power]));
            }
        }
        (Poly::new(quotient), Poly::new(rest))
    }

    /// A positive multiple with coprime integer coefficients.
    pub fn primitive(mut self) -> Self {
        F::make_integral(&mut self.0);
        self
    }

    /// A greatest common divisor, primitive and with a positive leading coefficient.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            if b.degree() == 0 {
                return Poly::constant(F::one());
            }
            (b, a) = (a.divided(&b).1.primitive(), b);
        }
        if a.leading().is_negative() { a.scaled(&F::int(-1)) } else { a }.primitive()
    }

    pub fn derivative(&self) -> Self {
        Poly::new(self.0.iter().zip(0..).skip(1).map(|(c, power)| c.times(&F::int(power))).collect())
    }

    pub fn at(&self, x: &F) -> F {
        self.0.iter().rev().fold(F::zero(), |sum, c| sum.times(x).plus(c))
    }

    /// The polynomial t ↦ p(t + by).
    pub fn shifted(&self, by: &F) -> Self {
        let mut c = self.0.clone();
        for start in 0..c.len() {
            for k in (start..c.len() - 1).rev() {
                c[k] = c[k].plus(&c[k + 1].times(by));
            }
        }
        Poly::new(c)
    }

    /// In the input syntax, with the highest or the lowest power first.
    pub fn text(&self, variable: &str, highest_first: bool) -> String {
        let mut terms: Vec<String> = (self.0.iter().enumerate())
            .filter(|(_, c)| !c.is_plain_zero())
            .map(|(power, c)| term_text(&c.to_string(), variable, power))
            .collect();
        if highest_first {
            terms.reverse();
        }
        if terms.is_empty() { "0".into() } else { terms.join("+").replace("+-", "-") }
    }
}

fn term_text(coefficient: &str, variable: &str, power: usize) -> String {
    let monomial = match power {
        0 => return coefficient.into(),
        1 => variable.to_string(),
        _ => format!("{variable}^{power}"),
    };
    let is_digits = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
    match (coefficient, coefficient.split_once('/')) {
        ("1", _) => monomial,
        ("-1", _) => format!("-{monomial}"),
        (_, Some((top, bottom))) if is_digits(top.trim_start_matches('-')) && is_digits(bottom) => {
            format!("{}/{bottom}", term_text(top, variable, power))
        }
        _ if coefficient[1..].contains(['+', '-', '/']) => format!("({coefficient})*{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    }
}
