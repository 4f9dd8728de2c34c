use crate::certify::{Attacker, certificate, checked, describe};
use crate::failure::{Failure, Result, Status};
use crate::flags::{ConfigFlags, EngineFlags};
use crate::output::{VERSION, json, print, with_float, write_json};
use crate::spans::{self, Derived};
use crate::task;
use distortion_adversary::Opponent;
use distortion_check::format::{Certificate, Kind};
use distortion_exact::{Algebraic, Ratio, Real};
use distortion_render::outline::Outline;
use distortion_render::results::{CurvePoint, CurveResult, FORMAT};
use distortion_render::text::{one_line, table};
use distortion_render::verified::{Stamp, note};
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
    let to = args.to.finite().map(Algebraic::from);
    let from = args.from.finite().map(Algebraic::from).ok_or_else(spans::bad_range)?;
    spans::check_range(&from, to.as_ref())?;
    spans::check_family(&config).map_err(in_config)?;
    let (against, agents) =
        (task::opponent(&config).map_err(in_config)?, task::agents(&config).map_err(in_config)?);
    let attacker = Attacker { against: &against, objective: config.objective, tuning: args.engine.start()? };
    let Derived { game, spans, is_exhaustive } =
        spans::derive(attacker, &config, agents, &from, to.as_ref()).map_err(in_config)?;
    let outline = Outline::of(&spans).map_err(Failure::fault)?;
    let (best, pieces) = (outline.best(), outline.pieces());
    let floor = best.floor.to_string();
    let checked =
        checked(Certificate { spans: spans.clone(), ..attacker.claim(Kind::Curve, floor.clone(), &game) })?;
    let mut notes = vec![match is_exhaustive {
        true => format!(
            "Exhaustive: at every alpha this is the maximum over the family. That upper side, and so the best alpha, \
             rests on the search alone. For n > {agents} it is only a lower bound."
        ),
        false => "Sampled: a lower-bound curve, over the critical layouts of each alpha.".into(),
    }];
    notes.push(note(&checked));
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
        certified: Stamp::certified(&checked, &game, &floor),
        game,
        min_capacity: config.min_capacity,
        coverage: if is_exhaustive { "exhaustive" } else { "sampled" }.into(),
        pieces,
        breakpoints: outline.breakpoints(),
        best: best.point,
        spans,
        published: config.published.as_ref().map(task::published),
        notes,
    };
    print(if args.json { json(&result)? } else { text(&result) })?;
    if let Some(path) = &args.certificate {
        write_json(path, certificate(&checked)?)?;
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
