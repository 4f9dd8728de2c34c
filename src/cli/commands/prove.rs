use crate::cli::flags::{ConfigFlags, EngineFlags, duration};
use crate::cli::output::{message, print, show};
use crate::cli::watching::Watch;
use distortion_engine::commands::prove;
use distortion_engine::files::{write_file, write_json};
use distortion_engine::{Result, Status};
use std::path::PathBuf;
use std::time::Duration;

/// Prove an upper bound for every number of agents; against `any`, by synthesising a rule
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  distortion prove --info dist+app --alpha '1+sqrt(2)' --facilities 3 --against virtual-min-match --bound '1+sqrt(2)'\n  \
    distortion prove --info ord+app --alpha 3 --facilities 3 --bound 2 --rule rule.json"
)]
pub struct Args {
    /// A TOML or JSON file, whose `agents` and `min_capacity` are ignored; - reads standard input
    config: Option<PathBuf>,
    /// The ratio to prove; it may use alpha
    #[arg(long)]
    bound: String,
    /// Write a certificate of the proof, or of the counterexample
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write the synthesised rule, for `--against table:FILE`
    #[arg(long, value_name = "FILE")]
    rule: Option<PathBuf>,
    /// Give up after this long, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ConfigFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let (config, options) = (args.flags.with_file(args.config.as_deref())?, args.engine.start()?);
    let request = prove::Request { config, bound: args.bound, options };
    let attempt = Watch::start(args.time_limit).run(|| prove::run(request))?;
    let status = show(&attempt, args.json)?;
    if let (Some(path), Some(certificate)) = (&args.certificate, attempt.certificate()) {
        write_json(path, certificate)?;
    }
    match (&args.rule, attempt.rule_file(), attempt.proof()) {
        (Some(path), Some(rule), _) => write_file(path, &rule)?,
        (Some(_), None, Some(proof)) => message(format_args!(
            "note: no rule file was written, since the built-in {} meets the bound",
            proof.claim().against
        )),
        (Some(_), None, None) => message("note: no rule file was written"),
        (None, ..) if attempt.is_synthesised && !args.json => {
            print("--rule FILE saves the synthesised rule.\n")?
        }
        (None, ..) => {}
    }
    Ok(status)
}
