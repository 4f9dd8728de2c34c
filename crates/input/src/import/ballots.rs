//! Ballots, whatever file they came from, and the profile that they make.

use crate::error::{Origin, is_invisible, quoted};
use crate::facilities::MAX_NAME_LENGTH;
use crate::node::{Node, Value};
use crate::numbers::whole;
use crate::spelling::{is_same_name, name_length};
use crate::{MAX_AGENTS, Result, Source};
use distortion_model::MAX_FACILITIES;
use itertools::Itertools;
use serde_json::json;

/// Tiers of alternatives, best first. None is empty.
pub(super) type Ballot = Vec<Vec<usize>>;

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

impl Ballots {
    /// Its text and the notes.
    pub fn into_profile(
        mut self,
        source: &Source,
        capacities: Option<&str>,
    ) -> Result<(String, Vec<String>)> {
        let file = Origin::File(source.name());
        check_alternatives(file, self.names.len())?;
        let agents = self.rows.iter().fold(0, |sum, row| row.0.saturating_add(sum));
        if !(1..=MAX_AGENTS).contains(&agents) {
            return Err(file.error(format!("it has {agents} voters, and a profile takes 1 to {MAX_AGENTS}")));
        }
        self.make_names_valid();
        let names = self.names.iter().map(|name| json!(name).to_string()).collect_vec();
        let capacities = capacities.map(|text| read_capacities(text, names.len(), agents)).transpose()?;
        let is_strict = self.rows.iter().all(|(_, ballot)| ballot.len() == names.len());
        let mut lines = vec![
            "metric = \"general\"".to_string(),
            format!("info = [\"{}\"]", if is_strict { "ord" } else { "tiers" }),
        ];
        lines.extend(match capacities.as_ref().map(|seats| seats.iter().sum::<u64>() - agents) {
            None => Some("problem = \"winner\"".into()),
            Some(0) => None,
            Some(spare) => Some(format!("spare_seats = {spare}")),
        });
        lines.push("\nfacilities = [".into());
        lines.extend(names.iter().enumerate().map(|(x, name)| match &capacities {
            Some(seats) => format!("  {{ name = {name}, capacity = {} }},", seats[x]),
            None => format!("  {{ name = {name} }},"),
        }));
        lines.push("]\n\nagents = [".into());
        let tier = |tier: &Vec<usize>| match tier[..] {
            [only] => names[only].clone(),
            _ => format!("[{}]", tier.iter().map(|&x| &names[x]).join(", ")),
        };
        let row = |(count, ballot): &(u64, Ballot)| {
            format!("  {{ count = {count}, ranking = [{}] }},", ballot.iter().map(tier).join(", "))
        };
        lines.extend(self.rows.iter().map(row));
        lines.push("]\n".into());
        Ok((lines.join("\n"), self.notes))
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
