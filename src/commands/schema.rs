use crate::failure::{Result, Status};
use crate::output::{json, print};
use distortion_input::schema;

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
    let schema = match args.kind {
        Kind::Config => schema::config(),
        Kind::Profile => schema::profile(),
        Kind::Instance => schema::instance(),
    };
    print(json(&schema)?).map(|()| Status::Done)
}
