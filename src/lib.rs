//! Exact worst-case ratios for assigning agents to facilities from partial information.
//!
//! This crate is the `distortion` command, and a small library for attacking a [`Rule`] written in
//! Rust. [`attack`] takes one profile and [`search`] a family, each as the text of an input file;
//! [`attack_rule`] and [`search_rule`] put your rule in the opponent's place.
//!
//! The items here are the only stable Rust interface. The `distortion-*` crates are internal.

#![warn(missing_docs)]

mod agents;
mod batch;
mod certify;
mod commands;
mod concrete;
mod documents;
mod exec;
mod failure;
mod flags;
mod instance;
mod interrupt;
mod library;
mod opponent;
mod output;
mod recheck;
mod rule;
mod searching;
mod spans;
mod task;
mod watching;

pub use library::{Error, Finding, attack, attack_rule, search, search_rule};
pub use rule::{Agent, Number, Profile, Rule};

use clap::Parser;
use std::process::ExitCode;

/// How badly can an algorithm do when it assigns agents to facilities from partial information?
/// distortion finds the worst case, exactly, and certifies it.
#[derive(Parser)]
#[command(
    version,
    after_help = "Start with:\n  distortion reproduce\n\n\
        Exit status: 0 done; 1 a claim fails; 2 bad input or usage; 3 no metric fits the profile; 130 interrupted."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// The whole of the binary; no part of the stable interface.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(reported).into()
}

fn reported(failure: failure::Failure) -> failure::Status {
    if interrupt::is_set() {
        output::message("interrupted");
        return failure::Status::Interrupted;
    }
    output::message(format_args!("error: {}", failure.message));
    failure.status
}
