//! Evaluates the numbers of one file, which share a value of α and at most one square root.

use crate::parse::{Expr, NumberError, fail, parse, parse_with};
use crate::{Eps, Field, Poly, Ratio, Real};
use std::cell::Cell;
use std::str::FromStr;

const MAX_EPS_POWER: usize = 8;

/// Reads numbers that are meant to be computed with together.
pub struct NumberReader<F> {
    alpha: Option<F>,
    radicand: Cell<Option<u32>>,
    is_rational: bool,
}

impl<F: Field> NumberReader<F> {
    /// `alpha` is what the word `alpha` stands for; without it the word is refused.
    pub fn new(alpha: Option<F>) -> Self {
        NumberReader { radicand: Cell::new(alpha.as_ref().and_then(F::radicand)), alpha, is_rational: false }
    }

    /// It refuses square roots, which a sweep over α cannot take.
    pub fn rational(alpha: F) -> Self {
        NumberReader { is_rational: true, ..NumberReader::new(Some(alpha)) }
    }

    /// A number that may use `eps`.
    pub fn with_eps(&self, text: &str) -> Result<Eps<F>, NumberError> {
        self.evaluate(&parse(text)?, self.alpha.as_ref())
    }

    /// A number without `eps`.
    pub fn plain(&self, text: &str) -> Result<F, NumberError> {
        let value = self.with_eps(text)?;
        if value.has_eps() { fail("eps is not allowed here; write a plain number") } else { Ok(value.base()) }
    }

    /// A number without `eps`, or `inf`.
    pub fn ratio(&self, text: &str) -> Result<Ratio<F>, NumberError> {
        match text.trim().to_lowercase().as_str() {
            "inf" | "+inf" | "infinity" | "∞" | "+∞" => Ok(Ratio::infinite()),
            _ => self.plain(text).map(Ratio::from),
        }
    }

    /// A sum of multiples of `d1`, `d2` and so on. Its constant term comes first, and then their coefficients.
    pub fn linear(&self, text: &str) -> Result<Poly<F>, NumberError> {
        self.form(&parse_with(text, true)?)
    }

    fn form(&self, expr: &Expr) -> Result<Poly<F>, NumberError> {
        const PRODUCT: &str = "it multiplies distances; each may only be multiplied by a number";
        match expr {
            _ if !expr.has_distance() => match self.evaluate(expr, self.alpha.as_ref())? {
                value if value.has_eps() => {
                    fail("eps is not allowed here; write < or > for a strict inequality")
                }
                value => Ok(Poly::constant(value.base())),
            },
            Expr::Distance(place) => Ok(Poly::new([vec![F::zero(); place + 1], vec![F::one()]].concat())),
            Expr::Sum(terms) => terms.iter().try_fold(Poly::new(Vec::new()), |sum, (subtracted, term)| {
                let term = self.form(term)?;
                Ok(if *subtracted { sum.minus(&term) } else { sum.plus(&term) })
            }),
            Expr::Product(factors) if factors.iter().filter(|(_, own)| own.has_distance()).count() == 1 => {
                factors.iter().try_fold(Poly::constant(F::one()), |value, (divides, factor)| {
                    match (divides, self.form(factor)?) {
                        _ if value.coefficients().iter().any(F::is_oversized) => {
                            fail("it is too large; use simpler numbers")
                        }
                        (false, form) => Ok(value.times(&form)),
                        (true, _) if factor.has_distance() => {
                            fail("it divides by a distance; multiply both sides by that")
                        }
                        (true, form) if form.is_zero() => fail("it divides by zero"),
                        (true, form) => Ok(value.scaled(&F::one().over(&form.coefficient(0)))),
                    }
                })
            }
            Expr::Product(factors) if factors.iter().any(|(divides, own)| *divides && own.has_distance()) => {
                fail("it divides by a distance; multiply both sides by that")
            }
            Expr::Sqrt(_) => {
                fail("it has the square root of a distance; each may only be multiplied by a number")
            }
            _ => fail(PRODUCT),
        }
    }

    fn evaluate<G: Field>(&self, expr: &Expr, alpha: Option<&G>) -> Result<Eps<G>, NumberError> {
        let value = match expr {
            Expr::Constant(value, _) => G::from_real(value.clone()).into(),
            Expr::Distance(_) => return fail("a distance is no number"),
            Expr::Eps => Eps::new(G::zero(), G::one()),
            Expr::Alpha => match alpha {
                Some(alpha) => alpha.clone().into(),
                None => return fail("alpha has no value here; write a plain number"),
            },
            Expr::Sqrt(inner) => G::from_real(self.square_root(inner)?).into(),
            Expr::Power(base, power) => {
                let base = self.evaluate(base, alpha)?;
                (0..*power).try_fold(G::one().into(), |value: Eps<G>, _| within_limits(value.times(&base)))?
            }
            Expr::Sum(terms) => terms.iter().try_fold(Eps::zero(), |sum, (subtracted, term)| {
                let term = self.evaluate(term, alpha)?;
                within_limits(if *subtracted { sum.minus(&term) } else { sum.plus(&term) })
            })?,
            Expr::Product(factors) => {
                factors.iter().try_fold(G::one().into(), |value: Eps<G>, (divides, factor)| {
                    let factor = self.evaluate(factor, alpha)?;
                    match divides {
                        false => within_limits(value.times(&factor)),
                        true if factor.has_eps() => {
                            fail("it divides by a term with eps; write it as a + b*eps")
                        }
                        true if factor.base().is_zero() => fail("it divides by zero"),
                        true => within_limits(value.scaled(&G::one().over(&factor.base()))),
                    }
                })?
            }
        };
        Ok(value)
    }

    fn square_root(&self, inner: &Expr) -> Result<Real, NumberError> {
        let inner = self.evaluate::<Real>(inner, None)?;
        let Some(root) = inner.base().sqrt().filter(|_| !inner.has_eps()) else {
            return fail("sqrt takes a plain fraction from 0 up, whose two parts multiply to less than 2^32");
        };
        match (self.radicand.get(), root.radicand()) {
            (_, Some(_)) if self.is_rational => {
                fail("over a range of alpha there can be no square root; use a fraction")
            }
            (Some(old), Some(new)) if old != new => fail(format!(
                "two different square roots, sqrt({old}) and sqrt({new}), cannot be used together; \
                 replace one by a fraction"
            )),
            (old, new) => {
                self.radicand.set(old.or(new));
                Ok(root)
            }
        }
    }
}

fn within_limits<F: Field>(value: Eps<F>) -> Result<Eps<F>, NumberError> {
    if value.poly().degree() > MAX_EPS_POWER {
        return fail(format!("eps may have a power of at most {MAX_EPS_POWER}"));
    }
    if value.poly().coefficients().iter().any(F::is_oversized) {
        return fail("it is too large or of too high a degree; use a simpler number");
    }
    Ok(value)
}

impl FromStr for Real {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Real, NumberError> {
        NumberReader::new(None).plain(text)
    }
}

impl FromStr for Ratio<Real> {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        NumberReader::new(None).ratio(text)
    }
}
