//! The kinds of file that users write.

pub mod config;
pub mod instance;
pub mod profile;
pub mod schema;
