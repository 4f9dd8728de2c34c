//! Which method takes a setting, and up to what size.

use super::{greatest, lp, tables};
use crate::refusal::check_variables;
use crate::{Refusal, Technique, Tuning};
use distortion_exact::Field;
use distortion_model::{Metric, Objective, Profile, RowForm, Setting};

/// Without `order` or `dist`, every order of the facilities is tried.
const MAX_UNORDERED_FACILITIES: usize = 8;
/// Where the layout is part of an LP.
const MAX_LP_FACILITIES: usize = 12;

// These two serve where no other method does, so a new form of row must be taught to them.
const _: () = assert!(matches!((lp::WIDEST_ROWS, tables::WIDEST_ROWS), (RowForm::Linear, RowForm::Linear)));

/// Whether greatest placements serve in place of LPs.
pub(crate) fn uses_greatest_placements<F: Field>(setting: &Setting<F>, tuning: Tuning) -> bool {
    setting.metric == Metric::General
        && setting.row_form() <= greatest::WIDEST_ROWS
        && tuning.uses(Technique::GreatestPlacements)
}

/// Whether they give each agent's best point on a known layout.
pub(crate) fn has_best_points<F: Field>(setting: &Setting<F>, tuning: Tuning) -> bool {
    setting.metric == Metric::General
        && setting.row_form() <= greatest::WIDEST_ROWS_ON_A_LAYOUT
        && tuning.uses(Technique::GreatestPlacements)
}

/// Refuses more facilities than any adversary for this setting takes.
pub fn check_facilities<F: Field>(
    setting: &Setting<F>,
    facilities: usize,
    tuning: Tuning,
) -> Result<(), Refusal> {
    let (most, what, advice) = match setting.metric {
        Metric::Line if !setting.reveals_order() => {
            (MAX_UNORDERED_FACILITIES, "a line in unknown order", "add order or dist to `info`")
        }
        Metric::Line if !setting.info.dist => {
            (MAX_LP_FACILITIES, "a line without distances", "add dist to `info`")
        }
        Metric::General if setting.info.is_ranked() && setting.row_form() == RowForm::Thresholds => (
            MAX_LP_FACILITIES,
            "a general metric with tiers and approvals",
            "leave out app, or attack the sum with dist",
        ),
        Metric::General if !setting.info.is_ranked() => (
            MAX_LP_FACILITIES,
            "a general metric without rankings",
            "add ord to `info`, or attack the sum with dist",
        ),
        Metric::General if setting.row_form() == RowForm::Linear => {
            (MAX_LP_FACILITIES, "a general metric with assumptions or questions", "leave those out")
        }
        Metric::General if !uses_greatest_placements(setting, tuning) => {
            (MAX_LP_FACILITIES, "the LP adversary in a general metric", "use the default adversary")
        }
        _ => return Ok(()),
    };
    match facilities <= most {
        true => Ok(()),
        false => {
            Err(Refusal::TooLarge(format!("{what} takes at most {most} facilities; use fewer, or {advice}")))
        }
    }
}

/// Refuses a profile with too many facilities, or whose one LP has a variable for too many distances.
pub fn check_profile<F: Field>(
    profile: &Profile<F>,
    objective: Objective,
    tuning: Tuning,
) -> Result<(), Refusal> {
    let Profile { setting, roster, layout, .. } = profile;
    let has_tables = layout.is_some() && objective.for_agents(roster.agents()) == Objective::Social;
    if !(has_tables && has_best_points(setting, tuning)) {
        check_facilities(setting, roster.facilities, tuning)?;
    }
    match setting.metric == Metric::General && !uses_greatest_placements(setting, tuning) && !has_tables {
        true => check_variables(roster.groups.len() * roster.facilities),
        false => Ok(()),
    }
}
