//! Which rows and columns of a sheet hold its ballots, and in what layout.

use super::cells::{Cell, Sheet, SheetRow};
use super::words;
use crate::import::reading::{Reading, SheetLayout};
use crate::text::error::{abridged, quoted};
use crate::{InputError, Result};
use itertools::Itertools;
use std::fmt::Display;

/// Titles and a header stand within the first rows.
pub(super) const MAX_LEADING_ROWS: usize = 10;

/// A sheet with one of its rows, or none, taken as the header.
#[derive(Clone, Copy)]
pub(super) struct TitledSheet<'a> {
    pub sheet: &'a Sheet<'a>,
    pub reading: &'a Reading,
    /// So many rows come before the first ballot.
    pub leading: usize,
    pub header: Option<&'a SheetRow>,
}

/// The row that Qualtrics puts below its titles.
fn is_import_row(row: &SheetRow) -> bool {
    row.filled().all(|column| {
        row.text(column).starts_with("{\"ImportId\"") || row.text(column).starts_with("{'ImportId'")
    })
}

impl<'a> TitledSheet<'a> {
    pub fn new(sheet: &'a Sheet, reading: &'a Reading, leading: usize) -> TitledSheet<'a> {
        let leading = leading.min(sheet.rows.len());
        let header = sheet.rows[..leading].iter().rfind(|row| !is_import_row(row));
        let leading = leading + sheet.rows[leading..].iter().take_while(|row| is_import_row(row)).count();
        TitledSheet { sheet, reading, leading, header }
    }

    pub fn body(&self) -> &'a [SheetRow] {
        &self.sheet.rows[self.leading..]
    }

    /// The rows before the header.
    pub fn above(&self) -> impl Iterator<Item = &'a SheetRow> {
        self.sheet.rows.iter().take_while(|row| self.header.is_some_and(|header| !std::ptr::eq(*row, header)))
    }

    pub fn title(&self, column: usize) -> &'a str {
        self.header.map_or("", |header| header.text(column))
    }

    pub fn titled(&self) -> impl Iterator<Item = usize> + Clone + use<'a> {
        self.header.into_iter().flat_map(SheetRow::filled)
    }

    /// Those of a column that are not blank.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a Cell> + Clone + use<'a> {
        self.body().iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_blank)
    }

    /// A column as a message cites it.
    pub fn cited(&self, column: usize) -> String {
        match self.title(column) {
            "" => (column + 1).to_string(),
            title => quoted(title),
        }
    }

    pub fn error(&self, row: &SheetRow, column: usize, message: impl Display) -> InputError {
        self.sheet.at(row, column).error(message)
    }

    /// At the top of a column.
    pub fn column_error(&self, column: usize, message: impl Display) -> InputError {
        self.error(self.header.or(self.body().first()).unwrap_or(&self.sheet.rows[0]), column, message)
    }

    /// The flags that state this reading.
    pub fn flags(&self, layout: SheetLayout, columns: &[usize]) -> String {
        let range = |run: &[usize]| match *run {
            [first, _, .., last] => format!("{}-{}", first + 1, last + 1),
            _ => run.iter().map(|column| column + 1).join(","),
        };
        let columns = columns.chunk_by(|a, b| a + 1 == *b).map(range).join(",");
        format!("--sheet-layout {layout} --columns {columns} --header-rows {}", self.leading)
    }

    pub fn plan(self, layout: SheetLayout, columns: Vec<usize>) -> Plan<'a> {
        Plan { table: self, layout, columns, count: None }
    }
}

pub(super) struct Plan<'a> {
    pub table: TitledSheet<'a>,
    pub layout: SheetLayout,
    /// The places from the best, or the alternatives, or the list, or the voter, rank and alternative.
    pub columns: Vec<usize>,
    /// The column that says how many people a row stands for.
    pub count: Option<usize>,
}

impl Plan<'_> {
    /// Whether the user has named the columns, so that no other choice of them is in question.
    pub fn is_stated(&self) -> bool {
        self.table.reading.columns.is_some()
    }

    pub fn flags(&self) -> String {
        self.table.flags(self.layout, &self.columns)
    }

    pub fn left_out(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.table.sheet.width)
            .filter(|column| !self.columns.contains(column) && self.count != Some(*column))
    }

    /// Refuses the rows that are no person's.
    pub fn check_rows(&self) -> Result<()> {
        let (table, body) = (&self.table, self.table.body());
        if body.is_empty() {
            return Err(
                table.column_error(0, "no ballot follows this header; give the sheet a row for each person")
            );
        }
        let titled = table.titled().chain(self.columns.iter().copied()).max().unwrap_or(0);
        for row in body.iter().filter(|_| table.header.is_some()) {
            if let Some(column) = row.filled().find(|&column| column > titled) {
                return Err(table.error(row, column, format!(
                    "{} is under no title of the header; add one, or put a cell that holds the separator in double quotes",
                    quoted(row.text(column))
                )));
            }
            let repeats = |column: usize| row.text(column) == table.title(column);
            if table.titled().all(repeats) && table.titled().any(|column| row.cell(column).rank.is_none()) {
                return Err(table.error(row, 0, "this row repeats the header; delete it"));
            }
        }
        if let [others @ .., last] = body
            && last.cells.len() == 1
            && !self.columns.contains(&0)
            && !others.is_empty()
            && others.iter().all(|row| row.cells.len() > titled)
        {
            return Err(table.error(last, 0, "this last row has one cell, so it may be a footer; delete it, or if it is a person, end it with a separator"));
        }
        let declared = table.reading.alternatives.as_deref().unwrap_or_default();
        for row in body.iter().rev().take(3).chain(&body[..1]) {
            let is_label = |&column: &usize| {
                let cell = row.cell(column);
                let same = || body.iter().flat_map(|other| &other.cells).filter(|other| other.id == cell.id);
                words::is_total(&cell.text) && !declared.contains(&cell.text) && same().count() == 1
            };
            if let Some(column) =
                row.filled().find(|&column| !words::is_number(row.text(column))).filter(is_label)
            {
                return Err(table.error(
                    row,
                    column,
                    format!(
                        "{} marks a row that sums up the others, and no person's; delete that row",
                        quoted(row.text(column))
                    ),
                ));
            }
        }
        Ok(())
    }

    pub fn note(&self, names: &[String]) -> String {
        let table = &self.table;
        let cited = |columns: &[usize]| abridged(columns.iter().map(|&column| table.cited(column)), ", ");
        let among = format!("among {}", abridged(names.iter().map(|name| quoted(name)), ", "));
        let (used, first) = (cited(&self.columns), u8::from(self.layout == SheetLayout::Ranks));
        let mut note = match self.layout {
            SheetLayout::Choices | SheetLayout::Record => {
                format!("the columns {used} are read as choices, best first, {among}")
            }
            SheetLayout::Ranks | SheetLayout::RanksFromZero => {
                format!("the columns {used} are read as alternatives, with rank {first} for the best")
            }
            SheetLayout::List => format!("the column {used} is read as rankings, best first, {among}"),
            SheetLayout::Long => {
                format!("the columns {used} are read as a voter, a rank and a choice {among}")
            }
        };
        note.extend(
            self.count.map(|column| format!("; {} is the number of such people", table.cited(column))),
        );
        let left_out = self.left_out().filter(|&column| table.cells(column).next().is_some()).collect_vec();
        note.extend((!left_out.is_empty()).then(|| format!("; left out: {}", cited(&left_out))));
        note
    }
}
