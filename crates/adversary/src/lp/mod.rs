//! The LP adversary, for every metric, kind of information and objective.
//!
//! Once the facilities' order and each agent's *cell* (its nearest facility and, on the line, its
//! side) are fixed, the placements that fit a profile form a polyhedral cone.

mod joint;
mod propose;
mod stage;
mod system;

pub(crate) use joint::Joint;
pub(crate) use stage::LpStage;
pub(crate) use system::{Frame, System, scaled};
