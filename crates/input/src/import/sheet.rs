//! A CSV file with a row for each person, as a form or a spreadsheet saves it.

use super::ballots::{Ballot, Ballots};
use super::columns::{self, Choices, Row, place_in};
use crate::error::{Origin, quoted};
use crate::spelling::is_same_name;
use crate::{Result, Source};
use distortion_model::MAX_FACILITIES;
use itertools::Itertools;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

const SEPARATORS: [u8; 4] = *b"\t;,|";
/// So many rows decide the separator.
const SAMPLED_ROWS: usize = 200;

fn rows(text: &str, start: usize, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(&text.as_bytes()[start..]);
    let records =
        reader.into_records().map(|record| record.expect("text in memory is valid, and any length will do"));
    let row = move |record: csv::StringRecord| {
        let offset = start + record.position().map_or(0, |position| position.byte() as usize);
        // A quote after a space opens no field for the reader.
        let cell = |cell: &str| crate::node::unwrapped(cell, ['"', '"']).unwrap_or(cell).trim().to_string();
        Row {
            offset: text.len() - text[offset..].trim_start_matches('\n').len(),
            cells: record.iter().map(cell).collect(),
        }
    };
    records.map(row).filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// A spreadsheet may name the separator in a first line. Otherwise it is the one that cuts the most rows.
fn all_rows(text: &str) -> Vec<Row> {
    if let [b's', b'e', b'p', b'=', separator @ ..0x80, b'\n', ..] = *text.as_bytes() {
        return rows(text, 6, separator).collect();
    }
    let cuts = |&separator: &u8| {
        rows(text, 0, separator).take(SAMPLED_ROWS).filter(|row| row.cells.len() > 1).count()
    };
    rows(text, 0, SEPARATORS.into_iter().rev().max_by_key(cuts).expect("there is a separator")).collect()
}

pub(super) fn read(source: &Source) -> Result<Ballots> {
    let rows = all_rows(source.text());
    if rows.is_empty() {
        return Err(Origin::File(source.name()).error("it is empty; give it a row for each person"));
    }
    let columns = columns::find(source, &rows)?;
    let mut ballots = Ballots { notes: vec![columns.note], ..Ballots::default() };
    if let Choices::Ranks(alternatives) = &columns.choices {
        ballots.names = alternatives.iter().map(|(_, name)| name.clone()).collect();
    }
    let (mut known, mut blank) = (HashMap::new(), 0);
    for row in &rows[columns.leading..] {
        let place = Place { source, row };
        if let Some(cell) = row.cells.iter().skip(columns.titled).find(|cell| !cell.is_empty()) {
            return Err(place.of(cell).error(format!(
                "{} is under no title of the header; add one, or put a cell that holds the separator in double quotes",
                quoted(cell)
            )));
        } else if let Some(cell) = row
            .cells
            .iter()
            .find(|cell| cell.contains('\n') && !source.text()[row.offset..].contains(&format!("{cell}\"")))
        {
            return Err(place
                .of(cell.lines().next().unwrap_or(""))
                .error("a double quote opens here and is not closed; add the other"));
        }
        let ballot = match &columns.choices {
            Choices::Places(columns) => place.by_places(columns, &mut ballots.names)?,
            Choices::Ranks(columns) => by_ranks(row, columns),
        };
        let count = columns.count.map_or(Ok(1), |column| place.count(column))?;
        blank += u64::from(ballot.is_empty());
        if count > 0 {
            let index = *known.entry(ballot.clone()).or_insert(ballots.rows.len());
            ballots.rows.extend((index == ballots.rows.len()).then_some((0, ballot)));
            ballots.rows[index].0 = count.saturating_add(ballots.rows[index].0);
        }
    }
    ballots.notes.extend(
        (blank > 0).then(|| format!("rows with no choice count as people who tie everything: {blank}")),
    );
    Ok(ballots)
}

/// Equal ranks are a tie.
fn by_ranks(row: &Row, columns: &[(usize, String)]) -> Ballot {
    let ranked =
        columns.iter().enumerate().filter_map(|(x, (column, _))| Some((place_in(row.cell(*column))?, x)));
    let ranked = ranked.sorted().collect_vec();
    ranked.chunk_by(|a, b| a.0 == b.0).map(|tier| tier.iter().map(|(_, x)| *x).collect()).collect()
}

/// One person's row in its file.
struct Place<'a> {
    source: &'a Source,
    row: &'a Row,
}

impl Place<'_> {
    /// The last place in the row's first line at which this text stands.
    fn of(&self, cell: &str) -> Origin<'_> {
        let line = self.source.text()[self.row.offset..].lines().next().unwrap_or("");
        Origin::At(self.source, self.row.offset + line.rfind(cell).unwrap_or(0))
    }

    fn count(&self, column: usize) -> Result<u64> {
        let cell = self.row.cell(column);
        let count = cell.strip_suffix(".0").unwrap_or(cell).parse();
        count.map_err(|_| {
            self.of(cell).error(format!("a number of people must be a whole number, not {}", quoted(cell)))
        })
    }

    /// `names` gains those that it has not met.
    fn by_places(&self, columns: &[usize], names: &mut Vec<String>) -> Result<Ballot> {
        let mut ballot = Ballot::new();
        for cell in columns.iter().map(|&column| self.row.cell(column)).filter(|cell| !cell.is_empty()) {
            if ["-", "–", "—", "n/a", "na", "#n/a", "null", "nan"].contains(&cell.to_lowercase().as_str())
            {
                return Err(self.of(cell).error(format!(
                    "{} may be an alternative or no choice; leave the cell blank, or rename it",
                    quoted(cell)
                )));
            }
            let x = names
                .iter()
                .position(|name| name == cell)
                .or_else(|| names.iter().position(|name| is_same_name(name, cell)));
            let x = x.map_or_else(|| self.add(cell, names), Ok)?;
            if ballot.contains(&vec![x]) {
                return Err(self.of(cell).error(format!("{} is in this row twice; keep one", quoted(cell))));
            }
            ballot.push(vec![x]);
        }
        Ok(ballot)
    }

    fn add(&self, cell: &str, names: &mut Vec<String>) -> Result<usize> {
        let plain = |name: &str| {
            let name = name.nfkc().collect::<String>().to_lowercase();
            name.strip_suffix(".0").unwrap_or(&name).trim_end_matches('.').split_whitespace().join(" ")
        };
        if let Some(other) = names.iter().find(|name| plain(name) == plain(cell)) {
            return Err(self.of(cell).error(format!(
                "{} is spelled {} above; spell one alternative in one way, and two differently",
                quoted(cell),
                quoted(other)
            )));
        } else if names.len() == MAX_FACILITIES {
            let limit =
                format!("a profile takes at most {MAX_FACILITIES} alternatives, and this is one more");
            return Err(self
                .of(cell)
                .error(format!("{limit}; leave some out, or check that these columns are choices")));
        }
        names.push(cell.into());
        Ok(names.len() - 1)
    }
}
