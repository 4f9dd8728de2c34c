use crate::batch::{Checkpoint, Folder, RESULTS};
use crate::certify::{Attacker, told};
use crate::failure::{Failure, Result, Status};
use crate::flags::{ConfigFlags, EngineFlags, duration};
use crate::output::{VERSION, json, message, print, with_float, write_file, write_json};
use crate::searching::Searched;
use crate::task::Task;
use crate::{concrete, interrupt};
use distortion_adversary::Stats;
use distortion_exact::Real;
use distortion_render::results::{FORMAT, SearchResults};
use distortion_search::{Progress, Shard, Stop};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const MAX_SHARDS: u64 = 1000;
/// How long a dry run counts, and how long it times.
const DRY_RUN_PATIENCE: Duration = Duration::from_secs(2);

/// Find the worst profile of a family
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  distortion search --info ord+app --alpha 3 --facilities 3 --agents 4\n  \
    distortion search family.toml --out night --time-limit 8h"
)]
pub struct Args {
    /// TOML or JSON files; - reads standard input; with none, the flags are the config
    configs: Vec<PathBuf>,
    /// Print each family's size and an estimate of the time, and search nothing
    #[arg(long)]
    dry_run: bool,
    /// Stop after this long with the best so far, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Keep results, certificates and a checkpoint here; the same command resumes
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How often to write the checkpoint
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "5s")]
    checkpoint_every: Duration,
    /// Do only the K-th of N equal parts, from 1; `merge` joins them
    #[arg(long, value_name = "K/N", value_parser = shard, requires = "out")]
    shard: Option<Shard>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    config: ConfigFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

/// What becomes of results.
#[derive(clap::Args)]
pub struct Delivery {
    /// Write a certificate of the lower bound; with several results, FILE-1, FILE-2 and so on
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Also find an instance with positive capacities and no eps, within this distance of the ratio; --certificate is then about it
    #[arg(long, value_name = "DISTANCE", value_parser = concrete::tolerance)]
    concrete: Option<Real>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn shard(text: &str) -> Result<Shard, String> {
    let parts = text
        .split_once('/')
        .and_then(|(k, n)| Some((k.trim().parse::<u64>().ok()?, n.trim().parse::<u64>().ok()?)));
    let valid = parts.filter(|&(k, n)| (1..=n).contains(&k) && n <= MAX_SHARDS);
    valid
        .map(|(k, count)| Shard { index: k - 1, count })
        .ok_or(format!("write K/N with 1 <= K <= N <= {MAX_SHARDS}, such as 2/8"))
}

pub fn run(args: Args) -> Result<Status> {
    let halt = interrupt::halt_after(args.time_limit);
    let tuning = args.engine.start()?;
    let paths: Vec<Option<&Path>> =
        if args.configs.is_empty() { vec![None] } else { args.configs.iter().map(|p| Some(&**p)).collect() };
    let mut tasks = Vec::new();
    for path in paths {
        let (name, config) = args.config.read(path)?;
        tasks.extend(Task::all(&name, &config, tuning)?);
    }
    args.delivery.check(&tasks)?;
    // Every family is sized up before the first runs, so that a night is not lost to a refusal.
    let first = tasks[0].prepare()?;
    tasks[1..].iter().try_for_each(|task| task.prepare().map(drop))?;
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    if args.dry_run {
        return dry_run(&tasks, shard, args.delivery.json);
    }
    interrupt::watch();
    let (folder, mut checkpoint) = match &args.out {
        Some(path) => {
            Folder::open(path, Checkpoint::new(&tasks, shard)).map(|(folder, kept)| (Some(folder), kept))?
        }
        None => (None, Checkpoint::new(&tasks, shard)),
    };
    let (mut results, mut stats, mut first, mut warned) = (Vec::new(), Stats::default(), Some(first), false);
    let kept = checkpoint.progress(&tasks, args.out.as_deref().unwrap_or(Path::new("")))?;
    for (index, (task, mut progress)) in tasks.iter().zip(kept).enumerate() {
        let mut stop = Stop::Finished;
        if task.against.exec.is_some() && progress.units > 0 {
            message(
                "warning: resuming with the program's earlier answers; if it has changed, choose another --out",
            );
        }
        let prepared = first.take();
        if !checkpoint.searches[index].finished {
            let mut save = |progress: &Progress, finished: bool| {
                checkpoint.searches[index].update(progress, finished);
                // A full disk must not end the search: its result still reaches standard output.
                if let Some(Err(failure)) = folder.as_ref().map(|folder| folder.save(&checkpoint))
                    && !std::mem::replace(&mut warned, true)
                {
                    message(format_args!("warning: {}; the search goes on", failure.message));
                }
            };
            let (search, mut saved) = (prepared.map_or_else(|| task.prepare(), Ok)?, Instant::now());
            let ended = task.run(&search, shard, &mut progress, &mut stats, &halt, &mut |progress| {
                if saved.elapsed() >= args.checkpoint_every {
                    save(progress, false);
                    saved = Instant::now();
                }
            });
            save(&progress, matches!(ended, Ok(Stop::Finished)));
            stop = if interrupt::is_set() { ended.unwrap_or(Stop::Interrupted) } else { ended? };
        }
        match task.finish(&progress, stop, shard, &halt)? {
            Some(searched) => results.push((task, searched)),
            None if shard == Shard::WHOLE && stop == Stop::Finished => return Err(task.found_nothing()),
            None if stop == Stop::Finished => {
                message(format_args!("{}: no profile was examined", task.title()))
            }
            None => message(format_args!("{}: no profile was finished; allow more time", task.title())),
        }
    }
    tasks.iter().try_for_each(|task| task.against.dismiss())?;
    args.engine.show(&stats);
    let status = args.delivery.deliver(&results, folder.as_ref(), shard == Shard::WHOLE)?;
    Ok(if interrupt::is_set() { Status::Interrupted } else { status })
}

fn numbered(path: &Path, number: usize) -> PathBuf {
    let extension = path.extension().map(|extension| format!(".{}", extension.display())).unwrap_or_default();
    path.with_file_name(format!("{}-{number}{extension}", path.file_stem().unwrap_or_default().display()))
}

impl Delivery {
    pub fn check(&self, tasks: &[Task]) -> Result<()> {
        if self.concrete.is_some() && tasks.iter().any(|task| !task.job.menu.is_empty()) {
            return Err(Failure::bad_input(
                "--concrete with `alpha_menu` is not supported; search at one alpha",
            ));
        }
        Ok(())
    }

    /// Prints the results and writes their files. A shard is not held to `expect`.
    pub fn deliver(
        &self,
        results: &[(&Task, Searched)],
        folder: Option<&Folder>,
        is_whole: bool,
    ) -> Result<Status> {
        let (mut holds, mut texts, mut certificates) = (true, Vec::new(), Vec::new());
        let plain = results.iter().map(|(_, searched)| searched.result.clone()).collect();
        let mut document = serde_json::to_value(SearchResults {
            format: FORMAT.into(),
            version: VERSION.into(),
            results: plain,
        })?;
        for (index, (task, Searched { result, certified, profile, against })) in results.iter().enumerate() {
            let ratio = with_float(&result.finding.ratio, result.finding.ratio_float);
            let (title, story) =
                (task.title(), if self.json { String::new() } else { told(&result.finding) });
            let mut text = format!(
                "{title}\nRatio: {ratio}, {}, over {} profiles\n\n{story}",
                result.coverage, result.profiles
            );
            let mut certificate = Some(certified.certificate().cloned());
            if let Some(distance) = &self.concrete {
                let concrete = concrete::concrete(
                    Attacker { against, ..task.attacker() },
                    profile,
                    &certified.ratio,
                    distance,
                )?;
                text += &concrete::told(&concrete);
                document["results"][index]["concrete"] = concrete::json(&concrete)?;
                holds &= concrete.is_ok();
                certificate = concrete.ok().map(|concrete| concrete.certificate().cloned());
            }
            if let Some(expected) =
                task.expect.as_ref().filter(|expected| is_whole && **expected != certified.ratio)
            {
                message(format_args!(
                    "{}: expected {expected}, but found {} for {title}",
                    task.name, certified.ratio
                ));
                holds = false;
            }
            texts.push(text);
            certificates.push(certificate);
        }
        print(if self.json { json(&document)? } else { texts.join("\n") })?;
        if let Some(folder) = folder {
            for (index, (_, searched)) in results.iter().enumerate() {
                if let Ok(certificate) = searched.certified.certificate() {
                    write_json(&numbered(&folder.path.join("certificate.json"), index + 1), certificate)?;
                }
            }
            write_file(&folder.path.join(RESULTS), &json(&document)?)?;
        }
        for (index, certificate) in certificates.into_iter().enumerate() {
            if let (Some(path), Some(certificate)) = (&self.certificate, certificate) {
                write_json(
                    &if results.len() == 1 { path.clone() } else { numbered(path, index + 1) },
                    &certificate?,
                )?;
            }
        }
        Ok(Status::of_claim(holds))
    }
}

fn dry_run(tasks: &[Task], shard: Shard, as_json: bool) -> Result<Status> {
    let (threads, mut families, mut lines) = (rayon::current_num_threads(), Vec::new(), Vec::new());
    for task in tasks {
        let search = task.prepare()?;
        let size = search.size(DRY_RUN_PATIENCE);
        let (seconds, is_cut_short) = search.estimate_seconds(&size, DRY_RUN_PATIENCE)?;
        let seconds = seconds / threads as f64 / shard.count as f64;
        let about = if is_cut_short { "more than" } else { "roughly" };
        let profiles =
            if size.is_exact { format!("{}", size.profiles) } else { format!("about {:.1e}", size.profiles) };
        let layouts = size.layouts.map(|count| format!(" on {count} layouts")).unwrap_or_default();
        let time =
            indicatif::HumanDuration(Duration::try_from_secs_f64(seconds.max(1.0)).unwrap_or(Duration::MAX));
        lines.push(format!(
            "{}\n  {profiles} profiles{layouts}; {about} {time} on {threads} threads\n",
            task.title()
        ));
        let mut family = serde_json::to_value(task.game())?;
        (family["profiles"], family["counted"]) = ((size.profiles as u64).into(), size.is_exact.into());
        (family["layouts"], family["estimated_seconds"]) = (size.layouts.into(), seconds.into());
        family["estimate_is_too_low"] = is_cut_short.into();
        families.push(family);
    }
    print(if as_json {
        json(&serde_json::json!({ "format": FORMAT, "threads": threads, "families": families }))?
    } else {
        lines.iter().join("")
    })?;
    Ok(Status::Done)
}
