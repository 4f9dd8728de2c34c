//! A rule given by tables of virtual costs, as `prove` synthesises them.

use crate::{Needs, NoOutput, Rule, Ties, View};
use distortion_exact::Real;

use distortion_model::{Info, Report};
use std::collections::BTreeMap;

/// Takes the first table that lists every report of the profile, and returns any assignment of
/// least total cost under it.
pub struct CostTables {
    /// What the tables' reports hold. Anything more that a profile reveals is ignored.
    pub info: Info,
    pub facilities: usize,
    /// With `order`, facilities are numbered from left to right; otherwise as listed.
    pub tables: Vec<BTreeMap<Report, Vec<i64>>>,
}

impl Rule for CostTables {
    fn name(&self) -> &str {
        "table"
    }

    fn summary(&self) -> &str {
        "least total virtual cost under the first table that lists every report"
    }

    fn needs(&self) -> Needs {
        Needs { info: self.info, facilities: Some(self.facilities), ..Needs::info(&[]) }
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let place =
            |x: usize| view.order.iter().position(|&y| y == x).filter(|_| self.info.order).unwrap_or(x);
        let places: Vec<usize> = (0..self.facilities).map(place).collect();
        let reports: Vec<Report> =
            view.roster.reports().iter().map(|r| r.restricted(self.info).relabelled(&places)).collect();
        let table = self.tables.iter().find(|table| reports.iter().all(|report| table.contains_key(report)));
        let table =
            table.ok_or(NoOutput::OutsideDomain("none of the rule's tables lists all of its reports"))?;
        let costs: Vec<Real> =
            reports.iter().flat_map(|r| places.iter().map(|&x| table[r][x].into())).collect();

        Ok(vec![view.roster.allowed().cheapest_ties(&costs, Real::cmp)])
    }

    fn is_symmetric(&self) -> bool {
        false
    }
}
