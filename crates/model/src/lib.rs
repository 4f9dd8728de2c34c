//! The game as data: what the algorithm sees, what it returns, and where the adversary puts everyone.
//!
//! Facilities are indices from 0. Internal to `distortion`: only what that crate re-exports is a
//! stable interface.

mod assignment;
mod family;
pub mod pareto;
mod placement;
mod profile;
mod report;
mod setting;
pub mod tables;
pub mod transport;

pub use assignment::Assignment;
pub use family::Family;
pub use placement::{Layout, Placed, Placement, Spot};
pub use profile::{Group, Profile, Roster, default_names};
pub use report::{FacilitySet, Inequality, MAX_FACILITIES, Report};
pub use setting::{Info, Metric, Objective, Setting};
