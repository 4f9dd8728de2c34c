//! Looks for one table of virtual costs whose rule meets a bound: under it, every seating that is
//! unsafe on some layout must have a strictly cheaper rearrangement.

mod costs;
mod hazards;

use crate::rule_file::table_rule;
use costs::Demands;
use distortion_check::format::TableRule;
use distortion_exact::Real;
use distortion_model::{Metric, Problem, Report, Setting};

/// `setting` has no `dist`. The rule is a proposal, still to be proved.
pub fn synthesise(
    setting: &Setting<Real>,
    problem: Problem,
    facilities: usize,
    bound: &Real,
) -> Result<TableRule, String> {
    // Rankings with approvals make 96 reports at four facilities, of which a known order leaves 32.
    let few_reports = setting.info.order || !(setting.info.is_ranked() && setting.info.app);
    let limit = if setting.metric == Metric::Line && few_reports { hazards::MAX_FACILITIES } else { 3 };
    if !(2..=limit).contains(&facilities) {
        return Err(format!("tables are synthesised for 2 to {limit} facilities in this setting"));
    }
    distortion_control::begin("looking for a rule", "");
    let (reports, hazards) = match setting.metric {
        Metric::Line => hazards::on_the_line(setting, problem, facilities, bound),
        Metric::General => {
            let reports = Report::all(setting.info, facilities);
            let hazards = hazards::in_general_metric(setting, problem, facilities, &reports, bound)?;
            (reports, hazards)
        }
    };
    let demands = Demands::new(reports.len(), facilities, &hazards);
    let costs = demands.simplified(&demands.solve()?);
    Ok(table_rule(setting, facilities, reports.into_iter().zip(costs.chunks_exact(facilities))))
}
