use crate::failure::{Failure, Result, Status};
use crate::output::{print, write_file};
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
        Starter::Config => include_str!("../../examples/config.toml"),
        Starter::Profile => include_str!("../../examples/profile.toml"),
        Starter::Instance => include_str!("../../examples/instance.toml"),
        Starter::Rule => include_str!("../../examples/my_rule.py"),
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
