//! Branches and biases.

use crate::support::{AT_ONCE, both_reject, check, sample};
use distortion_check::Reason::*;
use serde_json::{Value, json};

#[test]
fn the_samples_prove_no_more_than_2() {
    for name in AT_ONCE {
        assert!(
            check(&sample(name)).unwrap().contains("every deterministic algorithm has ratio at least 2 in")
        );
        both_reject(BelowBound, name, &[("/claim/bound", json!("2+1/10^9"))]);
        both_reject(Field, name, &[("/format", json!("distortion-certificate-4"))]);
        both_reject(Field, name, &[("/claim/objective", json!("max"))]);
        both_reject(MissingAssignment, name, &[(&format!("/{name}"), Value::Null)]);
    }
}

#[test]
fn a_tree_must_cover_every_assignment() {
    both_reject(Cases, "branches", &[("/branches/tree/2", Value::Null)]);
    both_reject(Cases, "branches", &[("/branches/tree", json!([]))]);
    both_reject(Field, "branches", &[("/branches/tree/0/split/2", json!(3))]);
    // Without the split, the adversary does not know who goes where.
    let leaf = json!([{ "shares": "0:0:1 0:1:1", "prices": "0:2" }]);
    both_reject(BelowBound, "branches", &[("/branches/tree", leaf)]);
    both_reject(BelowBound, "branches", &[("/branches/tree/1/shares", json!(""))]);
}

#[test]
fn shares_need_true_points_and_room() {
    both_reject(Approval, "branches", &[("/branches/points/1/at", json!("1"))]);
    both_reject(MissingAssignment, "branches", &[("/branches/points/1", Value::Null)]);
    both_reject(Capacity, "branches", &[("/branches/tree/1/shares", json!("0:0:1 1:0:1"))]);
    both_reject(Capacity, "branches", &[("/branches/tree/1/shares", json!("0:0:1"))]);
    both_reject(Multipliers, "branches", &[("/branches/tree/2/prices", json!("0:-1"))]);
}

/// Where everyone stands on her own facility, the gain is 0 at every bound.
#[test]
fn costs_of_0_show_no_ratio() {
    let edits = [
        ("W/facilities/0/capacity", json!(2)),
        ("W/facilities/1/capacity", json!(0)),
        ("/branches/tree", json!([{ "shares": "0:0:2", "prices": "" }])),
    ];
    both_reject(BelowBound, "branches", &edits);
}

#[test]
fn each_winner_needs_biases_of_her_own() {
    both_reject(MissingAssignment, "biases", &[("/biases/1", Value::Null)]);
    both_reject(BelowBound, "biases", &[("/claim/candidates/1", json!("5.01"))]);
    both_reject(Field, "biases", &[("/biases/0/values/1", json!("1"))]);
    both_reject(Field, "biases", &[("/biases/0/values/0", json!("-1"))]);
    both_reject(Field, "biases", &[("/claim/metric", json!("line"))]);
}
