use crate::failure::{Result, Status};
use crate::output::print;
use clap::CommandFactory;
use clap_complete::Shell;

/// Print a shell's completions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(distortion completions bash)")]
pub struct Args {
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

pub fn run(args: Args) -> Result<Status> {
    // Through a buffer, since the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "distortion", &mut script);
    print(String::from_utf8_lossy(&script)).map(|()| Status::Done)
}
