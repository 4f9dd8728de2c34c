//! The argument that a witness makes, as paragraphs, tables and figures.

use crate::figures::drawing::Drawing;
use crate::figures::figure::{Figure, GAP, PAGE_HEIGHT};
use crate::figures::panel::letter;
use crate::prose::block::{Cell, Line, Tabular, listed, prose, sentence};
use crate::prose::entry::Entry;
use crate::prose::family;
use crate::prose::numbering::{ASSIGNED, BEST, Destination, Numbered};
use crate::prose::shown_witness::ShownWitness;
use crate::prose::typeset::Medium;
use crate::prose::{listings, proof};
use distortion_exact::{Eps, Ratio, Real};
use distortion_model::{Layout, Objective, Placement};
use distortion_results::opponent::OpponentName::{self, Any, AnyRandomized, Given};
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};

pub(crate) enum Block {
    Paragraph(Line),
    /// A paragraph with a title, such as `Case 2.`
    Case(String, Line),
    Tabular(Tabular),
}

/// A figure, or as much of it as fits on a page.
pub(crate) struct Float {
    /// What [`Cell::Figure`] calls it.
    pub key: String,
    pub drawing: Drawing,
    pub caption: Line,
}

#[derive(Default)]
pub(crate) struct Argument {
    pub blocks: Vec<Block>,
    pub floats: Vec<Float>,
}

impl Argument {
    /// `number` is the entry's in the report.
    pub fn of(entry: &Entry, number: usize, medium: Medium) -> Argument {
        let mut argument = Argument::default();
        if entry.is_curve() && !entry.is_upper() {
            argument.say("Each piece of the curve has its own instance, shown here at one value of $alpha$.");
        } else if entry.shown_witnesses.len() > 1 {
            argument.say("The instances below look alike until the approvals are seen, so each choice of $alpha$ meets its own.");
        } else if !entry.game().menu.is_empty() && entry.verified().is_none() {
            argument.say("Only the file's choice of $alpha$ from the menu is shown.");
        }
        if let Some(witness) = entry.family() {
            argument.say(
                "For large $n$, take the facilities and agents of these tables. Every report is true, and the outcome \
                 shown may be returned. As $eps$ tends to $0$ and then $n$ grows, its cost over that of the \
                 alternative tends to at least the bound.",
            );
            let tables = [family::facilities(witness, entry.game().problem), family::agents(witness)];
            argument.blocks.extend(tables.map(Block::Tabular));
        }
        for shown_witness in &entry.shown_witnesses {
            let references = argument.add_figure(entry, shown_witness, number, medium);
            argument.add_instance(entry, shown_witness, references);
        }
        argument
    }

    fn say(&mut self, text: &str) {
        self.blocks.push(Block::Paragraph(prose(text, [])));
    }

    /// What the text calls the profile and each placement; `None` if the tables must do.
    fn add_figure(
        &mut self,
        entry: &Entry,
        shown_witness: &ShownWitness,
        number: usize,
        medium: Medium,
    ) -> Option<Vec<Line>> {
        let figure = Some(Figure::of(shown_witness, medium)).filter(|figure| figure.suits_a_page)?;
        let mut pages: Vec<Vec<(Drawing, usize)>> = Vec::new();
        for row in figure.rows {
            let height =
                |page: &Vec<(Drawing, usize)>| page.iter().map(|(row, _)| row.height + GAP).sum::<f64>();
            match pages.last_mut() {
                Some(page) if medium == Medium::Screen || height(page) + row.0.height <= PAGE_HEIGHT => {
                    page.push(row)
                }
                _ => pages.push(vec![row]),
            }
        }
        let mut references: Vec<Line> = Vec::new();
        for page in pages {
            let key = format!("result-{number}-{}", self.floats.len() + 1);
            let caption = match references.first() {
                Some(first) => sentence("Further placements for the profile of {}.", [first.clone()]),
                None => sentence("{} {}", [proof::caption(entry, shown_witness), figure.key.clone()]),
            };
            let whole = vec![Cell::Figure(key.clone())];
            references.extend(references.is_empty().then(|| whole.clone()));
            for _ in 0..page.iter().map(|(_, panels)| panels).sum() {
                let panel = sentence("panel {} of {}", [vec![letter(references.len() - 1)], whole.clone()]);
                references.push(if figure.panels.len() > 1 { panel } else { whole.clone() });
            }
            let drawing = Drawing::stacked(medium, page.into_iter().map(|(row, _)| row).collect(), GAP);
            self.floats.push(Float { key, drawing, caption });
        }
        let panel = |case| figure.panels.iter().position(|cases| cases.contains(&case)).unwrap_or(0);
        let places = [0].into_iter().chain((0..shown_witness.shown().len()).map(|case| panel(case) + 1));
        Some(places.map(|place| references[place].clone()).collect())
    }

    fn add_instance(&mut self, entry: &Entry, shown_witness: &ShownWitness, references: Option<Vec<Line>>) {
        let (parsed, against) = (&shown_witness.parsed, &entry.game().against);
        let reference = |index: usize| references.as_ref().map(|all| all[index].clone());
        let mut opening = introduction(shown_witness, reference(0));
        if references.is_none() {
            self.blocks.push(Block::Paragraph(std::mem::take(&mut opening)));
            self.blocks.extend(
                [listings::facilities, listings::reports].map(|table| Block::Tabular(table(&parsed.profile))),
            );
        }
        opening.extend(prose(&format!(" {}", choice(entry, shown_witness)), []));
        self.blocks.push(Block::Paragraph(opening));
        let is_weighted = *against == AnyRandomized;
        self.blocks.extend(listings::lottery(parsed).filter(|_| !is_weighted).map(Block::Tabular));
        let all = parsed.placements.len();
        for (index, (weight, placement)) in shown_witness.shown().iter().enumerate() {
            let numbered = Numbered::new(&parsed.profile, placement);
            let is_case = *against == Any && all > 1 && !shown_witness.is_by_pareto;
            let lead = match weight {
                Some(weight) => prose("It has weight {}. ", [Cell::math(weight)]),
                None if !is_assigned(placement) => Vec::new(),
                None => {
                    sentence(assumption(against, all, is_election(&numbered)), [seating(&numbered, ASSIGNED)])
                }
            };
            let line = [lead, placing(parsed, reference(index + 1)), outcome(parsed, &numbered, is_weighted)]
                .concat();
            self.blocks.push(match (is_case, is_weighted || all > 1) {
                (true, _) => Block::Case(format!("Case {}.", index + 1), line),
                (false, true) => Block::Case(format!("Placement {}.", index + 1), line),
                (false, false) => Block::Paragraph(line),
            });
            if references.is_none() {
                let is_known = matches!(parsed.profile.layout, Some(Layout::Line(_)));
                self.blocks.extend((!is_known).then(|| Block::Tabular(listings::layout(&numbered))));
                self.blocks.push(Block::Tabular(listings::agents(&numbered, "alternative")));
            }
        }
        match all - shown_witness.shown().len() {
            0 => {}
            1 => self.say("The certificate has one more placement."),
            more => self.say(&format!("The certificate has ${more}$ more placements.")),
        }
        if is_weighted && entry.verified().is_some() {
            self.add_weighted_conclusion(shown_witness);
        } else if *against == Any && all > 1 && shown_witness.is_written_out() {
            self.blocks.push(Block::Paragraph(prose(
                "In every case the distortion is at least {}.",
                [Cell::math(&shown_witness.ratio)],
            )));
        }
    }

    fn add_weighted_conclusion(&mut self, ShownWitness { parsed, ratio, is_by_pareto, .. }: &ShownWitness) {
        let weighted = parsed.placements.iter().filter_map(|(weight, placement)| {
            Some(placement.best(parsed.objective).scaled(weight.as_ref()?))
        });
        let best = weighted.fold(Eps::zero(), |sum, cost| sum.plus(&cost));
        let everyone = match is_by_pareto {
            true => {
                "The checker went through every Pareto-optimal assignment, and trades make any other one of these at no cost. Each"
            }
            false if parsed.profile.roster.problem.is_election() => "By the table every winner",
            false => "By the table every assignment",
        };
        let ending = "The alternatives cost {} in weighted sum. {}, and hence every lottery, costs at least {} \
            times as much in the limit, so some placement has at least that ratio.";
        self.say("Summed with the weights, sending one agent to a facility costs in expectation:");
        self.blocks.push(Block::Tabular(listings::fares(parsed)));
        self.blocks.push(Block::Paragraph(prose(
            ending,
            [Cell::math(best), Cell::words(everyone), Cell::math(ratio)],
        )));
    }
}

fn introduction(shown_witness: &ShownWitness, figure: Option<Line>) -> Line {
    let (parsed, setting) = (&shown_witness.parsed, &shown_witness.parsed.profile.setting);
    let mut line = match setting.approval_factor() {
        Some(alpha) => prose("Let {}, and consider", [Cell::Math(format!("alpha = {alpha}"))]),
        None => prose("Consider", []),
    };
    let order = if setting.info.order { ", listed from left to right," } else { "" };
    let place = figure.map_or(prose("below", []), |figure| sentence("of {}", [figure]));
    let agents = vec![Cell::Math(format!("n = {}", parsed.profile.roster.agents()))];
    line.extend(sentence(&format!(" the facilities{order} and the {{}} agents {{}}."), [agents, place]));
    let problem = parsed.profile.roster.problem;
    if problem.is_election() {
        line.extend(prose(" One facility is chosen, and serves everyone.", []));
    } else if problem.augmentation() > 1 {
        let factor = Cell::math(problem.augmentation());
        line.extend(prose(
            " The algorithm may seat {} times each capacity, and its alternative may not.",
            [factor],
        ));
    }
    if shown_witness.is_far_left_out {
        let rest = " The other facilities have capacity $0$, and lie so far away that everyone ranks them last and \
            nobody approves them.";
        line.extend(prose(rest, []));
    }
    line.extend(if parsed.has_eps() {
        prose(" Throughout, $eps > 0$ is arbitrarily small.", [])
    } else {
        Vec::new()
    });
    line
}

/// Why the placements that follow are enough.
fn choice(entry: &Entry, shown_witness: &ShownWitness) -> &'static str {
    match &entry.game().against {
        Any | AnyRandomized if entry.verified().is_none() => {
            "The file holds what follows, which does not answer every assignment."
        }
        Any if shown_witness.is_at_once => {
            "The certificate answers every outcome at once, and the checker has gone through it. One outcome is shown \
             here."
        }
        Any if entry.game().problem.is_election() => {
            "Whichever facility is chosen, it is one of the cases below."
        }
        Any if shown_witness.is_by_pareto => {
            "Trades that raise nobody's distance make any assignment Pareto-optimal for the rankings. The \
             checker went through every Pareto-optimal assignment, and found for each a placement that forces \
             the bound. A placement that names no assignment serves for many."
        }
        Any if shown_witness.parsed.placements.len() == 1 => {
            "Agents with the same report are interchangeable, so up to their names there is only one assignment."
        }
        Any => {
            "Agents with the same report are interchangeable, so up to their names each assignment is one of the cases below."
        }
        AnyRandomized => {
            "By Yao's principle it suffices to draw a placement at random, in proportion to the weights below, and to \
             shuffle the agents with the same report over their points."
        }
        _ if shown_witness.parsed.lottery.is_some() && entry.game().problem.is_election() => {
            "Each facility is chosen with this chance."
        }
        _ if shown_witness.parsed.lottery.is_some() => {
            "The rule sends each agent to each facility with these chances."
        }
        _ => "",
    }
}

fn assumption(against: &OpponentName, placements: usize, is_election: bool) -> &'static str {
    match (against, placements) {
        (Any, _) if is_election => "Suppose that the algorithm chooses {}. ",
        (Given, _) if is_election => "The given winner is {}. ",
        _ if is_election => "The rule may choose {}. ",
        (Any, 1) => "Say that the algorithm assigns {}. ",
        (Any, _) => "Suppose that the algorithm assigns {}. ",
        (Given, _) => "The given assignment sends {}. ",
        _ => "The rule may assign {}. ",
    }
}

fn is_election(numbered: &Numbered) -> bool {
    numbered.profile.roster.problem.is_election()
}

/// Such as `a₁ to x and a₂ to y`; in an election, the winner.
fn seating(numbered: &Numbered, destination: Destination) -> Line {
    if let Some(winner) = destination(&numbered.placement.agents[0]).filter(|_| is_election(numbered)) {
        return numbered.facility(winner);
    }
    listed(numbered.seating(destination).into_iter().map(|trip| sentence("{} to {}", trip)))
}

fn placing(parsed: &ParsedWitness, panel: Option<Line>) -> Line {
    let who = if parsed.profile.layout.is_some() { "the agents" } else { "the facilities and the agents" };
    let how = panel.map_or(prose("as in the tables below", []), |panel| sentence("as in {}", [panel]));
    sentence(&format!("Place {who} {{}}, where every report is truthful. "), [how])
}

fn outcome(parsed: &ParsedWitness, numbered: &Numbered, is_weighted: bool) -> Line {
    let placement: &Placement<Real> = numbered.placement;
    let (best, alternative) = (placement.best(parsed.objective), seating(numbered, BEST));
    let Some(paid) = parsed.paid(placement).filter(|_| !is_weighted) else {
        return sentence(
            if is_election(numbered) { "Choosing {} costs {}." } else { "Assigning {} costs {}." },
            [alternative, vec![Cell::math(best)]],
        );
    };
    let measure = match parsed.objective {
        Objective::Social => "The".into(),
        Objective::Centrum(1) => "Counting only the largest distance, the".into(),
        Objective::Centrum(k) => format!("Counting only the ${k}$ largest distances, the"),
    };
    let (payer, choosing) =
        if is_election(numbered) { ("winner costs", "choosing") } else { ("assignment costs", "assigning") };
    let payer = if is_assigned(placement) { payer } else { "expected cost is" };
    let given = match parsed.profile.roster.problem.ratio(&paid, &best) == Ratio::limit(&paid, &best) {
        true => "",
        false => ", which counts as $1$",
    };
    let ratio = Ratio::limit(&paid, &best);
    let end = match (paid.has_eps() || best.has_eps(), ratio.is_infinite()) {
        (true, false) => "tends to {} as $eps$ tends to $0$",
        (true, true) => "has no bound as $eps$ tends to $0$",
        (false, false) => "is {}",
        (false, true) => "is unbounded",
    };
    let [paid, best] = [paid, best].map(|cost| vec![Cell::math(cost)]);
    let parts =
        [paid, alternative, best].into_iter().chain(ratio.finite().map(|ratio| vec![Cell::math(ratio)]));
    sentence(
        &format!("{measure} {payer} {{}}, while {choosing} {{}} costs {{}}, so the ratio {end}{given}."),
        parts,
    )
}
