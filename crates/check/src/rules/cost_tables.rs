//! A rule given by tables of virtual costs.

use crate::format::{RULE_FORMAT, Ranking, TableRow, TableRule};
use crate::model::report::{Names, Report};
use crate::model::setting::{Setting, Version};
use crate::rejection::{Checked, ensure, present_if};
use std::collections::BTreeMap;

/// The cost of sending an agent with each listed report to each facility.
pub type CostTable = BTreeMap<Report, Vec<i64>>;

#[derive(Clone)]
pub struct CostTables {
    /// What the rule looks at.
    pub setting: Setting,
    pub tables: Vec<CostTable>,
}

impl CostTables {
    pub fn read(rule: &TableRule, version: Version) -> Checked<CostTables> {
        ensure!(rule.format == RULE_FORMAT, Version, "the format is `{}`, not `{RULE_FORMAT}`", rule.format);
        let setting = Setting::read(&rule.metric, &rule.info, rule.facilities.len(), version)?;
        ensure!(!setting.dist && !setting.tiers, Field, "tables cannot use `dist` or `tiers`");
        present_if("alpha", rule.alpha.is_some(), setting.app)?;
        let names = Names::read(rule.facilities.iter())?;
        let table = |rows: &[TableRow]| {
            let mut table = CostTable::new();
            for row in rows {
                let ranking = row.ranking.clone().map(Ranking::Names);
                let report = Report::read(&setting, &names, ranking.as_ref(), row.approves.as_deref())?;
                ensure!(
                    row.costs.len() == setting.facilities,
                    Field,
                    "a row needs one cost for each facility"
                );
                ensure!(table.insert(report, row.costs.clone()).is_none(), Field, "it lists a report twice");
            }
            Checked::Ok(table)
        };
        let tables = rule.tables.iter().enumerate();
        let tables =
            tables.map(|(index, rows)| table(rows).map_err(|e| e.within(format_args!("table {index}"))));
        Ok(CostTables { setting, tables: tables.collect::<Checked<_>>()? })
    }

    /// Each group's cost at each facility. `order` lists the facilities from left to right.
    pub fn costs(&self, reports: &[Report], order: &[usize]) -> Option<Vec<Vec<i64>>> {
        let place = |x: usize| order.iter().position(|&y| y == x).filter(|_| self.setting.order).unwrap_or(x);
        let columns: Vec<usize> = (0..order.len()).map(place).collect();
        let as_seen = |report: &Report| {
            let mut seen = report.renamed(&columns);
            seen.ranking.truncate(self.setting.places());
            seen.approves.retain(|_| self.setting.app);
            seen
        };
        let seen: Vec<Report> = reports.iter().map(as_seen).collect();
        let table = self.tables.iter().find(|table| seen.iter().all(|report| table.contains_key(report)))?;
        Some(
            seen.iter().map(|report| columns.iter().map(|&column| table[report][column]).collect()).collect(),
        )
    }
}
