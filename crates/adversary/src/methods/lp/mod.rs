//! The LP adversary, for every metric, kind of information and objective.
//!
//! Once the facilities' order and each agent's *cell* (its nearest facility and, on the line, its
//! side) are fixed, the placements that fit a profile form a polyhedral cone.

mod adversary;
mod layout_cone;
mod propose;
mod regions;
mod system;

use distortion_model::RowForm;

pub(crate) use adversary::LpAdversary;
pub(crate) use layout_cone::LayoutCone;
pub(crate) use regions::LpRegions;
pub(crate) use system::{System, scaled};

pub(crate) const WIDEST_ROWS: RowForm = RowForm::Linear;
