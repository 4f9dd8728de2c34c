//! The argument that a witness makes, as paragraphs, tables and figures.

use crate::figures::drawing::Drawing;
use crate::figures::figure::{Figure, GAP, PAGE_HEIGHT};
use crate::figures::panel::letter;
use crate::prose::block::{Block, Cell, Line, listed, prose, sentence};
use crate::prose::entry::Entry;
use crate::prose::family;
use crate::prose::numbering::{ASSIGNED, BEST, Destination, Numbered};
use crate::prose::phrases::in_words_of;
use crate::prose::shown_witness::ShownWitness;
use crate::prose::typeset::Medium;
use crate::prose::{listings, proof, rule, upper};
use distortion_control::carried;
use distortion_exact::{Eps, Ratio, Real};
use distortion_model::{Layout, Objective, Placement, Problem};
use distortion_results::game::EVERY_N;
use distortion_results::opponent::OpponentName::{self, Any, AnyRandomized, Given};
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};
use rayon::prelude::*;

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
    /// `None` unless the checker has accepted the statement. A proof is whole given that a rule may return the
    /// assignment shown.
    pub title: Option<&'static str>,
    problem: Problem,
}

impl Argument {
    /// Laying out the figures takes most of a document's time, so all cores do it.
    pub fn of_each(entries: &[Entry], medium: Medium) -> Vec<Argument> {
        let own = |k: usize| Argument::of(&entries[k], k + 1, medium);
        (0..entries.len()).into_par_iter().map(carried(own)).collect()
    }

    /// `number` is the entry's in the report.
    pub fn of(entry: &Entry, number: usize, medium: Medium) -> Argument {
        let mut argument = Argument { problem: entry.game().problem, ..Argument::default() };
        let mut is_whole = entry.has_every_witness
            && entry.most_agents() != EVERY_N
            && entry.shown_witnesses.iter().all(ShownWitness::is_written_out);
        if let Some(verified) = entry.verified() {
            argument.blocks = rule::of(verified.certificate());
            if entry.is_upper() {
                is_whole = upper::add_proof(&mut argument.blocks, verified.certificate(), entry.game());
            }
        }
        argument.title = entry.verified().map(|_| if is_whole { "Proof" } else { "Proof sketch" });
        if entry.shown_witnesses.iter().any(ShownWitness::is_sample) {
            argument.say(
                "Each piece of the curve has its own instance. Some are shown at one value of $alpha$ only.",
            );
        } else if entry.is_curve() && entry.shown_witnesses.len() > 1 {
            argument.say("Each range of $alpha$ has its own instance.");
        } else if entry.shown_witnesses.len() > 1 {
            argument.say("The instances below look alike until the approvals are seen, so each choice of $alpha$ meets its own.");
        } else if !entry.game().menu.is_empty() && entry.verified().is_none() {
            argument.say("Only the file's choice of $alpha$ from the menu is shown.");
        }
        if let Some(witness) = entry.family() {
            let problem = entry.game().problem;
            let reason = match &entry.game().against {
                AnyRandomized => {
                    "Draw a placement in proportion to its weight, and shuffle those with the same report over their points. Then every outcome costs, in expectation, so much that the ratio"
                }
                Any if problem.is_election() => {
                    "Each winner has a placement. In it, her cost over that of the alternative"
                }
                Any if entry.game().info.dist && entry.game().objective == Objective::Social => {
                    "Every assignment is a mixture of those that have a placement, and the same mixture of placements answers it. In each, the ratio of the two costs"
                }
                Any => "Every assignment has a placement. In it, the ratio of the two costs",
                _ => "The outcome shown may be returned. Its cost over that of the alternative",
            };
            argument.say(&format!(
                "For large $n$, take the {} and {} of these tables. Every report is true. {reason} tends to at least the \
                 bound, as $eps$ tends to $0$ and then $n$ grows.",
                problem.facilities(),
                problem.agents()
            ));
            for ((title, tables), placement) in family::shown(witness, problem).zip(&witness.placements) {
                argument.blocks.extend((!title.is_empty()).then_some(Block::Paragraph(title)));
                argument.blocks.extend(tables.into_iter().map(Block::Tabular));
                argument.blocks.extend(family::costs(witness, placement, entry.game()));
            }
        }
        for shown_witness in &entry.shown_witnesses {
            if shown_witness.is_long {
                argument.add_summary(entry, shown_witness);
                continue;
            }
            let references = argument.add_figure(entry, shown_witness, number, medium);
            argument.add_instance(entry, shown_witness, references);
        }
        argument
    }

    fn say(&mut self, text: &str) {
        self.blocks.push(Block::saying(&in_words_of(self.problem, text)));
    }

    /// In place of a witness that would grow with the number of reports.
    fn add_summary(&mut self, entry: &Entry, ShownWitness { parsed, .. }: &ShownWitness) {
        let roster = &parsed.profile.roster;
        let reports = if roster.problem.is_election() { "ballots" } else { "reports" };
        self.say(&format!(
            "The profile has $n = {}$ agents with ${}$ different {reports}. The certificate holds them, and the \
             placements that force this ratio.",
            roster.agents(),
            roster.groups.len()
        ));
        if let Some((None, placement)) = parsed.placements.first().filter(|_| roster.problem.is_election()) {
            let numbered = Numbered::of(parsed, placement);
            let lead = match entry.game().against {
                _ if !is_assigned(placement) => Line::new(),
                ref against => sentence(assumption(against, 1, true), [seating(&numbered, ASSIGNED)]),
            };
            self.blocks.push(Block::Paragraph([lead, outcome(parsed, &numbered, false)].concat()));
        }
        if roster.problem.is_election() && (entry.standings.is_none() || !entry.game().against.is_everyone())
        {
            self.blocks.extend(listings::lottery(parsed).map(Block::Tabular));
        }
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
        let mut opening = introduction(entry, shown_witness, reference(0));
        if references.is_none() {
            self.blocks.push(Block::Paragraph(std::mem::take(&mut opening)));
            self.blocks.extend(
                [listings::facilities(parsed), listings::reports(&parsed.profile)].map(Block::Tabular),
            );
        }
        opening.extend(prose(&format!(" {}", in_words_of(self.problem, choice(entry, shown_witness))), []));
        self.blocks.push(Block::Paragraph(opening));
        let is_weighted = *against == AnyRandomized;
        self.blocks.extend(listings::lottery(parsed).filter(|_| !is_weighted).map(Block::Tabular));
        let all = parsed.placements.len();
        for (index, (weight, placement)) in shown_witness.shown().iter().enumerate() {
            let numbered = Numbered::of(parsed, placement);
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

fn introduction(entry: &Entry, shown_witness: &ShownWitness, figure: Option<Line>) -> Line {
    let (parsed, setting) = (&shown_witness.parsed, &shown_witness.parsed.profile.setting);
    let mut line = match proof::alpha_of(entry, shown_witness) {
        Some(alpha) => prose("Let {}, and consider", [alpha]),
        None => prose("Consider", []),
    };
    let order = if setting.info.order { ", listed from left to right," } else { "" };
    let place = figure.map_or(prose("below", []), |figure| sentence("of {}", [figure]));
    let agents = vec![Cell::Math(format!("n = {}", parsed.profile.roster.agents()))];
    let problem = parsed.profile.roster.problem;
    let template = in_words_of(problem, &format!(" the facilities{order} and the {{}} agents {{}}."));
    line.extend(sentence(&template, [agents, place]));
    if problem.augmentation() > 1 {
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
    let who = in_words_of(parsed.profile.roster.problem, who);
    sentence(&format!("Place {who} {{}}, where every report is truthful. "), [how])
}

fn outcome(parsed: &ParsedWitness, numbered: &Numbered, is_weighted: bool) -> Line {
    let placement: &Placement<Real> = numbered.placement;
    let (best, alternative) = (placement.best(parsed.objective), seating(numbered, BEST));
    let Some(paid) = parsed.paid(placement).filter(|_| !is_weighted) else {
        return sentence(
            if is_election(numbered) { "Choosing {} costs {}." } else { "Assigning {} costs {}." },
            [alternative, vec![numbered.math(best)]],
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
    let [paid, best] = [paid, best].map(|cost| vec![numbered.math(cost)]);
    let parts =
        [paid, alternative, best].into_iter().chain(ratio.finite().map(|ratio| vec![numbered.math(ratio)]));
    sentence(
        &format!("{measure} {payer} {{}}, while {choosing} {{}} costs {{}}, so the ratio {end}{given}."),
        parts,
    )
}
