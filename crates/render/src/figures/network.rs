//! Draws the graph of a placement: facilities in boxes, agents in rounded ones, weights on the edges.

use crate::figures::arrange::UnplacedGraph;
use crate::figures::drawing::{Area, Drawing, Ink, LINE_HEIGHT, PAGE_WIDTH, Plate, Point, Sample, Shape};
use crate::figures::graph::{Edge, Graph, Undrawn, Vertex};
use crate::prose::block::{Cell, Line, breakable, joined, prose, sentence};
use crate::prose::numbering::Numbered;
use crate::prose::typeset::Medium;
use distortion_exact::{Eps, Real};
use itertools::Itertools;

/// A larger graph is past reading, and its table says more.
const MAX_VERTICES: usize = 24;
const MAX_EDGES: usize = 48;
const LABEL_WIDTH: f64 = 104.0;
/// Where along its edge a weight may stand, by preference.
const SHARES: [f64; 11] = [0.5, 0.43, 0.57, 0.36, 0.64, 0.3, 0.7, 0.24, 0.76, 0.18, 0.82];

/// `None` if the graph is too large, or cannot be drawn without a label over another.
pub(crate) fn draw(numbered: &Numbered, medium: Medium, room: f64) -> Option<Drawing> {
    if numbered.profile.names.len() > MAX_VERTICES {
        return None;
    }
    let mut graph = Graph::of(numbered.placement);
    let whole = if graph.is_dense() { None } else { drawn(numbered, &graph, medium, room) };
    whole.or_else(|| {
        graph.abridge();
        drawn(numbered, &graph, medium, room)
    })
}

fn drawn(numbered: &Numbered, graph: &Graph, medium: Medium, room: f64) -> Option<Drawing> {
    if graph.vertices.len() > MAX_VERTICES || graph.edges.len() > MAX_EDGES {
        return None;
    }
    let rows = 4 + graph.vertices.len().max(graph.edges.len() / 2) * 2 / 3;
    let grids = [
        (if graph.vertices.len() > 8 { PAGE_WIDTH } else { room }, rows),
        (PAGE_WIDTH, rows + 3),
        (PAGE_WIDTH * 1.15, rows + 6),
    ];
    let common = graph.common_drift().filter(|_| !numbered.is_in_alpha());
    let label = |weight: &Eps<Real>| {
        vec![numbered.math(common.as_ref().map_or(weight.clone(), |drift| weight.minus(drift)))]
    };
    let weights = graph.edges.iter().map(|edge| label(&edge.weight)).collect_vec();
    let mut drawing = grids.into_iter().find_map(|grid| on_grid(numbered, graph, &weights, medium, grid))?;
    let notes = graph.undrawn.iter().map(|Undrawn { vertices, weight }| {
        let agents = vertices.iter().flat_map(|&v| graph.vertices[v].agents.clone()).collect_vec();
        let ends = match graph.vertices[vertices[0]].facility {
            Some(_) => prose("between any other two facilities", []),
            None => sentence("from {} to every other facility", [numbered.agents(&agents)]),
        };
        sentence("weight {} {}", [label(weight), ends])
    });
    let mut note = Drawing::new(medium);
    let undrawn = (!graph.undrawn.is_empty())
        .then(|| sentence("Edges not drawn: {}.", [joined(notes, &prose("; ", []))]));
    let added = common.as_ref().map(|drift| prose("Add {} to every weight.", [Cell::math(drift)]));
    let line = joined(undrawn.into_iter().chain(added), &prose(" ", []));
    if !line.is_empty() {
        note.add_text(Sample::Nothing, &line, drawing.width.max(room - 4.0));
        drawing = Drawing::stacked(medium, vec![drawing, note], 8.0);
    }
    Some(drawing)
}

fn on_grid(
    numbered: &Numbered,
    graph: &Graph,
    weights: &[Line],
    medium: Medium,
    (width, rows): (f64, usize),
) -> Option<Drawing> {
    let drawing = Drawing::new(medium);
    let labels = graph.vertices.iter().map(|vertex| label(numbered, vertex, &drawing)).collect_vec();
    let half = |lines: &Vec<Line>| {
        let width = lines.iter().map(|line| drawing.text_width(line)).fold(0.0, f64::max);
        ((width / 2.0 + 4.0).max(11.5), lines.len() as f64 * LINE_HEIGHT / 2.0 + 2.0)
    };
    let halves = labels.iter().map(half).collect_vec();
    let sized = |(edge, weight): (&Edge, &Line)| (edge.ends.0, edge.ends.1, drawing.text_width(weight));
    let edges = graph.edges.iter().zip(weights).map(sized).collect_vec();
    let (widest, tallest) =
        halves.iter().fold((0.0, 0.0), |most: Point, half| (most.0.max(half.0), most.1.max(half.1)));
    let pitch = (42.0, 24.0 + tallest);
    let cells = (((width - 2.0 * widest) / pitch.0).max(2.0) as usize + 1, rows);
    let problem = UnplacedGraph {
        halves: &halves,
        edges: &edges,
        facilities: numbered.profile.names.len(),
        pitch,
        cells,
    };
    let at = |centres: Vec<Point>| at_centres(graph, &problem, (&labels, weights), &centres, medium);
    problem.in_layers().and_then(at).or_else(|| at(problem.solve()))
}

fn at_centres(
    graph: &Graph,
    problem: &UnplacedGraph,
    (labels, weights): (&[Vec<Line>], &[Line]),
    centres: &[Point],
    medium: Medium,
) -> Option<Drawing> {
    let (mut drawing, UnplacedGraph { halves, edges, .. }) = (Drawing::new(medium), problem);
    let mut areas = centres.iter().zip(*halves).map(|(&centre, &half)| Area { centre, half }).collect_vec();
    let lines = edges.iter().map(|&(a, b, _)| (centres[a], centres[b])).collect_vec();
    let is_through = |(&(a, b, _), &line): (&(usize, usize, f64), _)| {
        areas.iter().enumerate().any(|(v, area)| v != a && v != b && area.is_crossed(line, 2.0))
    };
    if edges.iter().zip(&lines).any(is_through)
        || areas.iter().tuple_combinations().any(|(a, b)| a.gap(b) < 4.0)
    {
        return None;
    }

    drawing.shapes.extend(lines.iter().map(|&(from, to)| Shape::Path(Ink::Soft, vec![from, to])));
    for ((vertex, label), &area) in graph.vertices.iter().zip(labels).zip(&areas) {
        drawing
            .shapes
            .push(Shape::Plate(if vertex.facility.is_some() { Plate::Box } else { Plate::Pill }, area));
        drawing.add_centred(label.clone(), (area.centre.0, area.centre.1 - 0.5));
    }
    for (k, weight) in weights.iter().enumerate() {
        let area = weight_area(k, &lines, (edges[k].2 / 2.0 + 1.5, 9.0), &areas)?;
        drawing.shapes.push(Shape::Plate(Plate::Blank, area));
        drawing.add_centred(vec![weight.clone()], area.centre);
        areas.push(area);
    }
    let extent = |axis: fn(Point) -> f64| {
        let ends = areas
            .iter()
            .flat_map(|area| [-1.0, 1.0].map(|side| axis(area.centre) + side * (axis(area.half) + 1.0)));
        ends.minmax().into_option().unwrap_or_default()
    };
    let ((left, right), (top, bottom)) = (extent(|point| point.0), extent(|point| point.1));
    let mut whole = Drawing::new(medium);
    whole.place(drawing, (-left, -top));
    Some(Drawing { width: right - left, height: bottom - top, ..whole })
}

fn label(numbered: &Numbered, vertex: &Vertex, drawing: &Drawing) -> Vec<Line> {
    let parts =
        vertex.facility.map(|x| numbered.facility(x)).into_iter().chain([numbered.agents(&vertex.agents)]);
    let line = joined(parts.filter(|part| !part.is_empty()), &prose(", ", []));
    drawing.broken(&breakable(line), LABEL_WIDTH)
}

/// A place on edge `k` that covers no label and no other edge, which would make it ambiguous.
fn weight_area(k: usize, lines: &[(Point, Point)], half: Point, taken: &[Area]) -> Option<Area> {
    let (from, to) = lines[k];
    let at = |share: f64| Area {
        centre: (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share),
        half,
    };
    let is_free = |area: &Area, margin: f64| {
        taken.iter().all(|other| area.gap(other) > margin)
            && lines.iter().enumerate().all(|(j, &line)| j == k || !area.is_crossed(line, margin - 2.0))
    };
    let fine = || SHARES.into_iter().chain((4..47).map(|step| f64::from(step) / 50.0)).map(at);
    [6.0, 3.0, 0.5].into_iter().find_map(|margin| fine().find(|area| is_free(area, margin)))
}
