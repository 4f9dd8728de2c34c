//! A family's ratio as an exact function of α, and the best α.

use crate::certify::{Attacker, certificate, checked};
use crate::search::task;
use crate::search::task::Task;
use crate::spans::{self, Derived};
use crate::upper_bound::attempt_reaching;
use crate::wording::{VERSION, describe, domain_note, with_float};
use crate::{Answer, ConfigInput, Failure, Options, Result, Status};
use distortion_check::format::{Certificate, Kind};
use distortion_control::{Stop, begin};
use distortion_exact::{Algebraic, Ratio, Real};
use distortion_input::Config;
use distortion_prove::{Formula, Reach};
use distortion_render::text::{one_line, table};
use distortion_results::curve::{CurvePoint, CurveResult, Piece};
use distortion_results::findings::Coverage;
use distortion_results::outline::Outline;
use distortion_results::printed::with_format;
use distortion_results::verified::{Checked, Stamp, Tight, Verified, note};
use itertools::Itertools;
use serde_json::Value;
use std::cmp::Ordering;

pub struct Request {
    pub config: ConfigInput,
    pub from: Ratio<Real>,
    pub to: Ratio<Real>,
    /// Whether to try to prove it as an upper bound too.
    pub prove: bool,
    pub options: Options,
}

pub struct Curve {
    pub result: CurveResult,
    checked: Checked,
    /// Of an upper bound that meets it at every α.
    proof: Option<(Verified, Tight)>,
    is_proof_wanted: bool,
    /// After a stop it is a lower bound on the first part of the range.
    pub stop: Option<Stop>,
}

pub fn run(Request { config: input, from, to, prove, options }: Request) -> Result<Curve> {
    let config = input.read()?;
    let in_config = |failure: Failure| failure.within(input.name());
    let (from, to) = spans::range((from, to))?;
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
    let checked = checked(Certificate { spans: spans.clone(), ..attacker.claim(Kind::Curve, floor, &game) })?;
    let tried = checked.as_ref().ok().filter(|_| prove && stop.is_none());
    let tried =
        tried.map(|lower| meeting(&input, &config, lower, &pieces, (from, to), &options)).transpose()?;
    let mut notes = vec![match (is_exhaustive, stop) {
        _ if matches!(tried, Some(Ok(_))) => "Tight: an upper bound for every n meets the curve at every alpha, so the best alpha is certified too.".into(),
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
    notes.extend(tried.iter().map(|tried| match tried {
        Ok((upper, _)) => upper.note(),
        Err(why) => format!("No upper bound that meets it was proved: {why}."),
    }));
    if pieces.iter().any(|piece| piece.witness.facilities.iter().any(|facility| facility.capacity == Some(0)))
    {
        notes.push("Some witnesses have an empty facility.".into());
    }
    notes.extend(domain_note(&against.opponent));
    let proof = tried.and_then(Result::ok);
    let result = CurveResult {
        certified: Stamp::certified(&checked, &game, &best.floor),
        game,
        rule_name: against.rule_name.clone(),
        min_capacity: config.min_capacity,
        coverage: Coverage::exhaustive_if(is_exhaustive),
        pieces,
        breakpoints: outline.breakpoints(),
        best: best.point,
        spans,
        published: config.published.as_ref().map(task::published),
        notes,
        stopped: stop.into(),
        tight: Stamp::tight(proof.as_ref().map(|(_, tight)| tight)),
    };
    Ok(Curve { result, checked, proof, is_proof_wanted: prove, stop })
}

/// Tries the largest of the pieces as an upper bound. The inner error says why that is not tight.
fn meeting(
    input: &ConfigInput,
    config: &Config,
    lower: &Verified,
    pieces: &[Piece],
    (from, to): (Algebraic, Option<Algebraic>),
    options: &Options,
) -> Result<Result<(Verified, Tight), String>> {
    let alpha = from.fraction_before(to.as_ref());
    let formula = match Formula::read(&pieces.iter().map(|piece| piece.ratio.text()).collect_vec(), from, to)
    {
        Ok(formula) if lower.compares_with(&formula.interval(), Ordering::is_eq) => formula,
        _ => {
            return Ok(Err(
                "it is not the largest of its pieces at every alpha; prove each with --from and --to".into(),
            ));
        }
    };
    if config.against.contains("random") {
        return Ok(Err("a proof is for a deterministic rule".into()));
    }
    let task = Task::all(input.name(), &Config { alphas: vec![alpha.clone()], ..config.clone() }, options)?
        .swap_remove(0);
    let upper =
        match attempt_reaching(&task, &formula.at(&alpha), Reach { formula: Some(&formula), every_f: false })
        {
            Err(failure) => Err(format!("the attempt {}", failure.stop().ok_or(failure)?)),
            Ok(upper) => upper.map_err(|(_, why)| why),
        };
    Ok(upper.and_then(|upper| {
        Tight::of(lower, &upper).map(|tight| (upper, tight)).ok_or("the two do not meet".into())
    }))
}

impl Curve {
    pub fn certificate(&self) -> Result<&Certificate> {
        certificate(&self.checked)
    }

    pub fn proof(&self) -> Option<&Certificate> {
        self.proof.as_ref().map(|(upper, _)| upper.certificate())
    }
}

impl Answer for Curve {
    fn text(&self) -> String {
        text(&self.result)
    }

    fn json(&self) -> Value {
        with_format(Some(VERSION), &self.result)
    }

    fn status(&self) -> Status {
        Status::of_claim(self.proof.is_some() || !self.is_proof_wanted)
    }
}

fn text(result: &CurveResult) -> String {
    let alpha = |point: &CurvePoint| with_float(&point.alpha.text, point.alpha_float);
    let ratio = |point: &CurvePoint| with_float(point.ratio.text(), point.ratio_float);
    let mut rows = Vec::new();
    for (point, piece) in result.breakpoints.iter().zip(result.pieces.iter().map(Some).chain([None])) {
        rows.push(vec![format!("= {}", alpha(point)), ratio(point), String::new()]);
        rows.extend(piece.map(|piece| {
            vec![format!("up to {}", piece.to), piece.ratio.to_string(), one_line(&piece.witness)]
        }));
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
