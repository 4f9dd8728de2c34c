//! Stored results and certificates, checked afresh. Nothing that a file says of its own checks is believed.

mod again;
mod curve;
mod election;
mod error;
mod files;
mod finding;

pub use error::LoadError;
pub use files::results_in;
