//! Profiles and their assignments, defined again without the engine's model.

pub mod assignments;
pub mod ballot;
pub mod declared;
pub mod pareto;
pub mod problem;
pub mod profile;
pub mod report;
pub mod setting;
pub mod space;
