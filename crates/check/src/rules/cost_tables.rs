//! A rule given by tables of virtual costs.

use crate::format::{RULE_FORMAT, RULE_FORMAT_2, Ranking, TableRow, TableRule};
use crate::model::declared::Declared;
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
        let format = if rule.questions.is_empty() { RULE_FORMAT } else { RULE_FORMAT_2 };
        ensure!(rule.format == format, Version, "the format is `{}`, not `{format}`", rule.format);
        let setting = Setting::read(&rule.metric, &rule.info, rule.facilities.len(), version)?;
        let setting = setting.declaring(Declared::new(&[], &rule.questions)?, version)?;
        ensure!(!setting.dist && !setting.tiers, Field, "tables cannot use `dist` or `tiers`");
        present_if("alpha", rule.alpha.is_some(), setting.app)?;
        let names = Names::read(rule.facilities.iter())?;
        let table = |rows: &[TableRow]| {
            let mut table = CostTable::new();
            for row in rows {
                let ranking = row.ranking.clone().map(Ranking::Names);
                let report = Report::read(
                    &setting,
                    &names,
                    ranking.as_ref(),
                    row.approves.as_deref(),
                    row.yes.as_deref(),
                )?;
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
        let tables = tables.collect::<Checked<_>>()?;
        Ok(CostTables { setting, tables })
    }

    /// The part of a report that the tables read, with facility x in the column `columns[x]`.
    pub fn as_seen(&self, report: &Report, columns: &[usize]) -> Report {
        let mut seen = report.renamed(columns);
        seen.ranking.truncate(self.setting.places());
        seen.approves.retain(|_| self.setting.app);
        Report { yes: if self.setting.declared.is_empty() { 0 } else { seen.yes }, ..seen }
    }

    /// Each group's cost at each facility. `order` lists the facilities from left to right.
    pub fn costs(&self, reports: &[Report], order: &[usize]) -> Option<Vec<Vec<i64>>> {
        let place = |x: usize| order.iter().position(|&y| y == x).filter(|_| self.setting.order).unwrap_or(x);
        let columns: Vec<usize> = (0..order.len()).map(place).collect();
        let seen: Vec<Report> = reports.iter().map(|report| self.as_seen(report, &columns)).collect();
        let table = self.tables.iter().find(|table| seen.iter().all(|report| table.contains_key(report)))?;
        Some(
            seen.iter().map(|report| columns.iter().map(|&column| table[report][column]).collect()).collect(),
        )
    }
}
