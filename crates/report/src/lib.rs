//! Results as data, and their rendering.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

pub mod results;
mod scene;
mod stops;
pub mod text;
pub mod witness;
