//! A file whose counts depend on n, at the members that a command works on.

use crate::{Failure, Result};
use distortion_exact::Field;
use distortion_input::{InN, ProfileFile};
use distortion_model::{Growth, Objective};

/// `None` if one profile stands for the file. That is also so for shares of an election, in social cost.
pub fn large<F: Field>(file: &ProfileFile<F>) -> Result<Option<[Growth; 2]>> {
    let is_scale_free = file.profile.roster.problem.is_election() && file.objective == Objective::Social;
    match file.in_n.filter(|own| !(own.is_proportional && is_scale_free)) {
        Some(InN { large: None, .. }) => Err(Failure::bad_input(
            "the constants and fractions of its counts are too large to tell n from; use smaller ones, or write numbers",
        )),
        in_n => Ok(in_n.and_then(|own| own.large)),
    }
}

/// For shares.
pub fn note<F>(file: &ProfileFile<F>) -> Option<String> {
    file.in_n.map(|InN { n, .. }| {
        format!("The shares are taken at n = {n}, the least that makes them whole. An outcome has the same ratio at every multiple of it.")
    })
}
