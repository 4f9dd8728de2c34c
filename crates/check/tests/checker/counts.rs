//! Proofs by counts, and limits as n grows.

use crate::support::{BY_COUNTS, assert_checkers_agree, both_reject, check, sample};
use distortion_check::Reason;
use serde_json::{Value, json};

const PROOFS: &[&str] = BY_COUNTS.split_at(1).1;

#[test]
fn the_samples_prove_their_theorems() {
    let stated = [
        "copeland, under some tie-break, has ratios that tend to at least 5 in",
        "instant-runoff, under every tie-break, has ratio at most 3 in",
        "traced rule, under every tie-break, has ratio at most 3 in",
        "plurality, under every tie-break, has ratio at most 3 in",
        "some deterministic algorithm has ratio at most 3 in",
    ];
    for (name, stated) in BY_COUNTS.into_iter().zip(stated) {
        assert!(check(&sample(name)).unwrap().contains(stated), "{name}");
    }
    assert_checkers_agree(&BY_COUNTS.map(sample));
}

#[test]
fn a_proof_fails_for_a_bound_a_millionth_lower() {
    for name in PROOFS {
        both_reject(Reason::Multipliers, name, &[("/claim/bound", json!("2.999999"))]);
    }
}

#[test]
fn a_proof_without_one_of_its_layouts_or_cases_is_rejected() {
    let mut mutants = Vec::new();
    for name in PROOFS {
        let whole = sample(name);
        for (index, tree) in whole["proof"]["trees"].as_array().unwrap().iter().enumerate() {
            let words: Vec<&str> = tree.as_str().unwrap().split(' ').collect();
            let mut without = [whole.clone(), whole.clone()];
            without[0]["proof"]["trees"].as_array_mut().unwrap().remove(index);
            without[1]["proof"]["trees"][index] = json!(words[..words.len() - 1].join(" "));
            mutants.extend(without);
        }
    }
    assert!(mutants.len() > 20 && mutants.iter().all(|mutant| check(mutant).is_err()));
    assert_checkers_agree(&mutants);
    both_reject(Reason::Cases, "counts-any", &[("/proof/kept/0/0", Value::Null)]);
}

#[test]
fn a_traced_rule_must_cover_every_profile_with_an_assignment() {
    let branches = sample("counts-traced")["traced"]["branches"].as_array().unwrap().clone();
    for index in 0..branches.len() {
        both_reject(Reason::Field, "counts-traced", &[(&format!("/traced/branches/{index}"), Value::Null)]);
    }
    // With no seats for anyone, no case of the bound has a solution.
    let nobody = json!([{ "seats": [["0", "0"], ["0", "0"]] }]);
    let proof = json!({ "method": "counts", "multipliers": ["0:1"], "trees": ["0", "0"] });
    both_reject(Reason::Multipliers, "counts-traced", &[("/traced/branches", nobody), ("/proof", proof)]);
    let one_report =
        [("/traced/groups/1", Value::Null), ("/traced/branches", json!([{ "seats": [["c0", "c1"]] }]))];
    both_reject(Reason::Domain, "counts-traced", &one_report);
}

#[test]
fn a_limit_must_be_reached_by_an_output_for_large_n() {
    both_reject(Reason::BelowBound, "limit", &[("/claim/bound", json!("5.000001"))]);
    both_reject(Reason::NotAnOutput, "limit", &[("/claim/against", json!("borda"))]);
    both_reject(Reason::Capacity, "limit", &[("/family/agents/0/count", json!("5-n"))]);
    both_reject(Reason::Capacity, "limit", &[("/family/agents/0/count", json!("n"))]);
    both_reject(Reason::Number, "limit", &[("/family/agents/0/count", json!("n*n"))]);
}

#[test]
fn earlier_versions_have_none_of_this() {
    for name in BY_COUNTS {
        both_reject(Reason::Field, name, &[("/format", json!("distortion-certificate-4"))]);
    }
}
