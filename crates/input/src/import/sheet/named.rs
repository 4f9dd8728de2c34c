//! Sheets whose cells name alternatives: one in each place, a list in one cell, or one in each row.

use super::cells::{Cell, SheetRow};
use super::doubts::{self, Paper};
use super::plan::{Plan, TitledSheet};
use super::{counts, words};
use crate::Result;
use crate::import::ballots::{Ballots, check_alternatives};
use crate::import::marks::{Mark, Tally};
use crate::import::reading::SheetLayout;
use crate::text::error::{Origin, quoted, suggestion};
use crate::text::node::unwrapped;
use crate::text::spelling::is_same_name;
use distortion_model::MAX_FACILITIES;
use itertools::Itertools;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// The first of these signs that any cell of the column has.
pub(super) fn list_separator(table: &TitledSheet, column: usize) -> char {
    let is_used = |sign: &char| table.cells(column).any(|cell| cell.text.contains(*sign));
    ['>', ';', '|'].into_iter().find(is_used).unwrap_or(',')
}

/// The names of a list, each with its rank. Beside `>`, `=` ties.
pub(super) fn pieces(text: &str, separator: char) -> impl Iterator<Item = (u64, &str)> {
    let text = unwrapped(text, ['[', ']']).unwrap_or(text);
    let tiers = (1..).zip(text.split(separator));
    let names = tiers.flat_map(move |(rank, tier)| {
        tier.split(move |c| c == '=' && separator == '>').map(move |name| (rank, name))
    });
    let bare = |name| {
        str::trim(name)
            .strip_prefix(['\'', '"'])
            .and_then(|name| name.strip_suffix(['\'', '"']))
            .unwrap_or(name.trim())
    };
    names.map(move |(rank, name)| (rank, bare(name))).filter(|(_, name)| !name.is_empty())
}

/// The alternatives that have been met, and what each text stands for.
struct Names<'a> {
    plan: &'a Plan<'a>,
    names: Vec<String>,
    /// The cell in which each first comes, unless the user has listed them.
    first_seen: Vec<(&'a SheetRow, usize)>,
    known: HashMap<&'a str, Mark>,
}

pub(super) fn read(plan: &Plan, tally: &mut Tally) -> Result<Ballots> {
    let names = plan.table.reading.alternatives.clone().unwrap_or_default();
    if names.len() > MAX_FACILITIES {
        check_alternatives(Origin::Flag("alternatives"), names.len())?;
    }
    let mut names = Names { plan, names, first_seen: Vec::new(), known: HashMap::new() };
    let papers = match plan.layout {
        SheetLayout::Long => names.paper_of_each_voter()?,
        _ => names.paper_of_each_row()?,
    };
    doubts::check(plan, &names.names, &names.first_seen, &papers)?;
    let row = |paper: &Paper| {
        let count = counts::of(plan, paper.row)?;
        Ok((count, tally.ballot(paper.marks.iter().copied(), count)))
    };
    Ok(Ballots { names: names.names, rows: papers.iter().map(row).try_collect()?, notes: Vec::new() })
}

impl<'a> Names<'a> {
    fn paper_of_each_row(&mut self) -> Result<Vec<Paper<'a>>> {
        let Plan { table, layout, columns, .. } = self.plan;
        let separator = Some(layout)
            .filter(|layout| **layout == SheetLayout::List)
            .map(|_| list_separator(table, columns[0]));
        let paper = |row: &'a SheetRow| {
            let marks: Result<Vec<(u64, Mark)>> = match separator {
                Some(separator) => pieces(row.text(columns[0]), separator)
                    .map(|(rank, name)| Ok((rank, self.mark(name, row, columns[0])?)))
                    .collect(),
                None => (1..)
                    .zip(columns)
                    .map(|(rank, &column)| Ok((rank, self.mark(row.text(column), row, column)?)))
                    .collect(),
            };
            Ok(Paper { row, marks: marks? })
        };
        table.body().iter().map(paper).collect()
    }

    fn paper_of_each_voter(&mut self) -> Result<Vec<Paper<'a>>> {
        let (plan, table) = (self.plan, &self.plan.table);
        let [voter, rank, alternative] = plan.columns[..] else {
            unreachable!("this layout has three columns")
        };
        let (mut papers, mut known) = (Vec::<Paper>::new(), HashMap::new());
        for row in table.body() {
            let refuse = |column: usize, message: String| Err(table.error(row, column, message));
            if row.cell(voter).is_blank {
                return refuse(voter, "this row names no voter; fill the cell in".into());
            }
            let index = *known.entry(row.cell(voter).id).or_insert(papers.len());
            papers.extend((index == papers.len()).then(|| Paper { row, marks: Vec::new() }));
            let (paper, mark) = (&mut papers[index], self.mark(row.text(alternative), row, alternative)?);
            if let Some(count) = plan.count.filter(|&count| row.text(count) != paper.row.text(count)) {
                return refuse(
                    count,
                    "this voter has another count above; make them equal, or pass --count-column none".into(),
                );
            }
            match row.cell(rank) {
                Cell { is_blank: true, .. } => {}
                Cell { rank: Some(place), .. } if *place > 0 || plan.is_stated() => {
                    if !plan.is_stated() && paper.marks.iter().any(|(other, _)| other == place) {
                        return refuse(
                            rank,
                            format!(
                                "this voter has given rank {place} above, so this may be a tie, another question or another voter; for a tie pass {}",
                                plan.flags()
                            ),
                        );
                    }
                    paper.marks.push((*place, mark));
                }
                Cell { text, .. } => {
                    return refuse(
                        rank,
                        format!(
                            "{} is no rank from 1 on; if it means unranked pass --blank '{text}', and if ranks start at 0 pass {}",
                            quoted(text),
                            plan.flags()
                        ),
                    );
                }
            }
        }
        Ok(papers)
    }

    fn mark(&mut self, text: &'a str, row: &'a SheetRow, column: usize) -> Result<Mark> {
        if let Some(&mark) = self.known.get(text) {
            return Ok(mark);
        }
        let reading = self.plan.table.reading;
        let mark = if text.is_empty() {
            Mark::Empty
        } else if let Some(x) = self.names.iter().position(|name| is_same_name(name, text)) {
            Mark::Alternative(x)
        } else if reading.blank.iter().any(|word| word.to_lowercase() == text.to_lowercase()) {
            Mark::BlankWord
        } else if let Some(mark) = words::mark_in(text) {
            mark
        } else {
            self.check_new(text).map_err(|message| self.plan.table.error(row, column, message))?;
            self.names.push(text.into());
            self.first_seen.push((row, column));
            Mark::Alternative(self.names.len() - 1)
        };
        self.known.insert(text, mark);
        Ok(mark)
    }

    fn check_new(&self, text: &str) -> std::result::Result<(), String> {
        let plain = |name: &str| {
            let name = name.nfkc().collect::<String>().to_lowercase();
            name.strip_suffix(".0").unwrap_or(&name).trim_end_matches('.').split_whitespace().join(" ")
        };
        let cited = quoted(text);
        Err(if self.plan.table.reading.alternatives.is_some() {
            format!(
                "{cited} is not among the alternatives; if it means no choice pass --blank, or else {}",
                suggestion(text, &self.names)
            )
        } else if words::may_be_blank(text) {
            format!(
                "{cited} may be an alternative or no choice; pass --blank '{text}' if it is none, or else pass --alternatives with every name"
            )
        } else if let Some(other) = self.names.iter().find(|name| plain(name) == plain(text)) {
            format!(
                "{cited} is spelled {} above; spell one alternative in one way, and two differently",
                quoted(other)
            )
        } else if self.names.len() == MAX_FACILITIES {
            format!(
                "a profile takes at most {MAX_FACILITIES} alternatives, and this is one more; leave some out, or check that these columns are choices"
            )
        } else {
            return Ok(());
        })
    }
}
