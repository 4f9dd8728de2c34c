//! The grammar of a certificate's numbers. The number reader also takes what people type, such as
//! `2α` or `1e3`. A certificate may not, so that every checker reads it alike and a printed theorem
//! holds nothing but plain arithmetic.

use crate::rejection::{Checked, ensure};
use distortion_exact::{Field, Ratio, Real};

/// For a text that the number reader has read, whose brackets therefore match.
pub fn check(text: &str) -> Checked {
    let (mut rest, mut previous) = (text.trim_start_matches(' '), "(");
    // For each open bracket, whether it is a root's, and the text after it.
    let mut open = Vec::new();
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
        let fits = match previous {
            "sqrt" => token == "(",
            "^" => is_digits(token),
            "(" | "+" | "-" | "*" | "/" => {
                matches!(token, "-" | "(" | "sqrt" | "eps" | "alpha") || token.splitn(2, '.').all(is_digits)
            }
            _ => matches!(token, "+" | "-" | "*" | "/" | "^" | ")"),
        };
        ensure!(fits, Number, "the number `{text:.60}`: a certificate allows no `{token}` there");
        if token == "(" {
            open.push((previous == "sqrt", after));
        } else if let Some((true, inside)) = open.pop_if(|_| token == ")") {
            ensure!(
                is_small(&inside[..inside.len() - rest.len()]),
                Number,
                "the number `{text:.60}`: under sqrt, numerator times denominator must be below 2^32"
            );
        }
        (rest, previous) = (after.trim_start_matches(' '), token);
    }
    Ok(())
}

/// A decimal, a word, or any one character.
fn token_length(text: &str) -> usize {
    let run = |belongs: fn(char) -> bool| text.len() - text.trim_start_matches(belongs).len();
    let first = text.chars().next().map_or(0, char::len_utf8);
    first.max(run(|c| c.is_ascii_digit() || c == '.')).max(run(|c| c.is_ascii_lowercase()))
}

fn is_small(radicand: &str) -> bool {
    radicand.parse::<Ratio<Real>>().is_ok_and(|value| {
        let (top, bottom) = value.parts();
        top.times(bottom) < Real::int(1 << 32)
    })
}
