//! A placement on the line: the algorithm's assignment above it, the best one below, then the labels.

use crate::block::{Cell, Line, prose};
use crate::drawing::{Anchor, Drawing, Ink, LINE_HEIGHT, Mark, Sample, Shape};
use crate::scene::is_assigned;
use crate::stops::{Stop, spread, stops};
use crate::typeset::Medium;
use distortion_exact::Real;
use distortion_model::{Placed, Placement};
use itertools::Itertools;

/// The length of a line that is to scale.
const LENGTH: f64 = 460.0;
const LEAST_GAP: f64 = 44.0;
/// Arrows start and end this far from the line, clear of the marks.
const CLEARANCE: f64 = 9.0;
/// How far the control points of a loop, and of the lowest arc, are from its ends.
const LEAST_RISE: f64 = 26.0;

/// `None` in a general metric.
pub(crate) fn draw(names: &[String], placement: &Placement<Real>, medium: Medium) -> Option<Drawing> {
    let stops = stops(placement)?;
    let mut drawing = Drawing::new(medium, 0.0, 0.0);
    let labels = stops.iter().map(|stop| labels(names, placement, stop)).collect_vec();
    let widest = |labels: &[Line; 3]| {
        labels.iter().map(|line| drawing.text_width(line) + 10.0).fold(LEAST_GAP, f64::max)
    };
    let widths = labels.iter().map(widest).collect_vec();
    let spread = spread(&stops, &widths, LENGTH);
    let x = &spread.centres;
    drawing.width = x[x.len() - 1] + widths[x.len() - 1] / 2.0;

    let above = trips(&stops, placement, |agent| agent.assigned);
    let below = trips(&stops, placement, |agent| Some(agent.best));
    let rise = |&(from, to): &(usize, usize)| LEAST_RISE + (x[from] - x[to]).abs().sqrt() * 2.0;
    let reach =
        |trips: &[(usize, usize)]| CLEARANCE + 4.0 + trips.iter().map(rise).fold(0.0, f64::max) * 0.75;
    let axis = reach(&above);
    let foot = axis + reach(&below);
    drawing.shapes.extend(x.iter().map(|&x| Shape::Path(Ink::Faint, vec![(x, axis), (x, foot)])));
    drawing.shapes.push(Shape::Path(Ink::Plain, vec![(0.0, axis), (drawing.width, axis)]));
    for (trips, ink, side) in [(&above, Ink::Found, -1.0), (&below, Ink::Reference, 1.0)] {
        for trip @ &(from, to) in trips {
            let (low, high) = (axis + side * CLEARANCE, axis + side * (CLEARANCE + rise(trip)));
            let (nudge, lean) = match x[to] - x[from] {
                0.0 => (-3.0, -13.0),
                way => (3.0 * way.signum(), way / 4.0),
            };
            let (start, end) = (x[from] + nudge, x[to] - nudge);
            drawing.shapes.push(Shape::Arrow(
                ink,
                [(start, low), (start + lean, high), (end - lean, high), (end, low)],
            ));
        }
    }
    for ((stop, labels), &x) in stops.iter().zip(labels).zip(x) {
        let marks = [stop.facility.map(|_| Mark::Square), stop.agents.first().map(|_| Mark::Dot)];
        drawing
            .shapes
            .extend(marks.into_iter().flatten().map(|mark| Shape::Mark(Ink::Plain, mark, (x, axis))));
        for (row, label) in labels.into_iter().enumerate().filter(|(_, label)| !label.is_empty()) {
            drawing.shapes.push(Shape::Label(
                Anchor::Middle,
                (x, foot + 14.0 + LINE_HEIGHT * row as f64),
                label,
            ));
        }
    }
    drawing.height = foot + 3.0 * LINE_HEIGHT + 6.0;
    drawing.add_legend(legend(is_assigned(placement), spread.to_scale));
    Some(drawing)
}

/// The facility's name, the agents and the coordinate.
fn labels(names: &[String], placement: &Placement<Real>, stop: &Stop) -> [Line; 3] {
    let agents = stop.agents.iter().enumerate().flat_map(|(k, &index)| {
        let count = Some(placement.agents[index].count).filter(|&count| count > 1);
        [
            (k > 0).then(|| Cell::words(", ")),
            count.map(|count| Cell::Words(format!("{count}×"))),
            Some(Cell::Agent(index)),
        ]
    });
    [
        stop.facility.iter().map(|&x| Cell::words(&names[x])).collect(),
        agents.flatten().collect(),
        vec![Cell::math(&stop.at)],
    ]
}

/// From the stop of an agent to the stop of her facility.
fn trips(
    stops: &[Stop],
    placement: &Placement<Real>,
    facility: fn(&Placed<Real>) -> Option<usize>,
) -> Vec<(usize, usize)> {
    let agents =
        stops.iter().enumerate().flat_map(|(from, stop)| stop.agents.iter().map(move |&index| (from, index)));
    let trip = |(from, index): (usize, usize)| {
        let facility = facility(&placement.agents[index])?;
        Some((from, stops.iter().position(|stop| stop.facility == Some(facility))?))
    };
    agents.filter_map(trip).unique().collect()
}

fn legend(is_assigned: bool, to_scale: bool) -> Vec<(Sample, Line)> {
    let items = [
        Some((Sample::Mark(Ink::Plain, Mark::Square), "facility")),
        Some((Sample::Mark(Ink::Plain, Mark::Dot), "agents")),
        is_assigned.then_some((Sample::Stroke(Ink::Found), "assigned")),
        Some((Sample::Stroke(Ink::Reference), "best")),
        (!to_scale).then_some((Sample::Nothing, "(not to scale)")),
    ];
    items.into_iter().flatten().map(|(sample, text)| (sample, prose(text, []))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::FONT_SIZE;
    use distortion_exact::{Eps, NumberReader};
    use distortion_model::{Layout, Spot};

    /// Left, right, top and bottom of each label.
    fn boxes(drawing: &Drawing) -> Vec<[f64; 4]> {
        let of_label = |shape: &Shape| {
            let Shape::Label(anchor, (x, y), line) = shape else { return None };
            let width = drawing.text_width(line);
            let left = if *anchor == Anchor::Middle { x - width / 2.0 } else { *x };
            Some([left, left + width, y - FONT_SIZE, y + FONT_SIZE / 3.0])
        };
        drawing.shapes.iter().filter_map(of_label).collect()
    }

    #[test]
    fn labels_never_overlap_or_leave_the_picture() {
        let names = ["x".into(), "W".repeat(40), "東京".into()];
        let points = ["0", "eps", "2*eps", "1/1000000", "(1+sqrt(2))/3-eps", "1", "1+eps", "1e300"];
        let points = points.map(|text| NumberReader::<Real>::new(None).with_eps(text).unwrap());
        let agent = |(k, at): (usize, &Eps<Real>)| Placed {
            group: 0,
            count: 1000_u64.pow(k as u32),
            spot: Spot::At(at.clone()),
            assigned: Some(k),
            best: 2 - k,
        };
        for facilities in points.iter().cloned().combinations(3) {
            for agents in points.iter().combinations_with_replacement(3).step_by(7) {
                let agents = agents.into_iter().enumerate().map(agent).collect();
                let placement = Placement { layout: Layout::Line(facilities.clone()), agents };
                for medium in [Medium::Screen, Medium::Tex] {
                    let drawing = draw(&names, &placement, medium).unwrap();
                    let boxes = boxes(&drawing);
                    let apart = |(a, b): (&[f64; 4], &[f64; 4])| {
                        a[1] < b[0] || b[1] < a[0] || a[3] < b[2] || b[3] < a[2]
                    };
                    let inside =
                        |a: &[f64; 4]| a[0] >= 0.0 && a[1] <= drawing.width + 1e-6 && a[3] <= drawing.height;
                    assert!(boxes.len() > 10 && boxes.iter().all(inside), "{placement:?}");
                    assert!(boxes.iter().tuple_combinations().all(apart), "{placement:?}");
                }
            }
        }
    }
}
