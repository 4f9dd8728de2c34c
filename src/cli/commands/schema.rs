use crate::cli::output::print;
use distortion_engine::{Result, Status};

use crate::library::{FileKind, schema};

/// Print the JSON Schema of an input file, for an editor
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion schema config > config.json")]
pub struct Args {
    #[arg(value_enum, ignore_case = true)]
    kind: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Config,
    Profile,
    Instance,
}

pub fn run(args: Args) -> Result<Status> {
    let kind = match args.kind {
        Kind::Config => FileKind::Config,
        Kind::Profile => FileKind::Profile,
        Kind::Instance => FileKind::Instance,
    };
    print(schema(kind)).map(|()| Status::Done)
}
