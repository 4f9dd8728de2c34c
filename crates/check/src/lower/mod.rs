//! Lower bounds, and the placements that are their evidence.

pub mod adaptive;
pub mod biases;
pub mod branches;
pub mod chances;
pub mod curve;
mod family;
pub mod limit;
pub mod lottery;
pub mod one_alpha;
pub mod placement;
pub mod shared;
pub mod threshold;
mod vertices;
