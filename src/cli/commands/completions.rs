use crate::cli::output::print;
use distortion_engine::{Result, Status};

use clap_complete::Shell;

/// Print a shell's completions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(distortion completions bash)")]
pub struct Args {
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

pub fn run(args: Args, mut whole: clap::Command) -> Result<Status> {
    // Through a buffer, since the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut whole, "distortion", &mut script);
    print(String::from_utf8_lossy(&script)).map(|()| Status::Done)
}
