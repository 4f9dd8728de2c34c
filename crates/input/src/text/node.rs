//! A value as it was written, with its place. TOML, JSON and flags all become this.

use crate::text::error::Origin;
use crate::{InputError, Result};
use std::fmt::Display;

#[derive(Clone)]
pub(crate) struct Node<'a> {
    pub origin: Origin<'a>,
    pub value: Value<'a>,
}

#[derive(Clone)]
pub(crate) enum Value<'a> {
    /// A string, or a number with the digits that were typed.
    Text(String),
    List(Vec<Node<'a>>),
    Table(Vec<Entry<'a>>),
    /// JSON's `null`, which stands for a key left out.
    Null,
    /// Something that no key takes, such as "a date".
    Other(&'static str),
}

#[derive(Clone)]
pub(crate) struct Entry<'a> {
    pub key: String,
    pub origin: Origin<'a>,
    pub node: Node<'a>,
}

impl<'a> Node<'a> {
    pub fn error(&self, message: impl Display) -> InputError {
        self.origin.error(message)
    }

    /// The error for a value of the wrong kind.
    pub fn expected(&self, wanted: &str) -> InputError {
        let found = match self.value {
            Value::Text(_) => "a single value",
            Value::List(_) => "a list",
            Value::Table(_) => "a table",
            Value::Null => "null",
            Value::Other(kind) => kind,
        };
        self.error(format!("this is {found}; write {wanted}"))
    }

    /// A string or a number, trimmed. `wanted` describes it for the error.
    pub fn text(&self, wanted: &str) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text.trim()),
            _ => Err(self.expected(wanted)),
        }
    }

    pub fn list(&self, wanted: &str) -> Result<&[Node<'a>]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected(wanted)),
        }
    }

    /// A list, or one string such as `[a, b]`, `{a, b}` or `a, b` cut at `separators`.
    pub fn items(&self, separators: &[char], wanted: &str) -> Result<Vec<Node<'a>>> {
        let Value::Text(text) = &self.value else { return Ok(self.list(wanted)?.to_vec()) };
        let inner = unwrapped(text, ['[', ']']).or(unwrapped(text, ['{', '}'])).unwrap_or(text).trim();
        let part = |part: &str| self.with_text(unwrapped(part, ['"', '"']).unwrap_or(part));
        Ok(if inner.is_empty() { Vec::new() } else { inner.split(separators).map(part).collect() })
    }

    /// Other text at the same place.
    pub fn with_text(&self, text: &str) -> Node<'a> {
        Node { origin: self.origin, value: Value::Text(text.into()) }
    }
}

/// What one pair of brackets holds, so nothing for `{a}, {b}`.
pub(crate) fn unwrapped(text: &str, [open, close]: [char; 2]) -> Option<&str> {
    let inner = text.trim().strip_prefix(open)?.strip_suffix(close)?;
    (inner.chars().find(|&c| c == open || c == close) != Some(close)).then_some(inner)
}
