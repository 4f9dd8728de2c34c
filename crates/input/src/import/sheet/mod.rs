//! A CSV file of ballots, as a form, a spreadsheet or a counting program saves it.
//!
//! A sheet is read only if its layout is recognised or stated, and that layout accounts for every
//! cell that it uses. `recognise` proposes a `Plan`, `ranks` or `named` follows it, and whatever has a
//! second reading is refused with the flags that choose one.

mod cells;
mod counts;
mod doubts;
mod named;
mod plan;
mod ranks;
mod recognise;
mod stated;
mod words;

use super::ballots::{Ballots, merged};
use super::marks::Tally;
use super::reading::{Reading, SheetLayout};
use crate::{Result, Source};
use cells::Sheet;

pub(super) fn read(source: &Source, reading: &Reading) -> Result<Ballots> {
    let sheet = Sheet::read(source, &reading.blank)?;
    let mut plan = match (reading.layout, &reading.columns) {
        (Some(layout), Some(columns)) => stated::plan(&sheet, reading, layout, columns)?,
        _ => recognise::plan(&sheet, reading)?,
    };
    plan.check_rows()?;
    plan.count = counts::column(&plan)?;
    let mut tally = Tally::default();
    let Ballots { names, rows, .. } = match plan.layout {
        SheetLayout::Ranks | SheetLayout::RanksFromZero => ranks::read(&plan, &mut tally)?,
        _ => named::read(&plan, &mut tally)?,
    };
    counts::check(&plan, &rows)?;
    let notes = [plan.note(&names)].into_iter().chain(tally.notes()).collect();
    Ok(Ballots { names, rows: merged(rows), notes })
}
