//! Exact worst-case ratios for assigning agents to facilities from partial information.
//!
//! This crate is the `distortion` command, and a library with a function for each of its commands.
//! Each takes the text of an input file: [`attack`] one profile, [`evaluate`] an instance, and
//! [`search`], [`prove`] and [`curve`] a family. [`attack_rule`] and [`search_rule`] put a [`Rule`]
//! written in Rust in the opponent's place. A [`Control`] watches and stops any of them.
//!
//! The items here are the only stable Rust interface. The `distortion-*` crates are internal.

#![warn(missing_docs)]

mod built_in;
mod cli;
mod library;
mod literature;

pub use library::*;

/// The whole of the binary; no part of the stable interface.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run(std::env::args_os()).into()
}

/// What the Python package shares with the command line; no part of the stable interface.
#[doc(hidden)]
pub mod front_end {
    pub use crate::built_in::reproduction;
    pub use crate::cli::{duration, run};
    pub use crate::literature::request as literature;
}
