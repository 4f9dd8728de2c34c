//! The game as data: what the algorithm sees, what it returns, and where the adversary puts everyone.
//!
//! Facilities are indices from 0. Internal to `distortion`: only what that crate re-exports is a
//! stable interface.

mod allowed;
mod answers;
mod assignment;
mod chain;
mod declared;
mod facility_set;
mod family;
mod growth;
mod inequality;
mod layout;
mod objective;
mod placement;
mod problem;
mod profile;
mod report;
mod row;
mod rows;
mod setting;
mod tiers;
pub mod transport;

pub use allowed::{Allowed, Quota, Split, Subgroup};
pub use assignment::Assignment;
pub use chain::Chain;
pub use declared::{Answers, Declared, MAX_ASSUMPTIONS, MAX_QUESTIONS};
pub use facility_set::{FacilitySet, MAX_FACILITIES};
pub use family::Family;
pub use growth::Growth;
pub use inequality::Inequality;
pub use layout::{Layout, Spot};
pub use objective::Objective;
pub use placement::{Placed, Placement};
pub use problem::Problem;
pub use profile::{Group, Profile, Roster, default_names, joined_groups};
pub use report::Report;
pub use row::{Row, RowForm};
pub use setting::{Info, Metric, Ranks, Setting};
pub use tiers::Tiers;
