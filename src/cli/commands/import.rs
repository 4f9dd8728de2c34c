use crate::cli::output::new_file_or_print;
use crate::cli::watching::Watch;
use distortion_engine::commands::import;
use distortion_engine::{Result, Status};
use distortion_input::Source;
use std::path::PathBuf;

/// Turn a PrefLib or CSV file into a profile to edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion import choices.csv --capacities 4 --out profile.toml")]
pub struct Args {
    /// A .soc, .soi, .toc, .toi, .cat or .csv file; - reads standard input
    ballots: PathBuf,
    /// Make it an assignment, with one capacity for all or one for each [default: an election]
    #[arg(long, value_name = "LIST")]
    capacities: Option<String>,
    /// The file to write, which must be new [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<Status> {
    let request = import::Request { ballots: Source::read(&args.ballots)?, capacities: args.capacities };
    new_file_or_print(args.out, &Watch::start(None).run(|| import::run(request))?)
}
