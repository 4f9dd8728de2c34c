//! The figure of a witness: what the algorithm sees, and then a labelled panel for each placement.

use crate::figures::drawing::{Drawing, LINE_HEIGHT, PAGE_WIDTH};
use crate::figures::panel::{Panel, letter};
use crate::figures::{network, number_line};
use crate::prose::block::{Line, Tabular, prose};
use crate::prose::listings;
use crate::prose::numbering::Numbered;
use crate::prose::phrases::in_words_of;
use crate::prose::shown_witness::ShownWitness;
use crate::prose::typeset::Medium;
use distortion_model::Metric;
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};
use itertools::Itertools;

/// Between the parts of a figure, and between panels side by side.
pub(crate) const GAP: f64 = 26.0;
const HALF_WIDTH: f64 = (PAGE_WIDTH - GAP) / 2.0;
/// A part of a figure must fit on a page beside its caption.
pub(crate) const PAGE_HEIGHT: f64 = 780.0;

pub(crate) struct Figure {
    /// The profile, and then the rows of panels, each with the number of its panels.
    pub rows: Vec<(Drawing, usize)>,
    /// For each panel, the placements that it shows.
    pub panels: Vec<Vec<usize>>,
    /// How to read it, in whole sentences.
    pub key: Line,
    /// False if tables stand for a picture, or if some part is too large for a page.
    pub suits_a_page: bool,
}

struct Picture {
    drawing: Drawing,
    to_scale: bool,
    is_table: bool,
    /// The height at which pictures side by side are level.
    middle: f64,
}

impl Figure {
    pub fn of(shown_witness: &ShownWitness, medium: Medium) -> Figure {
        let (parsed, panels) = (&shown_witness.parsed, panels(shown_witness));
        let numberings =
            panels.iter().map(|cases| Numbered::of(parsed, &parsed.placements[cases[0]].1)).collect_vec();
        let pictures =
            |room: f64| numberings.iter().map(|numbered| picture(numbered, medium, room)).collect_vec();
        let fits_half = |pictures: &Vec<Picture>| {
            pictures.iter().all(|picture| picture.drawing.width <= HALF_WIDTH + 10.0)
        };
        let is_shared = panels.iter().any(|cases| cases.len() > 1);
        let is_small = panels.len() > 1 && parsed.profile.names.len() <= if is_shared { 3 } else { 4 };
        let paired = is_small.then(|| pictures(HALF_WIDTH)).filter(fits_half);
        let (columns, room) = if paired.is_some() { (2, HALF_WIDTH) } else { (1, PAGE_WIDTH * 0.75) };
        let pictures = paired.unwrap_or_else(|| pictures(room));
        let key = key(parsed, &pictures, shown_witness.is_far_left_out);
        let has_tables = pictures.iter().any(|picture| picture.is_table);
        let width = pictures.iter().map(|picture| picture.drawing.width).fold(room, f64::max);

        let mut rows = vec![(profile(parsed, medium), 0)];
        for row in &pictures.into_iter().enumerate().chunks(columns) {
            let (row, mut drawing) = (row.collect_vec(), Drawing::new(medium));
            let most =
                |size: fn(&Picture) -> f64| row.iter().map(|(_, picture)| size(picture)).fold(0.0, f64::max);
            let (count, above, below) =
                (row.len(), most(|p| p.middle), most(|p| p.drawing.height - p.middle));
            for (column, (index, picture)) in row.into_iter().enumerate() {
                let panel = Panel {
                    parsed,
                    names_cases: is_shared,
                    cases: &panels[index],
                    letter: (panels.len() > 1).then(|| letter(index)),
                };
                let mut frame = Drawing { width, height: above + below, ..Drawing::new(medium) };
                let corner = ((width - picture.drawing.width) / 2.0, above - picture.middle);
                frame.place(picture.drawing, corner);
                drawing.place(panel.draw(frame), (column as f64 * (width + GAP), 0.0));
            }
            rows.push((drawing, count));
        }
        let fits = |(row, _): &(Drawing, usize)| row.width <= PAGE_WIDTH * 1.25 && row.height <= PAGE_HEIGHT;
        Figure { suits_a_page: !has_tables && rows.iter().all(fits), rows, panels, key }
    }
}

/// A graph has no arrows, so cases that differ only in the algorithm's assignment share one.
fn panels(shown_witness: &ShownWitness) -> Vec<Vec<usize>> {
    let (profile, shown) = (&shown_witness.parsed.profile, shown_witness.shown());
    let look = |case: usize| {
        let (numbered, layout) = (Numbered::new(profile, &shown[case].1), &shown[case].1.layout);
        let agent = |index: usize| {
            let agent = &numbered.placement.agents[index];
            (numbered.agents(&[index]), layout.distances_from(&agent.spot), agent.best)
        };
        (layout.distances(), numbered.in_order().into_iter().map(agent).collect_vec())
    };
    let may_share = |case: usize| {
        profile.setting.metric == Metric::General
            && is_assigned(&shown[case].1)
            && !shown_witness.is_by_pareto
    };
    let mut panels: Vec<Vec<usize>> = Vec::new();
    for case in 0..shown.len() {
        match panels
            .iter_mut()
            .find(|cases| may_share(case) && may_share(cases[0]) && look(cases[0]) == look(case))
        {
            Some(cases) => cases.push(case),
            None => panels.push(vec![case]),
        }
    }
    panels
}

fn drawn_table(table: &Tabular, medium: Medium) -> Drawing {
    let measure = Drawing::new(medium);
    let room = PAGE_WIDTH * if table.header.len() > 2 { 0.55 } else { 0.8 };
    let parts = table.split(PAGE_WIDTH * 1.2, |line| measure.text_width(line).min(room) + 14.0);
    Drawing::stacked(medium, parts.iter().map(|part| Drawing::table(medium, part, room)).collect(), GAP / 2.0)
}

/// The capacities and the reports, side by side where there is room.
fn profile(parsed: &ParsedWitness, medium: Medium) -> Drawing {
    let tables = [listings::capacities(&parsed.profile), listings::reports(&parsed.profile)];
    let [capacities, reports] = tables.each_ref().map(|table| drawn_table(table, medium));
    if parsed.profile.roster.problem.is_election() {
        return reports;
    }
    let is_tall = capacities.height > reports.height + 4.0 * LINE_HEIGHT;
    if is_tall || capacities.width + GAP + reports.width > PAGE_WIDTH {
        return Drawing::stacked(
            medium,
            vec![drawn_table(&tables[0].transposed(), medium), reports],
            GAP / 2.0,
        );
    }
    let (beside, mut both) = ((capacities.width + GAP, 0.0), capacities);
    both.place(reports, beside);
    both
}

fn picture(numbered: &Numbered, medium: Medium, room: f64) -> Picture {
    if let Some(line) = number_line::draw(numbered, medium, room - 90.0) {
        let middle = line.axis.unwrap_or(line.drawing.height / 2.0);
        return Picture { middle, drawing: line.drawing, to_scale: line.to_scale, is_table: false };
    }
    let graph = network::draw(numbered, medium, room);
    let is_table = graph.is_none();
    let drawing = graph.unwrap_or_else(|| drawn_table(&listings::layout(numbered), medium));
    Picture { middle: drawing.height / 2.0, drawing, to_scale: true, is_table }
}

fn key(parsed: &ParsedWitness, pictures: &[Picture], is_far_left_out: bool) -> Line {
    let (info, is_line) = (parsed.profile.setting.info, parsed.profile.setting.metric == Metric::Line);
    let sentences = [
        (info.dist, "The algorithm sees the tables at the top and the distances between facilities."),
        (
            info.order,
            "The algorithm sees the tables at the top, which list the facilities in their order on the line.",
        ),
        (!info.dist && !info.order, "The algorithm sees only the tables at the top."),
        (is_line, "Dots are facilities, and ticks are agents elsewhere."),
        (
            pictures.iter().any(|picture| !picture.to_scale) || is_line && !parsed.functions.is_empty(),
            "Gaps are not to scale.",
        ),
        (
            !is_line && pictures.iter().any(|picture| !picture.is_table),
            "Shaded boxes are facilities, with any agents on them. Distances are those of shortest paths.",
        ),
        (
            pictures.iter().any(|picture| picture.is_table),
            "A graph too dense to draw is given by its distances.",
        ),
        (is_far_left_out, "The other facilities are empty and far away."),
        (parsed.has_eps(), "Here $eps > 0$ is arbitrarily small."),
    ];
    let text = sentences.iter().filter(|(applies, _)| *applies).map(|(_, sentence)| sentence).join(" ");
    prose(&in_words_of(parsed.profile.roster.problem, &text), [])
}
