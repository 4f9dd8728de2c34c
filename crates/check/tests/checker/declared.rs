//! Assumptions and questions.

use crate::mutation::mutants;
use crate::support::{DECLARED, assert_checkers_agree, both_reject, check, edited, sample};
use distortion_check::Reason;
use serde_json::json;

#[test]
fn the_theorem_states_the_inequalities() {
    for name in DECLARED {
        let theorem = check(&sample(name)).unwrap();
        assert!(theorem.contains("has d1 <= 3/4*d2") && theorem.contains("whether d2 > 3*d1"), "{theorem}");
    }
}

/// One agent of the sample has d2 = 3*d1 exactly, and the other d1 = 3/4*d2.
#[test]
fn strictness_counts() {
    for edit in [("/claim/questions/keen", json!("d2 >= 3*d1")), ("/claim/assume/0", json!("d1 < 3/4*d2"))] {
        let forged = edited("declared", &[edit]);
        assert!(check(&forged).is_err_and(|why| !why.is_malformed()));
        assert_checkers_agree(&[forged]);
    }
}

#[test]
fn a_proof_needs_its_assumption() {
    for name in &DECLARED[1..] {
        for weaker in [json!(["d1 <= 4/5*d2"]), json!(null)] {
            let forged = edited(name, &[("/claim/assume", weaker)]);
            assert!(check(&forged).is_err(), "{name}");
            assert_checkers_agree(&[forged]);
        }
    }
}

#[test]
fn an_inequality_has_one_grammar() {
    for text in [
        "d1<=d2",
        "d1 <= d2/2",
        "d1 <= d3",
        "d1 <= d02",
        "d1 - d2 <= 0",
        "d1 <= 1+1*d2",
        "d1 <= 1/(2)*d2",
        "d1 <= 1",
        "d1 = d2",
    ] {
        both_reject(Reason::Field, "declared", &[("/claim/assume/0", json!(text))]);
    }
    both_reject(Reason::Field, "declared", &[("/format", json!("distortion-certificate-4"))]);
    both_reject(Reason::Field, "declared", &[("W/agents/0/yes", json!(null))]);
}

#[test]
fn both_checkers_agree_on_the_mutants() {
    assert_checkers_agree(&DECLARED.map(mutants).concat());
}
