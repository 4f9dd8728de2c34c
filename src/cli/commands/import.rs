use crate::cli::flags::BallotFlags;
use crate::cli::output::new_file_or_print;
use crate::cli::watching::Watch;
use distortion_engine::commands::import;
use distortion_engine::{Input, Result, Status};
use distortion_input::Source;
use std::path::PathBuf;

/// Turn a PrefLib, BLT or CSV file into a profile to edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion import choices.csv --capacities 4 --out profile.toml")]
pub struct Args {
    /// A .soc, .soi, .toc, .toi, .cat, .blt or .csv file; - reads standard input
    ballots: PathBuf,
    /// The file to write, which must be new [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: BallotFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let request = Input { source: Source::read(&args.ballots)?, overrides: args.reading.overrides() };
    new_file_or_print(args.out, &Watch::start(None).run(|| import::run(request))?)
}
