//! A table whose keys are known: each is valid and given once.

use crate::text::error::{Origin, quoted, suggestion};
use crate::text::node::{Entry, Node, Value};
use crate::text::spelling::folded;
use crate::text::syntax;
use crate::{Result, Source};
use distortion_exact::{Field, Real};

/// The version of the input formats.
const FORMAT: i64 = 1;

pub(crate) struct Fields<'a> {
    origin: Origin<'a>,
    values: Vec<(&'static str, Node<'a>)>,
}

impl<'a> Fields<'a> {
    /// The top level of a file, with flags in place of its keys. `kind` is such as "a profile".
    pub fn of_file(
        source: Option<&'a Source>,
        overrides: &'a [(String, String)],
        kind: &str,
        keys: &[&'static str],
    ) -> Result<Fields<'a>> {
        let mut fields = Fields { origin: Origin::CommandLine, values: Vec::new() };
        if let Some(source) = source {
            let mut root = syntax::parse(source)?;
            if let Value::Table(entries) = &mut root.value {
                check_format(entries, kind)?;
                entries.retain(|entry| entry.key != "$schema");
            }
            fields = Fields::of(&root, kind, keys)?;
        }
        for (key, text) in overrides {
            let node = Node { origin: Origin::Flag(key), value: Value::Text(text.clone()) };
            let key = known(key, keys).ok_or_else(|| node.error(format!("{kind} has no such key")))?;
            fields.values.retain(|(other, _)| *other != key);
            fields.values.push((key, node));
        }
        Ok(fields)
    }

    pub fn of(node: &Node<'a>, kind: &str, keys: &[&'static str]) -> Result<Fields<'a>> {
        let Value::Table(entries) = &node.value else {
            return Err(node.expected(&format!("{kind} as a table with the keys {}", keys.join(", "))));
        };
        let mut values: Vec<(&str, Node)> = Vec::new();
        for entry in entries {
            let Some(key) = known(&entry.key, keys) else {
                let (key, fix) = (quoted(&entry.key), fix_for_unknown(&entry.key, keys));
                return Err(entry.origin.error(format!("{key} is no key of {kind}; {fix}")));
            };
            if values.iter().any(|(other, _)| *other == key) {
                return Err(entry.origin.error(format!("`{key}` is given twice; keep one")));
            }
            values.push((key, entry.node.clone()));
        }
        values.retain(|(_, node)| !matches!(node.value, Value::Null));
        Ok(Fields { origin: node.origin, values })
    }

    pub fn get(&self, key: &str) -> Option<&Node<'a>> {
        self.values.iter().find(|(other, _)| *other == key).map(|(_, node)| node)
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// `example` is a value that the error offers.
    pub fn required(&self, key: &str, example: &str) -> Result<&Node<'a>> {
        self.get(key).ok_or_else(|| match self.origin {
            Origin::CommandLine => self.error(format!("--{key} is missing; add it, or name a config file")),
            _ => self.error(format!("`{key}` is missing; add it, such as {key} = {example}")),
        })
    }

    /// Refuses a key that means nothing here, since ignoring it would hide a mistake.
    pub fn forbid(&self, key: &str, reason: &str) -> Result<()> {
        self.get(key).map_or(Ok(()), |node| Err(node.error(format!("`{key}` {reason}"))))
    }

    pub fn error(&self, message: impl std::fmt::Display) -> crate::InputError {
        self.origin.error(message)
    }
}

fn known(typed: &str, keys: &[&'static str]) -> Option<&'static str> {
    let typed = folded(typed);
    keys.iter().copied().find(|key| folded(key) == typed)
}

fn fix_for_unknown(typed: &str, keys: &[&'static str]) -> String {
    let is_top_level = keys.contains(&"format");
    let belongs_on_top =
        known(typed, crate::keys::names::PROFILE).or(known(typed, crate::keys::names::CONFIG)).is_some();
    match folded(typed).as_str() {
        "distances" | "edges" | "winner" | "lottery" if is_top_level => {
            "it belongs in a profile, which `distortion attack` reads".into()
        }
        "at" | "distances" if keys.contains(&"count") && !keys.contains(&"at") => {
            "`distortion evaluate` reads agents with positions, and a key of the whole file goes above the \
             first [[table]]"
                .into()
        }
        _ if belongs_on_top && is_top_level => {
            "it belongs in a config, which `distortion search` reads".into()
        }
        _ if belongs_on_top => "move it to the top of the file, above the first [table]".into(),
        _ => suggestion(typed, keys),
    }
}

/// Comes before the other keys, which a later version may have changed.
fn check_format(entries: &[Entry], kind: &str) -> Result<()> {
    let format = entries.iter().find(|entry| folded(&entry.key) == "format");
    let Some(Entry { node, .. }) = format.filter(|entry| !matches!(entry.node.value, Value::Null)) else {
        return Ok(());
    };
    let text = node.text("format = 1")?;
    // Many JSON writers turn 1 into 1.0.
    let message = match text.parse::<Real>() {
        Ok(version) if version == Real::int(FORMAT) => return Ok(()),
        Ok(version) if version.to_i64().is_some_and(|version| version > FORMAT) => {
            format!(
                "this version reads format {FORMAT}, not {}; update distortion, or correct `format`",
                quoted(text)
            )
        }
        _ if text.starts_with("distortion-") => format!(
            "this file is output of distortion ({}), not {kind}; `report` and `verify` read such files",
            quoted(text)
        ),
        _ => format!(
            "{} is no version of the file format; write format = {FORMAT}, or leave it out",
            quoted(text)
        ),
    };
    Err(node.error(message))
}
