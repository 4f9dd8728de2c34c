//! One test for each way in which an upper bound can be wrong.

use crate::support::{assert_rejected, check, edited, sample};
use distortion_check::Reason::*;
use serde_json::{Value, json};

#[test]
fn a_lowered_bound() {
    assert_rejected(Multipliers, "upper", &[("/claim/bound", json!("3-1/10^30"))]);
}

#[test]
fn a_bound_below_one_or_infinite() {
    assert_rejected(Number, "upper", &[("/claim/facilities", json!(1)), ("/claim/bound", json!("1/2"))]);
    assert_rejected(Number, "upper", &[("/claim/bound", json!("inf"))]);
}

#[test]
fn a_tree_left_out_or_added() {
    assert_rejected(Cases, "upper", &[("/proof/trees", json!([]))]);
    assert_rejected(Cases, "upper", &[("/proof/trees", json!(["* * 0 * 1", "* * 0 * 1"]))]);
    assert_rejected(Cases, "upper", &[("/claim/metric", json!("line"))]);
}

#[test]
fn a_case_left_out_or_added() {
    assert_rejected(Cases, "upper", &[("/proof/trees/0", json!("* * 0"))]);
    assert_rejected(Cases, "upper", &[("/proof/trees/0", json!("* * 0 * 1 1"))]);
}

#[test]
fn a_case_left_open() {
    assert_rejected(Cases, "upper", &[("/proof/trees/0", json!("* * 0 * *"))]);
}

#[test]
fn a_word_that_is_no_list() {
    assert_rejected(Field, "upper", &[("/proof/trees/0", json!("* * 0 * 2"))]);
    assert_rejected(Field, "upper", &[("/proof/trees/0", json!(""))]);
}

#[test]
fn the_multipliers_of_another_case() {
    assert_rejected(Multipliers, "upper", &[("/proof/trees/0", json!("* * 1 * 0"))]);
}

#[test]
fn a_row_that_the_case_does_not_have_yet() {
    assert_rejected(Multipliers, "upper", &[("/proof/trees/0", json!("* 0 * 1"))]);
}

#[test]
fn a_multiplier_that_is_not_positive() {
    assert_rejected(Multipliers, "upper", &[("/proof/multipliers/0", json!("0:-1"))]);
    assert_rejected(Multipliers, "upper", &[("/proof/multipliers/0", json!("0:0"))]);
}

#[test]
fn a_combination_with_no_strict_row() {
    let rejection = check(&edited("upper", &[("/proof/multipliers/0", json!("1:1"))])).unwrap_err();
    assert_eq!(rejection.to_string(), "tree 0: a combination of rows has no strict one");
}

#[test]
fn multipliers_that_cannot_be_read() {
    assert_rejected(Field, "upper", &[("/proof/multipliers/0", json!("1:2 4 5:1"))]);
    assert_rejected(Field, "upper", &[("/proof/multipliers/0", json!("4:1 1:2 5:1"))]);
    assert_rejected(Number, "upper", &[("/proof/multipliers/0", json!("1:2+eps 4:1 5:1"))]);
}

#[test]
fn a_claim_that_the_method_does_not_cover() {
    assert_rejected(Field, "upper", &[("/claim/objective", json!("max"))]);
    assert_rejected(Field, "upper", &[("/claim/against", json!("any"))]);
    assert_rejected(Field, "upper", &[("/claim/against", json!("serial-dictatorship"))]);
    assert_rejected(Field, "upper", &[("/proof", Value::Null)]);
    assert_rejected(Domain, "upper", &[("/claim/info", json!(["ord"]))]);
}

#[test]
fn tables_that_miss_a_report() {
    let rule = edited("table", &[("/rule/tables/0/1", Value::Null)])["rule"].clone();
    let proof = json!({"method": "cycles", "multipliers": [], "trees": ["* *", "*"]});
    let edits = [("/claim/against", json!("table")), ("/rule", rule), ("/proof", proof)];
    let rejection = check(&edited("upper", &edits)).unwrap_err();
    assert_eq!(rejection.to_string(), "tree 0: it splits a case that has no parts, which so stays open");
}

#[test]
fn too_many_facilities_or_tables() {
    assert_rejected(TooLarge, "upper", &[("/claim/facilities", json!(7))]);
    assert_rejected(
        TooLarge,
        "upper",
        &[("/claim/facilities", json!(5)), ("/proof/method", json!("cycles"))],
    );
    let mut rule = sample("table")["rule"].clone();
    rule["tables"] = json!(vec![rule["tables"][0].clone(); 201]);
    let edits = [("/claim/against", json!("table")), ("/rule", rule), ("/proof/method", json!("cycles"))];
    assert_rejected(TooLarge, "upper", &edits);
}
