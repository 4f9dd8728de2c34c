//! A placement on the line: names above it and coordinates below, with the algorithm's assignment
//! over the names and the alternative under the coordinates. One too long for a page stands upright.

use crate::figures::drawing::{Anchor, BASELINE, Drawing, Ink, LINE_HEIGHT, Mark, PAGE_WIDTH, Point, Shape};
use crate::figures::sites::{Site, sites, spread};
use crate::prose::block::{Line, breakable, joined, prose};
use crate::prose::numbering::{ASSIGNED, BEST, Destination, Numbered};
use crate::prose::typeset::Medium;
use itertools::Itertools;

const LEAST_GAP: f64 = 30.0;
/// Names that are wider together go on several lines.
const LABEL_WIDTH: f64 = 84.0;
/// From the line to its labels.
const CLEARANCE: f64 = 7.0;
/// Between the ends of two arrows at one site.
const PORT: f64 = 6.0;

pub(crate) struct NumberLine {
    pub drawing: Drawing,
    pub to_scale: bool,
    /// How far down a level line is.
    pub axis: Option<f64>,
}

/// A trip from the site of some agents to the site of their facility.
type Trip = (usize, usize);

/// `length` is that of a line to scale. `None` in a general metric.
pub(crate) fn draw(numbered: &Numbered, medium: Medium, length: f64) -> Option<NumberLine> {
    let sites = sites(numbered.placement)?;
    let level = laid(numbered, &sites, medium, length, false);
    Some(if level.drawing.width <= PAGE_WIDTH * 1.1 {
        level
    } else {
        laid(numbered, &sites, medium, length * 0.6, true)
    })
}

fn laid(numbered: &Numbered, sites: &[Site], medium: Medium, length: f64, is_upright: bool) -> NumberLine {
    let mut drawing = Drawing::new(medium);
    let names = sites.iter().map(|site| names(numbered, site, &drawing, is_upright)).collect_vec();
    let coordinates = sites.iter().map(|site| vec![vec![numbered.math(&site.at)]]).collect_vec();
    // A label's size along the line and away from it.
    let size = |lines: &Vec<Line>| {
        let width = lines.iter().map(|line| drawing.text_width(line)).fold(0.0, f64::max);
        let height = lines.len() as f64 * LINE_HEIGHT;
        if is_upright { (height, width + 4.0) } else { ((width + 6.0).max(LEAST_GAP), height) }
    };
    let widths = names.iter().zip(&coordinates).map(|(a, b)| size(a).0.max(size(b).0)).collect_vec();
    let [over, under] =
        [&names, &coordinates].map(|all| CLEARANCE + all.iter().map(|l| size(l).1).fold(0.0, f64::max));
    let spread = spread(sites, &widths, length);
    let along = &spread.centres;
    let [above, below] =
        [ASSIGNED, BEST].map(|destination| arcs(&trips(numbered, sites, destination), along));
    // Across the page there is room to spread the arcs out.
    let widened = |arcs: Vec<Arc>| {
        arcs.into_iter().map(|arc| Arc { rise: arc.rise * if is_upright { 2.2 } else { 1.0 }, ..arc })
    };
    let [above, below] = [above, below].map(|arcs| widened(arcs).collect_vec());
    let reach = |arcs: &[Arc]| arcs.iter().map(|arc| arc.rise * 0.75 + 3.0).fold(0.0, f64::max);
    let axis = reach(&above) + over;
    let turned = |(along, away): Point| if is_upright { (away, along) } else { (along, away) };
    let end = along[along.len() - 1] + widths[along.len() - 1] / 2.0;
    let heights = names.iter().map(|lines| size(lines).1).collect_vec();
    (drawing.width, drawing.height) = turned((end, axis + under + reach(&below)));

    let path = |ink, points: [Point; 2]| Shape::Path(ink, points.map(turned).into());
    drawing.shapes.push(path(Ink::Plain, [(along[0], axis), (along[along.len() - 1], axis)]));
    for (arcs, ink, foot, side) in
        [(above, Ink::Found, axis - over, -1.0), (below, Ink::Reference, axis + under, 1.0)]
    {
        for Arc { start, end, rise } in arcs {
            let (lean, crest) =
                ((end - start).signum() * ((end - start).abs() / 5.0).min(5.0), foot + side * rise);
            let curve = [(start, foot), (start + lean, crest), (end - lean, crest), (end, foot)];
            drawing.shapes.push(Shape::Arrow(ink, curve.map(turned)));
        }
    }
    for (k, (names, coordinate)) in names.into_iter().zip(coordinates).enumerate() {
        let x = along[k];
        drawing.shapes.push(match sites[k].facility {
            Some(_) => Shape::Mark(Ink::Plain, Mark::Dot, turned((x, axis))),
            None => path(Ink::Plain, [(x, axis - 4.5), (x, axis + 4.5)]),
        });
        // Arrows end clear of the largest label, so a smaller one is led out to them.
        if over - CLEARANCE - heights[k] > 8.0 {
            drawing
                .shapes
                .push(path(Ink::Faint, [(x, axis - over + 2.0), (x, axis - CLEARANCE - heights[k])]));
        }
        if is_upright {
            let label = |anchor, side: f64, lines: Vec<Line>| {
                Shape::Label(anchor, (axis + side * (CLEARANCE + 2.0), x + BASELINE), lines.concat())
            };
            drawing.shapes.extend([label(Anchor::End, -1.0, names), label(Anchor::Start, 1.0, coordinate)]);
        } else {
            drawing.add_centred(names, (x, axis - CLEARANCE - heights[k] / 2.0 + 1.0));
            drawing.add_centred(coordinate, (x, axis + CLEARANCE + LINE_HEIGHT / 2.0 - 1.0));
        }
    }
    NumberLine { drawing, to_scale: spread.to_scale, axis: (!is_upright).then_some(axis) }
}

/// The facility and the agents of a site, on one line if that is short.
fn names(numbered: &Numbered, site: &Site, drawing: &Drawing, is_upright: bool) -> Vec<Line> {
    let (facility, agents) = (site.facility.map(|x| numbered.facility(x)), numbered.agents(&site.agents));
    let parts = facility.iter().chain([&agents]).filter(|part| !part.is_empty());
    let together = joined(parts.cloned(), &prose(", ", []));
    if is_upright || drawing.text_width(&together) <= LABEL_WIDTH * 0.75 {
        return vec![together];
    }
    [agents, breakable(facility.unwrap_or_default())]
        .iter()
        .flat_map(|part| drawing.broken(part, LABEL_WIDTH))
        .collect()
}

/// Agents who sit on their facility travel nowhere, and get no arrow.
fn trips(numbered: &Numbered, sites: &[Site], destination: Destination) -> Vec<Trip> {
    let agents =
        sites.iter().enumerate().flat_map(|(from, site)| site.agents.iter().map(move |&index| (from, index)));
    let trip = |(from, index): (usize, usize)| {
        let facility = destination(&numbered.placement.agents[index])?;
        Some((from, sites.iter().position(|site| site.facility == Some(facility))?))
    };
    agents.filter_map(trip).filter(|(from, to)| from != to).unique().collect()
}

struct Arc {
    start: f64,
    end: f64,
    /// How far its control points are from its ends.
    rise: f64,
}

/// Each arc rises above the shorter ones within it, and has its own place at both sites.
fn arcs(trips: &[Trip], along: &[f64]) -> Vec<Arc> {
    let span = |&(from, to): &Trip| (from.min(to), from.max(to));
    let length = |trip: &Trip| (along[trip.0] - along[trip.1]).abs();
    let trips = trips.iter().copied().sorted_by(|a, b| length(a).total_cmp(&length(b))).collect_vec();
    let port = |k: usize, site: usize| {
        let here = (0..trips.len()).filter(|&j| trips[j].0 == site || trips[j].1 == site);
        let (leftward, rightward): (Vec<usize>, Vec<usize>) = here.partition(|&j| span(&trips[j]).1 == site);
        let order = leftward.into_iter().chain(rightward.into_iter().rev()).collect_vec();
        let place = order.iter().position(|&j| j == k).unwrap_or(0) as f64 - (order.len() - 1) as f64 / 2.0;
        along[site] + place * PORT.min(3.0 * PORT / order.len() as f64)
    };
    let mut arcs: Vec<Arc> = Vec::new();
    for (k, trip) in trips.iter().enumerate() {
        let is_within = |other: &Trip| span(trip).0 <= span(other).0 && span(other).1 <= span(trip).1;
        let inner =
            trips.iter().zip(&arcs).filter(|(other, _)| is_within(other)).map(|(_, arc)| arc.rise + 12.0);
        let rise = inner.fold(9.0 + 1.3 * length(trip).sqrt(), f64::max);
        arcs.push(Arc { start: port(k, trip.0), end: port(k, trip.1), rise });
    }
    arcs
}
