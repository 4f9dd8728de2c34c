use crate::built_in;
use crate::cli::output::new_file_or_print;

use distortion_engine::{Result, Status};
use std::path::PathBuf;

/// Write a commented starter file
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion init config --out family.toml\n  distortion search family.toml"
)]
pub struct Args {
    #[arg(value_enum, ignore_case = true, default_value = "config")]
    kind: Starter,
    /// The file to write, which must be new [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Starter {
    /// For search, prove and curve
    Config,
    /// For attack
    Profile,
    /// For attack: one winner, from rankings with ties
    Election,
    /// For attack: top lists and spare seats
    Projects,
    /// For evaluate
    Instance,
    /// For search, prove and curve: questions of your own
    Questions,
    /// A rule in Python, for --against "exec:python3 FILE"
    Rule,
}

pub fn run(args: Args) -> Result<Status> {
    let text = match args.kind {
        Starter::Config => built_in::CONFIG,
        Starter::Profile => built_in::PROFILE,
        Starter::Election => built_in::ELECTION,
        Starter::Projects => built_in::PROJECTS,
        Starter::Instance => built_in::INSTANCE,
        Starter::Questions => built_in::QUESTIONS,
        Starter::Rule => built_in::RULE,
    };
    new_file_or_print(args.out, text)
}
