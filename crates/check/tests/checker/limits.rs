//! Hostile files get a refusal, and large honest ones a verdict.

use crate::support::{assert_checkers_agree, assert_rejected, check, edited, sample, second_checker};
use distortion_check::{MAX_ASSIGNMENTS, MAX_FILE_BYTES, Reason, read};
use serde_json::{Value, json};

fn assert_unreadable_to_second_checker(files: &[Vec<u8>]) {
    for line in second_checker(files).map(|(_, lines)| lines).unwrap_or_default() {
        assert!(line.contains(": unreadable: "), "{line}");
    }
}

#[test]
fn a_file_truncated_anywhere() {
    let bytes = sample("theorem-5.7").to_string().into_bytes();
    let files: Vec<Vec<u8>> = (0..bytes.len()).map(|length| bytes[..length].to_vec()).collect();
    assert!(files.iter().all(|file| read(file).unwrap_err().is_malformed()));
    assert_unreadable_to_second_checker(&files);
}

#[test]
fn a_deeply_nested_file() {
    let deep = format!("{}{}", "[".repeat(200_000), "]".repeat(200_000));
    let inside = format!(r#"{{"format": "distortion-certificate-1", "witnesses": {deep}}}"#);
    let files = [deep, inside, r#"{"claim":"#.repeat(200_000)].map(String::into_bytes);
    assert!(files.iter().all(|file| read(file).unwrap_err().is_malformed()));
    assert_unreadable_to_second_checker(&files);
}

#[test]
fn a_repeated_key() {
    let file =
        sample("table").to_string().replace(r#""bound":"3""#, r#""bound":"9","bound":"3""#).into_bytes();
    assert!(read(&file).unwrap_err().is_malformed());
    assert_unreadable_to_second_checker(&[file]);
}

#[test]
fn a_huge_file() {
    let mut file = sample("table").to_string().into_bytes();
    file.resize(MAX_FILE_BYTES + 1, b' ');
    assert!(read(&file).unwrap_err().is_too_large());
    assert_unreadable_to_second_checker(&[file]);
}

#[test]
fn a_huge_or_deep_number() {
    let deep = format!("{}1{}", "(".repeat(900), ")".repeat(900));
    let numbers = [
        ("1".repeat(2001), Reason::TooLarge),
        (deep, Reason::Number),
        ("((9^64)^64)^64".into(), Reason::Number),
    ];
    for (number, reason) in numbers {
        let edits = [("P/agents/0/at", json!(number))];
        assert_rejected(reason, "infinite", &edits);
        assert_unreadable_to_second_checker(&[edited("infinite", &edits).to_string().into_bytes()]);
    }
}

#[test]
fn denominators_that_pile_up() {
    let agent = |k: u64| json!({"group": 0, "count": 1, "at": format!("1/((10^50)^8+{k})"), "assigned": "x", "best": "x"});
    let edits = [
        ("W/facilities", json!([{"name": "x", "capacity": 500}, {"name": "y", "capacity": 0}])),
        ("W/agents/0/count", json!(500)),
        ("P/agents", (0..500).map(agent).collect()),
    ];
    assert_rejected(Reason::TooLarge, "infinite", &edits);
}

#[test]
fn too_many_facilities_or_seats() {
    assert_rejected(Reason::TooLarge, "infinite", &[("/claim/facilities", json!(13))]);
    assert_rejected(Reason::TooLarge, "infinite", &[("W/facilities/0/capacity", json!(u64::MAX))]);
}

/// Every count and capacity of a sample times `factor`.
fn multiplied(value: &Value, factor: u64) -> Value {
    let field = |(key, inner): (&String, &Value)| match key.as_str() {
        "count" | "capacity" => (key.clone(), json!(inner.as_u64().unwrap() * factor)),
        _ => (key.clone(), multiplied(inner, factor)),
    };
    match value {
        Value::Object(fields) => Value::Object(fields.iter().map(field).collect()),
        Value::Array(items) => items.iter().map(|item| multiplied(item, factor)).collect(),
        plain => plain.clone(),
    }
}

#[test]
fn assignments_are_listed_up_to_the_limit() {
    // Two groups of k agents have k + 1 assignments.
    let with_assignments = |count: usize| multiplied(&sample("lottery"), count as u64 - 1);
    assert!(check(&with_assignments(MAX_ASSIGNMENTS)).is_ok());
    assert!(check(&with_assignments(MAX_ASSIGNMENTS + 1)).unwrap_err().is_too_large());
    let huge = multiplied(&sample("two-assignments"), 1_000_000_000_000);
    assert!(check(&huge).unwrap_err().is_too_large());
    assert_checkers_agree(&[huge, with_assignments(MAX_ASSIGNMENTS + 1)]);
}

#[test]
fn a_trillion_agents_cost_nothing_against_a_rule() {
    let huge =
        ["as-printed", "table", "theorem-5.7"].map(|name| multiplied(&sample(name), 1_000_000_000_000));
    assert!(huge.iter().all(|certificate| check(certificate).is_ok()));
    assert_checkers_agree(&huge);
}

/// Separating the roots of such a polynomial takes minutes.
#[test]
fn a_function_with_roots_very_close_together_is_refused() {
    let ratio = json!("1+2/alpha+0/((alpha-1)^24-2*((10^60)*(alpha-1)-1)^2)");
    assert_rejected(Reason::Number, "curve", &[("/spans/1/ratio", ratio)]);
}

#[test]
fn a_byte_order_mark_is_skipped_and_utf16_is_named() {
    let marked = format!("\u{feff}{}", sample("theorem-5.7"));
    assert!(read(marked.as_bytes()).is_ok());
    assert!(second_checker(&[marked.clone().into_bytes()]).is_none_or(|(status, _)| status == 0));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(read(&utf16).unwrap_err().to_string().contains("UTF-16"));
}
