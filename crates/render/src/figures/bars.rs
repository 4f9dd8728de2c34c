//! A bar for each candidate's ratio, and one for the best lottery.

use crate::figures::drawing::{
    Anchor, Area, BASELINE, Drawing, Ink, LINE_HEIGHT, PAGE_WIDTH, Plate, Sample, Shape,
};
use crate::prose::block::{Cell, Line, joined, prose};
use crate::prose::typeset::Medium;
use distortion_exact::Field;
use distortion_results::standings::Standings;
use itertools::Itertools;

/// Past so many, only a rule's winner gets a bar.
const MAX_BARS: usize = 12;
const NAME_WIDTH: f64 = 170.0;
const LONGEST: f64 = 380.0;
/// A ratio of more than so many times the best runs off the chart, or it would flatten the rest.
const MAX_SPREAD: f64 = 3.0;

struct Bar {
    name: Line,
    /// `None` is infinite.
    ratio: Option<f64>,
    note: Line,
}

fn bars(standings @ Standings { candidates, lottery, .. }: &Standings) -> Vec<Bar> {
    let lottery = lottery.iter().map(|own| {
        let drawn = own.chances.iter().zip(candidates).filter(|(chance, _)| chance.is_positive());
        let drawn = drawn.sorted_by(|a, b| b.0.cmp(a.0)).map(|(chance, who)| {
            prose("{} {}", [Cell::Words(who.name.clone()), Cell::Math(format!("{:.3}", chance.approx()))])
        });
        let note = joined(drawn, &prose(", ", []));
        Bar { name: prose("the best lottery", []), ratio: own.ratio.approx(), note }
    });
    let winners = standings.best_first().into_iter().enumerate().filter_map(|(place, x)| {
        let rules = standings.rules_for(x).join(", ");
        (place < MAX_BARS || !rules.is_empty()).then(|| Bar {
            name: vec![Cell::Words(candidates[x].name.clone())],
            ratio: candidates[x].ratio_float,
            note: prose(&rules, []),
        })
    });
    lottery.chain(winners).collect()
}

pub(crate) fn draw(standings: &Standings, medium: Medium) -> Drawing {
    let (bars, mut drawing) = (bars(standings), Drawing::new(medium));
    let ratios = || bars.iter().filter_map(|bar| bar.ratio);
    let limit = MAX_SPREAD * ratios().fold(f64::INFINITY, f64::min);
    let full = ratios().map(|ratio| ratio.min(limit)).fold(1.0, f64::max);
    let names = bars.iter().map(|bar| drawing.broken(&bar.name, NAME_WIDTH)).collect_vec();
    let left = names.iter().flatten().map(|line| drawing.text_width(line)).fold(0.0, f64::max) + 10.0;
    for (bar, name) in bars.iter().zip(names) {
        let (top, length) =
            (drawing.height, LONGEST * bar.ratio.map_or(1.0, |ratio| (ratio / full).min(1.0)));
        let middle = top + LINE_HEIGHT / 2.0;
        let is_cut = bar.ratio.is_none_or(|ratio| ratio > full);
        let area = Area { centre: (left + length / 2.0, middle), half: (length / 2.0, 7.0) };
        drawing.shapes.push(Shape::Plate(Plate::Box, area));
        let tip = [0.0, 5.0, 10.0, 16.0].map(|x| (left + length + x, middle));
        drawing.shapes.extend(is_cut.then_some(Shape::Arrow(Ink::Plain, tip)));
        let value = vec![Cell::Math(bar.ratio.map_or("inf".into(), |ratio| format!("{ratio:.4}")))];
        let start = left + length + if is_cut { 24.0 } else { 6.0 };
        drawing.width = drawing.width.max(start + drawing.text_width(&value));
        drawing.shapes.push(Shape::Label(Anchor::Start, (start, middle + BASELINE), value));
        drawing.height = top + LINE_HEIGHT * name.len() as f64;
        let label = |(k, line)| {
            Shape::Label(Anchor::End, (left - 8.0, middle + BASELINE + LINE_HEIGHT * k as f64), line)
        };
        drawing.shapes.extend(name.into_iter().enumerate().map(label));
        let mut note = Drawing::new(medium);
        note.add_text(Sample::Nothing, &bar.note, (PAGE_WIDTH - left).max(LONGEST));
        drawing.place(note, (left + 4.0, top + LINE_HEIGHT - 1.0));
        drawing.height += 5.0;
    }
    drawing.shapes.push(Shape::Path(Ink::Plain, vec![(left, 0.0), (left, drawing.height)]));
    let shown = bars.len() - usize::from(standings.lottery.is_some());
    if let more @ 1.. = standings.candidates.len() - shown {
        let text = format!("Candidates with higher ratios are not drawn: ${more}$ of them.");
        drawing.add_text(Sample::Nothing, &prose(&text, []), PAGE_WIDTH);
    }
    drawing
}
