//! Real algebraic numbers: roots of rational polynomials, isolated by Sturm's theorem.

use crate::{Field, Poly, Real};
use std::cmp::Ordering;
use std::fmt;

/// Roots are kept this many halvings tight, so that most comparisons read the interval alone.
const KEPT_BITS: u32 = 16;

/// The only root of a square-free rational polynomial in an interval.
///
/// It prints as a plain number when its degree is at most 2, and else as
/// `root(POLYNOMIAL; LOW; HIGH)`. Both forms are read back.
#[derive(Clone, Debug)]
pub struct Algebraic {
    poly: Poly<Real>,
    /// Either `low == high` is the root, or it lies strictly between them and neither is a root.
    low: Real,
    high: Real,
}

fn midpoint(a: &Real, b: &Real) -> Real {
    a.plus(b).over(&Real::int(2))
}

fn sign_changes(signs: impl Iterator<Item = Ordering>) -> usize {
    let signs: Vec<Ordering> = signs.filter(|sign| sign.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

impl Algebraic {
    /// The distinct roots of `poly` that are at least `from`, ascending. All inputs are rational.
    pub fn roots(poly: &Poly<Real>, from: &Real) -> Vec<Algebraic> {
        let shifted = poly.shifted(from);
        let mut roots = Vec::new();
        if poly.degree() > 0 && shifted.coefficient(0).is_zero() {
            roots.push(Algebraic::from(from.clone()));
        }
        // Descartes' rule settles most polynomials without a Sturm chain.
        if sign_changes(shifted.coefficients().iter().map(Real::sign)) == 0 {
            return roots;
        }
        let poly = poly.divided(&poly.gcd(&poly.derivative())).0.primitive();
        let mut chain = vec![poly.clone(), poly.derivative()];
        while let [.., a, b] = chain.as_slice()
            && b.degree() > 0
        {
            chain.push(a.divided(b).1.scaled(&Real::int(-1)).primitive());
        }
        let changes = |x: &Real| sign_changes(chain.iter().map(|p| p.at(x).sign()));
        let mut reach = Real::one();
        let at_infinity = sign_changes(chain.iter().map(|p| p.leading().sign()));
        while changes(&from.plus(&reach)) > at_infinity {
            reach = reach.times(&Real::int(4));
        }
        let mut pending = vec![(from.clone(), changes(from), from.plus(&reach), at_infinity)];
        while let Some((low, at_low, high, at_high)) = pending.pop() {
            match at_low - at_high {
                0 => {}
                1 if poly.at(&high).is_zero() => roots.push(Algebraic::from(high)),
                1 if !poly.at(&low).is_zero() => {
                    roots.push(
                        Algebraic { poly: poly.clone(), low, high }
                            .within(&Real::fraction(1, 1 << KEPT_BITS)),
                    );
                }
                _ => {
                    let middle = midpoint(&low, &high);
                    let at_middle = changes(&middle);
                    pending.push((middle.clone(), at_middle, high, at_high));
                    pending.push((low, at_low, middle, at_middle));
                }
            }
        }
        roots
    }

    /// Rational bounds on the number.
    pub fn bounds(&self) -> (&Real, &Real) {
        (&self.low, &self.high)
    }

    /// A nearby float.
    pub fn approx(&self) -> f64 {
        self.clone().within(&Real::fraction(1, 1 << 56)).low.approx()
    }

    /// The same number, with bounds at most `width` apart.
    pub fn within(mut self, width: &Real) -> Algebraic {
        while self.high.minus(&self.low) > *width {
            self.halve();
        }
        self
    }

    /// A simple fraction between this and `end`, which is larger; `None` is infinity.
    pub fn fraction_before(&self, end: Option<&Algebraic>) -> Real {
        let steps = std::iter::successors(Some(Real::one()), |step| Some(step.over(&Real::int(2))));
        let next =
            |step: Real| self.clone().within(&step).high.over(&step).floor().plus(&Real::one()).times(&step);
        let is_before = |alpha: &Real| end.is_none_or(|end| Algebraic::from(alpha.clone()) < *end);
        steps.map(next).find(is_before).expect("the steps never end")
    }

    fn halve(&mut self) {
        let middle = midpoint(&self.low, &self.high);
        match self.poly.at(&middle).sign() {
            Ordering::Equal => (self.low, self.high) = (middle.clone(), middle),
            sign if sign == self.poly.at(&self.low).sign() => self.low = middle,
            _ => self.high = middle,
        }
    }

    /// Whether this is a root of `divisor`, which divides its polynomial.
    fn is_root_of_factor(&self, divisor: &Poly<Real>) -> bool {
        let (low, high) = (divisor.at(&self.low).sign(), divisor.at(&self.high).sign());
        low.is_eq() || low != high
    }

    /// The number itself, if its degree is at most 2.
    pub fn to_real(&self) -> Option<Real> {
        let factor = self.small_factors().into_iter().find(|factor| self.is_root_of_factor(factor))?;
        let [c, b, a] = [0, 1, 2].map(|power| factor.coefficient(power));
        if a.is_zero() {
            return Some(c.negated().over(&b));
        }
        let root = b.times(&b).minus(&Real::int(4).times(&a).times(&c)).sqrt()?;
        let candidates = [root.negated(), root].map(|root| root.minus(&b).over(&a.plus(&a)));
        candidates.into_iter().find(|x| self.low <= *x && *x <= self.high)
    }

    /// The linear factors, and the quadratic ones with real roots. With leading coefficient L, their
    /// coefficients times L are integers, so rounding close bounds proposes them and division decides.
    fn small_factors(&self) -> Vec<Poly<Real>> {
        let lead = self.poly.leading().abs();
        let reach = self.poly.coefficients().iter().fold(Real::one(), |sum, c| sum.plus(&c.abs()));
        let width = Real::one().over(&reach.times(&lead).times(&Real::int(16)));
        let roots: Vec<Real> = Algebraic::roots(&self.poly, &reach.negated())
            .into_iter()
            .map(|root| root.within(&width).low)
            .collect();
        let rounded = |x: Real| x.times(&lead).plus(&Real::fraction(1, 2)).floor();
        let linear = roots.iter().map(|r| vec![rounded(r.negated()), lead.clone()]);
        let pairs = roots.iter().enumerate().flat_map(|(i, r)| roots[..i].iter().map(move |s| (r, s)));
        let quadratic =
            pairs.map(|(r, s)| vec![rounded(r.times(s)), rounded(r.plus(s).negated()), lead.clone()]);
        let mut rest = self.poly.clone();
        let mut divides_rest = |factor: &Poly<Real>| {
            let (quotient, remainder) = rest.divided(factor);
            remainder.is_zero().then(|| rest = quotient).is_some()
        };
        linear
            .chain(quadratic)
            .map(|c| Poly::new(c).primitive())
            .filter(|factor| divides_rest(factor))
            .collect()
    }
}

impl From<Real> for Algebraic {
    fn from(value: Real) -> Algebraic {
        if value.radicand().is_none() {
            let poly = Poly::new(vec![value.negated(), Real::one()]).primitive();
            return Algebraic { poly, low: value.clone(), high: value };
        }
        let conjugate = value.conjugate();
        let poly = Poly::new(vec![value.times(&conjugate), value.plus(&conjugate).negated(), Real::one()]);
        let mut step = Real::fraction(1, 1 << KEPT_BITS);
        while step >= value.minus(&conjugate).abs() {
            step = step.times(&step);
        }
        let low = value.over(&step).floor().times(&step);
        Algebraic { poly: poly.primitive(), high: low.plus(&step), low }
    }
}

impl Ord for Algebraic {
    fn cmp(&self, other: &Algebraic) -> Ordering {
        let apart = |a: &Algebraic, b: &Algebraic| match (a.high < b.low, b.high < a.low) {
            (true, _) => Some(Ordering::Less),
            (_, true) => Some(Ordering::Greater),
            _ => None,
        };
        if let Some(order) = apart(self, other) {
            return order;
        }
        let common = if self.poly == other.poly { self.poly.clone() } else { self.poly.gcd(&other.poly) };
        let (low, high) = ((&self.low).max(&other.low), (&self.high).min(&other.high));
        if common.at(low).times(&common.at(high)).sign().is_le() {
            return Ordering::Equal;
        }
        let (mut a, mut b) = (self.clone(), other.clone());
        loop {
            a.halve();
            b.halve();
            if let Some(order) = apart(&a, &b) {
                return order;
            }
        }
    }
}

impl fmt::Display for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.to_real() {
            return value.fmt(f);
        }
        let others = self.small_factors().into_iter().filter(|factor| !self.is_root_of_factor(factor));
        let poly = others.fold(self.poly.clone(), |poly, factor| poly.divided(&factor).0);
        let poly = poly.scaled(&poly.leading()).primitive();
        f.pad(&format!("root({}; {}; {})", poly.text("alpha", true), self.low, self.high))
    }
}

crate::order_from_cmp!([] Algebraic);
