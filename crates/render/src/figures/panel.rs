//! One panel of a figure: its letter and costs, its picture, and the assignments in symbols.

use crate::figures::drawing::{BASELINE, Drawing, Ink, LINE_HEIGHT, Sample, Shape};
use crate::prose::block::{Cell, Line, joined, prose, sentence};
use crate::prose::numbering::{ASSIGNED, BEST, Destination, Numbered, groups, named};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::Metric;
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};

/// Between the picture and the text above and below it.
const MARGIN: f64 = 8.0;

/// `(a)` for the first panel.
pub(crate) fn letter(index: usize) -> Cell {
    Cell::Words(format!("({})", ('a'..='z').nth(index).unwrap_or('?')))
}

fn trip(agents: Line, facility: Line) -> Line {
    let is_short = matches!(&facility[..], [Cell::Name(name)] if name.chars().count() <= 3);
    // A space that no line is broken at.
    let space = if is_short { Vec::new() } else { vec![Cell::Name(" ".into())] };
    [agents, space.clone(), vec![Cell::To], space, facility].concat()
}

pub(crate) struct Panel<'a> {
    pub parsed: &'a ParsedWitness,
    /// The placements that it shows. They differ only in the algorithm's assignment.
    pub cases: &'a [usize],
    /// Whether assignments go by the number of their case, as they must once a panel has several.
    pub names_cases: bool,
    pub letter: Option<Cell>,
}

impl Panel<'_> {
    /// As wide as its picture.
    pub fn draw(&self, picture: Drawing) -> Drawing {
        let width = picture.width;
        let (mut panel, mut title) = (Drawing::new(picture.medium), Drawing::new(picture.medium));
        let lead = if self.letter.is_some() { 28.0 } else { 0.0 };
        let letter = self
            .letter
            .clone()
            .map(|letter| Shape::Heading((0.0, LINE_HEIGHT / 2.0 + BASELINE), vec![letter]));
        panel.shapes.extend(letter);
        title.add_text(Sample::Nothing, &self.title(), width - lead);
        panel.place(title, (lead, 0.0));
        panel.place(picture, (0.0, panel.height + MARGIN));
        panel.height += MARGIN;

        let is_line = self.parsed.profile.setting.metric == Metric::Line;
        let sample = |ink| if is_line { Sample::Arrow(ink) } else { Sample::Nothing };
        for &case in self.cases.iter().filter(|&&case| is_assigned(&self.parsed.placements[case].1)) {
            let who = match (self.cases.len(), self.parsed.paid(&self.parsed.placements[case].1)) {
                (2.., Some(paid)) => prose("case {}, cost {}", [Cell::math(case + 1), self.math(paid)]),
                _ if self.names_cases => prose("case {}", [Cell::math(case + 1)]),
                _ => prose("algorithm", []),
            };
            panel.add_text(
                sample(Ink::Found),
                &sentence("{}: {}", [who, self.seating(case, ASSIGNED)]),
                width,
            );
        }
        for chances in self.chances() {
            panel.add_text(Sample::Nothing, &chances, width);
        }
        panel.add_text(
            sample(Ink::Reference),
            &sentence("alternative: {}", [self.seating(self.cases[0], BEST)]),
            width,
        );
        panel
    }

    fn math(&self, number: impl ToString) -> Cell {
        Cell::Math(self.parsed.spelled(number))
    }

    fn seating(&self, case: usize, destination: Destination) -> Line {
        let seating =
            Numbered::new(&self.parsed.profile, &self.parsed.placements[case].1).seating(destination);
        joined(seating.into_iter().map(|[agents, x]| trip(agents, x)), &prose("; ", []))
    }

    /// A line for each group under a rule's lottery.
    fn chances(&self) -> Vec<Line> {
        let ParsedWitness { profile, lottery, placements, .. } = self.parsed;
        let rows = lottery.iter().filter(|_| placements[self.cases[0]].0.is_none()).flatten();
        let line = |(row, agents): (&Vec<Real>, _)| {
            let possible = row.iter().zip(&profile.names).filter(|(chance, _)| chance.is_positive());
            let each = possible
                .map(|(chance, name)| prose("{} ({})", [Cell::Name(name.clone()), Cell::math(chance)]));
            sentence("chances of {}: {}", [named([agents]), joined(each, &prose(", ", []))])
        };
        rows.zip(groups(profile)).map(line).collect()
    }

    fn title(&self) -> Line {
        let (weight, placement) = &self.parsed.placements[self.cases[0]];
        let best = placement.best(self.parsed.objective);
        match (weight, self.parsed.paid(placement).filter(|_| self.cases.len() == 1)) {
            (Some(weight), _) => {
                prose("weight {}; the alternative costs {}", [Cell::math(weight), Cell::math(best)])
            }
            (None, None) => prose("the alternative costs {}", [self.math(best)]),
            (None, Some(paid)) => {
                let kind = if is_assigned(placement) { "cost" } else { "expected cost" };
                let limit = if paid.has_eps() || best.has_eps() { "$→$ " } else { "" };
                let numbers = [self.math(&paid), self.math(&best), self.math(Ratio::limit(&paid, &best))];
                prose(&format!("{kind} {{}} against {{}}, ratio {limit}{{}}"), numbers)
            }
        }
    }
}
