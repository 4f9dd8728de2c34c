//! TOML and JSON to [`Node`]s. Numbers keep their digits, so that no decimal passes through a float.

use crate::text::error::{Origin, STRICT_RANKINGS, is_invisible};
use crate::text::node::{Entry, Node, Value};
use crate::{Result, Source};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::collections::HashMap;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// No format nests nearly so deep.
const MAX_DEPTH: usize = 8;
/// Each unquoted value costs one more parse, so together they may cost at most this many bytes.
const REPARSE_BUDGET: usize = 16 << 20;

/// A file is JSON if it opens with `{`, which no TOML file does.
pub(crate) fn parse(source: &Source) -> Result<Node<'_>> {
    let text = source.text().trim_start();
    if text.is_empty() {
        return Err(Origin::File(source.name()).error("it is empty; `distortion init` writes a starter"));
    }
    if text.starts_with('{') { parse_json(source) } else { parse_toml(source) }
}

/// A flag's text as a TOML value, such as `{ side = "lower" }`.
pub(crate) fn parse_inline<'a>(origin: Origin<'a>, text: &str) -> Result<Node<'a>> {
    let value = DeValue::parse(text).map_err(|fault| origin.error(fault.message()))?;
    Toml { origin: &|_| origin, unquoted: HashMap::new() }.node(&value, 0)
}

fn check_depth(origin: Origin, depth: usize) -> Result<()> {
    if depth > MAX_DEPTH {
        return Err(origin.error("lists and tables nest too deep here; remove the extra brackets"));
    }
    Ok(())
}

fn parse_toml(source: &Source) -> Result<Node<'_>> {
    let mut text = source.text().to_string();
    let mut unquoted = HashMap::new();
    loop {
        let fault = match DeTable::parse(&text) {
            Ok(table) => {
                let toml = Toml { origin: &|offset| Origin::At(source, offset), unquoted };
                return Ok(Node {
                    origin: Origin::File(source.name()),
                    value: toml.table(table.get_ref(), 0)?,
                });
            }
            Err(fault) => fault,
        };
        let offset = fault.span().map_or(0, |span| span.start);
        let affordable = unquoted.len() * text.len() < REPARSE_BUDGET;
        // `at = −1` and `alpha = 1+√2` are no TOML, but have one meaning. A stand-in of the same
        // length keeps every later offset right.
        match unquoted_span(source, offset).filter(|span| affordable && !unquoted.contains_key(&span.start)) {
            Some(span) => {
                unquoted.insert(span.start, &source.text()[span.clone()]);
                text.replace_range(span.clone(), &format!("0{}", " ".repeat(span.len() - 1)));
            }
            None => return Err(syntax_error(source, offset, "TOML", fault.message())),
        }
    }
}

/// The value of a line `key = value`, if the fault lies in it and it has no quotes or brackets;
/// or the key, if that is a bare `α`.
fn unquoted_span(source: &Source, offset: usize) -> Option<Range<usize>> {
    let (_, before, after) = source.line_at(offset);
    let start = offset.checked_sub(before.len())?;
    let line = source.text().get(start..offset + after.len())?;
    let (key, rest) = line.split('#').next()?.split_once('=')?;
    if key.trim() == "α" && after.starts_with('α') && before.trim().is_empty() {
        return Some(offset..offset + 'α'.len_utf8());
    }
    let value = rest.trim();
    let is_plain = |c: char| !is_invisible(c) && !"\"'“”‘’„«»[]{}=\\".contains(c);
    let from = start + key.len() + 1 + (rest.len() - rest.trim_start().len());
    // In `x#1` the `#` may belong to the value.
    let ends_clearly = !source.text()[from + value.len()..].starts_with('#');
    (offset >= from && ends_clearly && !value.is_empty() && value.chars().all(is_plain) && !key.contains('{'))
        .then_some(from..from + value.len())
}

fn syntax_error(source: &Source, offset: usize, language: &str, cause: &str) -> crate::InputError {
    let (_, before, after) = source.line_at(offset);
    let line = format!("{before}{after}");
    let splits_digits = |head: &str, tail: &str| {
        head.ends_with(|c: char| c.is_ascii_digit()) && tail.starts_with(|c: char| c.is_ascii_digit())
    };
    let ranking = line.split_once("ranking").and_then(|(_, rest)| rest.split_once(['=', ':']));
    let unquoted_tie = |(_, value): (&str, &str)| {
        value
            .split(['#', ']'])
            .next()
            .is_some_and(|value| value.contains('{') || !value.contains('"') && value.contains('='))
    };
    let tie = format!("what stands in braces or around `=` is a tie, but {STRICT_RANKINGS}");
    let fix = if line.contains(['“', '”', '‘', '’', '„']) {
        "replace the curly quotes by straight ones, \""
    } else if line.chars().any(|c| c != '\t' && is_invisible(c)) {
        "remove the invisible character"
    } else if line.trim_start().starts_with("```") {
        "remove the lines with ```, which are Markdown"
    } else if line.trim_start().starts_with("//") || line.trim_start().starts_with("/*") {
        "remove the comment; JSON has none, and in TOML one starts with #"
    } else if cause.contains("duplicate") {
        "give each key once, and start each facility with [[facilities]] and each group with [[agents]]"
    } else if before.contains("ranking") && ranking.is_some_and(unquoted_tie) {
        &tie
    } else if before.strip_suffix(',').is_some_and(|head| splits_digits(head, after)) {
        "a comma does not mark decimals or thousands; write 2.5 or 2500"
    } else if language == "JSON" {
        "put keys, names and formulas in double quotes, with no comments and no comma before a closing bracket"
    } else {
        "write each line as key = value, with names and formulas in double quotes"
    };
    Origin::At(source, offset)
        .error(format!("this is not valid {language}: {}; {fix}", cause.replace('\n', ", ")))
}

struct Toml<'a, 'b> {
    origin: &'b dyn Fn(usize) -> Origin<'a>,
    /// The text of each unquoted value, by its offset.
    unquoted: HashMap<usize, &'b str>,
}

impl<'a> Toml<'a, '_> {
    fn table(&self, table: &DeTable, depth: usize) -> Result<Value<'a>> {
        let entries = table.iter().map(|(key, value)| {
            let origin = (self.origin)(key.span().start);
            let key = self.unquoted.get(&key.span().start).copied().unwrap_or(key.get_ref());
            Ok(Entry { key: key.into(), origin, node: self.node(value, depth + 1)? })
        });
        entries.collect::<Result<_>>().map(Value::Table)
    }

    fn node(&self, value: &Spanned<DeValue>, depth: usize) -> Result<Node<'a>> {
        let offset = value.span().start;
        let origin = (self.origin)(offset);
        check_depth(origin, depth)?;
        let value = match value.get_ref() {
            _ if self.unquoted.contains_key(&offset) => Value::Text(self.unquoted[&offset].into()),
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(integer) if integer.radix() == 10 => Value::Text(integer.as_str().into()),
            DeValue::Integer(_) => Value::Other("a number in another base than ten"),
            DeValue::Float(float) => Value::Text(float.as_str().into()),
            DeValue::Boolean(_) => Value::Other("true or false"),
            DeValue::Datetime(_) => Value::Other("a date or a time"),
            DeValue::Array(items) => {
                Value::List(items.iter().map(|item| self.node(item, depth + 1)).collect::<Result<_>>()?)
            }
            DeValue::Table(table) => self.table(table, depth)?,
        };
        Ok(Node { origin, value })
    }
}

fn parse_json(source: &Source) -> Result<Node<'_>> {
    let root = serde_json::from_str(source.text()).map_err(|fault| {
        let earlier_lines = source.text().split_inclusive('\n').take(fault.line().saturating_sub(1));
        let offset = earlier_lines.map(str::len).sum::<usize>() + fault.column().saturating_sub(1);
        syntax_error(source, offset, "JSON", &json_cause(&fault))
    })?;
    Ok(Node { origin: Origin::File(source.name()), ..json_node(source, root, 0)? })
}

fn json_cause(fault: &serde_json::Error) -> String {
    fault.to_string().split(" at line ").next().unwrap_or("").into()
}

/// `raw` is a slice of the source, so its address tells its place.
fn json_node<'a>(source: &'a Source, raw: &'a RawValue, depth: usize) -> Result<Node<'a>> {
    let text = raw.get();
    let origin = Origin::At(source, text.as_ptr().addr() - source.text().as_ptr().addr());
    check_depth(origin, depth)?;
    let invalid = |fault| origin.error(format!("this is not valid JSON: {}", json_cause(&fault)));
    let child = |raw| json_node(source, raw, depth + 1);
    let value = match text.as_bytes().first() {
        Some(b'{') => {
            let pairs = serde_json::Deserializer::from_str(text).deserialize_map(Pairs).map_err(invalid)?;
            let entry = |(key, value): (&'a RawValue, _)| {
                let origin = child(key)?.origin;
                Ok(Entry {
                    key: serde_json::from_str(key.get()).map_err(invalid)?,
                    origin,
                    node: child(value)?,
                })
            };
            Value::Table(pairs.into_iter().map(entry).collect::<Result<_>>()?)
        }
        Some(b'[') => {
            let items: Vec<&RawValue> = serde_json::from_str(text).map_err(invalid)?;
            Value::List(items.into_iter().map(child).collect::<Result<_>>()?)
        }
        Some(b'"') => Value::Text(serde_json::from_str(text).map_err(invalid)?),
        Some(b't' | b'f') => Value::Other("true or false"),
        Some(b'n') => Value::Null,
        _ => Value::Text(text.into()),
    };
    Ok(Node { origin, value })
}

/// Keeps a repeated key, which a map would silently drop.
struct Pairs;

impl<'a> Visitor<'a> for Pairs {
    type Value = Vec<(&'a RawValue, &'a RawValue)>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> std::result::Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
