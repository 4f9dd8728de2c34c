//! The bounds of "Metric Facility Assignment with Partial Information", each proved and tight.

use crate::support::{assert_counterexamples, family, just_below, proved, random_profile, ratio, undecided};
use distortion_adversary::{Evidence, Opponent, Tuning};
use distortion_attack::attack;
use distortion_exact::Real;
use distortion_model::{Family, Objective};
use distortion_prove::{Outcome, Target, prove};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

#[track_caller]
fn assert_refuted(family: &Family<Real>, rule: &str, bound: &str) {
    let opponent = Opponent::Rule(distortion_rules::named(rule).unwrap());
    assert_counterexamples(prove(family, Target::Rule(rule.into()), &ratio(bound)), &opponent, bound);
}

#[track_caller]
fn assert_tight(setting: &str, rule: &str, bound: &str) {
    let mut certificate = proved(&family(setting), Target::Rule(rule.into()), bound);
    certificate.claim.bound = just_below(bound);
    assert!(distortion_check::verify(&certificate).is_err());
    assert_refuted(&family(setting), rule, &just_below(bound));
}

#[test]
fn theorem_3_2() {
    for setting in ["line dist+app 3", "line dist+app 4", "general dist+app 3", "general dist+ord+app 4"] {
        assert_tight(&format!("{setting} 1+sqrt(2)"), "virtual-min-match", "1+sqrt(2)");
    }
    assert_tight("line dist+app 3 4", "virtual-min-match", "4");
}

#[test]
fn for_three_facilities_virtual_min_match_meets_theorem_3_4() {
    // Below the 2 + 1/α of Theorem 3.2, which is all that single agents can show.
    assert_tight("line dist+app 3 2", "virtual-min-match", "(3*2^2+2*2+1)/(2^2+2*2-1)");
}

#[test]
fn theorem_3_5() {
    assert_tight("line dist+app 2 2", "virtual-min-match", "2");
}

#[test]
fn theorem_4_1() {
    assert_tight("line dist+ord+app 2 1+sqrt(2)", "two-priority-match", "2*sqrt(2)-1");
    assert_tight("line ord+app 2 3/2", "two-priority-match", "1+2/(3/2)");
    assert_tight("line ord+app 2 7", "two-priority-match", "(3*7-1)/(7+1)");
}

#[test]
fn theorem_5_1_holds_only_as_repaired() {
    assert_tight("line dist+ord+app 3 3", "three-same-favorite", "2");
    assert_refuted(&family("line dist+ord+app 3 3"), "three-same-favorite-as-printed", "2");
    assert_tight("line dist+ord+app 3 3", "three-same-favorite-as-printed", "3");
}

#[test]
fn theorem_5_5() {
    assert_tight("line dist+ord+app 3 3", "monotone-match", "2");
    assert_tight("line order+ord+app 4 3", "monotone-match", "2");
    assert_tight("line order+ord+app 4 1+sqrt(2)", "monotone-match", "2*sqrt(2)-1");
}

#[test]
fn theorem_5_6() {
    assert_tight("line dist+ord+app 3 3", "general-match", "2");
    assert_tight("line dist+ord+app 4 3", "general-match", "2");
}

#[test]
fn general_match_cannot_beat_theorem_5_7() {
    // Unlike monotone-match, which has 2·sqrt(2) − 1 at this α.
    let bound = just_below("(5*(1+sqrt(2))+1)/(3*(1+sqrt(2))-1)");
    assert_refuted(&family("line dist+ord+app 3 1+sqrt(2)"), "general-match", &bound);
}

#[test]
fn rankings_give_three() {
    assert_tight("line order+ord 4 1", "left-to-right", "3");
    assert_tight("line dist+ord 4 1", "first-choice-match", "3");
    assert_tight("general dist+ord 3 1", "first-choice-match", "3");
    assert_tight("general ord 2 1", "serial-dictatorship", "3");
}

#[test]
fn serial_dictatorship_doubles_its_loss_with_each_facility() {
    // With facilities at −eps, 2, 4 and agents at 1, 2, 4, each takes the next one's seat: 1 + 2 + 4.
    assert_refuted(&family("line ord 3 1"), "serial-dictatorship", &just_below("7"));
    assert_tight("general ord 3 1", "serial-dictatorship", "7");
}

#[test]
fn a_counterexample_has_no_empty_facility_where_none_is_allowed() {
    let family = Family { min_capacity: 2, ..family("line dist+ord+app 4 3") };
    let outcome = prove(&family, Target::Rule("general-match".into()), &ratio("1.9"));
    let Outcome::Suspects(suspects, _) = outcome else { panic!("{outcome:?}") };
    assert!(suspects[0].roster.capacities.iter().all(|&seats| seats >= 2));
}

#[test]
fn a_proof_does_not_depend_on_the_threads() {
    let with = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| proved(&family("line ord+app 3 3"), Target::Any, "2"))
    };
    assert_eq!(with(1), with(4));
}

#[test]
fn what_the_method_does_not_cover_is_refused() {
    let rule = |name: &str| Target::Rule(name.into());
    let full = family("line dist+ord+app 3 1+sqrt(2)");
    for (why, expected) in [
        (undecided(&full, rule("general-match"), "inf"), "finite and at least 1"),
        (undecided(&full, rule("general-match"), "1/2"), "finite and at least 1"),
        (undecided(&full, rule("general-match"), "sqrt(5)"), "different square roots"),
        (undecided(&full, rule("nobody"), "3"), "no rule is named"),
        (undecided(&full, rule("two-priority-match"), "3"), "there are 3 facilities"),
        (undecided(&family("line dist+ord+app 12 3"), rule("general-match"), "2"), "at most 6 facilities"),
        (undecided(&family("line ord+app 5 3"), Target::Any, "3"), "2 to 3 facilities"),
    ] {
        assert!(why.contains(expected), "{why}");
    }
}

#[test]
fn one_facility_leaves_no_choice() {
    proved(&family("line dist+ord+app 1 3"), Target::Rule("general-match".into()), "1");
    proved(&family("general ord 1 1"), Target::Any, "1");
}

#[test]
fn no_bound_is_proved_below_a_ratio_that_the_adversary_reaches() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for rule in distortion_rules::RULES
        .iter()
        .filter(|rule| rule.needs().solves != distortion_rules::Solves::Elections)
    {
        let opponent = Opponent::Rule(Arc::new(*rule));
        for alpha in ["3/2", "2", "3", "5"] {
            let family =
                family(&format!("line dist+ord+app {} {alpha}", rule.needs().facilities.unwrap_or(3)));
            let profiles = (0..1500).map(|_| random_profile(&family, &mut random));
            let attacks =
                profiles.map(|p| attack(&p, &opponent, Objective::Social, Tuning::default(), Evidence::None));
            let worst = attacks.flatten().map(|attack| attack.ratio).max().unwrap();
            assert_refuted(&family, rule.name(), &just_below(&worst.to_string()));
        }
    }
}

#[test]
fn for_other_objectives_no_bound_is_proved_below_a_ratio_that_the_adversary_reaches() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for (name, most) in
        itertools::iproduct!(["general-match", "virtual-min-match", "serial-dictatorship"], 1..=3)
    {
        let family = Family { objective: Objective::Centrum(most), ..family("line dist+ord+app 3 3") };
        let opponent = Opponent::Rule(distortion_rules::named(name).unwrap());
        let profiles = (0..60).map(|_| random_profile(&family, &mut random));
        let attacks =
            profiles.map(|p| attack(&p, &opponent, family.objective, Tuning::default(), Evidence::None));
        let worst = attacks.flatten().map(|attack| attack.ratio).max().unwrap();
        let outcome = prove(&family, Target::Rule(name.into()), &ratio(&just_below(&worst.to_string())));
        assert!(!matches!(outcome, Outcome::Proved(_)), "{name} at {worst}");
    }
}
