//! The layouts that are known by their headers and cells.

use super::cells::{Sheet, SheetRow};
use super::named::{list_separator, pieces};
use super::plan::{MAX_LEADING_ROWS, Plan, TitledSheet};
use super::words::{self, place_in, question_and_item};
use crate::Result;
use crate::import::reading::{Reading, SheetLayout};
use crate::text::error::quoted;
use distortion_model::MAX_FACILITIES;
use itertools::Itertools;
use std::collections::HashSet;

/// `None` if the table is not of its kind, and an error if it is, but has two readings.
type Recogniser = for<'a> fn(TitledSheet<'a>) -> Result<Option<Plan<'a>>>;

const HOW: &str = "pass --sheet-layout and --columns, such as --sheet-layout choices --columns 2-4. The layout is choices \
    if each column is a place, ranks if each is an alternative, list if one cell holds a ranking, and long if a row holds one choice";

pub(super) fn plan<'a>(sheet: &'a Sheet, reading: &'a Reading) -> Result<Plan<'a>> {
    use SheetLayout::*;
    let recognisers: [(&[SheetLayout], Recogniser); 6] = [
        (&[Choices, Record], numbered_places),
        (&[Ranks, RanksFromZero], grid),
        (&[Long], long),
        (&[List], list),
        (&[Choices, Record], unnumbered_places),
        (&[Ranks, RanksFromZero], titled_alternatives),
    ];
    let allows = |layouts: &[SheetLayout]| reading.layout.is_none_or(|layout| layouts.contains(&layout));
    let as_stated = |plan: Plan<'a>| Plan { layout: reading.layout.unwrap_or(plan.layout), ..plan };
    let leading =
        reading.header_rows.map_or(1..=MAX_LEADING_ROWS.min(sheet.rows.len()), |rows| rows.max(1)..=rows);
    // Of two header rows, the lower has the titles that people read.
    let tables = leading.rev().map(|leading| TitledSheet::new(sheet, reading, leading)).collect_vec();
    for (_, recognise) in recognisers.iter().filter(|(layouts, _)| allows(layouts)) {
        if let Some(plan) = tables.iter().find_map(|&table| recognise(table).transpose()) {
            return plan.map(as_stated);
        }
    }
    let is_title = |row: &&SheetRow| row.filled().count() == 1 && sheet.width > 1 && is_apart(sheet, row);
    let titles = reading.header_rows.unwrap_or_else(|| sheet.rows.iter().take_while(is_title).count());
    let table = TitledSheet { header: None, ..TitledSheet::new(sheet, reading, titles) };
    match allows(&[Choices, Record]) && !table.body().is_empty() {
        true => without_header(table).map(as_stated),
        false => Err(table.column_error(0, format!("the columns of this sheet are not recognised; {HOW}"))),
    }
}

/// Whether no text of a row comes again in the sheet.
fn is_apart(sheet: &Sheet, row: &SheetRow) -> bool {
    let own: HashSet<usize> = row.filled().map(|column| row.cell(column).id).collect();
    let mut others =
        sheet.rows.iter().filter(|other| !std::ptr::eq(*other, row)).flat_map(|other| &other.cells);
    others.all(|cell| !own.contains(&cell.id))
}

/// Whether the header and the rows above it are unlike the ballots in these columns.
fn heads(table: &TitledSheet, columns: &[usize]) -> bool {
    let below: HashSet<usize> =
        columns.iter().flat_map(|&column| table.cells(column)).map(|cell| cell.id).collect();
    let is_unlike = |row: &SheetRow| columns.iter().all(|&column| !below.contains(&row.cell(column).id));
    table.reading.header_rows.is_some() || table.above().chain(table.header).all(is_unlike)
}

fn has_ranks(table: &TitledSheet, column: usize) -> bool {
    table.cells(column).any(|cell| cell.rank.is_some())
}

/// Titles such as `1st choice, 2nd choice`.
fn numbered_places(table: TitledSheet) -> Result<Option<Plan>> {
    let numbered = table.titled().filter_map(|column| Some((place_in(table.title(column))?, column)));
    let (places, columns): (Vec<u64>, Vec<usize>) = numbered.sorted().unzip();
    let label =
        |column: usize| question_and_item(table.title(column)).map_or(table.title(column), |parts| parts.1);
    let is_sure = columns.iter().all(|&column| words::is_surely_place(label(column)));
    let mut cells = columns.iter().flat_map(|&column| table.cells(column));
    let are_ranks = cells.clone().any(|cell| cell.rank.is_some() && cell.rank <= Some(columns.len() as u64));
    let are_names = cells.any(|cell| cell.rank.is_none() && !words::may_be_blank(&cell.text));
    let is_bare = columns.iter().all(|&column| words::is_number(table.title(column)));
    let is_in_question = columns.iter().all(|&column| question_and_item(table.title(column)).is_some());
    let is_first = table.above().all(|row| row.filled().count() == 1);
    if !is_sure && are_ranks && table.reading.layout.is_none() {
        let has_count = table.titled().last().is_some_and(|last| table.title(last) == "#");
        let is_labelled = table.titled().any(|column| words::describes_row(table.title(column)));
        let is_grid = is_in_question && !words::is_number(label(columns[0])) || has_count;
        if is_grid || !is_first || is_bare && !is_labelled {
            return Ok(None);
        } else if !are_names && heads(&table, &columns) || is_bare {
            return Err(table.column_error(columns[0], format!(
                "the numbers below may be the ranks of {} and its like, or alternatives that were chosen; pass {} if they are ranks, or else {}",
                table.cited(columns[0]),
                table.flags(SheetLayout::Ranks, &columns),
                table.flags(SheetLayout::Choices, &columns)
            )));
        }
    }
    let is_header = match is_bare {
        true => is_first && columns.len() > 1 && (heads(&table, &columns) || table.reading.layout.is_some()),
        false => (is_sure || !table.body().is_empty()) && heads(&table, &columns),
    };
    // The last rows of a short sheet have nothing below them to be like.
    let follows_ballots =
        !is_first && (table.body().is_empty() || !is_sure && table.body().len() < table.leading);
    if columns.is_empty() || !is_header || follows_ballots || !is_sure && columns.len() == 1 && !is_first {
        return Ok(None);
    }
    match places.iter().zip(1..).position(|(&place, wanted)| place != wanted) {
        None => Ok(Some(table.plan(SheetLayout::Choices, columns))),
        Some(_) if !is_sure && !is_bare && columns.len() == 1 => Ok(None),
        Some(k) => Err(table.column_error(columns[k], format!(
            "{} names place {}, where place {} is due, so the sheet may hold two questions or lack a column; name the columns of one ranking, best first, as in {}",
            table.cited(columns[k]),
            places[k],
            k + 1,
            table.flags(SheetLayout::Choices, &columns.iter().copied().sorted().collect_vec())
        ))),
    }
}

/// Titles such as `Top choice, Next choice`, or one such title over several columns.
fn unnumbered_places(table: TitledSheet) -> Result<Option<Plan>> {
    let columns = table.titled().filter(|&column| words::has_choice_word(table.title(column))).collect_vec();
    let (Some(&first), Some(&last)) = (columns.first(), columns.last()) else { return Ok(None) };
    let is_run = last - first < columns.len()
        && columns.iter().all(|&column| {
            words::asks_for_choice(table.title(column)) && place_in(table.title(column)).is_none()
        });
    let end = table.titled().find(|&column| column > last).unwrap_or(table.sheet.width);
    let columns = (first..end).collect_vec();
    let is_known = is_run
        && table.titled().all(|column| {
            columns.contains(&column)
                || words::describes_row(table.title(column))
                || words::is_count(table.title(column))
        })
        && table.above().all(|row| row.filled().count() == 1)
        && columns.iter().all(|&column| !has_ranks(&table, column))
        && heads(&table, &columns);
    Ok(is_known.then(|| table.plan(SheetLayout::Choices, columns)))
}

fn has_ranks_above(table: &TitledSheet, columns: &[usize]) -> bool {
    let has_rank =
        |row: &SheetRow| columns.iter().filter(|&&column| row.cell(column).rank.is_some()).count() > 1;
    table.reading.header_rows.is_none() && table.above().any(has_rank)
}

/// Titles such as `Rank them [Oak], Rank them [Elm]`, with ranks below.
fn grid(table: TitledSheet) -> Result<Option<Plan>> {
    let asked = table.titled().filter_map(|column| Some((question_and_item(table.title(column))?.0, column)));
    let questions = asked.into_group_map().into_iter().sorted_by_key(|(_, columns)| columns[0]);
    let is_grid = |(_, columns): &(&str, Vec<usize>)| {
        columns.len() > 1
            && (table.body().is_empty() || columns.iter().any(|&column| has_ranks(&table, column)))
            && !has_ranks_above(&table, columns)
    };
    match &questions.filter(is_grid).collect_vec()[..] {
        [] => Ok(None),
        [(_, columns)] => Ok(Some(table.plan(SheetLayout::Ranks, columns.clone()))),
        [(first, columns), (second, others), ..] => Err(table.column_error(others[0], format!(
            "the sheet holds more than one question, {} and {}; pass {} for the first, or {} for the second",
            quoted(first),
            quoted(second),
            table.flags(SheetLayout::Ranks, columns),
            table.flags(SheetLayout::Ranks, others)
        ))),
    }
}

/// Titles such as `Oak, Elm`, with ranks below. A column is taken if any cell of it could be a rank, so
/// that a stray cell is refused, and deletes no alternative.
fn titled_alternatives(table: TitledSheet) -> Result<Option<Plan>> {
    let count = table.titled().last().filter(|&last| table.title(last) == "#");
    let could_be_rank = |rank: u64| rank <= table.sheet.width as u64;
    let is_alternative = |&column: &usize| {
        let (title, mut cells) = (table.title(column), table.cells(column));
        let is_unranked =
            cells.clone().all(|cell| words::may_be_blank(&cell.text) || words::mark_in(&cell.text).is_some());
        let is_many =
            words::may_be_count(title) && cells.clone().any(|cell| !cell.rank.is_none_or(could_be_rank));
        let is_other = words::describes_row(title) || words::is_count(title) || title == "#" || is_many;
        !is_other && (is_unranked || cells.any(|cell| cell.rank.is_some_and(could_be_rank)))
    };
    let stated_count = table.reading.count_column.as_ref();
    let is_count = |&column: &usize| {
        stated_count.is_some_and(|count| count == table.title(column) || *count == (column + 1).to_string())
    };
    let columns = table.titled().filter(is_alternative).filter(|column| !is_count(column)).collect_vec();
    let is_name = |&column: &usize| {
        let title = table.title(column);
        !words::may_be_blank(title)
            && (count.is_some()
                || words::rank_in(title).is_none()
                || table.reading.layout.is_some() && table.leading == 1)
    };
    let is_known = columns.iter().filter(|&&column| has_ranks(&table, column)).count() > 1
        && columns.iter().all(is_name)
        && !has_ranks_above(&table, &columns);
    Ok(is_known.then(|| table.plan(SheetLayout::Ranks, columns)))
}

/// Titles such as `ballot_id, rank, choice`.
fn long(table: TitledSheet) -> Result<Option<Plan>> {
    let only =
        |is_it: &dyn Fn(usize) -> bool| table.titled().filter(|&column| is_it(column)).exactly_one().ok();
    let Some(rank) = only(&|column| words::is_rank_column(table.title(column)) && has_ranks(&table, column))
    else {
        return Ok(None);
    };
    let is_titled = |column: usize| column != rank && words::is_alternative_column(table.title(column));
    let is_voter = |column: usize| {
        let is_repeated = || !table.cells(column).map(|cell| cell.id).all_unique();
        column != rank && !is_titled(column) && words::names_person(table.title(column)) && is_repeated()
    };
    let voters = table.titled().filter(|&column| is_voter(column)).collect_vec();
    let size = |column: &&usize| table.cells(**column).map(|cell| cell.id).unique().count();
    let remaining = || {
        only(&|column| column != rank && !voters.contains(&column) && !words::is_count(table.title(column)))
            .filter(|&column| !words::names_person(table.title(column)))
    };
    let columns = voters.iter().max_by_key(size).zip(only(&is_titled).or_else(remaining));
    Ok(columns.map(|(&voter, alternative)| table.plan(SheetLayout::Long, vec![voter, rank, alternative])))
}

/// One column with cells such as `Oak;Elm;Ash` or `Oak > Elm`.
fn list(table: TitledSheet) -> Result<Option<Plan>> {
    let is_list = |&column: &usize| {
        let title = table.title(column);
        if words::describes_row(title)
            || table.cells(column).all(|cell| !cell.text.contains(['>', ';', '|', ',']))
        {
            return false;
        }
        let separator = list_separator(&table, column);
        let counts =
            table.cells(column).flat_map(|cell| pieces(&cell.text, separator)).map(|piece| piece.1).counts();
        let is_unlike =
            |row: &SheetRow| pieces(row.text(column), separator).all(|(_, name)| !counts.contains_key(name));
        let is_reordered = || {
            let ballots =
                table.cells(column).unique_by(|cell| cell.id).map(|cell| pieces(&cell.text, separator));
            let mut pairs = HashSet::new();
            ballots
                .flat_map(|ballot| ballot.map(|piece| piece.1).collect_vec().into_iter().tuple_combinations())
                .any(|(a, b)| {
                    pairs.insert((a, b));
                    pairs.contains(&(b, a))
                })
        };
        let recurs = 2 * counts.values().filter(|&&count| count > 1).count() >= counts.len();
        (words::asks_for_order(title)
            || recurs && counts.len() <= MAX_FACILITIES && (separator == '>' || is_reordered()))
            && !words::asks_for_no_order(title)
            && table.cells(column).any(|cell| pieces(&cell.text, separator).count() > 1)
            && table.above().chain(table.header).all(is_unlike)
    };
    let is_first = table.reading.header_rows.is_some()
        || table.above().all(|row| row.filled().count() == 1)
        || table.leading == 3;
    match table.titled().filter(|_| is_first).filter(is_list).collect_vec()[..] {
        [] => Ok(None),
        [column] => Ok(Some(table.plan(SheetLayout::List, vec![column]))),
        [first, second, ..] => Err(table.column_error(
            second,
            format!(
                "both {} and {} hold rankings; pass {} for the first, or {} for the second",
                table.cited(first),
                table.cited(second),
                table.flags(SheetLayout::List, &[first]),
                table.flags(SheetLayout::List, &[second])
            ),
        )),
    }
}

/// Rows such as `Ann, oak, elm`. Leading columns name the person if no text of theirs comes twice. Each of
/// the others must show that it holds choices, by sharing a name with another.
fn without_header(table: TitledSheet) -> Result<Plan> {
    let (body, width) = (table.body(), table.sheet.width);
    let counts = body.iter().flat_map(|row| &row.cells).map(|cell| cell.id).counts();
    let names_people = |&column: &usize| {
        let numbers = || table.cells(column).map(|cell| words::whole_number(&cell.text));
        let is_numbering = numbers().tuple_windows().all(|(a, b)| a.map(|a| a.saturating_add(1)) == b);
        table.cells(column).all(|cell| counts[&cell.id] == 1)
            && (is_numbering || numbers().any(|number| number.is_none()))
    };
    let count = table.reading.count_column.as_ref().and_then(|count| count.parse::<usize>().ok());
    let columns =
        (0..width).filter(|column| Some(column + 1) != count).skip_while(names_people).collect_vec();
    let names = columns
        .iter()
        .map(|&column| table.cells(column).map(|cell| cell.id).collect::<HashSet<_>>())
        .collect_vec();
    let is_shared =
        |k: usize| (0..names.len()).any(|other| other != k && !names[k].is_disjoint(&names[other]));
    let is_between = |k: usize| (0..k).any(is_shared) && (k + 1..names.len()).any(is_shared);
    let first = &body[0];
    let is_foreign = body.len() > 1
        && columns.iter().all(|&column| first.cell(column).is_blank || counts[&first.cell(column).id] == 1);
    let (column, cause) = if let Some(&column) = columns.iter().find(|&&column| {
        table.cells(column).all(|cell| words::is_number(&cell.text)) && table.cells(column).next().is_some()
    }) {
        (column, "the numbers in this column may be counts, ranks or alternatives, and no title says which")
    } else if columns.is_empty() || is_foreign {
        (
            columns.first().copied().unwrap_or(0),
            "this row is no known header, and has nothing in common with the rest",
        )
    } else if let Some(k) =
        (0..names.len()).find(|&k| !is_shared(k) && !is_between(k) && !names[k].is_empty())
    {
        (
            columns[k],
            "this column has no title and shares no name with another, so it may hold something other than choices",
        )
    } else {
        return Ok(table.plan(SheetLayout::Choices, columns));
    };
    Err(table
        .column_error(column, format!("{cause}; {HOW}. For a column of counts, also pass --count-column")))
}
