//! Cells as Unicode, markup or LaTeX. Whatever a name contains, it stays text.

use crate::block::Cell;

/// Where a line will be set.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    Screen,
    Tex,
}

/// What the input syntax spells, on a screen and in LaTeX. Longer spellings come first.
const SYMBOLS: &[(&str, &str, &str)] = &[
    ("alpha", "α", "\\alpha "),
    ("α", "α", "\\alpha "),
    ("epsilon", "ε", "\\varepsilon "),
    ("eps", "ε", "\\varepsilon "),
    ("infinity", "∞", "\\infty "),
    ("inf", "∞", "\\infty "),
    ("∞", "∞", "\\infty "),
    ("max", "max", "\\max"),
    ("sqrt", "√", "\\surd "),
    ("√", "√", "\\surd "),
    ("-", "−", "-"),
    ("−", "−", "-"),
    ("≤", "≤", "\\le "),
    ("≥", "≥", "\\ge "),
    ("≈", "≈", "\\approx "),
    ("∈", "∈", "\\in "),
    ("…", "…", "\\ldots "),
    ("{", "{", "\\{"),
    ("}", "}", "\\}"),
    ("²", "²", "^{2}"),
    ("³", "³", "^{3}"),
];

const GREEK: [&str; 25] = [
    "\\alpha",
    "\\beta",
    "\\gamma",
    "\\delta",
    "\\varepsilon",
    "\\zeta",
    "\\eta",
    "\\theta",
    "\\iota",
    "\\kappa",
    "\\lambda",
    "\\mu",
    "\\nu",
    "\\xi",
    "o",
    "\\pi",
    "\\rho",
    "\\varsigma",
    "\\sigma",
    "\\tau",
    "\\upsilon",
    "\\varphi",
    "\\chi",
    "\\psi",
    "\\omega",
];

fn digits_in(text: &str, alphabet: &str) -> String {
    text.chars().filter_map(|digit| alphabet.chars().nth(digit.to_digit(10)? as usize)).collect()
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// A number or formula of the input syntax, as a mathematician writes it.
fn formula(text: &str, medium: Medium) -> String {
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

/// Unicode text, not yet escaped.
pub(crate) fn unicode(line: &[Cell]) -> String {
    let set = |cell: &Cell| match cell {
        Cell::Words(text) => text.clone(),
        Cell::Math(text) => formula(text, Medium::Screen),
        Cell::Agent(index) => format!("a{}", digits_in(&(index + 1).to_string(), "₀₁₂₃₄₅₆₇₈₉")),
    };
    line.iter().map(set).collect()
}

/// Text for an element or an attribute of HTML or SVG.
pub(crate) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        // XML cannot hold most of these, and the others would turn the text around.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}'.into(),
        _ if c.is_control() => '\u{fffd}'.into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

pub(crate) fn tex(line: &[Cell]) -> String {
    let set = |cell: &Cell| match cell {
        Cell::Words(text) => tex_words(text),
        Cell::Math(text) => format!("\\({}\\)", formula(text, Medium::Tex).trim_end()),
        Cell::Agent(index) => format!("\\(a_{{{}}}\\)", index + 1),
    };
    line.iter().map(set).collect()
}

/// Text that pdflatex prints as it stands, with no package and in any font encoding.
pub(crate) fn tex_words(text: &str) -> String {
    let mut out = String::new();
    let mut previous = ' ';
    for c in text.chars() {
        // `--`, `''` and the like would join into one sign.
        if c == previous && "-',".contains(c) {
            out += "{}";
        }
        out += &tex_character(c).unwrap_or_else(|| format!("{{[}}U+{:04X}{{]}}", u32::from(c)));
        previous = c;
    }
    out
}

/// `None` for a character that pdflatex has no glyph for.
fn tex_character(c: char) -> Option<String> {
    Some(match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '`' => "\\textasciigrave{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        // After a line break these would be read as its options.
        '[' | ']' | '*' => format!("{{{c}}}"),
        'Ð' | 'Þ' | 'ð' | 'þ' => return None,
        ' '..='~' | 'À'..='ÿ' => c.into(),
        'α'..='ω' => format!("\\({}\\)", GREEK[c as usize - 'α' as usize]),
        '₀'..='₉' => format!("\\({{}}_{}\\)", c as usize - '₀' as usize),
        _ => format!("\\({}\\)", SYMBOLS.iter().find(|symbol| symbol.1.chars().eq([c]))?.2),
    })
}

/// A width in ems that no common font exceeds, since a drawing is laid out without its font.
pub(crate) fn width(line: &[Cell], medium: Medium) -> f64 {
    let ems = |c: char| match c {
        _ if medium == Medium::Tex && tex_character(c).is_none() => 5.6,
        '+' | '−' | '=' | '<' | '>' | '≤' | '≥' | '≈' if medium == Medium::Tex => 1.3,
        ' ' | ',' | '.' | ':' | ';' | 'i' | 'j' | 'l' => 0.36,
        '(' | ')' | '/' | 'f' | 'r' | 't' | '-' | '·' | '₀'..='₉' => 0.5,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.1,
        'a'..='z' | '0'..='9' | 'α' | 'ε' => 0.66,
        '!'..='~' | '−' | '√' | '≤' | '≥' | '×' => 0.88,
        _ => 1.35,
    };
    unicode(line).chars().map(ems).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_keep_their_meaning() {
        for (text, screen, tex) in [
            ("2*sqrt(2)-1", "2√2−1", "2\\sqrt{2}-1"),
            ("1/2*eps", "1/2·ε", "1/2\\cdot \\varepsilon "),
            ("sqrt(2)*alpha", "√2·α", "\\sqrt{2}\\cdot \\alpha "),
            ("2*3", "2·3", "2\\cdot 3"),
            ("3*alpha^12", "3α¹²", "3\\alpha {}^{12}"),
            ("inf", "∞", "\\infty "),
        ] {
            assert_eq!(formula(text, Medium::Screen), screen);
            assert_eq!(formula(text, Medium::Tex), tex);
        }
    }
}
