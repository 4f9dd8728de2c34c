//! Labels for points of a chart, each put where it covers no curve and no other label.

use crate::figures::drawing::{Area, Drawing, Ink, Point, Shape};
use crate::prose::block::Line;
use itertools::{Itertools, iproduct};

/// How far from its point a label may be. All but the first need a line that leads to it.
const DISTANCES: [f64; 5] = [7.0, 16.0, 30.0, 48.0, 70.0];
const DIRECTIONS: [Point; 8] =
    [(0.0, 1.0), (0.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 0.0), (-1.0, 0.0)];

pub(crate) struct Callouts {
    /// The top left and bottom right corners of where labels may be.
    frame: [Point; 2],
    lines: Vec<(Point, Point)>,
    taken: Vec<Area>,
}

impl Callouts {
    /// Labels will keep clear of all the paths and marks that `drawing` has.
    pub fn new(drawing: &Drawing, frame: [Point; 2]) -> Callouts {
        let (mut lines, mut taken) = (Vec::new(), Vec::new());
        for shape in &drawing.shapes {
            match shape {
                Shape::Path(_, points) => lines.extend(points.iter().copied().tuple_windows::<(_, _)>()),
                Shape::Mark(_, _, centre) => taken.push(Area { centre: *centre, half: (4.0, 4.0) }),
                _ => {}
            }
        }
        Callouts { frame, lines, taken }
    }

    /// False if there is no room. The label of a point may be further off than that of a piece.
    pub fn add(&mut self, drawing: &mut Drawing, (x, y): Point, label: &Line, is_point: bool) -> bool {
        let half = (drawing.text_width(label) / 2.0, 9.0);
        let [(left, top), (right, bottom)] = self.frame;
        let distances = &DISTANCES[..if is_point { DISTANCES.len() } else { 3 }];
        let place = |(&distance, (dx, dy)): (&f64, Point)| {
            // Points are labelled below and pieces above, where there is a choice.
            let dy = if is_point { dy } else { -dy };
            let corner = (x + dx * distance * if dy == 0.0 { 1.0 } else { 0.6 }, y + dy * distance);
            (distance, corner, Area { centre: (corner.0 + dx * half.0, corner.1 + dy * half.1), half })
        };
        let is_free = |(distance, corner, area): &(f64, Point, Area)| {
            (left..right).contains(&(area.centre.0 - half.0))
                && area.centre.0 + half.0 <= right + 6.0
                && (top + half.1..bottom - half.1).contains(&area.centre.1)
                && self.lines.iter().all(|&line| !area.is_crossed(line, 2.0))
                && self.taken.iter().all(|other| {
                    let is_own = other.centre == (x, y) || other.half.0 <= 4.0;
                    area.gap(other) > 1.0
                        && (*distance == DISTANCES[0] || is_own || !other.is_crossed(((x, y), *corner), 0.0))
                })
        };
        let Some((distance, corner, area)) = iproduct!(distances, DIRECTIONS).map(place).find(is_free) else {
            return false;
        };
        if distance > DISTANCES[0] {
            let gap = if is_point { 5.0 / distance } else { 0.0 };
            let start = (x + (corner.0 - x) * gap, y + (corner.1 - y) * gap);
            drawing.shapes.push(Shape::Path(Ink::Soft, vec![start, corner]));
            self.lines.push((start, corner));
        }
        drawing.add_centred(vec![label.clone()], area.centre);
        self.taken.push(area);
        true
    }
}
