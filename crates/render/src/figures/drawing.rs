//! Pictures as plain shapes, so that SVG and TikZ show the same. Units are pixels, and y grows downward.

use crate::prose::block::{Cell, Line, Tabular, broken};
use crate::prose::typeset::{Medium, width};

pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const LINE_HEIGHT: f64 = 19.0;
/// From the middle of a line of text down to its baseline.
pub(crate) const BASELINE: f64 = 4.5;
/// The text width of a page.
pub(crate) const PAGE_WIDTH: f64 = 640.0;
const COLUMN_GAP: f64 = 14.0;

pub(crate) type Point = (f64, f64);

/// What a shape stands for. Each format picks the colour; the dashes tell inks apart without it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ink {
    Plain,
    Faint,
    /// The edges of a graph, and lines that lead to a label.
    Soft,
    /// The algorithm's assignment, or what was found: solid.
    Found,
    /// The alternative assignment, or what was published: dashed.
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Dot,
    Square,
    HollowSquare,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// What stands behind a label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Plate {
    /// A facility: shaded, with corners.
    Box,
    /// Agents: rounded.
    Pill,
    /// Only the colour of the paper.
    Blank,
}

/// A rectangle, by its centre and half its size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub centre: Point,
    pub half: Point,
}

impl Area {
    /// How far apart the two are, which is negative if they overlap.
    pub fn gap(&self, other: &Area) -> f64 {
        let across = (self.centre.0 - other.centre.0).abs() - self.half.0 - other.half.0;
        across.max((self.centre.1 - other.centre.1).abs() - self.half.1 - other.half.1)
    }

    /// Whether a straight line comes within `margin` of it.
    pub fn is_crossed(&self, (from, to): (Point, Point), margin: f64) -> bool {
        let (way, half) = ((to.0 - from.0, to.1 - from.1), (self.half.0 + margin, self.half.1 + margin));
        let off = (self.centre.0 - (from.0 + to.0) / 2.0, self.centre.1 - (from.1 + to.1) / 2.0);
        off.0.abs() < half.0 + way.0.abs() / 2.0
            && off.1.abs() < half.1 + way.1.abs() / 2.0
            && (off.0 * way.1 - off.1 * way.0).abs() <= half.0 * way.1.abs() + half.1 * way.0.abs()
    }
}

#[derive(Clone)]
pub(crate) enum Shape {
    Path(Ink, Vec<Point>),
    /// A cubic Bézier curve with a tip at its end.
    Arrow(Ink, [Point; 4]),
    Mark(Ink, Mark, Point),
    Plate(Plate, Area),
    /// The point is on the baseline.
    Label(Anchor, Point, Line),
    /// In bold, from a point on the baseline.
    Heading(Point, Line),
}

impl Shape {
    fn points(&mut self) -> &mut [Point] {
        match self {
            Shape::Path(_, points) => points,
            Shape::Arrow(_, points) => points,
            Shape::Mark(_, _, at) | Shape::Label(_, at, _) | Shape::Heading(at, _) => {
                std::slice::from_mut(at)
            }
            Shape::Plate(_, area) => std::slice::from_mut(&mut area.centre),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Drawing {
    pub medium: Medium,
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

/// What a legend shows before an explanation.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sample {
    Stroke(Ink),
    Arrow(Ink),
    Mark(Ink, Mark),
    Nothing,
}

impl Drawing {
    pub fn new(medium: Medium) -> Drawing {
        Drawing { medium, width: 0.0, height: 0.0, shapes: Vec::new() }
    }

    pub fn text_width(&self, line: &[Cell]) -> f64 {
        width(line, self.medium) * FONT_SIZE
    }

    pub fn broken(&self, line: &[Cell], room: f64) -> Vec<Line> {
        broken(line, room, |words| self.text_width(words))
    }

    /// Adds another drawing with its top left corner at a point, and grows to hold it.
    pub fn place(&mut self, mut other: Drawing, (x, y): Point) {
        other.shapes.iter_mut().flat_map(Shape::points).for_each(|at| *at = (at.0 + x, at.1 + y));
        self.shapes.extend(other.shapes);
        (self.width, self.height) = (self.width.max(x + other.width), self.height.max(y + other.height));
    }

    /// Drawings one below the other, each centred.
    pub fn stacked(medium: Medium, parts: Vec<Drawing>, gap: f64) -> Drawing {
        let (mut whole, width) =
            (Drawing::new(medium), parts.iter().map(|part| part.width).fold(0.0, f64::max));
        for part in parts {
            let top = if whole.height > 0.0 { whole.height + gap } else { 0.0 };
            let left = (width - part.width) / 2.0;
            whole.place(part, (left, top));
        }
        whole
    }

    /// Lines of text in the middle of an area.
    pub fn add_centred(&mut self, lines: Vec<Line>, (x, y): Point) {
        let top = y - (lines.len() as f64 - 1.0) * LINE_HEIGHT / 2.0 + BASELINE;
        let label = |(k, line)| Shape::Label(Anchor::Middle, (x, top + k as f64 * LINE_HEIGHT), line);
        self.shapes.extend(lines.into_iter().enumerate().map(label));
    }

    /// Adds text at the bottom, after its sample, on as many lines of `room` as it needs.
    pub fn add_text(&mut self, sample: Sample, line: &[Cell], room: f64) {
        let (y, lead) = (self.height + LINE_HEIGHT / 2.0, if sample == Sample::Nothing { 0.0 } else { 28.0 });
        self.shapes.extend(match sample {
            Sample::Stroke(ink) => Some(Shape::Path(ink, vec![(0.0, y), (22.0, y)])),
            Sample::Arrow(ink) => Some(Shape::Arrow(ink, [0.0, 7.0, 14.0, 21.0].map(|x| (x, y)))),
            Sample::Mark(ink, mark) => Some(Shape::Mark(ink, mark, (11.0, y))),
            Sample::Nothing => None,
        });
        for line in self.broken(line, room - lead) {
            self.width = self.width.max(lead + self.text_width(&line));
            self.shapes.push(Shape::Label(
                Anchor::Start,
                (lead, self.height + LINE_HEIGHT / 2.0 + BASELINE),
                line,
            ));
            self.height += LINE_HEIGHT;
        }
    }

    /// A table between rules, in which a cell wider than `room` is broken.
    pub fn table(medium: Medium, Tabular { header, rows }: &Tabular, room: f64) -> Drawing {
        let cell = |line: &Line| {
            let mut cell = Drawing::new(medium);
            cell.add_text(Sample::Nothing, line, room);
            cell
        };
        let cells: Vec<Vec<Drawing>> =
            [header].into_iter().chain(rows).map(|row| row.iter().map(cell).collect()).collect();
        let widths: Vec<f64> =
            (0..header.len()).map(|k| cells.iter().map(|row| row[k].width).fold(0.0, f64::max)).collect();
        let (mut table, mut rules) = (Drawing::new(medium), vec![0.0]);
        for row in cells {
            let (top, mut left) =
                (table.height + if rules.len() < 2 || table.height == rules[1] { 2.0 } else { 0.0 }, 2.0);
            for (cell, width) in row.into_iter().zip(&widths) {
                table.place(cell, (left, top));
                left += width + COLUMN_GAP;
            }
            if rules.len() < 2 {
                rules.push(table.height);
            }
        }
        table.height += 3.0;
        rules.push(table.height);
        let width = table.width;
        table.shapes.extend(rules.into_iter().map(|y| Shape::Path(Ink::Soft, vec![(0.0, y), (width, y)])));
        table
    }
}
