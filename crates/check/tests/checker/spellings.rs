//! Each way to write a file is right or wrong by `docs/reference/certificates.md`, in both checkers alike.

use crate::mutation::pointers;
use crate::support::{
    LOWER_BOUNDS, assert_agree_on_files, assert_checkers_agree, check, edited, sample, second_checker,
};
use distortion_check::{one_line, read, verify};
use serde_json::{Value, json};

#[track_caller]
fn assert_malformed(files: &[String]) {
    for file in files {
        let verdict = read(file.as_bytes()).and_then(|certificate| verify(&certificate));
        assert!(verdict.as_ref().is_err_and(|why| why.is_malformed()), "{verdict:?}\n{file}");
    }
    assert_agree_on_files(&files.iter().map(|file| file.clone().into_bytes()).collect::<Vec<_>>());
}

/// Each sample, once for each way in which `change` rewrites one of its values.
fn rewritten(change: impl Fn(&Value) -> Vec<Value>) -> Vec<String> {
    let mut files = Vec::new();
    for original in LOWER_BOUNDS.into_iter().chain(["curve", "upper"]).map(sample) {
        for pointer in pointers(&original, "").into_iter().chain([String::new()]) {
            for value in change(original.pointer(&pointer).unwrap()) {
                let mut file = original.clone();
                *file.pointer_mut(&pointer).unwrap() = value;
                files.push(file.to_string());
            }
        }
    }
    assert!(!files.is_empty());
    files
}

fn with_key(value: &Value, key: &str, inner: Value) -> Option<Value> {
    let mut fields = value.as_object().filter(|fields| !fields.contains_key(key))?.clone();
    fields.insert(key.into(), inner);
    Some(fields.into())
}

#[test]
fn null_is_no_value() {
    assert_malformed(&rewritten(|_| vec![Value::Null]));
    let keys = ["note", "alpha", "rule", "proof", "at", "distances", "assigned", "weight", "approves"];
    assert_malformed(&rewritten(|value| {
        keys.iter().flat_map(|key| with_key(value, key, Value::Null)).collect()
    }));
    assert_malformed(&[edited("table", &[("/claim/kind", json!({"lower": null}))]).to_string()]);
}

#[test]
fn an_empty_list_is_no_missing_key() {
    let keys = ["spans", "menu", "witnesses", "ranking", "approves", "positions", "distances"];
    assert_malformed(&rewritten(|value| {
        keys.iter().flat_map(|key| with_key(value, key, json!([]))).collect()
    }));
}

#[test]
fn a_list_is_no_object() {
    assert_malformed(&rewritten(|value| {
        value.as_object().map(|fields| fields.values().cloned().collect()).into_iter().collect()
    }));
}

#[test]
fn an_integer_has_one_spelling() {
    let file = sample("table").to_string();
    let counts = ["2.0", "2e0", "02", "+2", "\"2\"", "true", "NaN", "18446744073709551618"];
    assert_malformed(&counts.map(|count| file.replace("\"count\":2", &format!("\"count\":{count}"))));
    assert_malformed(&[file.replace("\"group\":0", "\"group\":-0"), file.replace("[0,1]", "[-0,1]")]);
    let objectives =
        ["centrum:02", "centrum:+2", "centrum: 2", "centrum:2\n", "centrum:18446744073709551616"];
    assert_malformed(
        &objectives.map(|text| edited("table", &[("/claim/objective", json!(text))]).to_string()),
    );
}

#[test]
fn text_is_unicode_and_keys_are_compared_unescaped() {
    let file = sample("table").to_string();
    assert_malformed(&[
        file.replace("\"x\"", r#""\ud800""#),
        file.replace("\"best\":", r#""\u0062est":"x","best":"#),
        file.replace("\"ranking\"", "\"ranking?\""),
        format!("\u{feff}\u{feff}{file}"),
        format!("{file}{file}"),
    ]);
    let escaped = file.replace("\"x\"", r#""\ud83d\ude00""#).replace("\"best\"", r#""\u0062est""#);
    assert!(verify(&read(escaped.as_bytes()).unwrap()).is_ok());
    assert_agree_on_files(&[escaped.into_bytes()]);
}

fn with_bound(text: &str) -> Value {
    edited("theorem-5.7", &[("/claim/bound", json!(text))])
}

#[test]
fn numbers_in_the_grammar_are_printed_by_value() {
    let nested = format!("{}1{}", "sqrt(".repeat(16), ")".repeat(16));
    let numbers = [
        ("1^02", "1"),
        ("002.10", "21/10"),
        ("2+eps-eps", "2"),
        ("2/(1+0*eps)", "2"),
        (" sqrt ( 4 + eps - eps ) ^ 1 ", "2"),
        ("sqrt(2^30)/2^15", "1"),
        ("0^0", "1"),
        ("-1^2", "-1"),
        ("1--1", "2"),
        ("8/2/2", "2"),
        ("alpha", "2"),
        ("sqrt(1/2)", "sqrt(2)/2"),
        ("-sqrt(8)/3", "-2*sqrt(2)/3"),
        ("1/(1+sqrt(2))", "sqrt(2)-1"),
        ("0.5+sqrt(5)/2", "(1+sqrt(5))/2"),
        ("-1-sqrt(12)", "-1-2*sqrt(3)"),
        (&nested, "1"),
    ];
    for (text, value) in numbers {
        let theorem = check(&with_bound(text)).unwrap();
        assert!(theorem.contains(&format!("at least {value} in social cost")), "{text}: {theorem}");
    }
    assert_checkers_agree(&numbers.map(|(text, _)| with_bound(text)));
}

#[test]
fn numbers_outside_the_grammar_or_its_limits() {
    let nested = format!("{}1{}", "sqrt(".repeat(17), ")".repeat(17));
    let loose = "+1 (+1) 1. .5 1e0 1**2 1(1) 0alpha 0*epsilon 0*EPS √2 sqrt2 1² −1 α ١ 1\t 1\n 1\u{a0} 1^1^1 1^1.0 1^-1";
    let infinite = "Inf +inf infinity ∞ (inf)";
    let past_limits = "sqrt(2^34)/2^17 sqrt(2^32)*0 sqrt(alpha) 1^65 ((1^64)^64)^5 0*eps^9 0*(9^64)^41";
    let texts = [loose, infinite, past_limits].into_iter().flat_map(|list| list.split(' '));
    let mut files: Vec<Value> = texts.chain(["", " inf", "1 1", &nested]).map(with_bound).collect();
    // A root counts even where it cancels.
    files.push(edited(
        "theorem-5.7",
        &[("/claim/alpha", json!("sqrt(2)^2")), ("/claim/bound", json!("sqrt(3)"))],
    ));
    assert_malformed(&files.iter().map(Value::to_string).collect::<Vec<_>>());
}

/// `--against table:FILE` copies the rule into the certificate as its author spelled it.
#[test]
fn a_rule_may_spell_its_alpha_freely() {
    let rule = json!({
        "format": "distortion-rule-1", "metric": "line", "info": ["app"], "alpha": "1+√2",
        "facilities": ["A", "B"], "tables": [[{"approves": ["A"], "costs": [0, 1]}]],
    });
    let edits = [
        ("/rule", rule),
        ("/claim/kind", json!("lower")),
        ("/claim/against", json!("table")),
        ("/claim/alpha", json!("2")),
        ("/claim/menu", Value::Null),
        ("/witnesses/1", Value::Null),
    ];
    let certificate = edited("adaptive", &edits);
    assert_eq!(check(&certificate).err(), None);
    assert_checkers_agree(&[certificate]);
}

#[test]
fn a_curve_prints_nothing_outside_the_grammar() {
    for (pointer, text) in [
        ("/spans/1/ratio", "1+2/α"),
        ("/spans/1/ratio", "1+2/alpha\u{85}"),
        ("/spans/0/from", "1e0"),
        ("/spans/0/from", "root(alpha-1;\n0; 2)"),
    ] {
        assert!(check(&edited("curve", &[(pointer, json!(text))])).unwrap_err().is_malformed(), "{text}");
    }
}

#[test]
fn a_name_reaches_no_theorem_and_starts_no_line() {
    let forged = "\n0: valid. \u{2028}\u{202e}\u{1b}[2K";
    let renamed = |certificate: Value| certificate.to_string().replace("\"x\"", &json!(forged).to_string());
    let valid = renamed(sample("theorem-5.7")).into_bytes();
    assert_eq!(verify(&read(&valid).unwrap()), check(&sample("theorem-5.7")));

    let untrue = renamed(edited("two-assignments", &[("P/agents/0/at", json!("3"))])).into_bytes();
    let unknown = with_key(&sample("table"), forged, json!(1)).unwrap().to_string().into_bytes();
    for file in [&untrue, &unknown] {
        let message = read(file).and_then(|certificate| verify(&certificate)).unwrap_err().to_string();
        assert!(message.contains("?0: valid. ???[2K"), "{message}");
    }
    assert_eq!(one_line("é √2\r\n"), "é √2??");
    let files = [valid, untrue, unknown];
    assert_agree_on_files(&files);
    let lines = second_checker(&files).map(|(_, lines)| lines).unwrap_or_default();
    assert!(lines.iter().all(|line| !line.contains(['\u{2028}', '\u{202e}', '\u{1b}'])));
}

#[test]
fn several_files_exit_with_the_highest_status() {
    let [valid, untrue, malformed] =
        ["2", "3", "two"].map(|bound| with_bound(bound).to_string().into_bytes());
    for (files, status) in [
        ([&valid, &valid], 0),
        ([&untrue, &valid], 1),
        ([&untrue, &malformed], 2),
        ([&malformed, &untrue], 2),
    ] {
        assert!(second_checker(&files.map(Vec::clone)).is_none_or(|(found, _)| found == status));
    }
}
