//! The adversary for the sum when it has finitely many layouts to choose from.
//!
//! On one layout, agents are independent: each has a best point for each pair of
//! facilities, and the alternative assignment is a small transport problem.

mod adversary;
mod cycles;
mod gains;
pub mod line;
mod regions;
mod ties;

use distortion_model::RowForm;

pub(crate) use adversary::TableAdversary;
pub(crate) use gains::{FacilityOrder, GainTable};
pub(crate) use regions::{LineTable, Regions};

pub(crate) const WIDEST_ROWS: RowForm = RowForm::Linear;
