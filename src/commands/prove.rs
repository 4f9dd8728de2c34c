use crate::certify::{Certified, describe, told};
use crate::failure::{Failure, Result, Status};
use crate::flags::{ConfigFlags, EngineFlags};
use crate::output::{json, print, with_float, write_file, write_json};
use crate::task::{Task, missing_alpha};
use distortion_adversary::{Opponent, Stats};
use distortion_exact::{NumberReader, Ratio, Real};
use distortion_input::Config;
use distortion_model::Objective;
use distortion_prove::{Outcome, Target, prove, rule_file};
use distortion_render::results::FORMAT;
use distortion_render::verified::Verified;
use distortion_search::{Progress, Shard, Stop};
use std::path::PathBuf;

/// A search for a counterexample stops after this many profiles.
const MAX_PROFILES_SEARCHED: u64 = 200_000;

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
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ConfigFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

pub enum Verdict {
    Proved(Box<Verified>),
    Refuted(Box<Certified>),
    Undecided(String),
}

/// Tries to prove `bound` for the task's opponent, and attacks the profiles that stand in the way.
pub fn attempt(task: &Task, bound: &Ratio<Real>) -> Result<Verdict> {
    let target = match (&task.against.opponent, &task.against.table) {
        (_, Some(rule)) => Target::Table(rule.clone()),
        (Opponent::Any, _) => Target::Any,
        _ => Target::Rule(task.against.name.clone()),
    };
    Ok(match prove(&task.job.family, target, bound) {
        Outcome::Proved(certificate) => match Verified::check(*certificate) {
            Ok(verified) => Verdict::Proved(verified.into()),
            Err(rejection) if rejection.is_too_large() => {
                Verdict::Undecided(format!("its proof is too large to check: {rejection}"))
            }
            Err(rejection) => {
                return Err(Failure::fault(format!("the checker rejects the proof: {rejection}")));
            }
        },
        Outcome::Suspects(profiles) => {
            let attacked =
                profiles.chunks(1).filter_map(|profile| task.attacker().certify(profile, &[]).ok());
            match attacked.filter(|found| found.ratio > *bound).max_by(|a, b| a.ratio.cmp(&b.ratio)) {
                Some(found) => Verdict::Refuted(found.into()),
                None => Verdict::Undecided(
                    "the rule may return an unsafe cycle, but no instance built on it exceeds the bound"
                        .into(),
                ),
            }
        }
        Outcome::Undecided(why) => Verdict::Undecided(why),
    })
}

/// The worst small instance, if that exceeds `bound`.
fn counterexample(task: &Task, bound: &Ratio<Real>) -> Result<Option<Verdict>> {
    let (Ok(search), mut progress) = (task.prepare(), Progress::default()) else { return Ok(None) };
    let enough = std::sync::atomic::AtomicBool::new(false);
    let halt = || enough.load(std::sync::atomic::Ordering::Relaxed).then_some(Stop::TimeLimit);
    let stop =
        task.run(&search, Shard::WHOLE, &mut progress, &mut Stats::default(), &halt, &mut |progress| {
            enough.store(progress.profiles > MAX_PROFILES_SEARCHED, std::sync::atomic::Ordering::Relaxed);
        })?;
    if progress.ratio().is_none_or(|ratio| ratio <= bound) {
        return Ok(None);
    }
    Ok(task
        .finish(&progress, stop, Shard::WHOLE, &|| Some(Stop::TimeLimit))?
        .map(|searched| Verdict::Refuted(searched.certified.into())))
}

fn check_supported(config: &Config) -> Result<()> {
    let unsupported =
        |what: &str, why: &str| Err(Failure::bad_input(format!("prove does not support {what}: {why}")));
    if config.objective != Objective::Social {
        unsupported(
            &format!("the objective {}", config.objective),
            "its cycle argument holds for the sum only; use `search` for evidence",
        )
    } else if !config.menu.is_empty() {
        unsupported(
            "`alpha_menu`",
            "a bound proved at any one alpha of the menu holds for the menu, so set `alpha`",
        )
    } else if config.against.contains("random") || config.against.starts_with("exec:") {
        unsupported(
            &config.against,
            "it needs a built-in rule, a table rule or any; use `search` for evidence",
        )
    } else if config.alphas.len() > 1 {
        unsupported("a list of alphas", "pick one with --alpha")
    } else if config.alphas.is_empty() {
        Err(missing_alpha())
    } else {
        Ok(())
    }
}

pub fn run(args: Args) -> Result<Status> {
    let (name, config) = args.flags.read(args.config.as_deref())?;
    check_supported(&config).map_err(|failure| failure.within(&name))?;
    let reader = NumberReader::new(Some(config.alphas[0].clone()).filter(|_| config.info.app));
    let bound = reader
        .ratio(&args.bound)
        .map_err(|error| Failure::bad_input(format!("--bound {}: {error}", args.bound)))?;
    if bound.is_infinite() {
        return Err(Failure::bad_input("--bound inf says nothing; give a finite bound"));
    }
    let config = Config { agents: Some(config.facilities as u64), min_capacity: 0, steps: None, ..config };
    let task = Task::all(&name, &config, args.engine.start()?)?.swap_remove(0);
    let verdict = match attempt(&task, &bound)? {
        Verdict::Undecided(why) => counterexample(&task, &bound)?.unwrap_or(Verdict::Undecided(why)),
        decided => decided,
    };

    let title = describe(&task.game(), "every n");
    let mut output = serde_json::json!({ "format": FORMAT, "proved": matches!(verdict, Verdict::Proved(..)), "bound": bound.to_string() });
    let (text, certificate) = match &verdict {
        Verdict::Proved(verified) => {
            let (certificate, theorem) = (verified.certificate(), verified.theorem());
            (output["theorem"], output["rule"]) = (theorem.into(), serde_json::to_value(&certificate.rule)?);
            let hint = if certificate.rule.is_some() && task.against.table.is_none() && args.rule.is_none() {
                "--rule FILE saves the synthesised rule.\n"
            } else {
                ""
            };
            (format!("Proved, and verified by the checker: {theorem}\n{hint}"), Some(certificate))
        }
        Verdict::Refuted(found) => {
            output["counterexample"] = serde_json::to_value(&found.finding)?;
            let ratio = with_float(&found.finding.ratio, found.finding.ratio_float);
            (
                format!(
                    "The bound {bound} is false: this counterexample has ratio {ratio}.\n\n{}",
                    told(&found.finding)
                ),
                found.certificate().ok(),
            )
        }
        Verdict::Undecided(why) => {
            output["undecided"] = why.as_str().into();
            (
                format!(
                    "Not proved, and no counterexample was found. This method cannot decide the bound {bound}: {why}.\n"
                ),
                None,
            )
        }
    };
    print(if args.json { json(&output)? } else { format!("{title}\n{text}") })?;
    if let (Some(path), Some(certificate)) = (&args.certificate, certificate) {
        write_json(path, certificate)?;
    }
    match (&args.rule, &verdict) {
        (Some(path), Verdict::Proved(verified)) => match &verified.certificate().rule {
            Some(rule) => write_file(path, &rule_file(rule))?,
            None => crate::output::message(format_args!(
                "note: no rule file was written, since the built-in {} meets the bound",
                verified.claim().against
            )),
        },
        (Some(_), _) => crate::output::message("note: no rule file was written"),
        (None, _) => {}
    }
    Ok(Status::of_claim(matches!(verdict, Verdict::Proved(..))))
}
