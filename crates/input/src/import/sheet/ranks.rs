//! Sheets with a column for each alternative, which holds its rank.

use super::cells::SheetRow;
use super::counts;
use super::plan::Plan;
use super::words::{self, question_and_item};
use crate::Result;
use crate::import::ballots::{Ballots, check_alternatives};
use crate::import::marks::{Mark, Tally};
use crate::import::reading::SheetLayout;
use crate::text::error::{Origin, quoted};
use itertools::Itertools;

pub(super) fn read(plan: &Plan, tally: &mut Tally) -> Result<Ballots> {
    check_alternatives(plan.table.sheet.whole(), plan.columns.len())?;
    let names = names(plan)?;
    let mut rows = Vec::new();
    for row in plan.table.body() {
        let marks: Vec<(u64, Mark)> = (0..names.len()).map(|x| mark(plan, row, x)).try_collect()?;
        let count = counts::of(plan, row)?;
        rows.push((count, tally.ballot(marks, count)));
    }
    if !plan.is_stated() {
        match question(plan) {
            Some(question) => check_question(plan, question)?,
            None => check_columns(plan)?,
        }
        check_left_out(plan)?;
        check_gaps(plan)?;
    }
    Ok(Ballots { names, rows, notes: Vec::new() })
}

/// The one that all the titles start with.
fn question<'a>(plan: &Plan<'a>) -> Option<&'a str> {
    let asked =
        plan.columns.iter().map(|&column| question_and_item(plan.table.title(column)).map(|parts| parts.0));
    asked.dedup().exactly_one().ok()?
}

fn names(plan: &Plan) -> Result<Vec<String>> {
    let (table, columns) = (&plan.table, &plan.columns);
    if let Some(declared) = &table.reading.alternatives {
        return Some(declared.clone()).filter(|names| names.len() == columns.len()).ok_or_else(|| {
            Origin::Flag("alternatives").error(format!(
                "this lists {} names, and {} columns hold ranks; give one name for each",
                declared.len(),
                columns.len()
            ))
        });
    }
    let has_question = question(plan).is_some();
    let name = |&column: &usize| match (table.title(column), question_and_item(table.title(column))) {
        ("", _) => (column + 1).to_string(),
        (title, Some((_, item))) if has_question || title.ends_with(']') => item.into(),
        (title, _) => title.into(),
    };
    let names = columns.iter().map(name).collect_vec();
    match (0..names.len()).find(|&x| names[..x].contains(&names[x])) {
        None => Ok(names),
        Some(x) => Err(table.column_error(columns[x], format!(
            "two columns are for {}, so the sheet may hold two questions; name the columns of one, as in {}",
            quoted(&names[x]),
            table.flags(plan.layout, &columns[..x])
        ))),
    }
}

fn mark(plan: &Plan, row: &SheetRow, x: usize) -> Result<(u64, Mark)> {
    let (column, first) = (plan.columns[x], u64::from(plan.layout == SheetLayout::Ranks));
    let (cell, alternatives) = (row.cell(column), plan.columns.len() as u64);
    let cause = match (cell.rank, cell.text.is_empty()) {
        (_, true) => return Ok((0, Mark::Empty)),
        (None, _) if cell.is_blank => return Ok((0, Mark::BlankWord)),
        (None, _) => match words::mark_in(&cell.text) {
            Some(mark @ (Mark::Skipped | Mark::Undervote)) => return Ok((0, mark)),
            _ => "is no rank".into(),
        },
        (Some(rank), _) if rank < first => {
            return Err(plan.table.error(row, column,
                "a rank of 0 may be the best or no rank; pass --blank 0 if it means unranked, or --sheet-layout ranks-from-zero if it is the best",
            ));
        }
        (Some(rank), _) if rank - first < alternatives || plan.is_stated() => {
            return Ok((rank, Mark::Alternative(x)));
        }
        (Some(_), _) => format!("is no rank among {alternatives} alternatives"),
    };
    Err(plan.table.error(row, column, format!(
        "{} under {} {cause}; if it means unranked pass --blank '{}', and if the column is no alternative, leave it out of {}",
        quoted(&cell.text),
        plan.table.cited(column),
        cell.text.lines().next().unwrap_or(""),
        plan.flags()
    )))
}

/// The ranks of a row in these columns, ascending and from 0.
fn ranks(plan: &Plan, row: &SheetRow, columns: &[usize]) -> Vec<u64> {
    let first = u64::from(plan.layout == SheetLayout::Ranks);
    columns.iter().filter_map(|&column| Some(row.cell(column).rank?.saturating_sub(first))).sorted().collect()
}

/// After a tie, both 1, 1, 2 and 1, 1, 3 are without a gap.
fn has_gap(ranks: &[u64]) -> bool {
    let follows = |k: usize| ranks[k] == k as u64 || k > 0 && ranks[k] - ranks[k - 1] <= 1;
    !(0..ranks.len()).all(follows)
}

/// A question's items are all the alternatives, unless it asks for no ranking.
fn check_question(plan: &Plan, question: &str) -> Result<()> {
    let (table, first) = (&plan.table, plan.columns[0]);
    if words::asks_for_no_order(question) && table.reading.layout.is_none() {
        return Err(table.column_error(first, format!(
            "{} may ask for scores, of which the highest is the best; turn them into ranks, or if 1 is the best pass {}",
            quoted(question),
            plan.flags()
        )));
    }
    Ok(())
}

/// An alternative may have a title such as `No` or `Time`, which was taken for something else.
fn check_left_out(plan: &Plan) -> Result<()> {
    let table = &plan.table;
    let is_whole = |columns: &[usize]| table.body().iter().all(|row| !has_gap(&ranks(plan, row, columns)));
    let fills_gaps = |&other: &usize| {
        let columns = [&plan.columns[..], &[other]].concat();
        table.cells(other).any(|cell| cell.rank.is_some()) && is_whole(&columns)
    };
    match plan.left_out().filter(|_| !is_whole(&plan.columns)).find(fills_gaps) {
        None => Ok(()),
        Some(other) => Err(table.column_error(other, format!(
            "the column {} has the ranks that the others skip, so it may be an alternative; name the columns, as in {}",
            table.cited(other),
            plan.flags()
        ))),
    }
}

/// Where a title is all that names an alternative, its cells must show that it is one.
fn check_columns(plan: &Plan) -> Result<()> {
    let (table, columns) = (&plan.table, &plan.columns);
    for (x, &column) in columns.iter().enumerate() {
        let others = [&columns[..x], &columns[x + 1..]].concat();
        let is_tied = |row: &SheetRow| {
            let rank = row.cell(column).rank;
            rank.is_some() && others.iter().any(|&other| row.cell(other).rank == rank)
        };
        let is_unranked = table.cells(column).all(|cell| cell.rank.is_none());
        let is_inside = |columns: &[usize]| {
            columns.iter().any(|&other| table.cells(other).any(|cell| cell.rank.is_some()))
        };
        let is_enclosed =
            is_inside(&columns[..x]) && (is_inside(&columns[x + 1..]) || plan.count > Some(column));
        let is_needed = || {
            table
                .body()
                .iter()
                .any(|row| has_gap(&ranks(plan, row, &others)) && !has_gap(&ranks(plan, row, columns)))
        };
        // A file that ends in `#` has nothing but alternatives before it.
        let is_of_ranks_alone = plan.count.is_some_and(|count| table.title(count) == "#");
        let cause = if is_of_ranks_alone {
            continue;
        } else if is_unranked && !is_enclosed && table.body().iter().all(|row| row.text(column).is_empty()) {
            "is empty"
        } else if (words::may_describe_voter(table.title(column))
            || words::may_be_count(table.title(column))
            || table.body().iter().any(is_tied))
            && !is_needed()
        {
            "has numbers without which the other ranks are complete"
        } else {
            continue;
        };
        return Err(table.column_error(column, format!(
            "the column {} {cause}, so it may be an alternative or not; if it is one pass {}, and if not pass {}",
            table.cited(column),
            plan.flags(),
            table.flags(plan.layout, &others)
        )));
    }
    Ok(())
}

/// A voter may skip a rank, or tie two alternatives. A sheet with both is more likely one of scores.
fn check_gaps(plan: &Plan) -> Result<()> {
    let (table, columns) = (&plan.table, &plan.columns);
    let is_ranking = question(plan).is_some_and(words::asks_for_order)
        || columns.iter().flat_map(|&column| table.cells(column)).all(|cell| !words::is_number(&cell.text));
    let has_ties = || table.body().iter().any(|row| !ranks(plan, row, columns).iter().all_unique());
    match table.body().iter().find(|row| has_gap(&ranks(plan, row, columns))) {
        Some(row) if !is_ranking && has_ties() => Err(table.error(row, columns[0], format!(
            "this row skips a rank, and the sheet has ties too, so its numbers may be scores, or a column may be no alternative; \
             if they are ranks pass {}",
            plan.flags()
        ))),
        _ => Ok(()),
    }
}
