//! The lines that are exchanged with a user's program. `docs/own-rules.md` defines them.

use crate::agents;
use crate::stored_input::add_keys;
use distortion_exact::{Eps, Field, Real};
use distortion_model::{Assignment, Layout, Profile};
use distortion_results::game::{DeclaredKeys, ProblemKeys};
use distortion_results::witness;
use itertools::Itertools;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

const VERSION: u64 = 1;

/// The program's first line.
#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Greeting {
    #[serde(deserialize_with = "whole")]
    protocol: u64,
    #[serde(default)]
    pub anonymous: bool,
    #[serde(default)]
    pub symmetric: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Answer {
    #[serde(deserialize_with = "whole")]
    id: u64,
    assignment: Option<Vec<String>>,
    assignments: Option<Vec<Vec<String>>>,
    winner: Option<String>,
    winners: Option<Vec<String>>,
}

/// Many JSON writers turn 1 into 1.0.
fn whole<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    let number = f64::deserialize(deserializer)?;
    let whole = Some(number as u64).filter(|&whole| whole as f64 == number);
    whole.ok_or_else(|| serde::de::Error::custom(format!("{number} is no whole number")))
}

/// The start of a line, safe to print.
pub fn excerpt(line: &str) -> String {
    format!("{:?}", line.trim_end().chars().take(200).collect::<String>())
}

fn parse<T: DeserializeOwned>(line: &str, wanted: &str) -> Result<T, String> {
    let line = line.trim_start_matches('\u{feff}');
    let cause = match serde_json::from_str(line) {
        // serde would also take a bare list for the fields in order.
        Ok(parsed) if line.trim_start().starts_with('{') => return Ok(parsed),
        Err(cause) if line.trim_start().starts_with('{') => cause.to_string().escape_debug().to_string(),
        _ => "stray output; print messages to standard error".into(),
    };
    Err(format!("it printed {} in place of {wanted} ({cause})", excerpt(line)))
}

pub const GREETING: &str = r#"the greeting {"protocol": 1}"#;

pub fn greeting(line: &str) -> Result<Greeting, String> {
    match parse(line, GREETING)? {
        greeting @ Greeting { protocol: VERSION, .. } => Ok(greeting),
        Greeting { protocol, .. } => {
            Err(format!("it speaks protocol {protocol}, and this version speaks {VERSION}"))
        }
    }
}

/// The profile as a file that `attack` reads, with its agents in the same order.
pub fn profile_file(profile: &Profile<Real>) -> Value {
    let (setting, witness) = (&profile.setting, witness::from_model(profile, &[]));
    let mut file = json!({ "metric": setting.metric.to_string(), "info": setting.info.names() });
    if let Some(alpha) = setting.approval_factor() {
        file["alpha"] = alpha.to_string().into();
    }
    if let Some(distances) = witness.distances {
        file["distances"] = distances.into();
    }
    add_keys(&mut file, json!(DeclaredKeys::from(setting.info)));
    add_keys(&mut file, json!(ProblemKeys::from(profile.roster.problem)));
    file["facilities"] = json!(witness.facilities);
    file["agents"] = json!(witness.agents);
    file
}

pub fn question(id: u64, profile: &Profile<Real>) -> String {
    let mut line = shown(profile);
    line["id"] = id.into();
    line.to_string()
}

/// All that a user's rule is told of a profile.
pub fn shown(profile: &Profile<Real>) -> Value {
    let mut line = profile_file(profile);
    let agent = |(group, _): (usize, _)| {
        let mut report = line["agents"][group].clone();
        report.as_object_mut().map(|report| report.shift_remove("count"));
        report
    };
    line["agents"] = agents::one_by_one(&profile.roster).into_iter().map(agent).collect();
    if let Some(alpha) = profile.setting.approval_factor() {
        line["alpha_float"] = alpha.approx().into();
    }
    if let Some(order) = profile.order() {
        line["order"] = order.into_iter().map(|x| profile.names[x].as_str()).collect();
    }
    if let Some(table) = profile.layout.as_ref().map(Layout::distances) {
        let shown = |cell: fn(&Eps<Real>) -> Value| {
            table.iter().map(|row| row.iter().map(cell).collect::<Value>()).collect()
        };
        line["distances"] = shown(|d| d.to_string().into());
        line["distances_float"] = shown(|d| d.base().approx().into());
        line["distances_eps"] = shown(|d| d.drift().approx().into());
    }
    line
}

pub fn answer(id: u64, profile: &Profile<Real>, line: &str) -> Result<Vec<Assignment>, String> {
    let is_election = profile.roster.problem.is_election();
    let choice = if is_election { r#""winner": "...""# } else { r#""assignment": [...]"# };
    let answer: Answer = parse(line, &format!(r#"an answer such as {{"id": {id}, {choice}}}"#))?;
    if answer.id != id {
        return Err(format!(
            "it answered id {} when asked id {id}; print one line for each profile",
            answer.id
        ));
    }
    let for_everyone = |winner: String| vec![winner; profile.roster.agents() as usize];
    let choices = match (answer.assignment, answer.assignments, answer.winner, answer.winners) {
        (Some(only), None, None, None) => vec![only],
        (None, Some(tied), None, None) => tied,
        (None, None, Some(only), None) if is_election => vec![for_everyone(only)],
        (None, None, None, Some(tied)) if is_election => {
            tied.into_iter().unique().take(profile.names.len() + 1).map(for_everyone).collect()
        }
        _ if is_election => return Err("its answer must have exactly one of `winner` and `winners`".into()),
        _ => return Err("its answer must have exactly one of `assignment` and `assignments`".into()),
    };
    let choices: Vec<Vec<usize>> =
        choices.iter().map(|choice| agents::facilities(profile, choice)).try_collect()?;
    agents::assignments(profile, &choices)
}
