//! A family's ratio as an exact function of α, and the best α.

use crate::certify::{Attacker, certificate, checked};
use crate::spans::{self, Derived};
use crate::wording::{VERSION, describe, domain_note, stopped, with_float};
use crate::{Answer, ConfigInput, Failure, Options, Result, task};
use distortion_check::format::{Certificate, Kind};
use distortion_control::{Stop, begin};
use distortion_exact::{Algebraic, Ratio, Real};
use distortion_render::outline::Outline;
use distortion_render::results::{CurvePoint, CurveResult, FORMAT};
use distortion_render::text::{one_line, table};
use distortion_render::verified::{Checked, Stamp, note};
use itertools::Itertools;
use serde_json::{Value, json};

pub struct Request {
    pub config: ConfigInput,
    pub from: Ratio<Real>,
    pub to: Ratio<Real>,
    pub options: Options,
}

pub struct Curve {
    pub result: CurveResult,
    checked: Checked,
    /// After a stop it is a lower bound on the first part of the range.
    pub stop: Option<Stop>,
}

pub fn run(Request { config: input, from, to, options }: Request) -> Result<Curve> {
    let config = input.read()?;
    let in_config = |failure: Failure| failure.within(input.name());
    let to = to.finite().map(Algebraic::from);
    let from = from.finite().map(Algebraic::from).ok_or_else(spans::bad_range)?;
    spans::check_range(&from, to.as_ref())?;
    spans::check_family(&config).map_err(in_config)?;
    let (against, agents) =
        (task::opponent(&config, &options).map_err(in_config)?, task::agents(&config).map_err(in_config)?);
    let attacker = Attacker { against: &against, objective: config.objective, tuning: options.tuning };
    let Derived { game, spans, is_exhaustive, stop } =
        spans::derive(attacker, &config, agents, &from, to.as_ref()).map_err(in_config)?;
    let outline = Outline::of(&spans).map_err(Failure::fault)?;
    let (best, pieces) = (outline.best(), outline.pieces());
    let floor = best.floor.to_string();
    begin("checking the curve", "");
    let checked =
        checked(Certificate { spans: spans.clone(), ..attacker.claim(Kind::Curve, floor.clone(), &game) })?;
    let mut notes = vec![match (is_exhaustive, stop) {
        (_, Some(stop)) => format!(
            "Sampled: the search {stop}, so this is only a lower bound, and only for the values of alpha shown."
        ),
        (true, _) => format!(
            "Exhaustive: at every alpha this is the maximum over the family. That upper side, and so the best alpha, \
             rests on the search alone. For n > {agents} it is only a lower bound."
        ),
        (false, _) => "Sampled: a lower-bound curve, over the critical layouts of each alpha.".into(),
    }];
    notes.push(note(&checked));
    if pieces.iter().any(|piece| piece.witness.facilities.iter().any(|facility| facility.capacity == Some(0)))
    {
        notes.push("Some witnesses have an empty facility.".into());
    }
    notes.extend(domain_note(&against.opponent));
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
    Ok(Curve { result, checked, stop })
}

impl Curve {
    pub fn certificate(&self) -> Result<&Certificate> {
        certificate(&self.checked)
    }
}

impl Answer for Curve {
    fn text(&self) -> String {
        text(&self.result)
    }

    fn json(&self) -> Value {
        let mut json = json!(self.result);
        json["stopped"] = stopped(self.stop).into();
        json
    }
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
