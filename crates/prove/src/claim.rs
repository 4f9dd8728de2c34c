//! An upper bound in the checker's words.

use distortion_check::format::{Claim, Kind};
use distortion_exact::Real;
use distortion_model::{Objective, Setting};

pub fn upper_claim(setting: &Setting<Real>, facilities: usize, against: &str, bound: &Real) -> Claim {
    Claim {
        kind: Kind::Upper,
        bound: bound.to_string(),
        metric: setting.metric.to_string(),
        info: setting.info.names().into_iter().map(String::from).collect(),
        alpha: setting.approval_factor().map(Real::to_string),
        menu: Vec::new(),
        facilities,
        objective: Objective::Social.to_string(),
        against: against.into(),
    }
}
