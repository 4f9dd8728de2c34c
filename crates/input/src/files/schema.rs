//! JSON Schemas of the input files, for editors. They describe the usual spellings; the readers
//! accept more, and check what a schema cannot.

use crate::files::{instance, profile};
use crate::keys::facilities::{self, MAX_NAME_LENGTH};
use crate::keys::{keywords, names, published};
use crate::{MAX_AGENTS, MAX_AUGMENTATION};
use distortion_model::{Info, MAX_FACILITIES, MAX_QUESTIONS};
use serde_json::{Map, Value, json};

pub fn profile() -> Value {
    placed_file("A profile, for `distortion attack`", profile::AGENT_KEYS)
}

pub fn instance() -> Value {
    placed_file("An instance, for `distortion evaluate`", instance::AGENT_KEYS)
}

pub fn config() -> Value {
    let own = |key: &str| match key {
        "alpha" => Some(about(
            one_or_more(number()),
            "The approval factor, at least 1. A list gives one run for each.",
        )),
        "facilities" => Some(about(
            json!({ "anyOf": [whole(2, MAX_FACILITIES as u64), { "const": "all" }] }),
            "The number of facilities; for prove, also all.",
        )),
        "agents" => Some(about(
            json!({ "anyOf": [whole(1, MAX_AGENTS), { "const": "all" }] }),
            "Every number of agents up to this is searched; with all, every number.",
        )),
        "expect" => Some(about(
            one_or_more(number()),
            "The expected ratio: a number, inf, a formula in alpha, or one for each alpha.",
        )),
        _ => None,
    };
    file(
        "A config, for `distortion search`, `prove` and `curve`",
        table(names::CONFIG, &["info", "facilities"], own),
    )
}

fn placed_file(title: &str, agent_keys: &[&str]) -> Value {
    let group = table(agent_keys, &[], |key| match key {
        "distances" => Some(about(list(number()), "In a general metric, the distance to each facility.")),
        "name" => Some(about(json!({ "type": "string" }), "What `edges` call the point of these agents.")),
        _ => None,
    });
    let facility = table(facilities::KEYS, &["name"], |_| None);
    let own = |key: &str| match key {
        "facilities" => {
            Some(json!({ "type": "array", "items": facility, "minItems": 2, "maxItems": MAX_FACILITIES }))
        }
        "agents" => Some(json!({ "type": "array", "items": group, "minItems": 1 })),
        _ => None,
    };
    file(title, table(names::PROFILE, &["info", "facilities", "agents"], own))
}

fn file(title: &str, mut table: Value) -> Value {
    table["properties"]["$schema"] = json!({ "type": "string" });
    let mut schema = json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": title });
    table.as_object().into_iter().flatten().for_each(|(key, value)| schema[key] = value.clone());
    schema
}

/// `keys` are the reader's own, so the two cannot drift apart.
fn table(keys: &[&str], required: &[&str], own: impl Fn(&str) -> Option<Value>) -> Value {
    let properties: Map<String, Value> =
        keys.iter().map(|&key| (key.into(), own(key).unwrap_or_else(|| shared(key)))).collect();
    json!({ "type": "object", "additionalProperties": false, "required": required, "properties": properties })
}

fn shared(key: &str) -> Value {
    let text = || json!({ "type": "string" });
    let text_or = |other: Value| json!({ "anyOf": [other, text()] });
    let natural = |least: u64| json!({ "type": "integer", "minimum": least });
    let (schema, description) = match key {
        "format" => (json!({ "const": 1 }), "The version of the file format."),
        "metric" => (json!({ "enum": ["line", "general"] }), "The space; the line if left out."),
        "info" => {
            let named: Vec<&str> = Info::NAMES.into_iter().filter(|name| !name.contains(':')).collect();
            let kind =
                json!({ "anyOf": [{ "enum": named }, { "type": "string", "pattern": "^top:[1-9][0-9]?$" }] });
            (text_or(list(kind)), "What the algorithm sees.")
        }
        "assume" => (list(text()), "With ord: inequalities that every agent meets, such as \"d1 <= d2/2\"."),
        "questions" => (
            json!({ "type": "object", "additionalProperties": text(), "maxProperties": MAX_QUESTIONS }),
            "With ord: a name and an inequality for each question that the agents answer, such as \"d2 > 3*d1\".",
        ),
        "yes" => (text_or(list(text())), "The questions to which these agents answer yes."),
        "alpha" => (number(), "The approval factor, at least 1, such as 2 or \"1+sqrt(2)\"."),
        "alpha_menu" => (one_or_more(number()), "Values of alpha that the algorithm chooses from."),
        "distances" => (list(list(number())), "In a general metric, the distances between the facilities."),
        "against" => (
            json!({ "anyOf": [{ "enum": keywords::opponents() }, { "type": "string", "pattern": "^(table|scores):." }] }),
            "Who is attacked; any if left out.",
        ),
        "objective" => (
            json!({ "type": "string", "pattern": "^(social|max|centrum:[1-9][0-9]*)$" }),
            "The cost; social if left out.",
        ),
        "expect" => (number(), "The expected ratio: a number, inf or a formula in alpha."),
        "min_capacity" => (whole(0, MAX_AGENTS), "The least capacity of a facility; 1 if left out."),
        "problem" => (
            json!({ "enum": ["assignment", "winner"] }),
            "With winner, one facility is chosen and serves everyone.",
        ),
        "spare_seats" => (whole(0, MAX_AGENTS), "The capacities sum to the number of agents plus this."),
        "augmentation" => {
            (whole(1, MAX_AUGMENTATION), "The algorithm may seat this many times each capacity.")
        }
        "winner" => (text(), "In an election, the facility that is chosen."),
        "lottery" => (
            json!({ "type": "object", "additionalProperties": number() }),
            "In an election, the chance of each facility.",
        ),
        "steps" => (natural(1), "The budget of the stochastic search."),
        "seed" => (natural(0), "The seed of every random choice."),
        "layouts" => (natural(0), "The number of random layouts."),
        "published" => (table(published::KEYS, published::KEYS, |_| None), "A bound from the literature."),
        "source" => (text(), "Where the bound is stated, such as \"Thm 3.4\"."),
        "side" => (json!({ "enum": ["lower", "upper"] }), "Which kind of bound it is."),
        "formula" => (one_or_more(number()), "A function of alpha, or a list that stands for its maximum."),
        "name" => (
            json!({ "type": "string", "minLength": 1, "maxLength": MAX_NAME_LENGTH }),
            "The facility's name.",
        ),
        "capacity" => (in_n(0), "How many agents the facility takes; none in an election."),
        "at" => (number(), "The position on the line, which may use alpha and eps."),
        "count" => (in_n(1), "The number of such agents, which may be linear in n; 1 if left out."),
        "share" => (number(), "In an election, their share of the voters, in place of every count."),
        "edges" => (
            list(json!({ "type": "array", "items": number(), "minItems": 3, "maxItems": 3 })),
            "In a general metric, a graph whose shortest paths are the distances: two names and a length each.",
        ),
        "ranking" => (
            text_or(list(text_or(list(text())))),
            "Nearest first: every facility with ord, K with top:K, and with tiers any, with a list for a tie.",
        ),
        "approves" => {
            (text_or(list(text())), "With app: the facilities within alpha times the nearest distance.")
        }
        "assigned" => (
            text_or(json!({ "type": "object", "additionalProperties": in_n(0) })),
            "Where these agents go: one facility, or a count for each.",
        ),
        _ => unreachable!("the key `{key}` has no schema"),
    };
    about(schema, description)
}

fn about(mut schema: Value, description: &str) -> Value {
    schema["description"] = description.into();
    schema
}

fn number() -> Value {
    json!({ "type": ["number", "string"] })
}

fn whole(least: u64, most: u64) -> Value {
    json!({ "type": "integer", "minimum": least, "maximum": most })
}

fn in_n(least: u64) -> Value {
    json!({ "anyOf": [whole(least, MAX_AGENTS), { "type": "string", "pattern": "n" }] })
}

fn list(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}

fn one_or_more(item: Value) -> Value {
    json!({ "anyOf": [item, { "type": "array", "items": item, "minItems": 1 }] })
}
