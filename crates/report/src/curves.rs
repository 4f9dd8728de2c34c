//! A curve or its certificate as an entry, with each witness taken at one simple α.

use crate::entry::{Check, End, Entry, Exhibit, Value, evaluate};
use crate::load::{blank, exhibit, formula, has_empty_facility, published, search_basis, stated_check};
use crate::results::{CurvePoint, CurveResult};
use crate::scene::Scene;
use distortion_check::format::{Span, Witness};
use distortion_exact::{Field, Real};
use itertools::Itertools;

/// How many values of α are tried for one witness.
const TRIES: usize = 40;

pub(crate) fn of_result(file: &str, curve: CurveResult) -> Result<Entry, String> {
    let point = |point: &CurvePoint| value(&point.alpha, &point.alpha, &point.ratio);
    let mut entry = Entry {
        basis: search_basis(&curve.coverage, curve.min_capacity)?,
        best: Some((point(&curve.best)?, curve.best.attained)),
        published: published(curve.published)?,
        needs_empty_facility: curve.pieces.iter().any(|piece| has_empty_facility(&piece.witness)),
        values: curve.breakpoints.iter().filter(|point| point.attained).map(point).try_collect()?,
        notes: curve.notes,
        ..blank(file, curve.game, stated_check(curve.certified))
    };
    for piece in &curve.pieces {
        let value = value(&piece.from, &piece.to, &piece.ratio)?;
        entry.exhibits.extend(sample(&entry, &value, &piece.witness));
        entry.values.push(value);
    }
    let place = |value: &Value| value.alpha.as_ref().map_or(0.0, |alpha| alpha.approx);
    entry.values.sort_by(|a, b| place(a).total_cmp(&place(b)));
    Ok(entry)
}

/// Spans that differ only in their witness become one value.
pub(crate) fn add_spans(entry: &mut Entry, spans: &[Span]) -> Result<(), String> {
    for span in spans {
        let next = value(&span.from, &span.to, &span.ratio)?;
        if let [.., interval, point] = &mut entry.values[..]
            && next.up_to.is_some()
            && interval.ratio == next.ratio
            && agrees(point, &next.ratio)
        {
            interval.up_to = next.up_to;
            entry.values.pop();
            continue;
        }
        if next.up_to.is_some() || spans.len() == 1 {
            entry.exhibits.extend(sample(entry, &next, &span.witness));
        }
        entry.values.push(next);
    }
    Ok(())
}

fn agrees(point: &Value, formula: &str) -> bool {
    let alpha = point.alpha.as_ref().and_then(|alpha| alpha.exact.as_ref());
    let at_point = |formula| evaluate(formula, alpha).map(|ratio| ratio.to_string());
    point.ratio == formula || at_point(formula).is_some_and(|ratio| Some(ratio) == at_point(&point.ratio))
}

fn value(from: &str, to: &str, ratio: &str) -> Result<Value, String> {
    let (alpha, up_to) = (End::read(from)?, (from != to).then(|| End::read(to)).transpose()?);
    let at_point =
        alpha.exact.as_ref().filter(|_| up_to.is_none()).and_then(|alpha| evaluate(ratio, Some(alpha)));
    let ratio = at_point.map_or_else(|| formula(ratio), |ratio| Ok(ratio.to_string()))?;
    Ok(Value { alpha: Some(alpha), up_to, ratio })
}

/// A result's witness may hold on only part of its piece, so values of α are tried until one fits.
fn sample(entry: &Entry, value: &Value, witness: &Witness) -> Option<Exhibit> {
    let from = value.alpha.as_ref()?;
    let candidates = match &value.up_to {
        Some(to) => simple_fractions(from.approx, to.approx),
        None => from.exact.iter().cloned().collect(),
    };
    let is_verified = entry.check == Check::Verified;
    candidates.into_iter().find_map(|alpha| {
        let ratio = evaluate(&value.ratio, Some(&alpha))?.to_string();
        let scene = Scene::new(&entry.game, Some(&alpha.to_string()), witness, None).ok()?;
        let holds = is_verified || scene.shown_ratio()?.to_string() == ratio;
        holds.then(|| exhibit(&entry.game, scene, witness, ratio, is_verified))
    })
}

/// Fractions safely inside an interval, with small denominators first.
fn simple_fractions(from: f64, to: f64) -> Vec<Real> {
    let (low, high) = (from * (1.0 + 1e-12), to.min(from + 4.0).min(1e9) * (1.0 - 1e-12));
    let denominators = (1..=8).chain((4..=24).map(|power| 1_i64 << power));
    let inside = move |q: i64| ((low * q as f64) as i64 + 1..=(high * q as f64) as i64).map(move |p| (p, q));
    let fractions = denominators.flat_map(inside).map(|(p, q)| Real::int(p).over(&Real::int(q)));
    fractions.unique_by(Real::to_string).take(TRIES).collect()
}
