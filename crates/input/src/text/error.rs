//! Errors that say where the fault is and how to mend it.

use crate::text::source::Source;
use itertools::Itertools;
use std::fmt;

/// How much of a long line is shown on each side of the fault, in characters.
const CONTEXT: usize = 60;

/// How many items of a list a message shows.
const MAX_LISTED: usize = 16;

/// The end of every message about a tie.
pub(crate) const STRICT_RANKINGS: &str = "`ord` takes strict rankings only; write each agent's order, nearest first, \
    as \"x > y > z\". An agent equally far from two facilities may rank them either way. \
    If their order is unknown, put \"tiers\" in `info`";

pub(crate) const NO_SEATS: &str = "means nothing in an election, where the winner serves everyone; remove it";

/// A fault in a file or a flag. It prints the place, the cause, the fix and the faulty line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError(String);

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InputError {}

/// Where a value was written.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// At this byte of a file.
    At(&'a Source, usize),
    /// In the file of this name, at no one place.
    File(&'a str),
    /// In the flag for this key.
    Flag(&'a str),
    CommandLine,
}

impl Source {
    /// The place of `part`, which is a slice of the text.
    pub(crate) fn at(&self, part: &str) -> Origin<'_> {
        Origin::At(self, part.as_ptr().addr().saturating_sub(self.text().as_ptr().addr()))
    }
}

impl Origin<'_> {
    pub fn error(self, message: impl fmt::Display) -> InputError {
        let message = printable(&message.to_string());
        InputError(match self {
            Origin::At(source, offset) => located(source, offset, &message),
            Origin::File(name) => format!("{}: {message}", printable(name)),
            Origin::Flag(key) => format!("--{}: {message}", key.replace('_', "-")),
            Origin::CommandLine => message,
        })
    }
}

fn located(source: &Source, offset: usize, message: &str) -> String {
    let (number, before, after) = source.line_at(offset);
    let column = before.chars().count();
    let hidden = column.saturating_sub(CONTEXT);
    let lead = printable(&before.chars().skip(hidden).collect::<String>().replace('\t', " "));
    let lead = if hidden > 0 { format!("…{lead}") } else { lead };
    let rest = printable(&shortened(after, CONTEXT).replace('\t', " "));
    let (margin, indent) = (" ".repeat(number.to_string().len()), " ".repeat(lead.chars().count()));
    let name = printable(source.name());
    format!("{name}:{number}:{}: {message}\n {number} | {lead}{rest}\n {margin} | {indent}^", column + 1)
}

/// Whether a character shows nothing, or changes how a terminal shows what follows.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn printable(text: &str) -> String {
    text.chars().map(|c| if is_invisible(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

fn shortened(text: &str, length: usize) -> String {
    text.char_indices().nth(length).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// The user's text, as a message cites it.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, CONTEXT))
}

/// The items, or the first few of very many.
pub(crate) fn abridged<T: fmt::Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(MAX_LISTED).join(separator);
    if items.next().is_some() { format!("{first}{separator}…") } else { first }
}

/// The valid name that `typed` is most likely a slip for, or else all of them.
pub(crate) fn suggestion<S: AsRef<str>>(typed: &str, valid: &[S]) -> String {
    let typed = shortened(typed, 2 * CONTEXT).to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let abbreviates = typed.len().min(name.len()) > 2 && (name.contains(&typed) || typed.contains(&name));
        let spelling = strsim::normalized_damerau_levenshtein(&typed, &name);
        if abbreviates { 0.5 + spelling / 2.0 } else { spelling }
    };
    let names = valid.iter().map(AsRef::as_ref);
    match names.clone().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((likeness, name)) if likeness >= 0.5 => format!("did you mean `{name}`?"),
        _ => format!("use one of {}", abridged(names.map(quoted), ", ")),
    }
}
