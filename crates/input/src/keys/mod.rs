//! The readers of single keys, which several kinds of file share.

pub mod agents;
pub mod declared;
pub mod facilities;
pub mod graph;
pub mod keywords;
pub mod names;
pub mod numbers;
pub mod problem;
pub mod published;
pub mod reports;
pub mod sizes;
pub mod tiers;
