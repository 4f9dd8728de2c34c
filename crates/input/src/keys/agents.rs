//! The `[[agents]]` tables of a profile or an instance: counts, reports and assignments.

use crate::keys::facilities::{Facilities, tables};
use crate::keys::reports::{approves, ranking};
use crate::keys::{declared, tiers};
use crate::text::error::{abridged, quoted};
use crate::text::fields::Fields;
use crate::text::node::{Node, Value};
use crate::{MAX_AGENTS, Result};
use distortion_model::{Answers, Assignment, FacilitySet, Group, Info, Ranks, Report, Roster, Tiers};
use std::collections::HashMap;

/// One `[[agents]]` table.
pub(crate) struct Agents<'a> {
    pub table: Fields<'a>,
    pub count: u64,
    pub ranking: Option<Tiers>,
    /// How many facilities the ranking names.
    pub listed: usize,
    pub approves: Option<FacilitySet>,
    pub answers: Option<Answers>,
    /// How many of them go to each facility.
    pub assigned: Option<Vec<u64>>,
}

/// Reads every table, and checks that the counts and the assignment suit the capacities.
pub(crate) fn read_all<'a>(
    file: &Fields<'a>,
    keys: &[&'static str],
    info: Info,
    facilities: &Facilities,
) -> Result<Vec<Agents<'a>>> {
    let mut all = Vec::new();
    let mut total = 0;
    for node in tables(file, "agents")? {
        let agents = read_one(Fields::of(node, "a group of agents", keys)?, info, facilities)?;
        total += agents.count;
        if total > MAX_AGENTS {
            return Err(
                node.error(format!("there may be at most {MAX_AGENTS} agents in all; lower the counts"))
            );
        }
        all.push(agents);
    }
    if all.is_empty() {
        return Err(file.error("there are no agents; add [[agents]] tables"));
    }
    let seats: u64 = facilities.capacities.iter().sum();
    let spare = facilities.problem.spare_seats();
    if facilities.problem.seats(total).is_some_and(|needed| seats != needed) {
        let fix = match seats.checked_sub(total) {
            Some(0) => "remove `spare_seats`, or add seats".into(),
            Some(spare) => format!("make the two equal, or write spare_seats = {spare}"),
            None => "make the two equal, since `spare_seats` is only for more seats than agents".into(),
        };
        let with_spare = if spare > 0 { format!(" and `spare_seats` is {spare}") } else { String::new() };
        return Err(facilities.tables[0].required("capacity", "1")?.error(format!(
            "the capacities sum to {seats} ({}), but the number of agents is {total}{with_spare}{}; {fix}",
            abridged(&facilities.capacities, " + "),
            facilities.sizes.at()
        )));
    }
    check_loads(&all, facilities)?;
    Ok(all)
}

fn read_one<'a>(table: Fields<'a>, info: Info, facilities: &Facilities) -> Result<Agents<'a>> {
    for (key, revealed, kind) in [("ranking", info.is_ranked(), "ord"), ("approves", info.app, "app")] {
        if !revealed {
            table.forbid(
                key,
                &format!("is hidden from the algorithm; add \"{kind}\" to `info`, or remove it"),
            )?;
        }
    }
    if facilities.problem.is_election() {
        table.forbid(
            "assigned",
            "means nothing in an election; write winner = \"x\" at the top of the file",
        )?;
    } else {
        table.forbid(
            "share",
            "belongs to an election; write a count such as \"n/2\", or add problem = \"winner\"",
        )?;
    }
    let count = table.optional("count", |node| facilities.sizes.whole(node, "a count", 1..=MAX_AGENTS))?;
    let count = count.or(table.optional("share", |node| facilities.sizes.voters(node))?).unwrap_or(1);
    let ranking = table.optional("ranking", |node| match info.ranks {
        Ranks::Tiers => tiers::read(node, facilities),
        ranks => ranking(node, ranks, facilities),
    })?;
    let (ranking, listed) = ranking.map_or((None, 0), |(tiers, listed)| (Some(tiers), listed));
    let approves = table.optional("approves", |node| approves(node, ranking.as_ref(), facilities))?;
    let assigned = table.optional("assigned", |node| assigned(node, count, facilities))?;
    let answers = table.optional("yes", |node| declared::answers(node, info.declared))?;
    Ok(Agents { table, count, ranking, listed, approves, answers, assigned })
}

fn assigned(node: &Node, count: u64, facilities: &Facilities) -> Result<Vec<u64>> {
    let mut row = vec![None; facilities.names.len()];
    match &node.value {
        Value::Text(_) => row[facilities.index(node)?] = Some(count),
        Value::Table(entries) => {
            for entry in entries {
                let name = Node { origin: entry.origin, value: Value::Text(entry.key.clone()) };
                let sent = facilities.sizes.whole(&entry.node, "a number of agents", 0..=MAX_AGENTS)?;
                if row[facilities.index(&name)?].replace(sent).is_some() {
                    return Err(name.error(format!("{} is given twice; keep one", quoted(&entry.key))));
                }
            }
        }
        _ => return Err(node.expected("a facility's name, or a table such as { x = 1, y = 2 }")),
    }
    match row.iter().flatten().sum::<u64>() {
        sent if sent == count => Ok(row.into_iter().map(|sent| sent.unwrap_or(0)).collect()),
        sent => Err(node.error(format!(
            "`assigned` sums to {sent}, but `count` is {count}{}; make the two equal",
            facilities.sizes.at()
        ))),
    }
}

fn check_loads(all: &[Agents], facilities: &Facilities) -> Result<()> {
    if all.iter().all(|agents| agents.assigned.is_none()) {
        return Ok(());
    }
    if let Some(left_out) = all.iter().find(|agents| agents.assigned.is_none()) {
        return Err(left_out.table.error("this group has no `assigned`; give it to every group or to none"));
    }
    for (x, &capacity) in facilities.capacities.iter().enumerate() {
        let load: u64 = all.iter().flat_map(|agents| &agents.assigned).map(|row| row[x]).sum();
        let (is_full, factor) = (facilities.problem.fills_every_seat(), facilities.problem.augmentation());
        if load > capacity * factor || is_full && load < capacity {
            let fix = if is_full {
                "fill every facility exactly".into()
            } else {
                format!("send it at most {}", capacity * factor)
            };
            return Err(facilities.tables[x].required("capacity", "1")?.error(format!(
                "`{}` has capacity {capacity}, but `assigned` sends it {load}{}; {fix}",
                facilities.names[x],
                facilities.sizes.at()
            )));
        }
    }
    Ok(())
}

/// Tables with the same report as one group.
pub(crate) struct Merged {
    pub roster: Roster,
    pub assigned: Option<Assignment>,
    /// The group and the count of each table.
    pub listing: Vec<(usize, u64)>,
    pub listed: Vec<usize>,
}

pub(crate) fn merge(
    all: &[Agents],
    reports: &[Report],
    Facilities { problem, capacities, names, .. }: &Facilities,
) -> Merged {
    let (mut groups, mut listing, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    for (agents, &report) in all.iter().zip(reports) {
        let group = *seen.entry(report).or_insert_with(|| {
            groups.push(Group { report, count: 0 });
            groups.len() - 1
        });
        groups[group].count += agents.count;
        listing.push((group, agents.count));
    }
    let mut assigned = None;
    for (agents, &(group, _)) in all.iter().zip(&listing) {
        for (x, sent) in agents.assigned.iter().flatten().enumerate() {
            assigned.get_or_insert_with(|| Assignment::empty(groups.len(), capacities.len()))[group][x] +=
                sent;
        }
    }
    Merged {
        roster: Roster { problem: *problem, facilities: names.len(), capacities: capacities.clone(), groups },
        assigned,
        listing,
        listed: all.iter().map(|agents| agents.listed).collect(),
    }
}
