//! The plan of a sheet whose layout and columns the user has named.

use super::cells::{Sheet, SheetRow};
use super::plan::{MAX_LEADING_ROWS, Plan, TitledSheet};

use super::words::{describes_row, is_surely_place, names_person};
use crate::Result;
use crate::import::reading::{Reading, SheetLayout};
use crate::text::error::{Origin, quoted, suggestion};
use itertools::Itertools;

/// The columns that one item of a flag names: by a title, a number from 1, or a range such as `3-7`.
pub(super) fn columns_called(table: &TitledSheet, key: &str, item: &str) -> Result<Vec<usize>> {
    let (flag, width) = (Origin::Flag(key), table.sheet.width);
    let (first, last) = item.split_once('-').unwrap_or((item, item));
    if let (Ok(first), Ok(last)) = (first.trim().parse::<usize>(), last.trim().parse::<usize>()) {
        return match 1 <= first && first <= last && last <= width {
            true => Ok((first - 1..last).collect()),
            false => Err(flag.error(format!(
                "the sheet has the columns 1 to {width}, and not {item}; name some of those"
            ))),
        };
    }
    let titles = table.titled().map(|column| table.title(column)).collect_vec();
    match table.titled().filter(|&column| table.title(column) == item).collect_vec()[..] {
        [column] => Ok(vec![column]),
        [] if titles.is_empty() => {
            Err(flag.error("the sheet has no header; name a column by its number, from 1"))
        }
        [] => Err(flag.error(format!("no column is called {}; {}", quoted(item), suggestion(item, &titles)))),
        _ => {
            Err(flag
                .error(format!("several columns are called {}; name them by their numbers", quoted(item))))
        }
    }
}

pub(super) fn plan<'a>(
    sheet: &'a Sheet,
    reading: &'a Reading,
    layout: SheetLayout,
    items: &[String],
) -> Result<Plan<'a>> {
    let plan_after = |leading: usize| -> Result<Plan> {
        let table = TitledSheet::new(sheet, reading, leading);
        let columns = items.iter().map(|item| columns_called(&table, "columns", item)).flatten_ok();
        Ok(table.plan(layout, columns.try_collect()?))
    };
    let plan = match (reading.header_rows, plan_after(0)) {
        (Some(leading), _) => plan_after(leading)?,
        (None, Ok(numbered)) if numbered.table.body().is_empty() => numbered,
        (None, Ok(numbered)) => plan_after(header_rows(&numbered)?)?,
        (None, Err(_)) => (1..=MAX_LEADING_ROWS)
            .rev()
            .find_map(|leading| plan_after(leading).ok())
            .map_or_else(|| plan_after(1), Ok)?,
    };
    let wanted = match (layout, plan.columns.len()) {
        _ if !plan.columns.iter().all_unique() => "each column once",
        (SheetLayout::List, 2..) => "one column",
        (SheetLayout::Long, ..=2 | 4..) => "three columns: the voter, the rank and the alternative",
        _ => return Ok(plan),
    };
    Err(Origin::Flag("columns").error(format!("the layout {layout} takes {wanted}; name those")))
}

/// Where the columns are given by number, and the rows themselves show it.
fn header_rows(Plan { table, layout, columns, .. }: &Plan) -> Result<usize> {
    let (rows, first) = (table.body(), &table.body()[0]);
    let ranked = match layout {
        SheetLayout::Ranks | SheetLayout::RanksFromZero => &columns[..],
        SheetLayout::Long => columns.get(1..2).unwrap_or_default(),
        _ => &[],
    };
    let comes_again = |&column: &usize| {
        let is_same = |row: &_, &other: &usize| SheetRow::cell(row, other).id == first.cell(column).id;
        first.cell(column).is_blank
            || rows[1..].iter().any(|row| columns.iter().any(|other| is_same(row, other)))
    };
    let has_no_rank = |row: &&SheetRow| ranked.iter().all(|&column| row.cell(column).rank.is_none());
    let is_titled = |row: &SheetRow| ranked.iter().all(|&column| !row.cell(column).is_blank);
    let titles = rows.iter().take_while(has_no_rank).collect_vec().into_iter().rposition(is_titled);
    match titles.filter(|_| !ranked.is_empty()) {
        Some(last) => Ok(last + 1),
        None if ranked.is_empty() && first.filled().count() > 1 && columns.iter().all(comes_again) => Ok(0),
        None if columns.iter().all(|&column| is_surely_place(first.text(column))) => Ok(1),
        None if ranked.is_empty() && first.filled().any(|column| names_person(first.text(column)) && describes_row(first.text(column))) => Ok(1),
        None => Err(table.error(
            first,
            columns[0],
            "this row may be a header or a person; pass --header-rows with the number of rows before the first ballot",
        )),
    }
}
