//! A linear inequality that a user writes on an agent's distances `d1`, `d2`, …, in the order of her ranking.

use crate::Row;
use distortion_exact::{Algebraic, Field, Germ, NumberReader, Poly, Real};
use itertools::Itertools;
use std::fmt;

/// Each spelling, the usual one, and whether the left side is the larger.
const RELATIONS: [(&str, &str, bool); 10] = [
    ("<=", "<=", false),
    (">=", ">=", true),
    ("=<", "<=", false),
    ("=>", ">=", true),
    ("≤", "<=", false),
    ("≥", ">=", true),
    ("⩽", "<=", false),
    ("⩾", ">=", true),
    ("<", "<", false),
    (">", ">", true),
];

#[derive(Clone, Debug)]
pub struct Inequality {
    /// In the one spelling that certificates have.
    text: String,
    /// For each place, a polynomial in α. The larger side less the smaller has these coefficients.
    coefficients: Vec<Poly<Real>>,
    is_strict: bool,
}

impl PartialEq for Inequality {
    fn eq(&self, other: &Inequality) -> bool {
        self.text == other.text
    }
}

impl fmt::Display for Inequality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// Times a function that is positive for every α, so that no α is a pole.
fn without_division(mut terms: Vec<Germ>) -> Result<Vec<Germ>, String> {
    while let Some(bottom) = terms.iter().find(|term| term.as_poly().is_none()).map(|term| term.parts().1) {
        if bottom.coefficients().iter().any(|own| own.radicand().is_some())
            || !Algebraic::roots(&bottom, &Real::one()).is_empty()
        {
            return Err(format!("it divides by {}; multiply both sides by that", bottom.text("alpha", true)));
        }
        let factor = Germ::from(if bottom.at(&Real::one()).is_negative() {
            bottom.scaled(&Real::int(-1))
        } else {
            bottom
        });
        terms.iter_mut().for_each(|term| *term = term.times(&factor));
    }
    Ok(terms)
}

/// Such as `d1 + (alpha-1)*d3`.
fn side(terms: &[Germ], is_negated: bool) -> String {
    let is_negative = |term: &Germ| term.as_poly().is_some_and(|own| own.leading().is_negative());
    let own =
        terms.iter().zip(1..).filter(|(term, _)| !term.is_plain_zero() && is_negative(term) == is_negated);
    let spelled = own.map(|(term, place): (&Germ, usize)| {
        let factor = if is_negated { term.negated() } else { term.clone() }.to_string();
        let is_product = factor.starts_with('(') && factor.matches('(').count() == 1 && factor.contains(")/");
        match factor.as_str() {
            "1" => format!("d{place}"),
            _ if factor.contains(['+', '-']) && !is_product => format!("({factor})*d{place}"),
            _ => format!("{factor}*d{place}"),
        }
    });
    Some({ spelled }.join(" + ")).filter(|sum| !sum.is_empty()).unwrap_or("0".into())
}

impl Inequality {
    /// The error has the cause and the fix.
    pub fn read(text: &str) -> Result<Inequality, String> {
        let found = RELATIONS.iter().find_map(|&(typed, usual, is_left_larger)| {
            Some((text.split_once(typed)?, usual, is_left_larger))
        });
        let Some(((left, right), relation, is_left_larger)) = found else {
            let fix = if text.contains('=') {
                "write an equation as two inequalities"
            } else {
                "write one such as d2 > 3*d1"
            };
            return Err(format!("it has none of <, <=, > and >=; {fix}"));
        };
        if [left, right].concat().contains(['<', '>', '=', '≤', '≥', '⩽', '⩾']) {
            return Err("it compares more than two sums; write each inequality on its own".into());
        }
        let reader = NumberReader::new(Some(Germ::variable()));
        let form = |side: &str| reader.linear(side).map_err(|cause| cause.to_string());
        let difference = form(left)?.minus(&form(right)?);
        if !difference.coefficient(0).is_plain_zero() {
            return Err(
                "it has a constant term; distances have no unit, so compare them only with each other".into(),
            );
        } else if difference.is_zero() {
            return Err("its two sides are the same; compare different distances".into());
        }
        let terms = without_division(difference.coefficients()[1..].to_vec())?;
        let sign = Real::int(if is_left_larger { 1 } else { -1 });
        Ok(Inequality {
            text: format!("{} {relation} {}", side(&terms, false), side(&terms, true)),
            coefficients: terms.iter().flat_map(Germ::as_poly).map(|own| own.scaled(&sign)).collect(),
            is_strict: relation.len() == 1,
        })
    }

    /// The last place that it is about, from 1.
    pub fn places(&self) -> usize {
        self.coefficients.len()
    }

    pub fn uses_alpha(&self) -> bool {
        self.coefficients.iter().any(|own| own.degree() > 0)
    }

    pub fn radicand(&self) -> Option<u32> {
        self.coefficients.iter().flat_map(Poly::coefficients).find_map(Real::radicand)
    }

    /// Its terms name places of a ranking. Its square root, if it has one, is that of `alpha`, if that has one.
    pub fn row<F: Field>(&self, alpha: &F) -> Row<F> {
        let value = |own: &Poly<Real>| {
            own.coefficients()
                .iter()
                .rev()
                .fold(F::zero(), |sum, next| sum.times(alpha).plus(&F::from_real(next.clone())))
        };
        let terms = self.coefficients.iter().enumerate().filter(|(_, own)| !own.is_zero());
        Row::new(terms.map(|(place, own)| (place, value(own))), self.is_strict)
    }
}
