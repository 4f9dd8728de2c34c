//! The kinds of file that users write.

pub mod config;
pub mod instance;
mod places;
pub mod profile;
pub mod schema;
