use super::prove::{Verdict, attempt};
use crate::failure::{Failure, Result, Status};
use crate::flags::EngineFlags;
use crate::output::{VERSION, create_folder, json, print, write_json};
use crate::searching::bar;
use crate::task::Task;
use distortion_adversary::Stats;
use distortion_check::format::Certificate;
use distortion_input::{Source, read_config};
use distortion_report::results::{ClaimResult, FORMAT, Reproduction};
use distortion_report::text::{one_line, table};
use itertools::Itertools;
use rayon::prelude::*;
use std::path::PathBuf;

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
    lower: Option<Certificate>,
    upper: Option<Certificate>,
    stats: Stats,
}

/// The published bound is only compared with the result; the proof is of the value found.
fn examine(task: &Task, full: bool) -> Result<Row> {
    let mut stats = Stats::default();
    let searched = task.search_quietly(&mut stats)?;
    let (family, found) = (&task.job.family, &searched.certified.ratio);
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
        Some(Verdict::Proved(certificate, _)) => Some(*certificate),
        _ => None,
    };
    let lower = searched.certified.certificate.ok();
    let alpha = family.setting.approval_factor().map(|alpha| format!("@{alpha}")).unwrap_or_default();
    let claim = ClaimResult {
        id: format!("{}{alpha}", task.name),
        published: published.to_string(),
        found: found.to_string(),
        holds,
        tight: lower.is_some() && upper.is_some(),
        result: searched.result,
    };
    Ok(Row { claim, lower, upper, stats })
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
    let bar = bar(tasks.len() as u64, 0);
    let rows = tasks.par_iter().with_max_len(1).map(|task| {
        examine(task, args.full).inspect(|row| {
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
    print(if args.json { json(&reproduction)? } else { text(&reproduction, args.full) })?;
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
        for (side, certificate) in [("lower", &row.lower), ("upper", &row.upper)] {
            if let (Some(folder), Some(certificate)) = (&args.out, certificate) {
                write_json(&folder.join(format!("{stem}.{side}.json")), certificate)?;
            }
        }
    }
    args.engine.show(&stats);
    Ok(Status::of_claim(reproduction.claims.iter().all(|claim| claim.holds)))
}

fn claims_table(claims: &[ClaimResult]) -> String {
    let mut text = String::new();
    let heading = |claim: &ClaimResult| {
        let (game, bound) = (&claim.result.finding.game, claim.result.published.as_ref());
        let empty = if claim.result.min_capacity == 0 { ", empty facilities allowed" } else { "" };
        let game = distortion_report::results::Game { alpha: None, ..game.clone() };
        let family = crate::certify::describe(&game, &format!("n <= {}{empty}", game.agents));
        bound.map_or(family.clone(), |bound| format!("{}, {} bound: {family}", bound.source, bound.side))
    };
    let row = |claim: &ClaimResult| {
        let (result, game) = (&claim.result, &claim.result.finding.game);
        let agreement = match (claim.holds, claim.found == claim.published) {
            (false, _) => "FAILS",
            (true, true) => "agrees",
            (true, false) => "holds",
        };
        let tight = match (claim.tight, claim.holds) {
            (false, _) => String::new(),
            (true, true) => format!(", tight for f = {}", game.facilities),
            (true, false) => format!(": exactly {}", claim.found),
        };
        let alpha = game.alpha.clone().unwrap_or("-".into());
        let cells = [
            claim.published.clone(),
            claim.found.clone(),
            format!("{agreement}{tight}"),
            result.coverage.clone(),
        ];
        [vec![alpha], cells.to_vec(), vec![one_line(&result.finding.witness)]].concat()
    };
    let header = ["alpha", "published", "found", "verdict", "coverage", "worst instance"];
    let aligned = table(&header, &claims.iter().map(row).collect_vec());
    let lines = aligned.lines().collect_vec();
    let (top, body) = lines.split_at(lines.len() - claims.len());
    top.iter().for_each(|line| text += &format!("  {line}\n"));
    for (title, group) in &claims.iter().zip(body).chunk_by(|(claim, _)| heading(claim)) {
        text += &format!("{title}\n{}", group.map(|(_, line)| format!("  {line}\n")).join(""));
    }
    text
}

fn text(reproduction: &Reproduction, full: bool) -> String {
    let Reproduction { claims, corrections, .. } = reproduction;
    let count = |test: fn(&ClaimResult) -> bool| claims.iter().filter(|claim| test(claim)).count();
    let slower = if full { "" } else { " --full also tries the slower proofs." };
    format!(
        "\"Metric Facility Assignment with Partial Information\", reproduced by search\n\n{}\n\
         Correction. Theorem 5.1 fails as printed when the three facilities are equally spaced. \
         It is no failed claim,\nsince the repaired rule above meets the bound.\n{}\n\
         {} of {} claims hold, and {} are tight.{slower}\n\
         agrees: the value found is the published one. holds: it is on the published side of it.\n\
         Every value found is a lower bound that the checker has verified. A search over small n is evidence\n\
         for an upper bound and no proof of it; tight means that a verified proof for every n meets the value.\n\
         An instance lists facility:capacity@position, then count×ranking{{approvals}}.\n",
        claims_table(claims),
        claims_table(corrections),
        count(|claim| claim.holds),
        claims.len(),
        count(|claim| claim.tight),
    )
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
