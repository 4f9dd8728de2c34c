//! Traced rules between their file and the engine.

use crate::rule_file::one_line;
use distortion_check::format::TracedRule;
use distortion_check::parts;
use distortion_model::{Answers, Declared, Info, Report};
use distortion_rules::traced::{Sum, Traced, Tree};
use itertools::Itertools;
use serde_json::{Value, json};

/// A report of the checker's, as the engine's.
pub(crate) fn report_of(report: &parts::Report, info: Info, facilities: usize) -> Report {
    let ranking = report.ranking.iter().copied().chain(0..facilities).unique();
    Report::new(ranking, report.approves.iter().copied().collect())
        .answering(report.yes as Answers)
        .restricted(info)
}

/// The rule of a file, for the engine. An error names the place and the cause.
pub fn traced_rule(rule: &TracedRule) -> Result<Traced, String> {
    let read = parts::Traced::read(rule).map_err(|rejection| rejection.to_string())?;
    let info = Info { declared: Declared::read(&[], &rule.questions)?, ..Info::from_names(&rule.info) };
    let groups =
        read.reports.iter().map(|report| report_of(report, info, rule.facilities.len())).zip(0..).collect();
    Ok(Traced { groups, tree: tree_of(&read.tree, read.reports.len()) })
}

fn tree_of(tree: &parts::Tree, groups: usize) -> Tree {
    let sum = |sum: &parts::Sum| -> Sum {
        let term = |&(tally, factor)| match tally {
            parts::Tally::Agents(group) => (group, factor),
            parts::Tally::Capacity(x) => (groups + x, factor),
            _ => unreachable!("a file's sums have only counts and capacities"),
        };
        sum.iter().map(term).collect()
    };
    match tree {
        parts::Tree::Fork(own, sides) => {
            Tree::Fork(sum(own), sides.each_ref().map(|side| tree_of(side, groups)).into())
        }
        parts::Tree::Seats(rows) => {
            Tree::Seats(rows.iter().map(|row| row.iter().map(sum).collect()).collect())
        }
        parts::Tree::Winners(winners) => Tree::Winners(winners.clone()),
    }
}

/// The rule as JSON, with one group or branch on each line.
pub fn traced_file(rule: &TracedRule) -> String {
    let field = |(key, value): (&String, &Value)| match value
        .as_array()
        .filter(|_| key == "groups" || key == "branches")
    {
        Some(items) => format!("  \"{key}\": [\n    {}\n  ]", items.iter().map(one_line).join(",\n    ")),
        None => format!("  \"{key}\": {}", one_line(value)),
    };
    format!("{{\n{}\n}}\n", json!(rule).as_object().into_iter().flatten().map(field).join(",\n"))
}
