//! The opponents, with what each needs.

use crate::Answer;
use crate::opponent::{RANDOM_DICTATORSHIP, RANDOM_ORDER};
use distortion_render::text::table;
use distortion_results::printed::FORMAT;
use distortion_rules::{RULES, Rule, Scores};
use serde_json::{Value, json};

/// Each as its name, its needs and what it does.
pub struct Opponents(pub Vec<Vec<String>>);

pub fn run() -> Opponents {
    let scores = Scores::new(Vec::new());
    let others = [
        ["scores:6,3,2", &scores.needs().to_string(), scores.summary()],
        [RANDOM_DICTATORSHIP, "winner, ord; social cost", "the first choice of a uniformly random agent"],
        [RANDOM_ORDER, "ord; social cost", "agents, in uniformly random order, take their best free seat"],
        ["any", "", "every deterministic algorithm: the best assignment for each profile"],
        ["any-randomized", "social cost", "every randomized algorithm: the best lottery for each profile"],
        [
            "table:FILE",
            "what the file says",
            "cost tables, as `prove --rule` writes them, or a rule traced in Python",
        ],
        ["exec:COMMAND", "", "your own program"],
    ];
    let rules =
        RULES.iter().map(|rule| vec![rule.name().into(), rule.needs().to_string(), rule.summary().into()]);
    Opponents(rules.chain(others.map(|row| row.map(String::from).to_vec())).collect())
}

impl Answer for Opponents {
    fn text(&self) -> String {
        table(&["name", "needs", "what it does"], &self.0)
    }

    fn json(&self) -> Value {
        let rules = self.0.iter().map(|row| json!({ "name": row[0], "needs": row[1], "summary": row[2] }));
        json!({ "format": FORMAT, "rules": rules.collect::<Value>() })
    }
}
