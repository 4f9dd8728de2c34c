//! The column that says how many people a row stands for.

use super::cells::SheetRow;
use super::plan::Plan;
use super::stated::columns_called;
use super::words::{self, whole_number};
use crate::Result;
use crate::import::ballots::Ballot;
use crate::import::reading::SheetLayout;
use crate::text::error::{Origin, quoted};
use itertools::Itertools;

pub(super) fn column(plan: &Plan) -> Result<Option<usize>> {
    let table = &plan.table;
    let Some(stated) = &table.reading.count_column else {
        let is_last = |column: usize| table.titled().last() == Some(column);
        let is_count = |&column: &usize| {
            words::is_count(table.title(column)) || table.title(column) == "#" && is_last(column)
        };
        return plan.left_out().filter(is_count).at_most_one().map_err(|mut several| {
            let column = several.nth(1).unwrap_or(0);
            table.column_error(
                column,
                "this is a second column of counts; pass --count-column with the one to use",
            )
        });
    };
    if stated.eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    match columns_called(table, "count_column", stated)?[..] {
        [column] if !plan.columns.contains(&column) => Ok(Some(column)),
        _ => Err(Origin::Flag("count_column")
            .error("this must be one column that holds no part of the ballots; name another")),
    }
}

/// How many people a row stands for.
pub(super) fn of(plan: &Plan, row: &SheetRow) -> Result<u64> {
    let Some(column) = plan.count else { return Ok(1) };
    whole_number(row.text(column)).ok_or_else(|| {
        plan.table.error(row, column, format!(
            "a number of people must be a whole number, not {}; correct it, or pass --count-column none if each row is one person",
            quoted(row.text(column))
        ))
    })
}

/// Refuses a row of totals that has no label, and a column that is left out but may hold counts.
pub(super) fn check(plan: &Plan, rows: &[(u64, Ballot)]) -> Result<()> {
    let table = &plan.table;
    if let (Some(column), [others @ .., (count, ballot)], [.., last]) = (plan.count, rows, table.body()) {
        let is_listed = |x: usize| others.iter().flat_map(|row| &row.1).any(|tier| tier.contains(x));
        let is_sum =
            others.len() > 1 && others.iter().fold(0, |sum, row| row.0.saturating_add(sum)) == *count;
        if is_sum && !ballot.iter().flat_map(|tier| tier.iter()).any(is_listed) {
            return Err(table.error(last, column,
                "this is the sum of the counts above, so the row may be a total; delete it, or move it up if it is a ballot",
            ));
        }
    }
    if plan.count.is_some() || table.reading.count_column.is_some() || plan.layout == SheetLayout::Long {
        return Ok(());
    }
    // A file of counts lists each ballot once, and names nobody.
    let looks_merged = || {
        let names_person = |column: usize| {
            let mut cells = table.cells(column);
            words::names_person(table.title(column))
                || cells.clone().all(|cell| !words::is_number(&cell.text))
                    && cells.clone().count() == rows.len()
                    && cells.by_ref().map(|cell| cell.id).all_unique()
        };
        rows.iter().map(|row| &row.1).all_unique() && !plan.left_out().any(names_person)
    };
    let may_hold_counts = |&column: &usize| {
        let numbers: Option<Vec<u64>> =
            table.body().iter().map(|row| whole_number(row.text(column))).collect();
        let is_numbering = |numbers: &[u64]| {
            column == 0 && numbers.iter().tuple_windows().all(|(a, b)| a.saturating_add(1) == *b)
        };
        let title = table.title(column);
        numbers.is_some_and(|numbers| numbers.iter().any(|&number| number != 1) && !is_numbering(&numbers))
            && (words::may_be_count(title)
                || !words::may_describe_voter(title) && !words::describes_row(title) && looks_merged())
    };
    plan.left_out().find(may_hold_counts).map_or(Ok(()), |column| {
        Err(table.column_error(column, format!(
            "the column {} may say how many people a row stands for; if so pass --count-column {}, and if not pass --count-column none",
            table.cited(column),
            column + 1
        )))
    })
}
