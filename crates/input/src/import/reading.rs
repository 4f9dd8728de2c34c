//! The flags that say how to read a file of ballots.

use crate::Result;
use crate::keys::numbers::whole;
use crate::text::error::{Origin, quoted, suggestion};
use crate::text::node::{Node, Value};
use crate::text::spelling::folded;
use std::fmt;

/// How a sheet holds its ballots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SheetLayout {
    /// A column for each place, which holds an alternative.
    Choices,
    /// The same from a counting program, where a voter may repeat a name.
    Record,
    /// A column for each alternative, which holds its rank.
    Ranks,
    RanksFromZero,
    /// One cell holds the whole ranking.
    List,
    /// A row holds one voter, one rank and one alternative.
    Long,
}

const LAYOUTS: [(SheetLayout, &str); 6] = [
    (SheetLayout::Choices, "choices"),
    (SheetLayout::Record, "record"),
    (SheetLayout::Ranks, "ranks"),
    (SheetLayout::RanksFromZero, "ranks-from-zero"),
    (SheetLayout::List, "list"),
    (SheetLayout::Long, "long"),
];

impl fmt::Display for SheetLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(LAYOUTS.iter().find(|(layout, _)| layout == self).map_or("", |(_, name)| name))
    }
}

#[derive(Default)]
pub(crate) struct Reading {
    pub capacities: Option<String>,
    pub(super) layout: Option<SheetLayout>,
    /// Titles, numbers, or ranges of numbers.
    pub(super) columns: Option<Vec<String>>,
    /// A title, a number, or `none`.
    pub(super) count_column: Option<String>,
    pub(super) blank: Vec<String>,
    pub(super) alternatives: Option<Vec<String>>,
    pub(super) header_rows: Option<usize>,
    first_sheet_key: Option<String>,
}

impl Reading {
    /// With the flags that are about something else.
    pub fn from_flags(flags: &[(String, String)]) -> Result<(Reading, Vec<(String, String)>)> {
        let (mut reading, mut others) = (Reading::default(), Vec::new());
        for (key, text) in flags {
            let node = Node { origin: Origin::Flag(key), value: Value::Text(text.clone()) };
            match key.as_str() {
                "sheet_layout" => reading.layout = Some(layout(&node, text)?),
                "columns" => reading.columns = Some(texts(&node, text)?),
                "count_column" => reading.count_column = Some(text.trim().into()),
                "blank" => reading.blank = texts(&node, text)?,
                "alternatives" => reading.alternatives = Some(texts(&node, text)?),
                "header_rows" => {
                    reading.header_rows = Some(whole(&node, "a number of rows", 0..=1000)? as usize)
                }
                "capacities" => {
                    reading.capacities = Some(text.clone());
                    continue;
                }
                _ => {
                    others.push((key.clone(), text.clone()));
                    continue;
                }
            }
            reading.first_sheet_key.get_or_insert(key.clone());
        }
        if reading.columns.is_some() && reading.layout.is_none() {
            return Err(Origin::Flag("columns").error(
                "this does not say what the columns hold; also pass --sheet-layout, with choices, ranks, list or long",
            ));
        }
        Ok((reading, others))
    }

    /// One of the given flags that only a sheet takes.
    pub fn sheet_key(&self) -> Option<&str> {
        self.first_sheet_key.as_deref()
    }

    pub fn forbid_sheet_keys(&self, kind: &str) -> Result<()> {
        self.sheet_key().map_or(Ok(()), |key| {
            Err(Origin::Flag(key).error(format!("this is for CSV files, and the file is {kind}; remove it")))
        })
    }
}

fn layout(node: &Node, text: &str) -> Result<SheetLayout> {
    let known = LAYOUTS.iter().find(|(_, name)| folded(name) == folded(text));
    known.map(|(layout, _)| *layout).ok_or_else(|| {
        node.error(format!(
            "{} is no layout; {}",
            quoted(text),
            suggestion(text, &LAYOUTS.map(|known| known.1))
        ))
    })
}

/// Cut at commas, or a JSON list, whose items may hold commas.
fn texts(node: &Node, text: &str) -> Result<Vec<String>> {
    let listed: Vec<String> = match serde_json::from_str::<Vec<serde_json::Value>>(text) {
        Ok(items) => items.iter().map(|item| item.as_str().map_or(item.to_string(), Into::into)).collect(),
        Err(_) => text.split(',').map(Into::into).collect(),
    };
    let listed: Vec<String> =
        listed.iter().map(|item| item.trim().to_string()).filter(|item| !item.is_empty()).collect();
    match listed.is_empty() {
        true => Err(node.error("this lists nothing; write its items with commas between them")),
        false => Ok(listed),
    }
}
