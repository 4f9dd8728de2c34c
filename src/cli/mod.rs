//! The command line: flags in, text and an exit status out. All else is the engine's.

mod commands;
mod flags;
mod output;
mod signals;
mod watching;

use clap::{CommandFactory, Parser};
use distortion_engine::Status;
use std::ffi::OsString;

pub use flags::duration;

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

/// The exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let ended = Cli::parse_from(arguments).command.run(Cli::command);
    let status = match ended {
        Ok(_) if signals::has_come() => Status::Interrupted,
        Err(_) if signals::has_come() => {
            output::message("interrupted");
            Status::Interrupted
        }
        Ok(status) => status,
        Err(failure) => {
            output::message(format_args!("error: {}", failure.message));
            failure.status
        }
    };
    output::exit_code(status)
}
