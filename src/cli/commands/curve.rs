use crate::cli::flags::{ConfigFlags, EngineFlags, duration};
use crate::cli::output::show;
use crate::cli::watching::Watch;
use distortion_engine::commands::curve;
use distortion_engine::files::write_json;
use distortion_engine::{Result, Status};
use distortion_exact::{Ratio, Real};
use std::path::PathBuf;
use std::time::Duration;

/// Derive a family's ratio as an exact function of alpha, and the best alpha
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion curve --info dist+ord+app --facilities 2 --agents 2 --from 1 --to inf"
)]
pub struct Args {
    /// A TOML or JSON file, whose `alpha` is ignored; - reads standard input
    config: Option<PathBuf>,
    /// The least alpha
    #[arg(long, default_value = "1")]
    from: Ratio<Real>,
    /// The greatest alpha, or inf
    #[arg(long, default_value = "inf")]
    to: Ratio<Real>,
    /// Write a certificate of the curve as a lower bound
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Also try to prove it as an upper bound for every n; exit with status 1 if that fails
    #[arg(long)]
    prove: bool,
    /// Write a certificate of that upper bound; it implies --prove
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Stop after this long with a lower bound on the first part of the range, such as 90s, 30m or 8h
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
    let request = curve::Request {
        config,
        from: args.from,
        to: args.to,
        prove: args.prove || args.proof.is_some(),
        options,
    };
    let curve = Watch::start(args.time_limit).run(|| curve::run(request))?;
    let status = show(&curve, args.json)?;
    args.certificate.map_or(Ok(()), |path| write_json(&path, curve.certificate()?))?;
    args.proof.zip(curve.proof()).map_or(Ok(()), |(path, proof)| write_json(&path, proof))?;
    Ok(status)
}
