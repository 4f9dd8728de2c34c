//! Ballots, whatever file they came from, and the profile that they make.

use crate::keys::facilities::MAX_NAME_LENGTH;
use crate::keys::numbers::whole;
use crate::text::error::{Origin, is_invisible, quoted};
use crate::text::node::{Node, Value};
use crate::text::spelling::{is_same_name, name_length};
use crate::{MAX_AGENTS, Result, Source};
use distortion_model::{FacilitySet, Group, MAX_FACILITIES, Report, Tiers};
use itertools::Itertools;
use serde_json::json;
use std::collections::HashMap;

/// Tiers of alternatives, best first. None is empty.
pub(super) type Ballot = Vec<FacilitySet>;

#[derive(Default)]
pub(super) struct Ballots {
    pub names: Vec<String>,
    /// Each with a positive count.
    pub rows: Vec<(u64, Ballot)>,
    pub notes: Vec<String>,
}

/// Refuses a number of alternatives that no profile may have.
pub(super) fn check_alternatives(origin: Origin, count: usize) -> Result<()> {
    match (2..=MAX_FACILITIES).contains(&count) {
        true => Ok(()),
        false => Err(origin.error(format!(
            "the number of alternatives is {count}, and a profile takes 2 to {MAX_FACILITIES}; {}",
            if count < 2 { "check that it is the right file" } else { "leave some out" }
        ))),
    }
}

pub(super) fn listed(ballot: &Ballot) -> usize {
    ballot.iter().map(|tier| tier.len()).sum()
}

/// Equal ballots as one row, in the order in which they first come.
pub(super) fn merged(rows: impl IntoIterator<Item = (u64, Ballot)>) -> Vec<(u64, Ballot)> {
    let (mut known, mut merged) = (HashMap::new(), Vec::<(u64, Ballot)>::new());
    for (count, ballot) in rows.into_iter().filter(|row| row.0 > 0) {
        let index = *known.entry(ballot.clone()).or_insert(merged.len());
        merged.extend((index == merged.len()).then_some((0, ballot)));
        merged[index].0 = count.saturating_add(merged[index].0);
    }
    merged
}

/// Ballots that make a valid profile.
pub(crate) struct Converted {
    names: Vec<String>,
    rows: Vec<(u64, Ballot)>,
    capacities: Option<Vec<u64>>,
    pub notes: Vec<String>,
}

impl Converted {
    fn agents(&self) -> u64 {
        self.rows.iter().map(|row| row.0).sum()
    }

    pub fn to_toml(&self) -> String {
        self.with_rows(&self.rows)
    }

    /// The same profile but for its reports: every agent has the first ballot.
    pub fn toml_of_one_group(&self) -> String {
        self.with_rows(&[(self.agents(), self.rows[0].1.clone())])
    }

    /// The groups that [`Self::to_toml`] is read as, and the group and the count of each row.
    pub fn groups(&self) -> (Vec<Group>, Vec<(usize, u64)>) {
        let (mut groups, mut seen) = (Vec::new(), HashMap::new());
        let list = |(count, ballot): &(u64, Ballot)| {
            let tiers = Tiers::new(ballot.iter().copied(), self.names.len());
            let group = *seen.entry(tiers).or_insert_with(|| {
                groups.push(Group { report: Report::with_tiers(tiers, FacilitySet::default()), count: 0 });
                groups.len() - 1
            });
            groups[group].count += count;
            (group, *count)
        };
        let listing = self.rows.iter().map(list).collect();
        (groups, listing)
    }

    /// How many alternatives each row names.
    pub fn listed(&self) -> Vec<usize> {
        self.rows.iter().map(|row| listed(&row.1)).collect()
    }

    fn with_rows(&self, rows: &[(u64, Ballot)]) -> String {
        let names = self.names.iter().map(|name| json!(name).to_string()).collect_vec();
        let is_strict = self.rows.iter().all(|(_, ballot)| ballot.len() == names.len());
        let mut lines = vec![
            "metric = \"general\"".to_string(),
            format!("info = [\"{}\"]", if is_strict { "ord" } else { "tiers" }),
        ];
        lines.extend(match self.capacities.as_ref().map(|seats| seats.iter().sum::<u64>() - self.agents()) {
            None => Some("problem = \"winner\"".into()),
            Some(0) => None,
            Some(spare) => Some(format!("spare_seats = {spare}")),
        });
        lines.push("\nfacilities = [".into());
        lines.extend(names.iter().enumerate().map(|(x, name)| match &self.capacities {
            Some(seats) => format!("  {{ name = {name}, capacity = {} }},", seats[x]),
            None => format!("  {{ name = {name} }},"),
        }));
        lines.push("]\n\nagents = [".into());
        let tier = |tier: &FacilitySet| match tier.iter().exactly_one() {
            Ok(only) => names[only].clone(),
            Err(_) => format!("[{}]", tier.iter().map(|x| &names[x]).join(", ")),
        };
        let row = |(count, ballot): &(u64, Ballot)| {
            format!("  {{ count = {count}, ranking = [{}] }},", ballot.iter().map(tier).join(", "))
        };
        lines.extend(rows.iter().map(row));
        lines.push("]\n".into());
        lines.join("\n")
    }
}

impl Ballots {
    /// `capacities` is the text of that flag.
    pub fn convert(mut self, source: &Source, capacities: Option<&str>) -> Result<Converted> {
        let file = Origin::File(source.name());
        check_alternatives(file, self.names.len())?;
        let agents = self.rows.iter().fold(0, |sum, row| row.0.saturating_add(sum));
        if !(1..=MAX_AGENTS).contains(&agents) {
            return Err(file.error(format!("it has {agents} voters, and a profile takes 1 to {MAX_AGENTS}")));
        }
        self.make_names_valid();
        self.note_unlisted(agents);
        let capacities =
            capacities.map(|text| read_capacities(text, self.names.len(), agents)).transpose()?;
        Ok(Converted { names: self.names, rows: self.rows, capacities, notes: self.notes })
    }

    fn note_unlisted(&mut self, agents: u64) {
        let listing_fewer_than = |least: usize| -> u64 {
            self.rows.iter().filter(|row| listed(&row.1) < least).map(|row| row.0).sum()
        };
        let (blank, partial) = (listing_fewer_than(1), listing_fewer_than(self.names.len()));
        self.notes.extend((blank > 0).then(|| format!("voters with no choice, who tie everything: {blank}")));
        self.notes.extend((partial > 0).then(|| {
            format!(
                "{partial} of the {agents} voters leave alternatives unlisted, and those are made the voter's last tier. \
                 If they were never shown to the voter, that assumes more than the ballots say"
            )
        }));
    }

    /// A file of ballots may have names that a profile may not: empty, long or repeated ones.
    fn make_names_valid(&mut self) {
        for x in 0..self.names.len() {
            let visible = self.names[x].replace(is_invisible, " ").trim().to_string();
            let is_taken = |name: &str| self.names[..x].iter().any(|other| is_same_name(other, name));
            let name = match (1..=MAX_NAME_LENGTH).contains(&name_length(&visible)) && !is_taken(&visible) {
                true => visible,
                false => {
                    let start: String = visible.chars().take(MAX_NAME_LENGTH - 8).collect();
                    let mut numbered =
                        (x + 1..).map(|number| format!("{start} ({number})").trim().to_string());
                    numbered.find(|name| !is_taken(name)).expect("some number is free")
                }
            };
            if name != self.names[x] {
                self.notes.push(format!(
                    "alternative {} is called {}, which is a valid name",
                    x + 1,
                    quoted(&name)
                ));
                self.names[x] = name;
            }
        }
    }
}

fn read_capacities(text: &str, facilities: usize, agents: u64) -> Result<Vec<u64>> {
    let node = Node { origin: Origin::Flag("capacities"), value: Value::Text(text.into()) };
    let items = node.items(&[','], "one number, or one for each alternative")?;
    let seats: Vec<u64> = items.iter().map(|item| whole(item, "a capacity", 0..=MAX_AGENTS)).try_collect()?;
    let seats = if let [each] = seats[..] { vec![each; facilities] } else { seats };
    match seats.iter().sum::<u64>() {
        _ if seats.len() != facilities => Err(node.error(format!(
            "this lists {} capacities, and there are {facilities} alternatives; give one number, or one for each",
            seats.len()
        ))),
        sum if sum < agents => Err(node.error(format!(
            "these sum to {sum}, and there are {agents} agents; give at least as many seats, such as {} each",
            agents.div_ceil(facilities as u64)
        ))),
        sum if sum - agents > MAX_AGENTS => Err(node.error(format!("at most {MAX_AGENTS} seats may be spare; give fewer"))),
        _ => Ok(seats),
    }
}
