//! Reads an algebraic number, which may be written as a root of a polynomial.

use crate::parse::{NumberError, fail};
use crate::{Algebraic, Field, Germ, NumberReader, Real};
use std::str::FromStr;

impl FromStr for Algebraic {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Algebraic, NumberError> {
        let Some(inner) = text.strip_prefix("root(").and_then(|rest| rest.strip_suffix(')')) else {
            return text.parse::<Real>().map(Algebraic::from);
        };
        let [poly, low, high] = inner.split(';').collect::<Vec<_>>()[..] else {
            return fail("a root is written root(POLYNOMIAL; LOW; HIGH)");
        };
        let function = NumberReader::new(Some(Germ::variable())).plain(poly)?;
        let (low, high): (Real, Real) = (low.parse()?, high.parse()?);
        let rational = function.radicand().or(low.radicand()).or(high.radicand()).is_none();
        let Some(poly) = function.as_poly().filter(|_| rational) else {
            return fail("a root needs a polynomial in alpha and bounds that are all rational");
        };
        let high = Algebraic::from(high);
        let mut inside = Algebraic::roots(poly, &low).into_iter().filter(|root| *root <= high);
        match (inside.next(), inside.next()) {
            (Some(root), None) => Ok(root),
            _ => fail("the interval does not hold exactly one root of the polynomial"),
        }
    }
}
