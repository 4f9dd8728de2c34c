//! An upper bound in the checker's words.

use distortion_check::format::{
    Certificate, Claim, FORMAT, FORMAT_3, FORMAT_4, FORMAT_5, Kind, Proof, TableRule,
};
use distortion_exact::Real;
use distortion_model::{Family, Info, Objective};

pub fn upper_claim(family: &Family<Real>, against: &str, bound: &Real) -> Claim {
    let Family { setting, problem, facilities, objective, .. } = family;
    let (assume, questions) = setting.info.declared.texts();
    Claim {
        kind: Kind::Upper,
        bound: bound.to_string(),
        metric: setting.metric.to_string(),
        info: setting.info.names(),
        assume,
        questions,
        alpha: setting.approval_factor().map(Real::to_string),
        menu: Vec::new(),
        facilities: *facilities,
        problem: problem.is_election().then(|| "winner".into()),
        spare_seats: Some(problem.spare_seats()).filter(|&seats| seats > 0),
        augmentation: Some(problem.augmentation()).filter(|&factor| factor > 1),
        candidates: Vec::new(),
        objective: objective.to_string(),
        against: against.into(),
        holds_for: None,
        interval: None,
    }
}

/// In the oldest format that can hold it, once the checker has accepted it.
pub fn certificate(claim: Claim, rule: Option<TableRule>, proof: Proof) -> Result<Box<Certificate>, String> {
    let info = Info::from_names(&claim.info);
    let format = if !claim.assume.is_empty() || !claim.questions.is_empty() {
        FORMAT_5
    } else if claim.holds_for.is_some()
        || claim.interval.is_some()
        || claim.objective != Objective::Social.to_string()
    {
        FORMAT_4
    } else if claim.spare_seats.or(claim.augmentation).is_some() || info.ord() != info.is_ranked() {
        FORMAT_3
    } else {
        FORMAT
    };
    let certificate = Certificate { rule, proof: Some(proof), ..Certificate::of_claim(format, claim) };
    distortion_control::begin("checking the proof", "");
    distortion_check::verify(&certificate).map_err(|why| format!("the checker rejects the proof: {why}"))?;
    Ok(Box::new(certificate))
}
