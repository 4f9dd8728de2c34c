//! Changes one value at a time. Whatever is still accepted must still be true.

use crate::judge;
use crate::support::{
    AT_ONCE, LOWER_BOUNDS, OTHER_MODELS, UPPER_BOUNDS, assert_checkers_agree, check, sample, set,
};
use distortion_check::format::{Certificate, FORMAT, FORMAT_2, FORMAT_3, FORMAT_4};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

const MUTANTS_PER_VALUE: usize = 8;
const WORDS: [&[&str]; 7] = [
    &[FORMAT, FORMAT_2, FORMAT_3, FORMAT_4],
    &["cycles", "agents"],
    &["line", "general"],
    &["dist", "order", "ord", "app", "tiers", "top:1", "top:2"],
    &["social", "max", "centrum:2", "centrum:3"],
    &["lower", "adaptive", "curve", "upper", "upper-curve"],
    &["x", "y", "z", "L", "R", "A", "B", "C"],
];

/// The JSON pointer of every value inside `value`.
pub fn pointers(value: &Value, at: &str) -> Vec<String> {
    let inner: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields.iter().map(|(key, inner)| (format!("{at}/{key}"), inner)).collect(),
        Value::Array(items) => {
            items.iter().enumerate().map(|(k, inner)| (format!("{at}/{k}"), inner)).collect()
        }
        _ => Vec::new(),
    };
    inner.into_iter().flat_map(|(at, inner)| [pointers(inner, &at), vec![at]].concat()).collect()
}

/// Null removes the value.
fn replacements(pointer: &str, value: &Value) -> Vec<Value> {
    let mut options: Vec<Value> = match value {
        Value::Number(n) => [-1, 1, 2].map(|step| json!(n.as_i64().unwrap() + step)).into(),
        Value::Array(items) => vec![items.iter().rev().cloned().collect()],
        Value::String(_) if pointer.ends_with("against") => {
            let rules = distortion_rules::RULES.iter().map(|rule| rule.name());
            rules
                .chain(["any", "any-randomized", "given", "given-lottery", "random-dictatorship"])
                .map(Value::from)
                .collect()
        }
        Value::String(text) if pointer.starts_with("/proof/") && !pointer.ends_with("method") => {
            let words: Vec<&str> = text.split(' ').collect();
            let changed =
                |k: usize, word: &str| json!([&words[..k], &[word], &words[k + 1..]].concat().join(" "));
            let others = |k: usize| {
                ["*", "0", "1", "0,1", "", &format!("{}+1", words[k]), &format!("1{}", words[k])]
                    .map(|word| changed(k, word))
            };
            (0..words.len()).flat_map(others).collect()
        }
        Value::String(_) if pointer.starts_with("/branches/tree") => {
            ["", "0:1", "0:4", "1:1", "0:0:1", "0:0:1 0:1:1", "0:1:1 1:0:1", "0:0:2", "00:3"]
                .map(Value::from)
                .into()
        }
        Value::String(text) => match WORDS.iter().find(|words| words.contains(&text.as_str())) {
            Some(words) => words.iter().map(|word| json!(word)).collect(),
            None => {
                let changes =
                    ["+1", "-1", "+1/1000", "-1/1000", "+eps", "-eps", "+eps^2", "*2", "/2", "*(-1)", "*0"];
                changes
                    .map(|change| json!(format!("({text}){change}")))
                    .into_iter()
                    .chain([json!("inf")])
                    .collect()
            }
        },
        _ => Vec::new(),
    };
    options.retain(|option| option != value);
    options.push(Value::Null);
    options
}

pub fn mutants(name: &str) -> Vec<Value> {
    let (original, mut random) = (sample(name), ChaCha8Rng::seed_from_u64(1));
    let mut mutants = Vec::new();
    for pointer in pointers(&original, "") {
        let options = replacements(&pointer, original.pointer(&pointer).unwrap());
        for option in options.sample(&mut random, MUTANTS_PER_VALUE) {
            let mut mutant = original.clone();
            set(&mut mutant, &pointer, option.clone());
            mutants.push(mutant);
        }
    }
    mutants
}

fn is_true(certificate: &Value) -> bool {
    judge::is_true(&serde_json::from_value::<Certificate>(certificate.clone()).unwrap())
}

#[test]
fn no_false_mutant_is_accepted() {
    for name in LOWER_BOUNDS.into_iter().chain(OTHER_MODELS).chain(AT_ONCE).chain(["curve"]) {
        let accepted: Vec<Value> = mutants(name).into_iter().filter(|mutant| check(mutant).is_ok()).collect();
        assert!(!accepted.is_empty(), "no mutant of {name} reaches the judge");
        accepted.iter().for_each(|mutant| assert!(is_true(mutant), "{mutant}"));
    }
}

#[test]
fn the_judge_tells_true_from_false() {
    for name in [
        "theorem-5.7",
        "two-assignments",
        "lottery",
        "general-max",
        "as-printed",
        "table",
        "adaptive",
        "shared",
        "pareto-lottery",
        "curve",
        "spare-seats",
        "augmentation",
        "veto",
        "candidates",
        "winner-lottery",
        "given-lottery",
    ] {
        let mut certificate = sample(name);
        assert!(is_true(&certificate), "{name}");
        set(&mut certificate, "/claim/bound", json!("3.01"));
        assert!(!is_true(&certificate), "{name}");
    }
}

#[test]
fn both_checkers_give_each_mutant_the_same_status_and_theorem() {
    assert_checkers_agree(&LOWER_BOUNDS.map(mutants).concat());
    assert_checkers_agree(&OTHER_MODELS.map(mutants).concat());
    assert_checkers_agree(&AT_ONCE.map(mutants).concat());
}

#[test]
fn both_checkers_agree_on_the_mutants_of_upper_bounds_and_curves() {
    assert_checkers_agree(
        &[UPPER_BOUNDS.map(sample).to_vec(), UPPER_BOUNDS.map(mutants).concat(), mutants("curve")].concat(),
    );
}

/// With two faults, the status depends on which a checker meets first.
#[test]
fn both_checkers_meet_the_same_fault_first() {
    let (mut random, mut twice) = (ChaCha8Rng::seed_from_u64(2), Vec::new());
    for name in LOWER_BOUNDS.into_iter().chain(OTHER_MODELS) {
        let judged = |mutant: &Value| check(mutant).is_err_and(|why| !why.is_malformed());
        let untrue: Vec<Value> = mutants(name).into_iter().filter(judged).collect();
        for _ in 0..300 {
            let mut mutant = untrue.choose(&mut random).unwrap().clone();
            let pointer = pointers(&mutant, "").choose(&mut random).unwrap().clone();
            let value = [Value::Null, json!("?"), json!(99)].choose(&mut random).unwrap().clone();
            set(&mut mutant, &pointer, value);
            twice.push(mutant);
        }
    }
    assert_checkers_agree(&twice);
}
