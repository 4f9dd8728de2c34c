//! Which of a rule's tables a profile can use. That depends on all of its reports, also on those of
//! bystanders, who are not in the cycle.

use super::cycles::{Move, seat};
use crate::model::report::Report;
use crate::rules::cost_tables::CostTables;

/// A rule's tables for one arrangement of its facilities, by report number and facility index. One
/// more table at the end lists every report: a profile that reaches it is not covered by the rule.
pub struct Lookup(Vec<Vec<Option<Vec<i64>>>>);

impl Lookup {
    /// Facility x is the rule's facility `columns[x]`.
    pub fn new(tables: &CostTables, reports: &[Report], columns: &[usize]) -> Lookup {
        let renamed: Vec<Report> = reports.iter().map(|report| tables.as_seen(report, columns)).collect();
        let by_index = |costs: &Vec<i64>| columns.iter().map(|&column| costs[column]).collect();
        let own =
            tables.tables.iter().map(|table| renamed.iter().map(|r| table.get(r).map(by_index)).collect());
        Lookup(own.chain([vec![Some(vec![0; columns.len()]); reports.len()]]).collect())
    }

    pub fn lists(&self, table: usize, reports: &[usize]) -> bool {
        reports.iter().all(|&report| self.0[table][report].is_some())
    }

    /// Whether the agents of `trade`, each taking the seat of the next, would pay less.
    pub fn prefers(&self, table: usize, trade: &[Move], reports: &[usize], moves: &[Move]) -> bool {
        let cost = |agent: usize, seat_of: usize| {
            self.0[table][reports[agent]].as_ref().map_or(0, |costs| i128::from(costs[seat(moves, seat_of)]))
        };
        let saving =
            trade.iter().map(|step| cost(step.assigned, step.assigned) - cost(step.assigned, step.best));
        saving.sum::<i128>() > 0
    }

    /// For `table` to be used, some report must lie outside each earlier one. These are the reports
    /// that could, for the earlier table that leaves the fewest; `None` if none lists all `present`.
    pub fn escapes(&self, table: usize, present: &[usize], absent: &[usize]) -> Option<Vec<usize>> {
        let escapes = |earlier: usize| {
            let possible = (0..self.0[table].len()).filter(|report| !absent.contains(report));
            possible
                .filter(|&report| self.lists(table, &[report]) && !self.lists(earlier, &[report]))
                .collect()
        };
        (0..table).filter(|&earlier| self.lists(earlier, present)).map(escapes).min_by_key(Vec::len)
    }
}
