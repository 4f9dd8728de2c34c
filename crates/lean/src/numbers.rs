//! Exact numbers in Lean: as whole numbers for the kernel, and as expressions in `K` for the reader.

use crate::definitions::list;
use distortion_exact::{Eps, Field, Real};
use itertools::Itertools;

/// A `Surd`, for a number without a denominator.
pub fn surd(value: &Real) -> String {
    let [whole, roots, denominator] = value.surd_parts();
    assert!(denominator == Real::one(), "a surd has no denominator");
    format!("⟨{whole}, {roots}⟩")
}

pub fn top_and_bottom(value: &Real) -> (Real, Real) {
    let [_, _, denominator] = value.surd_parts();
    (value.times(&denominator), denominator)
}

/// A `Fraction`.
pub fn fraction(value: &Real) -> String {
    let (top, bottom) = top_and_bottom(value);
    format!("⟨{}, {}⟩", surd(&top), surd(&bottom))
}

pub fn optional_fraction(value: Option<&Real>) -> String {
    value.map_or("none".into(), |value| format!("(some {})", fraction(value)))
}

/// A `Poly`, for a number that `scale` makes whole.
pub fn polynomial(value: &Eps<Real>, scale: &Real) -> String {
    list(value.scaled(scale).poly().coefficients().iter().map(surd))
}

pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Real>) -> Real {
    values.into_iter().fold(Real::one(), |scale, value| scale.times(&top_and_bottom(&value.times(&scale)).1))
}

/// With `s` for the square root.
pub fn expression(value: &Real) -> String {
    let [whole, roots, denominator] = value.surd_parts();
    let root = if roots.abs() == Real::one() { "s".into() } else { format!("{} * s", roots.abs()) };
    let top = match (whole.sign(), roots.sign()) {
        (_, sign) if sign.is_eq() => whole.to_string(),
        (none, sign) if none.is_eq() => format!("{}{root}", if sign.is_lt() { "-" } else { "" }),
        (_, sign) if sign.is_lt() => format!("{whole} - {root}"),
        (sign, _) if sign.is_lt() => format!("{root} - {}", whole.abs()),
        _ => format!("{whole} + {root}"),
    };
    if denominator == Real::one() { top } else { format!("{} / {denominator}", argument(top)) }
}

/// With `t` for a small positive number.
pub fn expression_in_t(value: &Eps<Real>) -> String {
    let term = |(power, coefficient): (usize, &Real)| match power {
        0 => expression(coefficient),
        1 => format!("{} * t", argument(expression(coefficient))),
        _ => format!("{} * t ^ {power}", argument(expression(coefficient))),
    };
    let terms = value.poly().coefficients().iter().enumerate().filter(|(_, value)| !value.is_zero());
    Some(terms.map(term).join(" + ")).filter(|sum| !sum.is_empty()).unwrap_or("0".into())
}

/// In brackets, if it needs them.
pub fn argument(expression: String) -> String {
    if expression.chars().all(char::is_alphanumeric) { expression } else { format!("({expression})") }
}
