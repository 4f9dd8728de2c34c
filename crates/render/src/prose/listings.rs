//! The tables that every kind of output shows of a witness.

use crate::prose::block::{Cell, Line, Tabular, joined, prose, sentence};
use crate::prose::numbering::{Numbered, groups, named};
use crate::prose::phrases::{in_decimals, said_yes};
use distortion_exact::{Eps, Field, Real};
use distortion_model::{FacilitySet, Layout, Profile, Report, Spot};
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};

/// A last tier with more facilities is not listed.
const MAX_NAMED_LAST: usize = 3;

fn number(value: impl ToString) -> Line {
    vec![Cell::math(value)]
}

fn name(profile: &Profile<Real>, x: usize) -> Line {
    vec![Cell::Name(profile.names[x].clone())]
}

fn add_facility_columns(table: &mut Tabular, profile: &Profile<Real>, cell: impl Fn(usize, usize) -> Line) {
    for x in 0..profile.names.len() {
        table.add_column(sentence("to {}", [name(profile, x)]), |row| cell(row, x));
    }
}

fn by_group(profile: &Profile<Real>) -> Tabular {
    Tabular::new(profile.roster.problem.agents(), groups(profile).into_iter().map(|numbers| named([numbers])))
}

pub(crate) fn capacities(profile: &Profile<Real>) -> Tabular {
    let (roster, names) = (&profile.roster, (0..profile.names.len()).map(|x| name(profile, x)));
    if roster.problem.is_election() {
        return Tabular::new("candidate", names);
    }
    let mut table = Tabular::new("facility", names);
    table.add_column(prose("capacity", []), |x| number(roster.capacities[x]));
    if roster.problem.augmentation() > 1 {
        table.add_column(prose("for the algorithm", []), |x| number(roster.allowed().capacities()[x]));
    }
    table
}

fn braced(profile: &Profile<Real>, set: FacilitySet) -> Line {
    let names = joined(set.iter().map(|x| name(profile, x)), &prose(", ", []));
    [vec![Cell::words("{")], names, vec![Cell::words("}")]].concat()
}

fn ranking(profile: &Profile<Real>, report: &Report) -> Line {
    let last = report.tiers().sets().count() - 1;
    let tier = |(index, tier): (usize, FacilitySet)| match tier.iter().collect::<Vec<usize>>()[..] {
        [only] => name(profile, only),
        _ if index == last && tier.len() > MAX_NAMED_LAST => {
            prose(if last > 0 { "the rest" } else { "all tied" }, [])
        }
        _ => braced(profile, tier),
    };
    joined(report.tiers().sets().enumerate().map(tier), &prose(" {} ", [Cell::Over]))
}

/// The facilities, with what the profile reveals of their layout.
pub(crate) fn facilities(parsed @ ParsedWitness { profile, .. }: &ParsedWitness) -> Tabular {
    let (mut table, number) = (capacities(profile), |value: &Eps<Real>| number(parsed.spelled(value)));
    match &profile.layout {
        Some(Layout::Line(at)) => table.add_column(prose("at", []), |x| number(&at[x])),
        Some(Layout::General(d)) => add_facility_columns(&mut table, profile, |x, y| number(&d[x][y])),
        None => {}
    }
    table
}

/// The agents with their reports.
pub(crate) fn reports(profile: &Profile<Real>) -> Tabular {
    let (mut table, groups) = (by_group(profile), &profile.roster.groups);
    if groups.iter().any(|group| group.count > 2) {
        table.add_column(prose("count", []), |g| number(groups[g].count));
    }
    if profile.setting.info.is_ranked() {
        table.add_column(prose("ranking", []), |g| ranking(profile, &groups[g].report));
    }
    if profile.setting.info.app {
        table.add_column(prose("approves", []), |g| braced(profile, groups[g].report.approves()));
    }
    if profile.setting.info.declared.has_questions() {
        let yes =
            |g: usize| profile.setting.info.declared.yes(groups[g].report.answers()).unwrap_or_default();
        table.add_column(prose("says yes to", []), |g| said_yes(&yes(g)));
    }
    table
}

/// For each agent and facility, the lottery's chance.
pub(crate) fn lottery(ParsedWitness { profile, lottery, .. }: &ParsedWitness) -> Option<Tabular> {
    let (lottery, mut table) = (lottery.as_ref()?, by_group(profile));
    if profile.roster.problem.is_election() {
        table = capacities(profile);
        table.add_column(prose("chance", []), |x| number(&lottery[0][x]));
        let about = |x: usize| in_decimals(&lottery[0][x].to_string(), Some(lottery[0][x].approx()));
        if (0..profile.names.len()).any(|x| about(x).is_some()) {
            table.add_column(prose("about", []), |x| about(x).into_iter().flat_map(number).collect());
        }
    } else {
        add_facility_columns(&mut table, profile, |g, x| number(&lottery[g][x]));
    }
    Some(table)
}

/// For each group and facility, the weighted sum over the placements of the group's mean distance.
pub(crate) fn fares(ParsedWitness { profile, placements, .. }: &ParsedWitness) -> Tabular {
    let groups = &profile.roster.groups;
    let mut fares = vec![vec![Eps::zero(); profile.names.len()]; groups.len()];
    for (weight, placement) in placements {
        for agent in &placement.agents {
            let share = Real::count(agent.count).over(&Real::count(groups[agent.group].count));
            let share = share.times(weight.as_ref().unwrap_or(&Real::one()));
            for (fare, d) in fares[agent.group].iter_mut().zip(placement.layout.distances_from(&agent.spot)) {
                *fare = fare.plus(&d.scaled(&share));
            }
        }
    }
    let mut table = by_group(profile);
    add_facility_columns(&mut table, profile, |g, x| number(&fares[g][x]));
    table
}

/// The algorithm's assignment, such as `1 to x, 2 to y` for each group.
pub(crate) fn assignment(Numbered { profile, placement, .. }: &Numbered) -> Tabular {
    let (assignment, mut table) = (placement.assignment(profile.roster.groups.len()), by_group(profile));
    table.add_column(prose("assigned", []), |g| {
        let sent = assignment[g].iter().enumerate().filter(|(_, count)| **count > 0);
        joined(
            sent.map(|(x, count)| sentence("{} to {}", [number(count), name(profile, x)])),
            &prose(", ", []),
        )
    });
    table
}

/// Where everything is: the facilities' positions, or the distances from every point to them.
pub(crate) fn layout(numbered @ Numbered { profile, placement, .. }: &Numbered) -> Tabular {
    let (facilities, order) = ((0..profile.names.len()).map(|x| name(profile, x)), numbered.in_order());
    if let Layout::Line(at) = &placement.layout {
        let mut table = Tabular::new(profile.roster.problem.facility(), facilities);
        table.add_column(prose("at", []), |x| vec![numbered.math(&at[x])]);
        return table;
    }
    let mut table =
        Tabular::new("from", facilities.chain(order.iter().map(|&index| numbered.agents(&[index]))));
    let mut d = placement.layout.distances();
    d.extend(order.iter().map(|&index| placement.layout.distances_from(&placement.agents[index].spot)));
    add_facility_columns(&mut table, profile, |row, x| vec![numbered.math(&d[row][x])]);
    table
}

/// Where each agent is, and how far she travels under each assignment. `best` titles the adversary's.
pub(crate) fn agents(numbered @ Numbered { profile, placement, .. }: &Numbered, best: &str) -> Tabular {
    let order = numbered.in_order();
    let agent = |row: usize| &placement.agents[order[row]];
    let mut table =
        Tabular::new(profile.roster.problem.agents(), order.iter().map(|&index| numbered.agents(&[index])));
    if placement.agents.iter().any(|agent| agent.count > 2) {
        table.add_column(prose("count", []), |row| number(agent(row).count));
    }
    if let Layout::Line(_) = placement.layout {
        table.add_column(prose("at", []), |row| {
            if let Spot::At(at) = &agent(row).spot { vec![numbered.math(at)] } else { Vec::new() }
        });
    }
    let mut add_trips = |title: &str, goal: &dyn Fn(usize) -> usize| {
        table.add_column(prose(title, []), |row| name(profile, goal(row)));
        let away = |row| placement.layout.distances_from(&agent(row).spot).swap_remove(goal(row));
        table.add_column(prose("distance", []), |row| vec![numbered.math(away(row))]);
    };
    if is_assigned(placement) {
        add_trips(if profile.roster.problem.is_election() { "winner" } else { "assigned" }, &|row| {
            agent(row).assigned.unwrap_or_default()
        });
    }
    add_trips(best, &|row| agent(row).best);
    table
}
