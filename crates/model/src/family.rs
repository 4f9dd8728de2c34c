//! A family of profiles, as a search config describes it.

use crate::{Objective, Problem, Setting};

/// Every profile of a setting with this many facilities and at most this many agents.
#[derive(Clone, Debug, PartialEq)]
pub struct Family<F> {
    pub setting: Setting<F>,
    pub problem: Problem,
    pub facilities: usize,
    pub agents: u64,
    pub min_capacity: u64,
    pub objective: Objective,
}
