//! Synthesised rules meet the known lower bounds, and the adversary finds nothing worse.

use crate::support::{
    attacked, family, just_below, proved, random_profile, ratio, table_opponent, undecided,
};
use distortion_prove::Target;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

#[track_caller]
fn assert_best_possible(setting: &str, bound: &str) {
    let family = family(setting);
    let opponent = table_opponent(&proved(&family, Target::Any, bound).rule.unwrap());
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let worst = (0..300).map(|_| attacked(&random_profile(&family, &mut random), &opponent)).max().unwrap();
    assert!(ratio("3/2") < worst && worst <= ratio(bound), "{worst}");
    assert!(undecided(&family, Target::Any, &just_below(bound)).contains("found none"));
}

#[test]
fn three_facilities_need_no_distances_to_meet_theorem_5_7() {
    assert_best_possible("line ord+app 3 3", "2");
    assert_best_possible("line ord+app 3 2", "11/5");
    assert_best_possible("line order+ord+app 3 3", "2");
}

#[test]
fn approvals_alone_are_bounded_for_three_facilities() {
    assert_best_possible("line app 3 2", "5");
    assert_best_possible("line app 3 1+sqrt(2)", "2*(1+sqrt(2))+1");
    assert_best_possible("line app 2 2", "2");
}

#[test]
fn rankings_alone_give_three() {
    assert_best_possible("line ord 3 1", "3");
    assert_best_possible("general ord 3 1", "3");
    assert_best_possible("line order+ord 4 1", "3");
    assert_best_possible("line order+top:1 3 1", "3");
}

#[test]
fn a_general_metric_costs_more_than_the_line() {
    assert_best_possible("general ord+app 3 3", "7/3");
}

#[test]
fn no_rule_escapes_theorem_3_1() {
    undecided(&family("line dist 2 1"), Target::Any, "1000");
    undecided(&family("line app 4 1"), Target::Any, "1000");
}

#[test]
fn with_distances_a_built_in_rule_is_tried_first() {
    let certificate = proved(&family("line dist+ord+app 3 3"), Target::Any, "2");
    assert_eq!((certificate.claim.against.as_str(), certificate.rule), ("general-match", None));
}

#[test]
fn with_distances_a_table_may_do_without_them() {
    let certificate = proved(&family("general dist+ord+app 3 3"), Target::Any, "7/3");
    assert_eq!(certificate.claim.info, ["dist", "ord", "app"]);
    assert_eq!(certificate.rule.unwrap().info, ["ord", "app"]);
}

#[test]
fn paths_carry_a_proof_over_to_spare_seats() {
    assert_best_possible("line spare+ord 3 1", "3");
    assert_best_possible("general spare+ord 3 1", "3");
}
