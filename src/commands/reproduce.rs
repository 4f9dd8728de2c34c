mod text;

use super::prove::{Verdict, attempt};
use crate::failure::{Failure, Result, Status};
use crate::flags::EngineFlags;
use crate::output::{VERSION, create_folder, json, print, write_json};
use crate::searching::bar;
use crate::task::Task;
use distortion_adversary::Stats;
use distortion_input::{Source, read_config};
use distortion_render::results::{ClaimResult, FORMAT, Reproduction};
use distortion_render::verified::{Stamp, Tight, Verified};
use indicatif::ProgressBar;
use itertools::Itertools;
use rayon::prelude::*;
use std::path::PathBuf;
use text::Shown;

macro_rules! configs {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../search-configs/", $name, ".toml")))),*]
    };
}

/// The files of `search-configs/`, built in so that `reproduce` runs from any directory.
const CLAIMS: &[(&str, &str)] = configs![
    "thm-3.1-dist",
    "thm-3.1-app",
    "cited-ord-lower",
    "cited-ord-upper",
    "thm-3.6",
    "thm-3.5",
    "thm-3.4",
    "thm-3.2-line",
    "thm-3.2-general",
    "thm-4.4",
    "thm-4.1",
    "thm-5.7",
    "thm-5.1",
    "thm-5.5",
    "thm-5.6",
    "thm-6.1",
];
const CORRECTIONS: &[(&str, &str)] = configs!["thm-5.1-as-printed"];

/// Without `--full`, proofs are tried only up to this many facilities.
const QUICK_FACILITIES: usize = 3;

/// Rediscover every bound of "Metric Facility Assignment with Partial Information" by search
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion reproduce --out certificates")]
pub struct Args {
    /// List every claim at every alpha, with its worst instance
    #[arg(long)]
    details: bool,
    /// Also try the slower proofs of upper bounds
    #[arg(long)]
    full: bool,
    /// Write each claim's certificates here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

struct Row {
    claim: ClaimResult,
    lower: Option<Verified>,
    upper: Option<Verified>,
    tight: Option<Tight>,
    stats: Stats,
}

/// The published bound is only compared with the result; the proof is of the value found.
fn examine(task: &Task, full: bool, bar: &ProgressBar) -> Result<Row> {
    let mut stats = Stats::default();
    let searched = task.search_quietly(&mut stats, &mut |progress| {
        bar.set_message(format!("{}: {} profiles", task.name, progress.profiles))
    })?;
    let (family, found) = (&task.job.family, &searched.certified.ratio);
    stats.add(
        &task.attacker().confirm(&searched.profile, found).map_err(|failure| failure.within(&task.name))?,
    );
    let bound = task
        .published
        .as_ref()
        .ok_or_else(|| Failure::fault(format!("{} has no published bound", task.name)))?;
    let published = bound.at(&family.setting.alpha)?;
    let holds = if bound.is_upper {
        *found <= published && searched.result.coverage == "exhaustive"
    } else {
        *found >= published
    };
    let is_tried = !found.is_infinite() && (full || family.facilities <= QUICK_FACILITIES);
    let upper = match is_tried.then(|| attempt(task, found)).transpose()? {
        Some(Verdict::Proved(verified)) => Some(*verified),
        _ => None,
    };
    let lower = searched.certified.checked.ok();
    let tight = lower.as_ref().zip(upper.as_ref()).and_then(|(lower, upper)| Tight::of(lower, upper));
    let alpha = family.setting.approval_factor().map(|alpha| format!("@{alpha}")).unwrap_or_default();
    let claim = ClaimResult {
        id: format!("{}{alpha}", task.name),
        published: published.to_string(),
        found: found.to_string(),
        holds,
        tight: Stamp::tight(tight.as_ref()),
        result: searched.result,
    };
    Ok(Row { claim, lower, upper, tight, stats })
}

pub fn run(args: Args) -> Result<Status> {
    let tuning = args.engine.start()?;
    args.out.as_deref().map(create_folder).transpose()?;
    let tasks_of = |configs: &[(&str, &str)]| -> Result<Vec<Task>> {
        let tasks = |(name, text): &(&str, &str)| {
            Task::all(name, &read_config(Some(&Source::from_text(name, text)), &[])?, tuning)
        };
        configs.iter().map(tasks).flatten_ok().collect()
    };
    let mut tasks = tasks_of(CLAIMS)?;
    let claim_count = tasks.len();
    tasks.extend(tasks_of(CORRECTIONS)?);
    let bar = bar(tasks.len() as u64);
    let rows = tasks.par_iter().with_max_len(1).map(|task| {
        examine(task, args.full, &bar).inspect(|row| {
            bar.set_message(format!("{}: {}", row.claim.id, row.claim.found));
            bar.inc(1);
        })
    });
    let rows = rows.collect::<Result<Vec<Row>>>();
    bar.finish_and_clear();
    let rows = rows?;

    let mut claims = rows.iter().map(|row| row.claim.clone()).collect_vec();
    let corrections = claims.split_off(claim_count);
    let reproduction = Reproduction { format: FORMAT.into(), version: VERSION.into(), claims, corrections };
    let shown = rows
        .iter()
        .map(|row| Shown { claim: &row.claim, lower: row.lower.as_ref(), tight: row.tight.as_ref() })
        .collect_vec();
    let (claims, corrections) = shown.split_at(claim_count);
    print(match (args.json, args.details) {
        (true, _) => json(&reproduction)?,
        (false, true) => text::details(claims, corrections),
        (false, false) => text::overview(claims, corrections, args.full),
    })?;
    let mut stats = Stats::default();
    for row in &rows {
        stats.add(&row.stats);
        let stem = row
            .claim
            .id
            .replace('@', "-at-")
            .replace('/', "_")
            .replace('+', "-plus-")
            .replace(['(', ')'], "");
        for (side, verified) in [("lower", &row.lower), ("upper", &row.upper)] {
            if let (Some(folder), Some(verified)) = (&args.out, verified) {
                write_json(&folder.join(format!("{stem}.{side}.json")), verified.certificate())?;
            }
        }
    }
    args.engine.show(&stats);
    Ok(Status::of_claim(reproduction.claims.iter().all(|claim| claim.holds)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_config_file_is_built_in() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/search-configs")).unwrap();
        let files = folder
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .filter(|name| name.ends_with(".toml"));
        let built_in = CLAIMS.iter().chain(CORRECTIONS).map(|(name, _)| format!("{name}.toml"));
        assert_eq!(files.sorted().collect_vec(), built_in.sorted().collect_vec());
    }
}
