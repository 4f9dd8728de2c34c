//! The ratio against α, with the published formula over it.

use crate::figures::axes::{Axis, add_axes};
use crate::figures::callouts::Callouts;
use crate::figures::drawing::{Drawing, Ink, Mark, PAGE_WIDTH, Point, Sample, Shape};
use crate::prose::block::{Cell, Line, prose, sentence};
use crate::prose::entry::Entry;
use crate::prose::phrases::declared;
use crate::prose::typeset::Medium;
use distortion_results::findings::Published;
use distortion_results::game::Game;
use distortion_results::value::{Value, estimate, rounded};
use itertools::Itertools;

const PLOT: Point = (560.0, 260.0);
const TOP: f64 = 30.0;
const SAMPLES: usize = 120;

/// Entries that differ only in α, if they are a curve or at least two points.
pub(crate) fn families(entries: &[Entry]) -> Vec<Vec<&Entry>> {
    let key = |entry: &Entry| {
        let game = Game { alpha: None, agents: 0, against: entry.against().clone(), ..entry.game().clone() };
        let family = entry.search.map(|search| (search.agents, search.min_capacity));
        (game, entry.facilities(), family, entry.side(), entry.published.clone())
    };
    let mut families: Vec<Vec<&Entry>> = Vec::new();
    for entry in entries {
        // Single profiles at different α have nothing to do with one another.
        let stands_alone = entry.search.is_none() && !entry.is_upper();
        match families.iter_mut().find(|family| !stands_alone && key(family[0]) == key(entry)) {
            Some(family) => family.push(entry),
            None => families.push(vec![entry]),
        }
    }
    families.retain(|family| alpha_axis(family).is_some() && !found_heights(family).is_empty());
    families
}

fn values<'a>(family: &'a [&Entry]) -> impl Iterator<Item = &'a Value> {
    family.iter().flat_map(|entry| entry.values())
}

/// The range of α that has values. A curve without end is followed to twice its last breakpoint.
fn alpha_range(family: &[&Entry]) -> Option<(f64, f64)> {
    let ends =
        || values(family).flat_map(|value| value.alpha.iter().chain(&value.up_to)).map(|end| end.approx);
    let (low, high) = ends().filter(|end| end.is_finite()).minmax().into_option()?;
    let high = if ends().any(f64::is_infinite) { 2.0 * high } else { high };
    (1.0 <= low && low < high && high < 1e15).then_some((low, high))
}

fn alpha_axis(family: &[&Entry]) -> Option<Axis> {
    alpha_range(family).map(|(low, high)| {
        Axis::covering(low, high, if high - low < 0.01 || high > 1e4 { 2.0 } else { 7.0 }).starting_at(1.0)
    })
}

/// Points of a function on an interval. Where it has no finite value, there is `None`.
fn trace(from: f64, to: f64, function: impl Fn(f64) -> Option<f64>) -> Vec<Option<Point>> {
    let alphas = (0..=SAMPLES).map(|k| from + (to - from) * k as f64 / SAMPLES as f64);
    alphas.map(|alpha| Some((alpha, function(alpha).filter(|ratio| ratio.abs() < 1e15)?))).collect()
}

/// A point for a value at one α, and many for one on an interval.
fn points(value: &Value, end: f64) -> Vec<Option<Point>> {
    match (&value.alpha, &value.up_to) {
        (Some(from), Some(to)) => {
            trace(from.approx, to.approx.min(end), |alpha| estimate(&value.ratio, alpha))
        }
        (Some(alpha), None) => {
            vec![value.approx().filter(|ratio| ratio.abs() < 1e15).map(|ratio| (alpha.approx, ratio))]
        }
        (None, _) => Vec::new(),
    }
}

fn found_heights(family: &[&Entry]) -> Vec<f64> {
    let end = alpha_axis(family).map_or(0.0, |axis| axis.high);
    values(family).flat_map(|value| points(value, end)).flatten().map(|(_, ratio)| ratio).collect()
}

fn published_points(bound: &Published, from: f64, to: f64) -> Vec<Option<Point>> {
    trace(from, to, |alpha| {
        let parts: Option<Vec<f64>> = bound.formula.iter().map(|formula| estimate(formula, alpha)).collect();
        parts?.into_iter().reduce(f64::max)
    })
}

/// `family` is one of [`families`].
pub(crate) fn draw(family: &[&Entry], medium: Medium) -> Option<Drawing> {
    let ((from, to), across) = (alpha_range(family)?, alpha_axis(family)?);
    let is_endless = values(family).flat_map(|value| &value.up_to).any(|end| end.approx.is_infinite());
    let to = if is_endless { across.high } else { to };
    let published =
        family[0].published.as_ref().map(|bound| published_points(bound, from, to)).unwrap_or_default();
    let found = found_heights(family).into_iter().sorted_by(f64::total_cmp).collect_vec();
    // Near a pole a curve leaves the chart, or it would flatten all the rest.
    let ceiling = if family.iter().any(|entry| entry.is_curve()) {
        4.0 * found[found.len() / 2]
    } else {
        4.0 * found[found.len() - 1]
    };
    let heights = found.iter().copied().chain(published.iter().flatten().map(|point| point.1));
    let (low, high) = heights.filter(|&ratio| ratio <= ceiling).minmax().into_option()?;
    let margin = (high - low).max(high * 0.2) * 0.12;
    let up = Axis::covering(low - margin, high + margin, 6.0);

    let mut drawing = Drawing { height: TOP + PLOT.1 + 50.0, ..Drawing::new(medium) };
    let widest =
        |axis: &Axis| axis.ticks().iter().map(|(_, label)| drawing.text_width(label)).fold(0.0, f64::max);
    let overhang = widest(&across) / 2.0;
    let left = (widest(&up) + 10.0).max(overhang);
    drawing.width = left + PLOT.0 + overhang.max(8.0);
    let place =
        |(alpha, ratio): Point| (left + across.share(alpha) * PLOT.0, TOP + (1.0 - up.share(ratio)) * PLOT.1);
    add_axes(&mut drawing, &across, &up, &place);
    let visible =
        |point: &Option<Point>| point.filter(|&(_, ratio)| (up.low..=up.high).contains(&ratio)).map(place);
    let paths = |ink: Ink, points: &[Option<Point>]| {
        let placed = points.iter().map(visible).collect_vec();
        let runs = placed.split(Option::is_none).filter(|run| run.len() > 1);
        runs.map(|run| Shape::Path(ink, run.iter().flatten().copied().collect())).collect_vec()
    };
    let mut marks = Vec::new();
    for entry in family {
        for value in entry.values() {
            match &points(value, to)[..] {
                [point] => marks.extend(visible(point).map(|at| Shape::Mark(ink(entry), mark(entry), at))),
                points => drawing.shapes.extend(paths(Ink::Found, points)),
            }
        }
    }
    // A curve's own dots go last, so that no square hides a breakpoint.
    marks.sort_by_key(|shape| matches!(shape, Shape::Mark(_, Mark::Dot, _)));
    drawing.shapes.extend(paths(Ink::Reference, &published).into_iter().chain(marks));
    let mut callouts = Callouts::new(&drawing, [(left, TOP - 10.0), (left + PLOT.0, TOP + PLOT.1)]);
    let mut unplaced = Vec::new();
    for (at, label) in labels(family, to).into_iter().filter_map(|(at, label)| Some((visible(&at)?, label))) {
        if !callouts.add(&mut drawing, at, &label.line, label.is_point) && label.is_point {
            unplaced.push(label.line);
        }
    }
    let room = PAGE_WIDTH;
    legend(family, unplaced).into_iter().for_each(|(sample, line)| drawing.add_text(sample, &line, room));
    Some(drawing)
}

fn ink(entry: &Entry) -> Ink {
    if entry.is_curve() { Ink::Found } else { Ink::Plain }
}

fn mark(entry: &Entry) -> Mark {
    match entry.search {
        _ if entry.is_curve() => Mark::Dot,
        Some(search) if !search.coverage.is_exhaustive() => Mark::HollowSquare,
        _ => Mark::Square,
    }
}

#[derive(PartialEq)]
struct Label {
    line: Line,
    is_point: bool,
}

/// Each breakpoint as `(α, ratio)`, the best α, and then each piece's formula at its middle.
fn labels(family: &[&Entry], end: f64) -> Vec<(Option<Point>, Label)> {
    let curves = || family.iter().filter(|entry| entry.is_curve());
    let best = curves()
        .filter_map(|entry| entry.best.as_ref())
        .filter(|(_, attained)| *attained)
        .map(|(best, _)| best);
    let all =
        best.chain(curves().flat_map(|entry| entry.values())).sorted_by_key(|value| value.up_to.is_some());
    let label = |value: &Value| {
        let (alpha, points) = (value.alpha.as_ref()?, points(value, end));
        let is_exact = alpha.exact.is_some() || !value.ratio.contains("alpha");
        let line = match &value.up_to {
            Some(_) => vec![Cell::math(&value.ratio)],
            None => {
                let ratio = if is_exact { value.ratio.clone() } else { rounded(value.approx()?) };
                prose("({}, {})", [Cell::Math(alpha.short()), Cell::Math(ratio)])
            }
        };
        Some((points[points.len() / 2], Label { line, is_point: value.up_to.is_none() }))
    };
    let mut labels: Vec<(Option<Point>, Label)> = Vec::new();
    for label in all.filter_map(label) {
        labels.extend((!labels.contains(&label)).then_some(label));
    }
    labels
}

fn legend(family: &[&Entry], unplaced: Vec<Line>) -> Vec<(Sample, Line)> {
    let mut legend = Vec::new();
    for entry in family {
        let (sample, kind) = match entry.is_curve() {
            true => (Sample::Stroke(Ink::Found), "every $alpha$: {}"),
            false => (Sample::Mark(ink(entry), mark(entry)), "single values: {}"),
        };
        let item = (sample, sentence(kind, [entry.standing()]));
        legend.extend((!legend.contains(&item)).then_some(item));
    }
    if family.iter().any(|entry| entry.is_curve()) {
        let mut line = prose("breakpoints and ends, as ($alpha$, ratio)", []);
        line.extend(
            unplaced
                .into_iter()
                .enumerate()
                .flat_map(|(k, label)| sentence(if k == 0 { "; also {}" } else { ", {}" }, [label])),
        );
        legend.push((Sample::Mark(Ink::Found, Mark::Dot), line));
    }
    legend.extend(family[0].published.iter().map(|bound| {
        let cells = [Cell::words(&bound.source), Cell::words(bound.side), Cell::Math(bound.text())];
        (Sample::Stroke(Ink::Reference), prose("{}, published {} bound: {}", cells))
    }));
    if values(family).any(|value| value.ratio == "inf") {
        legend.push((Sample::Nothing, prose("Infinite ratios are not drawn.", [])));
    }
    legend
}

pub(crate) fn caption(family: &[&Entry]) -> Line {
    sentence("The ratio against $alpha$: {}.{}", [family[0].setting(), declared(family[0].game())])
}
