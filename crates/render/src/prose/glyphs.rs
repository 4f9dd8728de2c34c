//! Characters as pdflatex can print them.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

/// What the input syntax spells, on a screen and in LaTeX. Longer spellings come first.
pub(crate) const SYMBOLS: &[(&str, &str, &str)] = &[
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
    ("→", "→", "\\to "),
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

/// Text that pdflatex prints as it stands, with no package and in any font encoding.
pub(crate) fn tex_words(text: &str) -> String {
    let mut out = String::new();
    let mut previous = ' ';
    for c in text.nfc() {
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
pub(crate) fn tex_character(c: char) -> Option<String> {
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
        'Ł' => "\\L{}".into(),
        'ł' => "\\l{}".into(),
        'Œ' => "\\OE{}".into(),
        'œ' => "\\oe{}".into(),
        'ı' => "\\i{}".into(),
        '–' => "\\textendash{}".into(),
        '—' => "\\textemdash{}".into(),
        '’' => "\\textquoteright{}".into(),
        ' '..='~' | 'À'..='ÿ' => c.into(),
        'α'..='ω' => format!("\\({}\\)", GREEK[c as usize - 'α' as usize]),
        '₀'..='₉' => format!("\\({{}}_{}\\)", c as usize - '₀' as usize),
        _ => {
            return accented(c).or_else(|| {
                Some(format!("\\({}\\)", SYMBOLS.iter().find(|symbol| symbol.1.chars().eq([c]))?.2))
            });
        }
    })
}

/// A Latin letter with one accent, such as `ř`.
fn accented(c: char) -> Option<String> {
    const ACCENTS: [(char, char); 11] = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{306}', 'u'),
        ('\u{307}', '.'),
        ('\u{308}', '"'),
        ('\u{30a}', 'r'),
        ('\u{30b}', 'H'),
        ('\u{30c}', 'v'),
        ('\u{327}', 'c'),
    ];
    let (letter, mark) =
        [c].into_iter().nfd().collect_tuple().filter(|(letter, _)| letter.is_ascii_alphabetic())?;
    ACCENTS.iter().find(|accent| accent.0 == mark).map(|(_, command)| format!("\\{command}{{{letter}}}"))
}
