//! What valid certificates are said to prove. The samples must stay valid.

use crate::support::{LOWER_BOUNDS, assert_checkers_agree, check, edited, sample, second_checker};
use serde_json::json;

#[test]
fn each_sample_states_its_theorem() {
    let theorems = [
        (
            "theorem-5.7",
            "On the line with dist+ord+app at alpha = 2, every deterministic algorithm has ratio at least 11/5 \
             in social cost, with n = 2 agents and f = 3 facilities, 1 of them empty.",
        ),
        ("two-assignments", "at least 7/5 in social cost, with n = 2 agents and f = 2 facilities, none of"),
        ("lottery", "every randomized algorithm has ratio at least 15/11"),
        ("random-order", "random-serial-dictatorship, in expectation, has ratio at least 2"),
        ("infinite", "On the line with order, every deterministic algorithm has ratio at least inf"),
        (
            "general-max",
            "In a general metric with ord, the given assignment has ratio at least 3 in maximum cost",
        ),
        ("as-printed", "three-same-favorite-as-printed, under some tie-break, has ratio at least 7/3"),
        ("table", "the certificate's table rule, under some tie-break, has ratio at least 3"),
        (
            "adaptive",
            "picks alpha from {2, 3}, without chance and before it sees approvals, has ratio at least 5/3",
        ),
        ("curve", "(3*alpha-1)/(alpha+1) for 1+sqrt(2) < alpha < inf, all of which are at least 2*sqrt(2)-1"),
        (
            "upper",
            "first-choice-match, under every tie-break, has ratio at most 3 in social cost on every profile",
        ),
    ];
    for (name, expected) in theorems {
        let theorem = check(&sample(name)).unwrap();
        assert!(theorem.contains(expected), "{theorem}");
    }
}

#[test]
fn theorem_5_7_holds_with_its_formula_at_an_irrational_alpha() {
    let at = |bound: &str| {
        edited("theorem-5.7", &[("/claim/alpha", json!("1+sqrt(2)")), ("/claim/bound", json!(bound))])
    };
    let (exact, raised) = (at("(5*alpha+1)/(3*alpha-1)"), at("(5*alpha+1)/(3*alpha-1)+1/10^30"));
    assert!(check(&exact).is_ok() && check(&raised).is_err());
    assert_checkers_agree(&[exact, raised]);
}

#[test]
fn a_centrum_counts_only_the_largest_distances() {
    // The rule pays 1, 1, 1/2, 1/2, 1/2, and the best 1/2, 1/2, 1/2, 0, 0.
    for (objective, ratio) in [("max", "2"), ("centrum:3", "5/3"), ("centrum:4", "2"), ("centrum:9", "7/3")] {
        let at = |bound: String| {
            edited("as-printed", &[("/claim/objective", json!(objective)), ("/claim/bound", json!(bound))])
        };
        let (exact, raised) = (at(ratio.into()), at(format!("{ratio}+1/1000")));
        assert!(check(&exact).is_ok() && check(&raised).is_err(), "{objective}");
        assert_checkers_agree(&[exact, raised]);
    }
}

#[test]
fn costs_that_both_vanish_are_compared_by_their_lowest_terms() {
    let shrunk = |bound: &str| {
        let points = [("P/positions/1", json!("2*eps")), ("P/agents/1/at", json!("eps"))];
        edited("infinite", &[&points[..], &[("/claim/bound", json!(bound))]].concat())
    };
    assert!(check(&shrunk("3")).is_ok() && check(&shrunk("3.001")).is_err());
    assert_checkers_agree(&[shrunk("3"), shrunk("3.001"), shrunk("inf")]);
}

#[test]
fn the_second_checker_has_three_exit_statuses() {
    let status = |certificates: Vec<serde_json::Value>| {
        let files: Vec<Vec<u8>> = certificates.iter().map(|value| value.to_string().into_bytes()).collect();
        second_checker(&files).map(|(status, lines)| (status, lines.join("\n")))
    };
    let Some(valid) = status(LOWER_BOUNDS.map(sample).to_vec()) else { return };
    assert_eq!(valid.0, 0, "{}", valid.1);
    assert_eq!(status(vec![edited("lottery", &[("/claim/bound", json!("2"))])]).unwrap().0, 1);
    assert_eq!(status(["curve", "upper"].map(sample).to_vec()).unwrap().0, 0);
}

#[test]
fn a_random_order_is_judged_by_its_expected_cost() {
    // Either agent is first with chance 1/2, and the two orders cost 1 and 3.
    let raised = edited("random-order", &[("/claim/bound", json!("2.001"))]);
    let by_max = edited("random-order", &[("/claim/objective", json!("max"))]);
    let weighted = edited("random-order", &[("P/weight", json!("1"))]);
    assert!([&raised, &by_max, &weighted].iter().all(|certificate| check(certificate).is_err()));
    assert_checkers_agree(&[sample("random-order"), raised, by_max, weighted]);
}
