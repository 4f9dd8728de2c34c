//! The axes of a chart.

use crate::figures::drawing::{Anchor, Drawing, Ink, Point, Shape};
use crate::prose::block::{Cell, Line, prose};

pub(crate) struct Axis {
    pub low: f64,
    pub high: f64,
    step: f64,
}

impl Axis {
    /// Round ends and about `ticks` round steps that cover `low` to `high`.
    pub fn covering(low: f64, high: f64, ticks: f64) -> Axis {
        let rough = (high - low).max(high.abs() * 1e-9) / ticks;
        let power = 10_f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0, 10.0].map(|m| m * power).into_iter().find(|&step| step >= rough).unwrap_or(rough);
        let low = (low / step + 1e-6).floor() * step;
        Axis { low, high: ((high / step - 1e-6).ceil() * step).max(low + step), step }
    }

    /// The same, but with nothing below `least`.
    pub fn starting_at(self, least: f64) -> Axis {
        Axis { low: self.low.max(least), ..self }
    }

    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub fn ticks(&self) -> Vec<(f64, Line)> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        let steps = (self.low / self.step + 0.25).ceil() as i64..=(self.high / self.step).round() as i64;
        let values = [self.low].into_iter().chain(steps.map(|k| self.step * k as f64));
        values.map(|value| (value, vec![Cell::Math(format!("{value:.decimals$}"))])).collect()
    }
}

pub(crate) fn add_axes(drawing: &mut Drawing, across: &Axis, up: &Axis, place: &impl Fn(Point) -> Point) {
    let ((left, bottom), (right, top)) = (place((across.low, up.low)), place((across.high, up.high)));
    for (ratio, label) in up.ticks() {
        let y = place((across.low, ratio)).1;
        drawing.shapes.push(Shape::Path(Ink::Plain, vec![(left - 4.0, y), (left, y)]));
        drawing.shapes.push(Shape::Label(Anchor::End, (left - 8.0, y + 4.0), label));
    }
    for (alpha, label) in across.ticks() {
        let x = place((alpha, up.low)).0;
        drawing.shapes.push(Shape::Path(Ink::Plain, vec![(x, bottom), (x, bottom + 4.0)]));
        drawing.shapes.push(Shape::Label(Anchor::Middle, (x, bottom + 21.0), label));
    }
    drawing.shapes.extend([
        Shape::Path(Ink::Plain, vec![(left, top), (left, bottom), (right, bottom)]),
        Shape::Label(Anchor::Start, (0.0, 15.0), prose("ratio", [])),
        Shape::Label(Anchor::Middle, ((left + right) / 2.0, bottom + 38.0), prose("$alpha$", [])),
    ]);
}
