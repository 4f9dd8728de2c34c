//! The ratio against α, with the published formula over it.

use crate::block::{Cell, Line, prose};
use crate::drawing::{Anchor, Drawing, Ink, Mark, Point, Sample, Shape};
use crate::entry::Entry;
use crate::results::{Game, Published};
use crate::typeset::{Medium, unicode};
use crate::value::{Value, estimate};
use itertools::Itertools;

const PLOT: Point = (480.0, 220.0);
const TOP: f64 = 30.0;
const SAMPLES: usize = 120;

/// Entries that differ only in α, if they are a curve or at least two points.
pub(crate) fn families(entries: &[Entry]) -> Vec<Vec<&Entry>> {
    let key = |entry: &Entry| {
        let game = Game { alpha: None, agents: 0, against: entry.against().into(), ..entry.game().clone() };
        let family = entry.search.map(|search| (search.agents, search.min_capacity));
        (game, family, entry.side(), entry.published.clone())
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

struct Axis {
    low: f64,
    high: f64,
    step: f64,
}

impl Axis {
    /// Round ends and about `ticks` round steps that cover `low` to `high`.
    fn covering(low: f64, high: f64, ticks: f64) -> Axis {
        let rough = (high - low).max(high.abs() * 1e-9) / ticks;
        let power = 10_f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0, 10.0].map(|m| m * power).into_iter().find(|&step| step >= rough).unwrap_or(rough);
        let low = (low / step + 1e-6).floor() * step;
        Axis { low, high: ((high / step - 1e-6).ceil() * step).max(low + step), step }
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    fn ticks(&self) -> Vec<(f64, Line)> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        let values = (0..=((self.high - self.low) / self.step).round() as usize)
            .map(|k| self.low + self.step * k as f64);
        values.map(|value| (value, vec![Cell::Math(format!("{value:.decimals$}"))])).collect()
    }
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
    alpha_range(family)
        .map(|(low, high)| Axis::covering(low, high, if high - low < 0.01 || high > 1e4 { 2.0 } else { 7.0 }))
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
    let end = alpha_range(family).map_or(0.0, |(_, high)| high);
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
    let margin = (high - low).max(high * 0.2) * 0.05;
    let up = Axis::covering(low - margin, high + margin, 6.0);

    let mut drawing = Drawing::new(medium, 0.0, TOP + PLOT.1 + 44.0);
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
    let (mut legend, mut marks) = (Vec::new(), Vec::new());
    for entry in family {
        let mark = if entry.coverage() == "sampled" { Mark::Ring } else { Mark::Dot };
        for value in entry.values() {
            match &points(value, to)[..] {
                [point] => marks.extend(visible(point).map(|at| Shape::Mark(Ink::Found, mark, at))),
                points => drawing.shapes.extend(paths(Ink::Found, points)),
            }
        }
        let sample =
            if entry.is_curve() { Sample::Stroke(Ink::Found) } else { Sample::Mark(Ink::Found, mark) };
        legend.push((entry.is_curve(), sample, entry.standing()));
    }
    drawing.shapes.extend(paths(Ink::Reference, &published).into_iter().chain(marks));
    let distinct = legend.into_iter().unique_by(|(is_curve, _, line)| (*is_curve, unicode(line)));
    let mut legend = distinct.map(|(_, sample, line)| (sample, line)).collect_vec();
    legend.extend(family[0].published.iter().map(|bound| {
        let cells = [Cell::words(&bound.source), Cell::words(&bound.side), Cell::Math(bound.text())];
        (Sample::Stroke(Ink::Reference), prose("{}, published {} bound: {}", cells))
    }));
    if values(family).any(|value| value.ratio == "inf") {
        legend.push((Sample::Nothing, prose("(infinite ratios are not drawn)", [])));
    }
    drawing.add_legend(legend);
    Some(drawing)
}

fn add_axes(drawing: &mut Drawing, across: &Axis, up: &Axis, place: &impl Fn(Point) -> Point) {
    let ((left, bottom), (right, top)) = (place((across.low, up.low)), place((across.high, up.high)));
    for (ratio, label) in up.ticks() {
        let y = place((across.low, ratio)).1;
        drawing.shapes.push(Shape::Path(Ink::Faint, vec![(left, y), (right, y)]));
        drawing.shapes.push(Shape::Label(Anchor::End, (left - 8.0, y + 4.0), label));
    }
    for (alpha, label) in across.ticks() {
        let x = place((alpha, up.low)).0;
        drawing.shapes.push(Shape::Path(Ink::Faint, vec![(x, top), (x, bottom + 4.0)]));
        drawing.shapes.push(Shape::Label(Anchor::Middle, (x, bottom + 21.0), label));
    }
    drawing.shapes.extend([
        Shape::Path(Ink::Plain, vec![(left, top), (left, bottom), (right, bottom)]),
        Shape::Label(Anchor::Start, (0.0, 15.0), prose("ratio", [])),
        Shape::Label(Anchor::Middle, ((left + right) / 2.0, bottom + 38.0), prose("$alpha$", [])),
    ]);
}
