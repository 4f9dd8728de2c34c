//! An upper bound in the checker's words.

use distortion_check::format::{Claim, Kind};
use distortion_exact::Real;
use distortion_model::{Objective, Problem, Setting};

pub fn upper_claim(
    setting: &Setting<Real>,
    problem: Problem,
    facilities: usize,
    against: &str,
    bound: &Real,
) -> Claim {
    Claim {
        kind: Kind::Upper,
        bound: bound.to_string(),
        metric: setting.metric.to_string(),
        info: setting.info.names(),
        alpha: setting.approval_factor().map(Real::to_string),
        menu: Vec::new(),
        facilities,
        problem: None,
        spare_seats: Some(problem.spare_seats()).filter(|&seats| seats > 0),
        augmentation: Some(problem.augmentation()).filter(|&factor| factor > 1),
        candidates: Vec::new(),
        objective: Objective::Social.to_string(),
        against: against.into(),
    }
}
