use crate::cli::flags::{ConfigFlags, EngineFlags, duration};
use crate::cli::output::{message, print, show};
use crate::cli::watching::Watch;
use distortion_engine::commands::prove;
use distortion_engine::files::{write_file, write_json};
use distortion_engine::{Result, Status};
use distortion_exact::{Ratio, Real};
use std::path::PathBuf;
use std::time::Duration;

/// Prove an upper bound for every number of agents; against `any`, by synthesising a rule
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  distortion prove --info dist+app --from 1 --facilities all --against virtual-min-match --bound 'max(alpha, 2+1/alpha)'\n  \
    distortion prove --info ord+app --alpha 3 --facilities 3 --bound 2 --rule rule.json"
)]
pub struct Args {
    /// A TOML or JSON file, whose `agents` and `min_capacity` are ignored; - reads standard input
    config: Option<PathBuf>,
    /// The ratio to prove; it may use alpha, as in "max(alpha, 2+1/alpha)" [default: the least that can be proved]
    #[arg(long)]
    bound: Option<String>,
    /// Prove it for every alpha from this [default with --to: 1]
    #[arg(long, conflicts_with = "alpha")]
    from: Option<Ratio<Real>>,
    /// Prove it for every alpha up to this [default with --from: inf]
    #[arg(long, conflicts_with = "alpha")]
    to: Option<Ratio<Real>>,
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
    let has_range = args.from.is_some() || args.to.is_some();
    let range =
        has_range.then(|| (args.from.unwrap_or_else(Ratio::one), args.to.unwrap_or_else(Ratio::infinite)));
    let request = prove::Request { config, bound: args.bound, range, options };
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
