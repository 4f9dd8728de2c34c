//! One test for each way in which an upper bound can be wrong.

use crate::support::{both_reject, check, edited, sample};
use distortion_check::Reason::*;
use serde_json::{Value, json};

#[test]
fn a_lowered_bound() {
    both_reject(Multipliers, "upper", &[("/claim/bound", json!("3-1/10^30"))]);
}

#[test]
fn a_bound_below_one_or_infinite() {
    both_reject(Number, "upper", &[("/claim/facilities", json!(1)), ("/claim/bound", json!("1/2"))]);
    both_reject(Number, "upper", &[("/claim/bound", json!("inf"))]);
}

#[test]
fn a_tree_left_out_or_added() {
    both_reject(Cases, "upper", &[("/proof/trees", json!([]))]);
    both_reject(Cases, "upper", &[("/proof/trees", json!(["* * 0 * 1", "* * 0 * 1"]))]);
    both_reject(Cases, "upper", &[("/claim/metric", json!("line"))]);
}

#[test]
fn a_case_left_out_or_added() {
    both_reject(Cases, "upper", &[("/proof/trees/0", json!("* * 0"))]);
    both_reject(Cases, "upper", &[("/proof/trees/0", json!("* * 0 * 1 1"))]);
}

#[test]
fn a_case_left_open() {
    both_reject(Cases, "upper", &[("/proof/trees/0", json!("* * 0 * *"))]);
}

#[test]
fn a_word_that_is_no_list() {
    both_reject(Field, "upper", &[("/proof/trees/0", json!("* * 0 * 2"))]);
    both_reject(Field, "upper", &[("/proof/trees/0", json!(""))]);
}

#[test]
fn the_multipliers_of_another_case() {
    both_reject(Multipliers, "upper", &[("/proof/trees/0", json!("* * 1 * 0"))]);
}

#[test]
fn a_row_that_the_case_does_not_have_yet() {
    both_reject(Multipliers, "upper", &[("/proof/trees/0", json!("* 0 * 1"))]);
}

#[test]
fn a_multiplier_that_is_not_positive() {
    both_reject(Multipliers, "upper", &[("/proof/multipliers/0", json!("0:-1"))]);
    both_reject(Multipliers, "upper", &[("/proof/multipliers/0", json!("0:0"))]);
}

#[test]
fn a_combination_with_no_strict_row() {
    let rejection = check(&edited("upper", &[("/proof/multipliers/0", json!("1:1"))])).unwrap_err();
    assert_eq!(rejection.to_string(), "tree 0: a combination of rows has no strict one");
}

#[test]
fn multipliers_that_cannot_be_read() {
    both_reject(Field, "upper", &[("/proof/multipliers/0", json!("1:2 4 5:1"))]);
    both_reject(Field, "upper", &[("/proof/multipliers/0", json!("4:1 1:2 5:1"))]);
    both_reject(Number, "upper", &[("/proof/multipliers/0", json!("1:2+eps 4:1 5:1"))]);
}

#[test]
fn a_claim_that_the_method_does_not_cover() {
    both_reject(Field, "upper", &[("/claim/objective", json!("max"))]);
    both_reject(Field, "upper", &[("/claim/against", json!("any"))]);
    both_reject(Field, "upper", &[("/claim/against", json!("serial-dictatorship"))]);
    both_reject(Field, "upper", &[("/proof", Value::Null)]);
    both_reject(Domain, "upper", &[("/claim/info", json!(["ord"]))]);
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
    both_reject(TooLarge, "upper", &[("/claim/facilities", json!(7))]);
    both_reject(TooLarge, "upper", &[("/claim/facilities", json!(5)), ("/proof/method", json!("cycles"))]);
    let mut rule = sample("table")["rule"].clone();
    rule["tables"] = json!(vec![rule["tables"][0].clone(); 201]);
    let edits = [("/claim/against", json!("table")), ("/rule", rule), ("/proof/method", json!("cycles"))];
    both_reject(TooLarge, "upper", &edits);
}

#[test]
fn a_formula_that_is_too_low_on_a_sliver_or_at_one_end() {
    // It dips below 1 + 2/alpha only within 1/1000 of alpha = 2.
    let dip = |depth: &str| {
        [
            ("/claim/interval/formula/0/top", json!(format!("alpha+2+(alpha-2)^2-{depth}"))),
            ("/claim/bound", json!("inf")),
        ]
    };
    both_reject(Multipliers, "upper-curve", &dip("0.000001"));
    both_reject(Multipliers, "upper-curve", &[("/claim/interval/formula/1", Value::Null)]);
    both_reject(BelowBound, "upper-curve", &[("/claim/bound", json!("2.999"))]);
    both_reject(Number, "upper-curve", &[("/claim/interval/formula/0/bottom", json!("alpha*(alpha-2)^2"))]);
    both_reject(Spans, "upper-curve", &[("/claim/interval/from", json!("0.99"))]);
    both_reject(Field, "upper-curve", &[("/format", json!("distortion-certificate-3"))]);
}

#[test]
fn a_proof_that_does_not_carry_over_to_every_f() {
    let every_f = [("/format", json!("distortion-certificate-4")), ("/claim/holds_for", json!("every f"))];
    for name in ["upper", "upper-curve", "upper-max", "upper-table"] {
        both_reject(Field, name, &every_f);
    }
    both_reject(Field, "upper-every-f", &[("/claim/facilities", json!(2))]);
}

#[test]
fn a_proof_for_one_objective_is_none_for_a_wider_one() {
    both_reject(Multipliers, "upper-max", &[("/claim/objective", json!("max"))]);
    assert!(check(&edited("upper-max", &[("/claim/objective", json!("social"))])).is_err());
}
