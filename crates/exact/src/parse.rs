//! Text to an expression tree, for numbers as mathematicians type them.

use crate::{Field, Real};
use dashu_int::IBig;
use std::fmt;

/// The longest number, in characters. With powers written out it may be ten times as long.
pub const MAX_NUMBER_LENGTH: usize = 2000;
const MAX_DEPTH: usize = 32;
const MAX_POWER: usize = 64;

/// Why a text is no number, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberError(pub(crate) String);

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NumberError {}

pub(crate) fn fail<T>(message: impl Into<String>) -> Result<T, NumberError> {
    Err(NumberError(message.into()))
}

/// Sums and products are lists, so that only brackets and signs make the tree deeper.
pub(crate) enum Expr {
    /// A constant and its length in digits.
    Constant(Real, usize),
    Alpha,
    Eps,
    /// `d1` is 0.
    Distance(usize),
    Sqrt(Box<Expr>),
    Power(Box<Expr>, usize),
    /// Terms, each marked if it is subtracted.
    Sum(Vec<(bool, Expr)>),
    /// Factors, each marked if it divides.
    Product(Vec<(bool, Expr)>),
}

const MAX_PLACE: usize = 64;

impl Expr {
    pub(crate) fn has_distance(&self) -> bool {
        match self {
            Expr::Distance(_) => true,
            Expr::Constant(..) | Expr::Alpha | Expr::Eps => false,
            Expr::Sqrt(inner) | Expr::Power(inner, _) => inner.has_distance(),
            Expr::Sum(parts) | Expr::Product(parts) => parts.iter().any(|(_, part)| part.has_distance()),
        }
    }

    /// Its length with every power written out, which bounds the work of evaluating it.
    fn weight(&self) -> usize {
        match self {
            Expr::Constant(_, digits) => *digits,
            Expr::Alpha | Expr::Eps | Expr::Distance(_) => 8,
            Expr::Sqrt(inner) => inner.weight(),
            Expr::Power(base, power) => base.weight().saturating_mul((*power).max(1)),
            Expr::Sum(parts) | Expr::Product(parts) => {
                parts.iter().fold(0, |sum, (_, part)| sum.saturating_add(part.weight()))
            }
        }
    }
}

pub(crate) fn parse(text: &str) -> Result<Expr, NumberError> {
    parse_with(text, false)
}

pub(crate) fn parse_with(text: &str, has_distances: bool) -> Result<Expr, NumberError> {
    if text.chars().count() > MAX_NUMBER_LENGTH {
        return fail(format!("it is longer than {MAX_NUMBER_LENGTH} characters; use a simpler number"));
    }
    if text.contains(',') {
        return fail(
            "a comma may mark decimals, thousands or a list, and this takes one number; write one such as 2.5 or 2500",
        );
    }
    let plain: String = text.chars().map(plain_spelling).collect();
    let mut parser = Parser { rest: &plain, depth: 0, has_distances };
    let expr = parser.sum()?;
    match parser.peek() {
        Some(')') => fail("a `)` has no `(`"),
        Some(stray) => {
            fail(format!("`{}` is unexpected here; join the parts with + - * /", stray.escape_debug()))
        }
        None if expr.weight() > 10 * MAX_NUMBER_LENGTH => {
            fail("its powers are too large; use a simpler number")
        }
        None => Ok(expr),
    }
}

fn plain_spelling(c: char) -> String {
    match c {
        '−' | '–' | '‐' | '‑' => "-".into(),
        '×' | '·' | '⋅' | '∗' => "*".into(),
        '÷' | '⁄' | '∕' => "/".into(),
        '²' => "^2".into(),
        '³' => "^3".into(),
        '₀'..='₉' => format!("_{}", u32::from(c) - u32::from('₀')),
        '√' => "sqrt".into(),
        'α' | '𝛼' => "alpha".into(),
        'ε' | 'ϵ' | '𝜀' => "eps".into(),
        _ => c.to_ascii_lowercase().to_string(),
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    has_distances: bool,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Result<Expr, NumberError>) -> Result<Expr, NumberError> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return fail(format!("it nests more than {MAX_DEPTH} deep; use a simpler number"));
        }
        let expr = inner(self)?;
        self.depth -= 1;
        Ok(expr)
    }

    fn sum(&mut self) -> Result<Expr, NumberError> {
        self.eat("+");
        let mut terms = vec![(false, self.product()?)];
        loop {
            let subtracted = self.eat("-");
            if !subtracted && !self.eat("+") {
                return Ok(Expr::Sum(terms));
            }
            terms.push((subtracted, self.product()?));
        }
    }

    fn product(&mut self) -> Result<Expr, NumberError> {
        let mut factors = vec![(false, self.factor()?)];
        loop {
            let divides = self.eat("/");
            if !divides && !self.eat("*") {
                if !self.peek().is_some_and(|c| c == '(' || c.is_ascii_alphabetic()) {
                    return Ok(Expr::Product(factors));
                }
                if factors.last().is_some_and(|(divides, _)| *divides) {
                    return fail("a/bc may mean (a/b)*c or a/(b*c); add the brackets");
                }
            }
            factors.push((divides, self.factor()?));
        }
    }

    fn factor(&mut self) -> Result<Expr, NumberError> {
        if self.eat("-") {
            return Ok(Expr::Sum(vec![(true, self.nested(Self::factor)?)]));
        }
        let base = self.atom()?;
        if !self.eat("^") && !self.eat("**") {
            return Ok(base);
        }
        self.peek();
        match self.take_while(|c| c.is_ascii_digit()).parse() {
            Ok(power @ 0..=MAX_POWER) => Ok(Expr::Power(Box::new(base), power)),
            _ => fail(format!("a power must be a whole number from 0 to {MAX_POWER}")),
        }
    }

    fn atom(&mut self) -> Result<Expr, NumberError> {
        if self.eat("(") {
            let inner = self.nested(Self::sum)?;
            return if self.eat(")") { Ok(inner) } else { fail("a `(` has no `)`") };
        }
        if self.eat("sqrt") {
            return Ok(Expr::Sqrt(Box::new(self.nested(Self::atom)?)));
        }
        if self.eat("alpha") {
            return Ok(Expr::Alpha);
        }
        if self.eat("epsilon") || self.eat("eps") {
            return Ok(Expr::Eps);
        }
        match self.peek() {
            Some(c) if c.is_ascii_digit() || c == '.' => self.decimal(),
            Some(c) if c.is_alphabetic() && self.has_distances => {
                let word = self.take_while(|c| c == '_' || c.is_alphanumeric());
                match word.strip_prefix('d').and_then(|place| place.replace('_', "").parse::<usize>().ok()) {
                    Some(place @ 1..=MAX_PLACE) => Ok(Expr::Distance(place - 1)),
                    _ => fail(format!(
                        "`{word:.40}` is unknown; write d1 for the distance to her first choice, d2 for the second, and so on"
                    )),
                }
            }
            Some(c) if c.is_alphabetic() => {
                let word: String = self.take_while(char::is_alphanumeric).chars().take(40).collect();
                fail(format!("`{word}` is unknown; a number may use sqrt, alpha and eps"))
            }
            Some(c) => fail(format!("`{}` stands where a number should", c.escape_debug())),
            None => fail("a number is missing; write one such as 3, 2.5, 5/2 or 1+sqrt(2)"),
        }
    }

    fn decimal(&mut self) -> Result<Expr, NumberError> {
        let spelled = self.take_while(|c| c.is_ascii_digit() || c == '.');
        let (whole, decimals) = spelled.split_once('.').unwrap_or((spelled, ""));
        let Ok(digits) = format!("{whole}{decimals}").parse::<IBig>() else {
            return fail(format!("`{spelled}` is no decimal; write one point and no thousands marks"));
        };
        let exponent = self.exponent()? - decimals.len() as isize;
        let (digits, scale) =
            (Real::from_big(digits), Real::from_big(IBig::from(10).pow(exponent.unsigned_abs())));
        let value = if exponent < 0 { digits.over(&scale) } else { digits.times(&scale) };
        Ok(Expr::Constant(value, spelled.len() + exponent.unsigned_abs()))
    }

    /// The `e-3` of `1e-3`, if there is one. The `e` of `2eps` starts no exponent.
    fn exponent(&mut self) -> Result<isize, NumberError> {
        let Some(signed) = self.rest.strip_prefix('e') else { return Ok(0) };
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(0);
        }
        self.rest = unsigned;
        match self.take_while(|c| c.is_ascii_digit()).parse::<isize>() {
            Ok(size @ 0..=300) => Ok(if signed.starts_with('-') { -size } else { size }),
            _ => fail("an exponent may be at most 300"),
        }
    }
}
