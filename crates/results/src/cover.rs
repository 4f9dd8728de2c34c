//! The few witnesses that serve for all the spans of a curve, with their numbers as functions of α.

use crate::game::Game;
use crate::parsed_witness::{ParsedWitness, is_assigned};
use crate::value::{End, Stretch, Value};
use crate::verified::Verified;
use crate::witness::{Weighted, to_model};
use distortion_check::format::{Certificate, Span, Witness};
use distortion_check::{span_reach, witness_holds};
use distortion_exact::{Algebraic, Field, Germ, NumberReader, Place, Real, at_point, sweep};
use distortion_model::{Objective, Setting, Spot};
use itertools::Itertools;
use std::collections::HashMap;
use std::ops::Range;

/// Of the places at which a witness is read.
const MAX_PLACES: usize = 400;

/// A witness, and where the checker accepts it.
pub struct Covered<'a> {
    pub witness: &'a Witness,
    pub stretch: Stretch,
    /// At one α of the stretch. Against a deterministic opponent it knows the functions behind its numbers.
    pub parsed: Option<ParsedWitness>,
}

fn serves(certificate: &Certificate, Span { witness, ratio, .. }: &Span, other: &Span) -> bool {
    let Ok(from) = other.from.parse::<Algebraic>() else { return false };
    if other.from == other.to {
        return Value::of_span(other).is_ok_and(|value| value.agrees(ratio))
            && at_point(&from, || witness_holds(certificate, witness, ratio).is_ok());
    }
    let reaches =
        |end: Option<Algebraic>| end.is_none_or(|end| other.to.parse().is_ok_and(|to: Algebraic| to <= end));
    other.ratio == *ratio && span_reach(certificate, witness, ratio, &from).is_ok_and(reaches)
}

/// The spans around one that its witness serves for.
fn reach(certificate: &Certificate, own: usize) -> Range<usize> {
    let spans = &certificate.spans;
    let fails =
        |&other: &usize| spans[own].from == spans[own].to || !serves(certificate, &spans[own], &spans[other]);
    (0..own).rev().find(fails).map_or(0, |k| k + 1)..(own + 1..spans.len()).find(fails).unwrap_or(spans.len())
}

/// From left to right.
pub fn cover(verified: &Verified) -> Result<Vec<Covered<'_>>, String> {
    let (certificate, mut all, mut next) = (verified.certificate(), Vec::new(), 0);
    let (spans, game) = (&certificate.spans, Game::of(certificate)?);
    let reaches = (0..spans.len()).map(|own| reach(certificate, own)).collect_vec();
    while let Some(own) =
        (0..spans.len()).rev().filter(|&k| reaches[k].contains(&next)).max_by_key(|&k| reaches[k].end)
    {
        let is_point = |k: usize| spans[k].from == spans[k].to;
        let first = if next > reaches[own].start && is_point(next - 1) { next - 1 } else { next };
        let (last, Span { witness, ratio, .. }) = (reaches[own].end - 1, &spans[own]);
        let (from, to) = (spans[first].from.clone(), spans[last].to.clone());
        let value = Value::of_span(&Span { from, to, ratio: ratio.clone(), witness: witness.clone() })?;
        let whole = Stretch { value, has_ends: [first, last].map(is_point) };
        all.extend(parts(&game, witness, whole).into_iter().map(|(stretch, parsed)| Covered {
            witness,
            stretch,
            parsed,
        }));
        next = last + 1;
    }
    Ok(all)
}

/// Every number that a document shows of some placements.
fn numbers<F: Field>(placements: &[Weighted<F>], objective: Objective) -> Vec<String> {
    let mut all = Vec::new();
    for (_, own) in placements {
        let at = own
            .agents
            .iter()
            .filter_map(|agent| if let Spot::At(at) = &agent.spot { Some(at) } else { None });
        let away = own.agents.iter().flat_map(|agent| own.layout.distances_from(&agent.spot));
        let shown = own.layout.numbers().into_iter().chain(at).cloned().chain(away);
        all.extend(shown.chain([own.paid(objective), own.best(objective)]).map(|number| number.to_string()));
        all.push(own.ratio(objective).to_string());
    }
    all
}

/// A stretch is divided where a distance changes its formula, as when an agent passes a facility.
fn parts(game: &Game, witness: &Witness, whole: Stretch) -> Vec<(Stretch, Option<ParsedWitness>)> {
    let at = |alpha: Option<Real>| ParsedWitness::new(game, Some(alpha?), witness, None).ok();
    let Value { alpha: Some(from), up_to: Some(to), ratio } = &whole.value else {
        let parsed = at(whole.value.alpha.as_ref().and_then(|alpha| alpha.exact.clone()));
        return vec![(whole, parsed)];
    };
    let plain = at(simple_fraction(from.approx, to.approx));
    let is_deterministic = |own: &ParsedWitness| own.placements.iter().all(|(_, own)| is_assigned(own));
    let Some(start) = from.text.parse::<Algebraic>().ok().filter(|_| plain.iter().any(is_deterministic))
    else {
        return vec![(whole, plain)];
    };
    let functions = |_: &Algebraic, is_between: bool| {
        let (alpha, reader) = (Germ::variable(), NumberReader::new(Some(Germ::variable())));
        let read =
            || to_model(witness, Setting::new(game.metric, game.info, alpha), game.problem, &reader).ok();
        is_between.then(read).flatten().map(|(_, placements)| numbers(&placements, game.objective))
    };
    let end = to.text.parse::<Algebraic>().ok();
    let mut runs: Vec<(End, End, Option<Vec<String>>)> = Vec::new();
    for (count, (place, functions)) in sweep(&start, end.as_ref(), functions).enumerate() {
        match (place, runs.last_mut()) {
            _ if count > MAX_PLACES => return vec![(whole, plain)],
            (Place::At(_), _) => {}
            (Place::Between(_, to), Some(run)) if run.2 == functions => run.1 = End::at(to.as_ref()),
            (Place::Between(from, to), _) => {
                runs.push((End::at(Some(&from)), End::at(to.as_ref()), functions))
            }
        }
    }
    let last = runs.len() - 1;
    let part = |(k, (from, to, functions)): (usize, (End, End, Option<Vec<String>>))| {
        let simple = simple_fraction(from.approx, to.approx);
        let in_alpha = || {
            // Different functions are all but sure to differ at such an α, which is checked.
            let nudge = Real::one().over(&Real::int(1_000_003 << 20));
            let parsed = at(Some(simple.as_ref()?.plus(&nudge)))?;
            let pairs = numbers(&parsed.placements, game.objective)
                .into_iter()
                .zip(functions?)
                .unique()
                .collect_vec();
            let (count, functions) = (pairs.len(), HashMap::from_iter(pairs));
            (functions.len() == count).then_some(ParsedWitness { functions, ..parsed })
        };
        let parsed = in_alpha().or_else(|| at(simple.clone()));
        let value = Value { alpha: Some(from), up_to: Some(to), ratio: ratio.clone() };
        (Stretch { value, has_ends: [k > 0 || whole.has_ends[0], k < last || whole.has_ends[1]] }, parsed)
    };
    runs.into_iter().enumerate().map(part).collect()
}

/// A fraction safely inside an interval, with a small denominator.
fn simple_fraction(from: f64, to: f64) -> Option<Real> {
    let (low, high) = (from * (1.0 + 1e-11), to.min(1e9) * (1.0 - 1e-11));
    let denominators = (1..=8).chain((4..=24).map(|power| 1_i64 << power));
    let mut next = denominators.map(|q| (((low * q as f64) as i64).saturating_add(1), q));
    next.find(|&(p, q)| p as f64 <= high * q as f64).map(|(p, q)| Real::int(p).over(&Real::int(q)))
}
