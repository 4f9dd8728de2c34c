use crate::built_in;
use crate::cli::output::print;
use distortion_engine::files::write_file;
use distortion_engine::{Failure, Result, Status};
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
    /// For evaluate
    Instance,
    /// A rule in Python, for --against "exec:python3 FILE"
    Rule,
}

pub fn run(args: Args) -> Result<Status> {
    let text = match args.kind {
        Starter::Config => built_in::CONFIG,
        Starter::Profile => built_in::PROFILE,
        Starter::Instance => built_in::INSTANCE,
        Starter::Rule => built_in::RULE,
    };
    match args.out.filter(|path| path.as_os_str() != "-") {
        Some(path) if path.is_file() => {
            Err(Failure::bad_input(format!("{} exists already; choose another name", path.display())))
        }
        Some(path) => write_file(&path, text),
        None => print(text),
    }
    .map(|()| Status::Done)
}
