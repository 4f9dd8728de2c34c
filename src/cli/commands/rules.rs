use crate::cli::output::show;
use distortion_engine::commands::rules;
use distortion_engine::{Result, Status};

/// List the opponents, with what each needs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion rules")]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Status> {
    show(&rules::run(), args.json)
}
