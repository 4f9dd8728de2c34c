use crate::failure::{Result, Status};
use crate::output::{json, print};
use distortion_check::{MAX_FILE_BYTES, one_line, read, verify};
use distortion_render::results::FORMAT;
use rayon::prelude::*;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Check certificates, trusting neither the search, an LP solver nor floating point
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion reproduce --out certificates\n  distortion verify certificates/*.json"
)]
pub struct Args {
    /// Certificate files; - reads standard input
    #[arg(required = true)]
    certificates: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The theorem, or the reason for refusing with the status that it deserves.
fn check(path: &Path) -> Result<String, (Status, String)> {
    let unreadable = |error: std::io::Error| (Status::BadInput, format!("cannot read it: {error}"));
    let file: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(unreadable)?)
    };
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    read(&bytes).and_then(|certificate| verify(&certificate)).map_err(|rejection| {
        let is_judged = !rejection.is_malformed() && !rejection.is_too_large();
        (if is_judged { Status::ClaimFails } else { Status::BadInput }, rejection.to_string())
    })
}

pub fn run(args: Args) -> Result<Status> {
    let verdicts: Vec<_> =
        args.certificates.par_iter().map(|path| (path.display().to_string(), check(path))).collect();
    let status = verdicts
        .iter()
        .filter_map(|(_, verdict)| Some(verdict.as_ref().err()?.0))
        .max()
        .unwrap_or(Status::Done);
    if args.json {
        let each = verdicts.iter().map(|(file, verdict)| match verdict {
            Ok(theorem) => serde_json::json!({ "file": file, "valid": true, "theorem": theorem }),
            Err((_, reason)) => serde_json::json!({ "file": file, "valid": false, "reason": reason }),
        });
        print(json(
            &serde_json::json!({ "format": FORMAT, "valid": status == Status::Done, "certificates": each.collect::<Vec<_>>() }),
        )?)?;
        return Ok(status);
    }
    for (file, verdict) in verdicts {
        let file = one_line(&file);
        print(verdict.map_or_else(
            |(_, reason)| format!("{file}: REJECTED: {reason}\n"),
            |theorem| format!("{file}: valid. {theorem}\n"),
        ))?;
    }
    Ok(status)
}
