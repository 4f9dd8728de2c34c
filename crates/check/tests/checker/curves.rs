//! Curves hold on whole intervals, or are rejected.

use crate::support::{assert_rejected, check, edited, sample};
use distortion_check::Reason::*;
use distortion_check::format::Certificate;
use distortion_check::{span_reach, witness_holds};
use distortion_exact::{Algebraic, at_point, right_of};
use serde_json::{Value, json};

fn parsed(name: &str) -> Certificate {
    serde_json::from_value(sample(name)).unwrap()
}

fn number(text: &str) -> Algebraic {
    text.parse().unwrap()
}

#[test]
fn a_gap_or_an_overlap() {
    assert_rejected(Spans, "curve", &[("/spans/2", Value::Null)]);
    assert_rejected(Spans, "curve", &[("/spans/3/from", json!("5/2"))]);
    assert_rejected(Spans, "curve", &[("/spans/1/to", json!("3"))]);
    assert_rejected(Spans, "curve", &[("/spans/1/to", json!("inf"))]);
}

#[test]
fn a_span_that_runs_backwards_or_starts_below_one() {
    assert_rejected(Spans, "curve", &[("/spans/3/to", json!("2"))]);
    assert_rejected(Spans, "curve", &[("/spans/0", Value::Null), ("/spans/0/from", json!("1/2"))]);
}

#[test]
fn a_ratio_that_is_too_high_on_a_sliver_only() {
    let bump = |height: &str| json!(format!("(3*alpha-1)/(alpha+1)+({height}-(alpha-70)^2)/(5000*alpha^2)"));
    assert!(check(&edited("curve", &[("/spans/3/ratio", bump("0")), ("/claim/bound", json!("0"))])).is_ok());
    assert_rejected(
        BelowBound,
        "curve",
        &[("/spans/3/ratio", bump("1/10^20")), ("/claim/bound", json!("0"))],
    );
}

#[test]
fn a_witness_that_fails_at_one_point_only() {
    assert_rejected(
        Approval,
        "curve",
        &[("/spans/1/witness/placements/0/agents/1/at", json!("1-(alpha^2-2)^2*eps"))],
    );
    assert_rejected(Number, "curve", &[("/spans/3/witness/facilities/1/at", json!("(alpha-7)/(alpha-7)"))]);
}

#[test]
fn a_bound_above_the_lowest_point() {
    for bound in ["2*sqrt(2)-1+1/10^20", "4-sqrt(3)", "1.83", "inf"] {
        assert_rejected(BelowBound, "curve", &[("/claim/bound", json!(bound))]);
    }
    for bound in ["sqrt(3)", "3-sqrt(2)", "1.828"] {
        assert!(check(&edited("curve", &[("/claim/bound", json!(bound))])).is_ok(), "{bound}");
    }
}

#[test]
fn a_square_root_in_a_function() {
    assert_rejected(Number, "curve", &[("/spans/2/ratio", json!("2*sqrt(2)-1"))]);
    assert_rejected(Number, "curve", &[("/spans/1/ratio", json!("1/(alpha-√2)"))]);
}

#[test]
fn a_breakpoint_of_degree_three() {
    let at = |end: &str| {
        ["/spans/1/to", "/spans/2/from", "/spans/2/to", "/spans/3/from"].map(|key| (key, json!(end)))
    };
    let weaker = [("/claim/bound", json!("1.8"))];
    assert!(check(&edited("curve", &[&at("root(alpha^3-14; 2; 3)")[..], &weaker].concat())).is_ok());
    assert_rejected(BelowBound, "curve", &at("root(alpha^3-14; 2; 3)"));
    assert_rejected(Number, "curve", &at("root(alpha^3-14; 3; 4)"));
}

#[test]
fn the_witness_of_theorem_5_7_reaches_until_its_far_facility_is_approved() {
    // The agent at (α+1)/2 approves L once (3α+1)/2 < α(α−1)/2, which is past 2+√5.
    let certificate = parsed("theorem-5.7");
    let witnesses = &certificate.witnesses;
    let ratio = "(5*alpha+1)/(3*alpha-1)";
    let reach = |from: &str| span_reach(&certificate, &witnesses[0], ratio, &number(from));
    assert_eq!(reach("1"), Ok(Some(number("2+sqrt(5)"))));
    assert_eq!(reach("2+sqrt(5)").unwrap_err().reason, Approval);

    let holds = || witness_holds(&certificate, &witnesses[0], ratio).map_err(|rejection| rejection.reason);
    assert_eq!(at_point(&number("1"), holds), Err(Metric));
    assert_eq!(right_of(&number("1"), holds).0, Ok(()));
    assert_eq!(at_point(&number("2+sqrt(5)"), holds), Ok(()));
}

#[test]
fn a_witness_may_reach_to_infinity() {
    let certificate = parsed("curve");
    let spans = &certificate.spans;
    assert_eq!(span_reach(&certificate, &spans[3].witness, &spans[3].ratio, &number("1")), Ok(None));
}
