use crate::certify::{Contest, checked, describe};
use crate::failure::{Failure, Result, Status};
use crate::flags::{ConfigFlags, EngineFlags};
use crate::output::{VERSION, json, print, with_float, write_json};
use crate::pieces::Outline;
use crate::{interrupt, spans, task};
use distortion_adversary::Opponent;
use distortion_check::format::{Certificate, Kind};
use distortion_exact::{Algebraic, Germ, Ratio, Real};
use distortion_report::results::{CurvePoint, CurveResult, FORMAT, Game};
use distortion_report::text::{one_line, table};
use distortion_search::{Job, curve};
use itertools::Itertools;
use std::path::PathBuf;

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
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ConfigFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn run(args: Args) -> Result<Status> {
    let (name, config) = args.flags.read(args.config.as_deref())?;
    let in_config = |failure: Failure| failure.within(&name);
    let from = args.from.finite().filter(|_| args.from >= Ratio::one()).map(Algebraic::from);
    let to = args.to.finite().map(Algebraic::from);
    let Some(from) = from.filter(|from| to.as_ref().is_none_or(|to| from < to)) else {
        return Err(Failure::bad_input("--from must be at least 1 and less than --to"));
    };
    let unsupported = [
        (!config.info.app, "a family without app, where alpha plays no part; use `search`"),
        (!config.menu.is_empty(), "`alpha_menu`; remove it"),
        (config.steps.is_some(), "`steps`, since it must enumerate; remove it"),
        (
            config.against.starts_with("exec:"),
            "a program, which cannot be asked about every alpha at once; use `search` with a list of alphas",
        ),
    ];
    if let Some((_, what)) = unsupported.iter().find(|(applies, _)| *applies) {
        return Err(in_config(Failure::bad_input(format!("curve does not support {what}"))));
    }
    let (against, agents) =
        (task::opponent(&config).map_err(in_config)?, task::agents(&config).map_err(in_config)?);
    let contest = Contest { against: &against, objective: config.objective, tuning: args.engine.start()? };
    let job = Job {
        tuning: contest.tuning,
        ..Job::new(task::family(&config, Germ::variable(), agents), against.opponent.clone())
    };
    let Some(found) = curve(&job, &from, to.as_ref(), &interrupt::halt_after(None))
        .map_err(|refusal| in_config(refusal.into()))?
    else {
        return Ok(Status::Interrupted);
    };

    let game = Game { alpha: None, ..contest.game(&job.family.setting, config.facilities, agents) };
    let outline = Outline::of(&found).map_err(in_config)?;
    let best = outline.best();
    let claim = contest.claim(Kind::Curve, best.floor.to_string(), &game);
    let spans = spans::spans(&job, &claim.claim, &found)?;
    let pieces = outline.pieces(&spans)?;
    let certificate = checked(Certificate { spans, ..claim })?;
    let mut notes = vec![match found.is_exhaustive {
        true => format!(
            "Exhaustive: at every alpha this is the maximum over the family. For n > {agents} it is a lower bound."
        ),
        false => "Sampled: a lower-bound curve, over the critical layouts of each alpha.".into(),
    }];
    notes.push(match &certificate {
        Ok(_) => {
            "The checker has verified the curve as a lower bound on the whole range, by exact root counting."
                .into()
        }
        Err(why) => format!("The checker has not seen this curve: {why}."),
    });
    if pieces.iter().any(|piece| piece.witness.facilities.iter().any(|facility| facility.capacity == 0)) {
        notes.push("Some witnesses have an empty facility.".into());
    }
    if let Opponent::Rule(rule) = &against.opponent {
        notes.extend(
            rule.needs()
                .domain
                .map(|domain| format!("The search ranged only over the rule's domain: {domain}.")),
        );
    }
    let result = CurveResult {
        format: FORMAT.into(),
        version: VERSION.into(),
        game,
        min_capacity: config.min_capacity,
        coverage: if found.is_exhaustive { "exhaustive" } else { "sampled" }.into(),
        certified: certificate.is_ok(),
        pieces,
        breakpoints: outline.breakpoints(),
        best: best.point,
        published: config.published.as_ref().map(task::published),
        notes,
    };
    print(if args.json { json(&result)? } else { text(&result) })?;
    if let Some(path) = &args.certificate {
        write_json(
            path,
            &certificate.map_err(|why| Failure::bad_input(format!("no certificate was written: {why}")))?,
        )?;
    }
    Ok(Status::Done)
}

fn text(result: &CurveResult) -> String {
    let alpha = |point: &CurvePoint| with_float(&point.alpha, point.alpha_float);
    let ratio = |point: &CurvePoint| with_float(&point.ratio, point.ratio_float);
    let mut rows = Vec::new();
    for (point, piece) in result.breakpoints.iter().zip(result.pieces.iter().map(Some).chain([None])) {
        rows.push(vec![format!("= {}", alpha(point)), ratio(point), String::new()]);
        rows.extend(
            piece.map(|piece| {
                vec![format!("up to {}", piece.to), piece.ratio.clone(), one_line(&piece.witness)]
            }),
        );
    }
    let (best, game) = (&result.best, &result.game);
    let empty = if result.min_capacity == 0 { ", empty facilities allowed" } else { "" };
    format!(
        "{}\n\n{}\nBest alpha: {}, {} ratio {}\n{}\n",
        describe(game, &format!("n <= {}{empty}", game.agents)),
        table(&["alpha", "ratio", "worst instance"], &rows),
        alpha(best),
        if best.attained { "with" } else { "which only approaches the" },
        ratio(best),
        result.notes.iter().join("\n"),
    )
}
