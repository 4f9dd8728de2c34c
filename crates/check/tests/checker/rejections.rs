//! One test for each way in which a lower bound can be wrong.

use crate::support::{both_reject, check, edited, sample};
use distortion_check::Reason::*;
use serde_json::{Value, json};

#[test]
fn a_raised_bound() {
    both_reject(BelowBound, "theorem-5.7", &[("/claim/bound", json!("11/5+1/10^40"))]);
    both_reject(BelowBound, "theorem-5.7", &[("/claim/bound", json!("inf"))]);
    both_reject(BelowBound, "lottery", &[("/claim/bound", json!("7/5"))]);
    both_reject(BelowBound, "adaptive", &[("/claim/bound", json!("2"))]);
}

#[test]
fn a_missing_assignment() {
    both_reject(MissingAssignment, "two-assignments", &[("P", Value::Null)]);
    both_reject(MissingAssignment, "two-assignments", &[("W/placements", json!([]))]);
    let other = sample("two-assignments")["witnesses"][0]["placements"][1].clone();
    both_reject(MissingAssignment, "two-assignments", &[("P", other)]);
}

#[test]
fn a_moved_agent() {
    both_reject(Ranking, "theorem-5.7", &[("P/agents/1/at", json!("3/2+eps"))]);
    both_reject(Approval, "two-assignments", &[("P/agents/1/at", json!("-3+eps"))]);
}

#[test]
fn a_strict_inequality_met_with_equality() {
    both_reject(Approval, "theorem-5.7", &[("W/facilities/0/at", json!("-alpha"))]);
    both_reject(Approval, "two-assignments", &[("P/agents/0/at", json!("1"))]);
}

#[test]
fn a_broken_triangle() {
    both_reject(Metric, "general-max", &[("P/agents/0/distances/2", json!("3+eps"))]);
    both_reject(Metric, "general-max", &[("P/agents/1/distances/0", json!("1-eps"))]);
    both_reject(Metric, "general-max", &[("P/distances/0/2", json!("5")), ("P/distances/2/0", json!("5"))]);
    both_reject(Metric, "table", &[("P/agents/0/distances/0", json!("-eps"))]);
}

#[test]
fn distances_that_are_no_metric() {
    both_reject(Metric, "table", &[("W/distances/0/1", json!("1"))]);
    both_reject(Metric, "table", &[("W/distances/1/1", json!("eps"))]);
}

#[test]
fn facilities_at_one_point() {
    both_reject(Metric, "infinite", &[("P/positions/1", json!("0"))]);
    both_reject(Metric, "table", &[("W/distances", json!([["0", "0"], ["0", "0"]]))]);
}

#[test]
fn positions_against_the_revealed_order() {
    both_reject(Order, "infinite", &[("P/positions/0", json!("2"))]);
}

#[test]
fn a_wrong_capacity() {
    both_reject(Capacity, "theorem-5.7", &[("W/facilities/1/capacity", json!(1))]);
    both_reject(Capacity, "theorem-5.7", &[("P/agents/1/best", json!("x"))]);
    both_reject(Capacity, "theorem-5.7", &[("P/agents/0/assigned", json!("L"))]);
}

#[test]
fn a_wrong_count() {
    both_reject(Capacity, "as-printed", &[("P/agents/0", Value::Null)]);
    both_reject(Capacity, "as-printed", &[("P/agents/0/count", json!(0))]);
    both_reject(Capacity, "as-printed", &[("P/agents/0/count", json!(u64::MAX))]);
    both_reject(Capacity, "as-printed", &[("W/agents/0/count", json!(2)), ("W/agents/1/count", json!(1))]);
    both_reject(
        Capacity,
        "as-printed",
        &[("W/agents/0/count", json!(u64::MAX)), ("W/agents/1/count", json!(4))],
    );
}

#[test]
fn an_unknown_version() {
    both_reject(Version, "table", &[("/format", json!("distortion-certificate-99")), ("/more", json!(1))]);
    both_reject(Version, "table", &[("/rule/format", json!("distortion-rule-2"))]);
}

#[test]
fn an_unknown_field_or_word() {
    both_reject(Syntax, "table", &[("P/note", json!("trust me"))]);
    both_reject(Syntax, "table", &[("/claim/bound", json!(3))]);
    for (pointer, word) in [
        ("/claim/metric", "plane"),
        ("/claim/info/0", "ord"),
        ("/claim/info/1", "order"),
        ("/claim/objective", "centrum:0"),
        ("/claim/against", "nobody"),
        ("W/facilities/1/name", "L"),
        ("W/agents/0/ranking/1", "x"),
        ("P/agents/0/best", "nowhere"),
    ] {
        both_reject(Field, "theorem-5.7", &[(pointer, json!(word))]);
    }
}

#[test]
fn a_field_that_does_not_belong() {
    for (name, pointer, value) in [
        ("infinite", "/claim/alpha", json!("2")),
        ("infinite", "/claim/menu", json!(["2"])),
        ("infinite", "W/facilities/0/at", json!("0")),
        ("infinite", "W/agents/0/ranking", json!(["x", "y"])),
        ("infinite", "P/weight", json!("1")),
        ("infinite", "/rule", sample("table")["rule"].clone()),
        ("infinite", "/spans", sample("curve")["spans"].clone()),
        ("infinite", "/proof", sample("upper")["proof"].clone()),
        ("theorem-5.7", "P/positions", json!(["0", "1", "2"])),
        ("lottery", "P/agents/0/assigned", json!("x")),
        ("lottery", "/claim/objective", json!("max")),
        ("two-assignments", "/claim/against", json!("given")),
        ("adaptive", "/claim/against", json!("given")),
    ] {
        both_reject(Field, name, &[(pointer, value)]);
    }
}

#[test]
fn a_missing_field() {
    for pointer in
        ["/claim/alpha", "W/agents/0/approves", "W/facilities/0/at", "P/agents/0/assigned", "/witnesses"]
    {
        both_reject(Field, "theorem-5.7", &[(pointer, Value::Null)]);
    }
    both_reject(Field, "adaptive", &[("/witnesses/1", Value::Null)]);
}

#[test]
fn two_groups_with_one_report() {
    both_reject(Field, "two-assignments", &[("W/agents/0/approves", json!(["y", "x"]))]);
}

#[test]
fn a_bad_number() {
    both_reject(Number, "theorem-5.7", &[("/claim/alpha", json!("1/2"))]);
    both_reject(Number, "theorem-5.7", &[("/claim/bound", json!("2+eps"))]);
    both_reject(Number, "theorem-5.7", &[("P/agents/0/at", json!("1/(alpha-2)"))]);
    both_reject(
        Number,
        "theorem-5.7",
        &[("/claim/alpha", json!("sqrt(5)")), ("/claim/bound", json!("sqrt(2)"))],
    );
    both_reject(Number, "adaptive", &[("P/agents/1/at", json!("2*alpha-eps"))]);
}

#[test]
fn an_assignment_that_the_rule_does_not_return() {
    both_reject(NotAnOutput, "as-printed", &[("/claim/against", json!("three-same-favorite"))]);
}

#[test]
fn a_rule_outside_its_domain() {
    both_reject(Domain, "as-printed", &[("/claim/against", json!("monotone-match"))]);
    both_reject(Domain, "as-printed", &[("/claim/against", json!("two-priority-match"))]);
    both_reject(Domain, "general-max", &[("/claim/against", json!("first-choice-match"))]);
    both_reject(Domain, "table", &[("/rule/tables/0/0", Value::Null)]);
}

#[test]
fn weights_that_are_no_distribution() {
    both_reject(Weights, "lottery", &[("P/weight", json!("-1"))]);
    both_reject(Weights, "lottery", &[("P/weight", json!("0")), ("W/placements/1/weight", json!("0"))]);
}

#[test]
fn witnesses_that_differ_before_alpha_is_chosen() {
    both_reject(Distinguishable, "adaptive", &[("W/facilities/1/at", json!("12+eps"))]);
    let mirrored = json!([
        {"group": 0, "count": 1, "at": "12", "assigned": "x", "best": "y"},
        {"group": 0, "count": 1, "at": "8+eps", "assigned": "y", "best": "x"},
    ]);
    let group = json!({"count": 2, "ranking": ["y", "x"], "approves": ["y"]});
    both_reject(Distinguishable, "adaptive", &[("W/agents/0", group), ("P/agents", mirrored)]);
}

#[test]
fn a_rejection_says_where_and_why() {
    let rejection = check(&edited("two-assignments", &[("P/agents/0/at", json!("1"))])).unwrap_err();
    assert_eq!(
        rejection.to_string(),
        "placement 0: agent 0: it does not approve y at distance 2, and alpha times its least distance is 2"
    );
    assert!(!rejection.is_malformed() && !rejection.is_too_large());
}
