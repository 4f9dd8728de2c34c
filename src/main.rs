//! The command line: arguments, files and progress.

mod batch;
mod certify;
mod commands;
mod concrete;
mod failure;
mod flags;
mod interrupt;
mod opponent;
mod output;
mod pieces;
mod searching;
mod spans;
mod task;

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

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(failure::Failure::report).into()
}
