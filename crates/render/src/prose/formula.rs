//! Numbers and formulas of the input syntax, as Unicode or LaTeX.

use crate::prose::glyphs::{SYMBOLS, tex_words};

/// Where a line will be set.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    Screen,
    Tex,
}

pub(crate) fn digits_in(text: &str, alphabet: &str) -> String {
    text.chars().filter_map(|digit| alphabet.chars().nth(digit.to_digit(10)? as usize)).collect()
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// A number or formula of the input syntax, as a mathematician writes it.
pub(crate) fn formula(text: &str, medium: Medium) -> String {
    if medium == Medium::Screen {
        return in_one_line(text, medium);
    }
    let set = |part: &Part| match part {
        Part::Plain(text) => in_one_line(text, medium),
        Part::Fraction(above, below) => {
            format!("\\frac{{{}}}{{{}}}", in_one_line(above, medium), in_one_line(below, medium))
        }
    };
    parts(text).iter().map(set).collect()
}

/// Text that is as wide as the formula with its fractions stacked, in their smaller type.
pub(crate) fn widest_lines(text: &str) -> impl Iterator<Item = (String, f64)> {
    parts(text).into_iter().map(|part| match part {
        Part::Plain(text) => (in_one_line(text, Medium::Screen), 1.0),
        Part::Fraction(above, below) => {
            let longer = if above.len() > below.len() { above } else { below };
            (format!(" {}", in_one_line(longer, Medium::Screen)), 0.75)
        }
    })
}

enum Part<'a> {
    Plain(&'a str),
    Fraction(&'a str, &'a str),
}

/// Finds the terms that are one quotient, such as `3/2` in `3/2*eps`. Other spellings than the
/// engine's own are left in one line, where they cannot change their meaning.
fn parts(text: &str) -> Vec<Part<'_>> {
    let is_foreign = ["/ ", " /", "/-", "/+", "*-", "*+", "* ", "^-", "^ ", " ^", "e-", "e+", "E", "**"];
    if !text.chars().all(|c| c.is_ascii() || "≤≥≈∈".contains(c))
        || is_foreign.iter().any(|part| text.contains(part))
    {
        return vec![Part::Plain(text)];
    }
    let mut depth = 0;
    let terms = text.split_inclusive(|c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && "+- ,{".contains(c)
    });
    terms.flat_map(|term| quotient(term).map_or(vec![Part::Plain(term)], Vec::from)).collect()
}

fn quotient(term: &str) -> Option<[Part<'_>; 2]> {
    let (above, rest) =
        term.split_once('/').filter(|(above, rest)| !above.is_empty() && !rest.contains('/'))?;
    let end = match rest.strip_prefix('(') {
        Some(_) => closing(rest)? + 1,
        None => rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len()),
    };
    let (below, tail) = rest.split_at(end);
    let is_balanced = above.matches('(').count() == above.matches(')').count();
    let ends_clearly = tail.chars().next().is_none_or(|c| "*+- ,}".contains(c));
    fn bare(text: &str) -> &str {
        if text.starts_with('(') && closing(text) == Some(text.len() - 1) {
            &text[1..text.len() - 1]
        } else {
            text
        }
    }
    let tail =
        tail.strip_prefix('*').filter(|factor| factor.starts_with(char::is_alphabetic)).unwrap_or(tail);
    (is_balanced && ends_clearly && !below.is_empty())
        .then(|| [Part::Fraction(bare(above), bare(below)), Part::Plain(tail)])
}

/// Where the first bracket of `text` closes.
fn closing(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.find(|c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    })
}

fn in_one_line(text: &str, medium: Medium) -> String {
    let pick = |screen: String, tex: String| if medium == Medium::Tex { tex } else { screen };
    let text = text.to_lowercase().replace("**", "^");
    let (mut out, mut rest) = (String::new(), text.as_str());
    while let Some(c) = rest.chars().next() {
        let before = &text[..text.len() - rest.len()];
        let root = rest
            .strip_prefix("sqrt(")
            .map(leading_digits)
            .and_then(|(d, rest)| Some((d, rest.strip_prefix(')')?)));
        let (piece, after) = if let Some((digits, after)) = root {
            (pick(format!("√{digits}"), format!("\\sqrt{{{digits}}}")), after)
        } else if let Some((digits, after)) =
            rest.strip_prefix('^').map(|rest| leading_digits(rest.trim_start()))
        {
            (pick(digits_in(digits, "⁰¹²³⁴⁵⁶⁷⁸⁹"), format!("{{}}^{{{digits}}}")), after)
        } else if let Some((digits, after)) = rest.strip_prefix('_').map(leading_digits) {
            (pick(digits_in(digits, "₀₁₂₃₄₅₆₇₈₉"), format!("{{}}_{{{digits}}}")), after)
        } else if let Some(after) = rest.strip_prefix(['*', '×', '·']) {
            (
                if may_juxtapose(before, after) {
                    String::new()
                } else {
                    pick("·".into(), "\\cdot ".into())
                },
                after,
            )
        } else if let Some((spelling, screen, tex)) = SYMBOLS.iter().find(|symbol| rest.starts_with(symbol.0))
        {
            (pick(screen.to_string(), tex.to_string()), &rest[spelling.len()..])
        } else {
            let is_plain = c.is_ascii_alphanumeric() || " +/().,=<>".contains(c);
            let tex = if is_plain { c.into() } else { format!("\\mbox{{{}}}", tex_words(&c.to_string())) };
            (pick(c.into(), tex), &rest[c.len_utf8()..])
        };
        out += &piece;
        rest = after;
    }
    out
}

/// `2*alpha` may lose its sign, but not `1/2*alpha`, `2*3` or `sqrt(2)*alpha`.
fn may_juxtapose(before: &str, after: &str) -> bool {
    let coefficient = before.trim_end_matches(|c: char| c.is_ascii_digit());
    coefficient.len() < before.len()
        && !coefficient.trim_end().ends_with(['/', '^', '.', '√', 't'])
        && after.starts_with(|c: char| c.is_alphabetic() || c == '(')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_keep_their_meaning() {
        for (text, screen, tex) in [
            ("2*sqrt(2)-1", "2√2−1", "2\\sqrt{2}-1"),
            ("1/2*eps", "1/2·ε", "\\frac{1}{2}\\varepsilon "),
            ("sqrt(2)*alpha", "√2·α", "\\sqrt{2}\\cdot \\alpha "),
            ("2*3", "2·3", "2\\cdot 3"),
            ("3*alpha^12", "3α¹²", "3\\alpha {}^{12}"),
            ("1-(3+sqrt(2))/(alpha+1)", "1−(3+√2)/(α+1)", "1-\\frac{3+\\sqrt{2}}{\\alpha +1}"),
            ("(1+alpha)*(2+alpha)/3", "(1+α)·(2+α)/3", "\\frac{(1+\\alpha )\\cdot (2+\\alpha )}{3}"),
            ("1/2*3", "1/2·3", "\\frac{1}{2}\\cdot 3"),
            ("1/2/3", "1/2/3", "1/2/3"),
            ("1 / 2/3", "1 / 2/3", "1 / 2/3"),
            ("1/2^3", "1/2³", "1/2{}^{3}"),
            ("1/2.5", "1/2.5", "1/2.5"),
            ("max(1/2, 3)", "max(1/2, 3)", "\\max(1/2, 3)"),
            ("2*u_12", "2u₁₂", "2u{}_{12}"),
            ("inf", "∞", "\\infty "),
        ] {
            assert_eq!(formula(text, Medium::Screen), screen);
            assert_eq!(formula(text, Medium::Tex), tex);
        }
    }
}
