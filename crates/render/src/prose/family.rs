//! A witness whose counts grow with n, as tables.

use crate::prose::block::{Block, Cell, Line, Tabular, prose};
use crate::prose::phrases::said_yes;
use distortion_check::format::{Count, Placed, Placement, Ranking, Witness};
use distortion_exact::{Field, NumberReader, Poly, Real};
use distortion_model::{Objective, Problem};
use distortion_results::game::Game;

const MAX_SHOWN: usize = 6;

fn math(number: impl ToString) -> Line {
    vec![Cell::Math(number.to_string())]
}

fn joined(names: &[String], separator: &str) -> Line {
    let cells = names.iter().flat_map(|name| [Cell::words(separator), Cell::Name(name.clone())]);
    cells.skip(1).collect()
}

/// Their capacities, and their positions or distances.
fn facilities(family: &Witness<Count>, placement: &Placement<Count>, problem: Problem) -> Tabular {
    let listed = &family.facilities;
    let names = listed.iter().map(|x| vec![Cell::Name(x.name.clone())]);
    let mut table = Tabular::new(problem.facility(), names);
    if !problem.is_election() {
        table.add_column(prose("capacity", []), |x| listed[x].capacity.iter().flat_map(math).collect());
    }
    match family.distances.as_ref().or(placement.distances.as_ref()) {
        Some(rows) => listed.iter().enumerate().for_each(|(y, other)| {
            table.add_column(prose("to {}", [Cell::Name(other.name.clone())]), |x| math(&rows[x][y]))
        }),
        None => table.add_column(prose("at", []), |x| {
            listed[x].at.iter().chain(placement.positions.as_ref().map(|at| &at[x])).flat_map(math).collect()
        }),
    }
    table
}

/// Their reports and their points, where the outcome sends them, and where the alternative does.
fn agents(family: &Witness<Count>, placement: &Placement<Count>, problem: Problem) -> Tabular {
    let points = &placement.agents;
    let (group, mut table) = (
        |k: usize| &family.agents[points[k].group],
        Tabular::new(problem.agents(), points.iter().map(|own| math(&own.count))),
    );
    if group(0).ranking.is_some() {
        table.add_column(prose("ranking", []), |k| match &group(k).ranking {
            Some(Ranking::Names(names)) => joined(names, " > "),
            Some(Ranking::Tiers(tiers)) => tiers
                .iter()
                .flat_map(|tier| [vec![Cell::words(" > ")], joined(tier, ", ")])
                .skip(1)
                .flatten()
                .collect(),
            None => Line::new(),
        });
    }
    if group(0).approves.is_some() {
        table.add_column(prose("approves", []), |k| {
            joined(group(k).approves.as_deref().unwrap_or_default(), ", ")
        });
    }
    if group(0).yes.is_some() {
        table.add_column(prose("says yes to", []), |k| said_yes(group(k).yes.as_deref().unwrap_or_default()));
    }
    if points[0].at.is_some() {
        table.add_column(prose("at", []), |k| points[k].at.iter().flat_map(math).collect());
    }
    for (x, facility) in family.facilities.iter().enumerate().filter(|_| points[0].distances.is_some()) {
        table.add_column(prose("to {}", [Cell::Name(facility.name.clone())]), |k| {
            points[k].distances.iter().flat_map(|to| math(&to[x])).collect()
        });
    }
    if points[0].assigned.is_some() {
        table.add_column(prose("outcome", []), |k| joined(points[k].assigned.as_slice(), ""));
    }
    table.add_column(prose("alternative", []), |k| vec![Cell::Name(points[k].best.clone())]);
    table
}

/// The sum of the distances to the facilities that `sent` names, as a function of n, with `eps` at 0.
fn cost(
    family: &Witness<Count>,
    placement: &Placement<Count>,
    game: &Game,
    sent: fn(&Placed<Count>) -> Option<&String>,
) -> Option<Poly<Real>> {
    let reader = NumberReader::new(game.alpha.clone());
    let number = |text: &String| reader.with_eps(text).ok();
    placement.agents.iter().try_fold(Poly::constant(Real::zero()), |sum, point| {
        let x = family.facilities.iter().position(|x| Some(&x.name) == sent(point))?;
        let distance = match &point.at {
            Some(at) => {
                let there =
                    family.facilities[x].at.as_ref().or(placement.positions.as_ref().map(|all| &all[x]));
                number(at)?.minus(&number(there?)?).abs()
            }
            None => number(&point.distances.as_ref()?[x])?,
        };
        let count = number(&point.count.to_string().replace('n', "eps"))?;
        Some(sum.plus(&count.poly().scaled(&distance.base())))
    })
}

pub(crate) fn costs(family: &Witness<Count>, placement: &Placement<Count>, game: &Game) -> Option<Block> {
    let best = cost(family, placement, game, |point| Some(&point.best))?;
    if game.objective != Objective::Social || best.is_zero() {
        return None;
    }
    let in_n = |cost: Poly<Real>| Cell::Math(cost.text("n", true));
    Some(Block::Paragraph(match cost(family, placement, game, |point| point.assigned.as_ref()) {
        Some(paid) => prose(
            "With $eps$ at $0$, the outcome costs {} and the alternative costs {}.",
            [in_n(paid), in_n(best)],
        ),
        None => prose("With $eps$ at $0$, the alternative costs {}.", [in_n(best)]),
    }))
}

/// For each of the first placements, what is said before it, and its tables.
pub(crate) fn shown(family: &Witness<Count>, problem: Problem) -> impl Iterator<Item = (Line, Vec<Tabular>)> {
    let all = family.placements.len();
    family.placements.iter().take(MAX_SHOWN).enumerate().map(move |(index, placement)| {
        let mut title = prose(&format!("Placement ${}$ of ${all}$", index + 1), []);
        title.extend(
            placement.weight.iter().flat_map(|weight| prose(", with weight {}", [Cell::math(weight)])),
        );
        title.push(Cell::words(":"));
        let has_own_layout = index == 0 || placement.positions.is_some() || placement.distances.is_some();
        let tables = has_own_layout
            .then(|| facilities(family, placement, problem))
            .into_iter()
            .chain([agents(family, placement, problem)]);
        (if all > 1 { title } else { Line::new() }, tables.collect())
    })
}
