//! The rows and cells of a sheet, with their places in the file.

use super::words::rank_in;
use crate::text::error::{Origin, is_invisible};
use crate::text::node::unwrapped;
use crate::{Result, Source};
use std::collections::HashMap;
use std::rc::Rc;

pub(super) const SEPARATORS: [u8; 4] = *b"\t;,|";
/// So many rows decide the separator.
const SAMPLED_ROWS: usize = 200;

/// All cells with one text share one of these.
#[derive(Default)]
pub(super) struct Cell {
    /// The same for equal texts, and 0 for the empty one.
    pub id: usize,
    pub text: String,
    /// If it is such as `2`, `2nd` or `second choice`.
    pub rank: Option<u64>,
    /// Whether it is empty, or a word that the user calls blank.
    pub is_blank: bool,
}

/// A row that is not empty.
pub(super) struct SheetRow {
    offset: usize,
    pub cells: Vec<Rc<Cell>>,
    empty: Rc<Cell>,
}

impl SheetRow {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&self.empty)
    }

    pub fn text(&self, column: usize) -> &str {
        &self.cell(column).text
    }

    /// The columns that have text.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.cells.len()).filter(|&column| !self.text(column).is_empty())
    }
}

pub(super) struct Sheet<'a> {
    source: &'a Source,
    separator: u8,
    /// There is at least one.
    pub rows: Vec<SheetRow>,
    pub width: usize,
}

/// Each with its offset.
fn records(text: &str, start: usize, separator: u8) -> impl Iterator<Item = (usize, csv::StringRecord)> {
    let mut reader = csv::ReaderBuilder::new();
    let reader =
        reader.has_headers(false).flexible(true).delimiter(separator).from_reader(&text.as_bytes()[start..]);
    reader.into_records().map(move |record| {
        let record = record.expect("text in memory is valid, and any length will do");
        let offset = start + record.position().map_or(0, |position| position.byte() as usize);
        (text.len() - text[offset..].trim_start_matches('\n').len(), record)
    })
}

/// With the offset of the first row. A spreadsheet may name the separator in a first line. Otherwise
/// it is the one that cuts the most rows.
fn separator(text: &str) -> (u8, usize) {
    if let [b's', b'e', b'p', b'=', separator @ ..0x80, b'\n', ..] = *text.as_bytes() {
        return (separator, 6);
    }
    let cuts = |&separator: &u8| {
        records(text, 0, separator).take(SAMPLED_ROWS).filter(|(_, record)| record.len() > 1).count()
    };
    (SEPARATORS.into_iter().rev().max_by_key(cuts).expect("there is a separator"), 0)
}

impl<'a> Sheet<'a> {
    pub fn read(source: &'a Source, blank_words: &[String]) -> Result<Sheet<'a>> {
        let (separator, start) = separator(source.text());
        let mut sheet = Sheet { source, separator, rows: Vec::new(), width: 0 };
        let empty = Rc::new(Cell { is_blank: true, ..Cell::default() });
        let mut known = HashMap::from([(String::new(), empty.clone())]);
        let mut shared = |text: &str| {
            // A quote after a space opens no field for the reader.
            let text = unwrapped(text, ['"', '"']).unwrap_or(text);
            let text = text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c));
            known.get(text).cloned().unwrap_or_else(|| {
                let is_blank = blank_words.iter().any(|word| word.to_lowercase() == text.to_lowercase());
                let rank = rank_in(text).filter(|_| !is_blank);
                let cell = Rc::new(Cell { id: known.len(), text: text.into(), rank, is_blank });
                known.insert(text.into(), cell.clone());
                cell
            })
        };
        for (offset, record) in records(source.text(), start, separator) {
            let row =
                SheetRow { offset, cells: record.iter().map(&mut shared).collect(), empty: empty.clone() };
            for (column, text) in record.iter().enumerate().filter(|(_, text)| text.contains('\n')) {
                sheet.check_quotes(&row, column, text)?;
            }
            if let Some(last) = row.filled().next_back() {
                sheet.width = sheet.width.max(last + 1);
            } else {
                continue;
            }
            sheet.rows.push(row);
        }
        match sheet.rows.is_empty() {
            true => Err(sheet.whole().error("it is empty; give it a row for each person")),
            false => Ok(sheet),
        }
    }

    /// A cell of several lines is in quotes. If they are not closed, it has swallowed other rows.
    fn check_quotes(&self, row: &SheetRow, column: usize, text: &str) -> Result<()> {
        let written = format!("\"{}\"", text.replace('"', "\"\""));
        match self.source.text()[self.offset(row, column)..].starts_with(&written) {
            true => Ok(()),
            false => {
                Err(self.at(row, column).error("a double quote opens here and is not closed; add the other"))
            }
        }
    }

    fn offset(&self, row: &SheetRow, column: usize) -> usize {
        let (mut start, mut passed, mut is_quoted) = (row.offset, 0, false);
        let bytes = self.source.text().as_bytes();
        for (at, &byte) in bytes.iter().enumerate().skip(row.offset) {
            if passed == column {
                break;
            } else if byte == b'"' && bytes[start] == b'"' {
                is_quoted = !is_quoted;
            } else if byte == b'\n' && !is_quoted {
                return at;
            } else if byte == self.separator && !is_quoted {
                (start, passed) = (at + 1, passed + 1);
            }
        }
        start
    }

    pub fn at(&self, row: &SheetRow, column: usize) -> Origin<'a> {
        Origin::At(self.source, self.offset(row, column))
    }

    pub fn whole(&self) -> Origin<'a> {
        Origin::File(self.source.name())
    }
}
