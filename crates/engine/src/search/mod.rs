//! One search, from its config to its certified result.

pub mod answer;
pub mod running;
pub mod task;
pub mod worst_profile;
