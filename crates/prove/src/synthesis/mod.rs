//! Looks for one table of virtual costs whose rule meets a bound: under it, every seating that is
//! unsafe on some layout must have a strictly cheaper rearrangement.

mod costs;
mod hazards;
mod smallest;
mod symmetry;

use crate::rule_file::table_rule;
use costs::Demands;
use distortion_check::format::TableRule;
use distortion_exact::Real;
use distortion_model::{Family, Metric, Objective, Report};
use hazards::Seating;
use symmetry::Symmetry;

/// The checker's own cases show every hazard, but take too long for more facilities than this.
const MOST_BY_CASES: usize = 3;

fn is_quick(Family { setting, objective, .. }: &Family<Real>) -> bool {
    setting.metric == Metric::Line || (*objective == Objective::Social && setting.info.ord())
}

pub fn most_facilities(family: &Family<Real>) -> usize {
    let setting = &family.setting;
    // Rankings with approvals make 96 reports at four facilities, of which a known order leaves 32.
    let few_reports = setting.info.order
        || !(setting.info.is_ranked() && setting.info.app || setting.info.declared.has_questions());
    if is_quick(family) && few_reports { hazards::MAX_FACILITIES } else { MOST_BY_CASES }
}

/// Row by row, with as much symmetry as the hazards allow.
fn simplest_costs(
    family: &Family<Real>,
    reports: &[Report],
    hazards: &[Seating],
) -> Result<Vec<i64>, &'static str> {
    let mut why = "";
    for symmetry in Symmetry::simplest_first(family.setting.info) {
        let price_of = symmetry.prices(reports, family.facilities);
        let demands = Demands::new(&price_of, family.facilities, hazards);
        match demands.solve().map(|prices| demands.simplified(&prices)) {
            Ok(prices) => {
                let most = prices.iter().copied().max().filter(|_| symmetry == Symmetry::Neutral);
                let prices = most.and_then(|most| smallest::ascending(&demands, most)).unwrap_or(prices);
                return Ok(price_of.iter().map(|&k| prices[k]).collect());
            }
            Err(own) => why = own,
        }
    }
    Err(why)
}

/// The family has no `dist`. The rule is a proposal, still to be proved.
pub fn synthesise(family: &Family<Real>, bound: &Real) -> Result<TableRule, String> {
    let Family { ref setting, problem, facilities, .. } = *family;
    let limit = most_facilities(family);
    if !(2..=limit).contains(&facilities) {
        return Err(format!("tables are synthesised for 2 to {limit} facilities in this setting"));
    }
    if setting.reports(facilities).len() >= hazards::NOBODY {
        return Err(format!("tables are synthesised for fewer than {} different reports", hazards::NOBODY));
    }
    distortion_control::begin("looking for a rule", "");
    let is_sum = family.objective == Objective::Social;
    let is_by_layouts = setting.metric == Metric::Line && (is_sum || facilities > MOST_BY_CASES);
    let (reports, mut hazards) = if is_by_layouts {
        hazards::on_the_line(family, bound)
    } else {
        let reports = setting.reports(facilities);
        let hazards = match facilities > MOST_BY_CASES && problem.fills_every_seat() {
            true => hazards::by_adversary(family, &reports, bound)?,
            false if facilities > MOST_BY_CASES => {
                return Err(
                    "with spare seats, tables are synthesised for 2 or 3 facilities in this setting".into()
                );
            }
            false => hazards::by_cases(family, &reports, &vec![0; reports.len() * facilities], bound)?,
        };
        (reports, hazards)
    };
    loop {
        let costs = simplest_costs(family, &reports, &hazards)?;
        // The critical layouts show every hazard of the sum, and may miss some of another objective.
        let missed = match is_by_layouts && !is_sum {
            true => hazards::by_cases(family, &reports, &costs, bound)?,
            false => Vec::new(),
        };
        if missed.iter().all(|hazard| hazards.contains(hazard)) {
            return Ok(table_rule(
                setting,
                facilities,
                reports.into_iter().zip(costs.chunks_exact(facilities)),
            ));
        }
        hazards.extend(missed);
    }
}
