//! Cells as Unicode, markup or LaTeX. Whatever a name contains, it stays text.

use crate::prose::block::Cell;
pub(crate) use crate::prose::formula::Medium;
use crate::prose::formula::{digits_in, formula, widest_lines};
use crate::prose::glyphs::{tex_character, tex_words};
use unicode_normalization::UnicodeNormalization;

/// A name of one letter is set as a symbol, as papers do.
pub(crate) fn is_symbol(name: &str) -> bool {
    name.len() == 1 && name.starts_with(|c: char| c.is_ascii_alphabetic())
}

/// Unicode text, not yet escaped.
pub(crate) fn unicode(line: &[Cell]) -> String {
    let agent = |number: &u64| format!("a{}", digits_in(&number.to_string(), "₀₁₂₃₄₅₆₇₈₉"));
    let set = |cell: &Cell| match cell {
        Cell::Words(text) | Cell::Name(text) => text.clone(),
        Cell::Math(text) => formula(text, Medium::Screen),
        Cell::Agents(first, last) if first == last => agent(first),
        Cell::Agents(first, last) => {
            [agent(first), agent(last)].join(if first + 1 == *last { ", " } else { "–" })
        }
        Cell::Over => "≻".into(),
        Cell::To => "→".into(),
        Cell::Figure(_) => "the figure".into(),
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
        Cell::Name(name) if is_symbol(name) => format!("\\({name}\\)"),
        Cell::Words(text) | Cell::Name(text) => tex_words(text),
        Cell::Math(text) => format!("\\({}\\)", formula(text, Medium::Tex).trim_end()),
        Cell::Agents(first, last) => match last - first {
            0 => format!("\\(a_{{{first}}}\\)"),
            1 => format!("\\(a_{{{first}}}, a_{{{last}}}\\)"),
            _ => format!("\\(a_{{{first}}}\\)--\\(a_{{{last}}}\\)"),
        },
        Cell::Over => "\\(\\succ\\)".into(),
        Cell::To => "\\(\\,\\to\\,\\)".into(),
        Cell::Figure(key) => format!("Figure~\\ref{{fig:{key}}}"),
    };
    line.iter().map(set).collect()
}

/// A width in ems that no common font exceeds, since a drawing is laid out without its font.
pub(crate) fn width(line: &[Cell], medium: Medium) -> f64 {
    let is_tex = medium == Medium::Tex;
    let ems = |c: char| match c {
        '≻' | '→' => {
            if is_tex && c == '→' {
                1.5
            } else {
                0.9
            }
        }
        '–' => 0.56,
        'a'..='z' | '0'..='9' if is_tex && !"fijlmrtw".contains(c) => 0.55,
        _ if is_tex && tex_character(c).is_none() => 5.6,
        '+' | '−' | '=' | '<' | '>' | '≤' | '≥' | '≈' if is_tex => 1.35,
        ' ' | ',' | '.' | ':' | ';' | 'i' | 'j' | 'l' | '\'' => 0.34,
        '(' | ')' | '/' | 'f' | 'r' | 't' | '-' | '·' | 'I' | '₀'..='₉' => 0.44,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.04,
        'a'..='z' | '0'..='9' | 'α' | 'ε' | '{' | '}' | 'ß'..='ſ' => 0.63,
        '!'..='~' | '−' | '√' | '≤' | '≥' | 'À'..='Þ' => 0.84,
        _ => 1.2,
    };
    let length = |text: &str| text.nfc().map(ems).sum::<f64>();
    let cell = |cell: &Cell| match cell {
        Cell::Math(text) if is_tex => widest_lines(text).map(|(text, scale)| length(&text) * scale).sum(),
        _ => length(&unicode(std::slice::from_ref(cell))),
    };
    line.iter().map(cell).sum()
}
