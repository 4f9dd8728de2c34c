//! Everything between a front end and the mathematics: a typed request in, a checked [`Answer`] out.
//!
//! Each command is one function in [`commands`]. None prints, reads a flag or exits. Each shows its
//! progress, and is stopped, through the [`Control`](distortion_control::Control) that it runs under.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

pub mod agents;
mod answer;
pub mod audit;
mod batch;
mod candidates;
mod certify;
pub mod commands;
mod concrete;
mod every_n;
mod exec;
mod failure;
pub mod files;
mod for_all;
mod growing;
mod instance;
mod members;
mod opponent;
mod request;
mod search;
mod spans;
mod stored_input;
mod upper_bound;
mod wording;

pub use answer::Answer;
pub use concrete::tolerance;
pub use exec::protocol::{profile_file, shown};
pub use failure::{Failure, Result, Status};
pub use opponent::rule_text;
pub use request::{ConfigInput, Input, Options};
pub use search::answer::Results;
pub use wording::{VERSION, heading, told};
