//! Signs that a text which was taken for an alternative is none, or that a column of choices was missed.

use super::cells::{SEPARATORS, SheetRow};
use super::plan::Plan;
use super::words;
use crate::Result;
use crate::import::marks::Mark;
use crate::import::reading::SheetLayout;
use crate::text::error::quoted;
use itertools::Itertools;

const LIST_THEM: &str = "pass --alternatives with every name";

/// One voter's marks, each with its rank.
pub(super) struct Paper<'a> {
    pub row: &'a SheetRow,
    pub marks: Vec<(u64, Mark)>,
}

impl Paper<'_> {
    /// In the order of the marks, with repeats.
    fn chosen(&self) -> impl Iterator<Item = usize> + Clone {
        self.marks
            .iter()
            .filter_map(|(_, mark)| if let Mark::Alternative(x) = mark { Some(*x) } else { None })
    }
}

/// `first_seen` has the cell in which each name first comes, or nothing if the user has listed them.
pub(super) fn check(
    plan: &Plan,
    names: &[String],
    first_seen: &[(&SheetRow, usize)],
    papers: &[Paper],
) -> Result<()> {
    for (x, &(row, column)) in first_seen.iter().enumerate() {
        if let Some(cause) = doubt_about(x, names, papers) {
            return Err(plan.table.error(row, column, format!("{} {cause}", quoted(&names[x]))));
        }
    }
    check_repeats(plan, names, papers)?;
    if !first_seen.is_empty() && plan.layout != SheetLayout::Long {
        check_outer_rows(plan, papers)?;
    }
    if plan.is_stated() { Ok(()) } else { check_left_out(plan, names, papers) }
}

/// A counting program records a repeated name. In a form it is more likely a slip.
fn check_repeats(plan: &Plan, names: &[String], papers: &[Paper]) -> Result<()> {
    let table = &plan.table;
    let is_form =
        table.header.is_none() || table.titled().any(|column| words::is_of_form(table.title(column)));
    let repeat = |paper: &Paper| {
        let marks = &paper.marks;
        (0..marks.len()).find_map(|k| match marks[k].1 {
            Mark::Alternative(x) if marks[..k].iter().any(|earlier| earlier.1 == marks[k].1) => Some((k, x)),
            _ => None,
        })
    };
    let fix = match plan.layout {
        SheetLayout::Choices if is_form => {
            ", or to read a repeated name as a blank pass --sheet-layout record"
        }
        SheetLayout::List => "",
        _ => return Ok(()),
    };
    papers.iter().find_map(|paper| Some((paper.row, repeat(paper)?))).map_or(Ok(()), |(row, (k, x))| {
        let column = plan.columns[k.min(plan.columns.len() - 1)];
        Err(table.error(row, column, format!("{} is in this row twice; keep one{fix}", quoted(&names[x]))))
    })
}

fn parts(text: &str) -> impl Iterator<Item = &str> {
    let is_sign = |c: char| "=>/&+~\n".contains(c) || c.is_ascii() && SEPARATORS.contains(&(c as u8));
    text.split(is_sign)
        .map(|part| part.trim_matches([' ', '{', '}', '[', ']']))
        .filter(|part| !part.is_empty())
}

fn doubt_about(x: usize, names: &[String], papers: &[Paper]) -> Option<String> {
    let name = &names[x];
    let if_blank = format!("pass --blank '{name}' if it is no choice, or else {LIST_THEM}");
    let is_other = |part: &str| part != name && names.iter().any(|other| other == part);
    let is_repeated = |paper: &Paper| paper.chosen().filter(|&other| other == x).nth(1).is_some();
    let is_followed = |paper: &Paper| paper.chosen().skip_while(|&other| other != x).any(|other| other != x);
    let is_first_alone = |paper: &Paper| {
        paper.marks.len() > 1 && paper.chosen().eq([x]) && paper.marks[0].1 == Mark::Alternative(x)
    };
    let numbers = names.iter().filter(|name| words::is_number(name)).count();
    // Alternatives that are numbered from 0 use it as they use the others.
    let is_last_number = || {
        numbers == names.len() && (name == "0" || name.starts_with('-')) && !papers.iter().any(is_followed)
    };
    if parts(name).any(is_other) && (parts(name).all(is_other) || name.contains([';', '|', '>', '='])) {
        Some(format!(
            "joins the names of alternatives; give each its own cell, write `overvote` for it, or if it is one name {LIST_THEM}"
        ))
    } else if words::is_number(name) && (2 * numbers <= names.len() || is_last_number()) {
        Some(format!("may be a code or a total, and no alternative; {if_blank}"))
    } else if papers.iter().any(is_repeated)
        && !papers.iter().any(|paper| is_followed(paper) || is_first_alone(paper))
    {
        Some(format!("only ever fills the last places of a row, as a word for a blank does; {if_blank}"))
    } else {
        None
    }
}

/// A second header or a footer would bring in alternatives that nobody else chose.
fn check_outer_rows(plan: &Plan, papers: &[Paper]) -> Result<()> {
    let counts = papers.iter().flat_map(|paper| paper.chosen().unique()).counts();
    let is_foreign = |paper: &&Paper| {
        let rare = counts.values().filter(|&&count| count == 1).count();
        let own = paper.chosen().unique().count();
        own > 1 && own == rare && paper.chosen().all(|x| counts[&x] == 1)
    };
    let outer = [papers.first().filter(|_| plan.table.reading.header_rows.is_none()), papers.last()];
    outer.into_iter().flatten().filter(|_| papers.len() > 3).find(is_foreign).map_or(Ok(()), |paper| {
        Err(plan.table.error(paper.row, plan.columns[0], format!(
            "nobody else chooses anything in this row, so it may be a header or a total; delete it, or if it is a ballot {LIST_THEM}"
        )))
    })
}

fn check_left_out(plan: &Plan, names: &[String], papers: &[Paper]) -> Result<()> {
    let table = &plan.table;
    let index = |text: &str| names.iter().position(|name| name == text);
    let goes_on = |column: usize| {
        let mut filled = papers.iter().filter(|paper| !paper.row.cell(column).is_blank).peekable();
        let is_new = |paper: &Paper| !paper.chosen().any(|x| names[x] == paper.row.text(column));
        let is_named =
            || table.cells(column).any(|cell| index(&cell.text).is_some() && !words::is_number(&cell.text));
        filled.peek().is_some() && filled.all(is_new) && is_named()
    };
    let joins_name = |column: usize| {
        table.header.is_none()
            && table.cells(column).any(|cell| parts(&cell.text).any(|part| index(part).is_some()))
    };
    let may_be_choices = |&column: &usize| {
        !words::describes_row(table.title(column)) && (goes_on(column) || joins_name(column))
    };
    plan.left_out().filter(|_| plan.layout != SheetLayout::Long).find(may_be_choices).map_or(Ok(()), |column| {
        Err(table.column_error(column, format!(
            "the column {} names alternatives too, so it may be one more place; name the columns of the ranking, best first, as in {}",
            table.cited(column),
            plan.flags()
        )))
    })
}
