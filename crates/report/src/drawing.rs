//! Pictures as plain shapes, so that SVG and TikZ show the same. Units are pixels, and y grows downward.

use crate::block::{Cell, Line, Table};
use crate::typeset::{Medium, width};

pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const LINE_HEIGHT: f64 = 20.0;

pub(crate) type Point = (f64, f64);

/// What a shape stands for. Each format picks the colour; the dashes tell inks apart without it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ink {
    Plain,
    Faint,
    /// The algorithm's assignment, or what was found: solid.
    Found,
    /// The best assignment, or what was published: dashed.
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Square,
    Dot,
    Ring,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

pub(crate) enum Shape {
    Path(Ink, Vec<Point>),
    /// A cubic Bézier curve with a tip at its end.
    Arrow(Ink, [Point; 4]),
    Mark(Ink, Mark, Point),
    /// The point is on the baseline.
    Label(Anchor, Point, Line),
}

pub(crate) struct Drawing {
    pub medium: Medium,
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

/// What a legend shows before an explanation.
pub(crate) enum Sample {
    Stroke(Ink),
    Mark(Ink, Mark),
    Nothing,
}

impl Drawing {
    pub fn new(medium: Medium, width: f64, height: f64) -> Drawing {
        Drawing { medium, width, height, shapes: Vec::new() }
    }

    pub fn text_width(&self, line: &[Cell]) -> f64 {
        width(line, self.medium) * FONT_SIZE
    }

    /// Adds a line of text at the bottom.
    pub fn add_line(&mut self, line: Line) {
        self.add_legend(vec![(Sample::Nothing, line)]);
    }

    /// Adds explanations at the bottom, on as many lines as the width needs.
    pub fn add_legend(&mut self, items: Vec<(Sample, Line)>) {
        let mut x = 0.0;
        self.height += LINE_HEIGHT;
        for (sample, line) in items {
            let lead = match sample {
                Sample::Stroke(_) => 32.0,
                Sample::Mark(..) => 20.0,
                Sample::Nothing => 0.0,
            };
            let length = lead + self.text_width(&line);
            if x > 0.0 && x + length > self.width {
                (x, self.height) = (0.0, self.height + LINE_HEIGHT);
            }
            let middle = self.height - 10.0;
            self.shapes.extend(match sample {
                Sample::Stroke(ink) => Some(Shape::Path(ink, vec![(x, middle), (x + 26.0, middle)])),
                Sample::Mark(ink, mark) => Some(Shape::Mark(ink, mark, (x + 8.0, middle))),
                Sample::Nothing => None,
            });
            self.shapes.push(Shape::Label(Anchor::Start, (x + lead, middle + 4.5), line));
            self.width = self.width.max(x + length);
            x += length + 8.0;
        }
    }

    /// Adds a table at the bottom.
    pub fn add_table(&mut self, Table { header, rows }: Table) {
        let lines: Vec<Vec<Cell>> =
            [header.iter().map(Cell::words).collect()].into_iter().chain(rows).collect();
        let mut x = 0.0;
        for column in 0..header.len() {
            let mut widest: f64 = 0.0;
            for (row, line) in lines.iter().enumerate() {
                let cell = vec![line[column].clone()];
                widest = widest.max(self.text_width(&cell));
                self.shapes.push(Shape::Label(
                    Anchor::Start,
                    (x, self.height + LINE_HEIGHT * (row + 1) as f64 - 5.5),
                    cell,
                ));
            }
            x += widest + 14.0;
        }
        let rule = self.height + LINE_HEIGHT;
        self.shapes.push(Shape::Path(Ink::Faint, vec![(0.0, rule), (x - 14.0, rule)]));
        self.width = self.width.max(x);
        self.height += LINE_HEIGHT * (lines.len() as f64 + 0.5);
    }
}
