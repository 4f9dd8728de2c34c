//! A result in words: its statement, and the argument that its witness makes.

use crate::block::{Block, Cell, Line, prose};
use crate::entry::{Entry, Search};
use crate::exhibit::Exhibit;
use crate::game::RANDOM_ORDER;
use crate::scene::{Scene, is_assigned};
use crate::value::Value;
use crate::verified::Verified;
use distortion_check::format::{Certificate, Kind};
use distortion_exact::{Eps, Ratio, Real};
use distortion_model::{Layout, Metric, Objective, Placement};

/// The most placements that are written out for one witness.
const MAX_CASES: usize = 12;
/// How many are shown where the placements are no proof by cases.
const FIRST_FEW: usize = 3;

/// What is claimed, as whole sentences.
pub(crate) fn statement(entry: &Entry) -> Line {
    let game = entry.game();
    let space = if game.metric == "line" { "On the line" } else { "In general metrics" };
    let info = if game.info.is_empty() { entry.info() } else { format!("{} information", entry.info()) };
    let setting = [Cell::words(space), Cell::Math(format!("f = {}", game.facilities)), Cell::Words(info)];
    let mut line = prose("{}, with {} facilities and {}, ", setting);
    let chooses =
        if game.menu.is_empty() { "" } else { " that chooses $alpha$ from a menu before it sees approvals" };
    let is_rule = !game.is_against_everyone() && game.against != "given";
    let (side, ties) = match entry.is_upper() {
        true => ("at most", ", wherever it is defined and however it breaks ties"),
        _ if game.against == RANDOM_ORDER => ("at least", " and in expectation"),
        _ => ("at least", if is_rule { ", under its worst tie-break" } else { "" }),
    };
    let subject = match game.against.as_str() {
        "any" => "every deterministic algorithm".into(),
        "any-randomized" => "every randomized algorithm".into(),
        "given" => "the given assignment".into(),
        rule => format!("the rule {rule}"),
    };
    let measure = if game.against == "given" { "ratio" } else { "distortion" };
    let cells = [Cell::Words(subject), Cell::words(&game.objective)];
    line.extend(prose(&format!("{{}}{chooses} has, in {{}} cost{ties}, {measure} {side} "), cells));
    for (index, value) in entry.values().iter().enumerate() {
        line.push(Cell::words(if index > 0 { "; " } else { "" }));
        line.push(Cell::math(&value.ratio));
        line.extend(entry.range(value).into_iter().flat_map(|range| prose(" for {}", [range])));
    }
    let empty = if entry.needs_empty_facility() { " Facilities of capacity $0$ are allowed." } else { "" };
    line.extend(prose(&format!(".{empty}"), []));
    line
}

/// What else is known: who has checked what, the reach of a search, and a curve's best α.
pub(crate) fn remarks(entry: &Entry) -> Vec<Line> {
    let mut lines = vec![match entry.statement.checked() {
        // No witness shows what an upper bound covers, so the checker's own words do.
        Ok(verified) if entry.is_upper() => vec![Cell::Words(verified.note())],
        Ok(_) => prose("The checker has verified this lower bound.", []),
        Err(why) => prose("The checker has not seen this lower bound: {}.", [Cell::words(why)]),
    }];
    lines.extend(entry.outsider.iter().map(|rule| {
        prose("That {} returns this assignment is the file's word, and is not checked.", [Cell::words(rule)])
    }));
    lines.extend(entry.tight.iter().map(|tight| {
        prose(
            "It is {}: two results of this report meet at it, one from each side.",
            [Cell::Words(tight.scope())],
        )
    }));
    if let Some(Search { exhaustive, min_capacity, .. }) = entry.search {
        let domain = if entry.game().is_against_everyone() { "" } else { " in the rule's domain" };
        let cells = [Cell::words(domain), entry.agents(), Cell::math(min_capacity)];
        let template = match (exhaustive, entry.search_alone()) {
            (true, Some(_)) => {
                "The file says that the search was exhaustive: no profile{} with {} and capacities of at least {} \
                 has a larger ratio. This upper side rests on the search alone, and is not checked."
            }
            (true, None) => "The search ranged over profiles{} with {} and capacities of at least {}.",
            (false, _) => {
                "The search sampled the profiles{} with {} and capacities of at least {}; some may have a larger ratio."
            }
        };
        lines.push(prose(template, cells));
    }
    if let Some((Value { alpha: Some(alpha), ratio, .. }, attained)) = &entry.best {
        let template = match attained {
            true => "The least ratio on this curve is {}, at $alpha =$ {}.",
            false => "The infimum of this curve is {}, approached as $alpha$ tends to {}.",
        };
        lines.push(prose(template, [Cell::math(ratio), Cell::Math(alpha.short())]));
    }
    lines.extend(entry.remarks.iter().cloned());
    lines
}

/// Whether the placements answer only the Pareto-optimal assignments, some of them many at once.
pub(crate) fn is_by_pareto(Certificate { format, claim, .. }: &Certificate) -> bool {
    format != "distortion-certificate-1"
        && claim.against.starts_with("any")
        && claim.info.iter().any(|kind| kind == "ord")
}

/// Whether [`argument`] alone proves [`statement`], given that a rule returns the assignment shown.
pub(crate) fn is_whole(verified: &Verified) -> bool {
    let certificate = verified.certificate();
    certificate.claim.kind != Kind::Curve
        && !is_by_pareto(certificate)
        && certificate.witnesses.iter().all(|witness| witness.placements.len() <= MAX_CASES)
}

pub(crate) fn argument(entry: &Entry) -> Vec<Block<'_>> {
    let opening = if entry.is_curve() {
        "Each piece of the curve has its own instance, shown here at one value of $alpha$ where one was found."
    } else if entry.exhibits.len() > 1 {
        "The instances below look alike until the approvals are seen, so each choice of $alpha$ meets its own."
    } else if entry.verified().is_none() && !entry.game().menu.is_empty() {
        "Only the file's choice of $alpha$ from the menu is shown."
    } else {
        ""
    };
    let opening = (!opening.is_empty()).then(|| Block::Paragraph(prose(opening, [])));
    opening.into_iter().chain(entry.exhibits.iter().flat_map(|exhibit| instance(entry, exhibit))).collect()
}

fn instance<'a>(entry: &Entry, exhibit: &'a Exhibit) -> Vec<Block<'a>> {
    let scene = &exhibit.scene;
    let mut blocks = vec![
        Block::Paragraph(introduction(scene)),
        Block::Table(scene.facility_table()),
        Block::Table(scene.group_table()),
    ];
    if scene.profile.names.len() < entry.game().facilities {
        let rest = "The other facilities have capacity $0$ and lie so far away that they play no part.";
        blocks.push(Block::Paragraph(prose(rest, [])));
    }
    let is_weighted = entry.game().against == "any-randomized";
    let cases = scene.placements.len();
    let is_by_pareto = entry.verified().is_some_and(|verified| is_by_pareto(verified.certificate()));
    let shown = if is_by_pareto { FIRST_FEW } else { MAX_CASES };
    let choice = match entry.game().against.as_str() {
        "any" | "any-randomized" if entry.verified().is_none() => {
            "The file holds what follows, which does not answer every assignment."
        }
        "any" if is_by_pareto => {
            "An assignment that is not Pareto-optimal for the rankings never costs less than one that is. The checker \
             went through every Pareto-optimal assignment, and found for each a placement that forces the bound."
        }
        "any" if cases == 1 => {
            "Agents with the same report cannot be told apart, so up to their names there is only one assignment."
        }
        "any" => {
            "Agents with the same report cannot be told apart, so up to their names each assignment is one of the cases below."
        }
        "given" => "Take the given assignment.",
        "any-randomized" => {
            "By Yao's principle it suffices to draw a placement at random, in proportion to the weights below, with the \
             agents of each group shuffled over that group's points."
        }
        _ if scene.lottery.is_some() => {
            "The rule sends each agent of a group to each facility with these chances."
        }
        _ => "On this profile the rule may return the assignment below.",
    };
    blocks.push(Block::Paragraph(prose(choice, [])));
    blocks.extend(scene.lottery_table().filter(|_| !is_weighted).map(Block::Table));
    for (index, (weight, placement)) in scene.placements.iter().enumerate().take(shown) {
        let title = match weight {
            Some(weight) => {
                prose("Placement {} has weight {}. ", [Cell::math(index + 1), Cell::math(weight)])
            }
            None if is_by_pareto => prose("Placement {}. ", [Cell::math(index + 1)]),
            None if cases > 1 => prose("Case {}. ", [Cell::math(index + 1)]),
            None => Vec::new(),
        };
        blocks.extend(case(scene, placement, title, is_weighted));
    }
    if cases > shown {
        blocks.push(Block::Paragraph(prose(
            "The certificate has {} more placements.",
            [Cell::math(cases - shown)],
        )));
    }
    if is_weighted && entry.verified().is_some() {
        blocks.extend(weighted_conclusion(exhibit, is_by_pareto));
    }
    blocks
}

fn introduction(scene: &Scene) -> Line {
    let (setting, roster) = (&scene.profile.setting, &scene.profile.roster);
    let mut line = match setting.approval_factor() {
        Some(alpha) => prose("Let {}, and consider", [Cell::Math(format!("alpha = {alpha}"))]),
        None => prose("Consider", []),
    };
    let order = if setting.info.order { ", listed from left to right," } else { "" };
    let agents = Cell::Math(format!("n = {}", roster.agents()));
    line.extend(prose(&format!(" these facilities{order} and {{}} agents."), [agents]));
    let has_eps = |placement: &Placement<Real>| {
        let mut away = placement.agents.iter().flat_map(|agent| placement.layout.distances_from(&agent.spot));
        placement.layout.numbers().into_iter().any(Eps::has_eps) || away.any(|distance| distance.has_eps())
    };
    if scene.placements.iter().any(|(_, placement)| has_eps(placement)) {
        line.extend(prose(" Throughout, $eps > 0$ is arbitrarily small.", []));
    }
    line
}

fn case<'a>(
    scene: &'a Scene,
    placement: &'a Placement<Real>,
    mut line: Line,
    is_weighted: bool,
) -> Vec<Block<'a>> {
    let who = if scene.profile.layout.is_some() { "the agents" } else { "the facilities and the agents" };
    let (how, picture) = match placement.layout {
        Layout::Line(_) => ("as follows", Block::NumberLine(&scene.profile.names, placement)),
        Layout::General(_) => ("at these distances", Block::Table(scene.distance_table(placement))),
    };
    let metric = match scene.profile.setting.metric {
        Metric::Line => "",
        Metric::General => " They obey the triangle inequality.",
    };
    line.extend(prose(&format!("Place {who} {how}.{metric} Every report is then truthful."), []));
    let mut blocks = vec![Block::Paragraph(line), picture, Block::Table(scene.agent_table(placement))];
    blocks.push(Block::Paragraph(match scene.paid(placement).filter(|_| !is_weighted) {
        Some(paid) => costs(scene, placement, &paid),
        None => prose("The assignment marked best costs {}.", [Cell::math(placement.best(scene.objective))]),
    }));
    blocks
}

fn costs(scene: &Scene, placement: &Placement<Real>, paid: &Eps<Real>) -> Line {
    let best = placement.best(scene.objective);
    let measure = match scene.objective {
        Objective::Social => "The".into(),
        Objective::Centrum(1) => "Counting only the largest distance, the".into(),
        Objective::Centrum(k) => format!("Counting only the ${k}$ largest distances, the"),
    };
    let payer =
        if is_assigned(placement) { "algorithm's assignment costs" } else { "lottery's expected cost is" };
    let ratio = Ratio::limit(paid, &best);
    let end = match (paid.has_eps() || best.has_eps(), ratio.is_infinite()) {
        (true, false) => "tends to {} as $eps$ tends to $0$",
        (true, true) => "has no bound as $eps$ tends to $0$",
        (false, false) => "is {}",
        (false, true) => "is unbounded",
    };
    let numbers = [Cell::math(paid), Cell::math(&best)].into_iter().chain(ratio.finite().map(Cell::math));
    prose(
        &format!("{measure} {payer} {{}}, while the one marked best costs {{}}, so the ratio {end}."),
        numbers,
    )
}

fn weighted_conclusion(Exhibit { scene, ratio, .. }: &Exhibit, is_by_pareto: bool) -> [Block<'_>; 3] {
    let best = scene.placements.iter().fold(Eps::zero(), |sum, (weight, placement)| {
        weight
            .as_ref()
            .map_or(sum.clone(), |weight| sum.plus(&placement.best(scene.objective).scaled(weight)))
    });
    let ending = "The assignments marked best cost {} in weighted sum. {}, and hence \
        every lottery, costs at least {} times as much in the limit, so some placement has at least that ratio.";
    let everyone = match is_by_pareto {
        true => "The checker went through every Pareto-optimal assignment, and no other is cheaper. Each",
        false => "By the table every assignment",
    };
    [
        Block::Paragraph(prose(
            "Summed with the weights, sending one agent of a group to a facility costs:",
            [],
        )),
        Block::Table(scene.fare_table()),
        Block::Paragraph(prose(ending, [Cell::math(best), Cell::words(everyone), Cell::math(ratio)])),
    ]
}
