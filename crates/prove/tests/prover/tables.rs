//! Rules with several tables, where agents outside a cycle decide which table is used.

use crate::support::{
    assert_counterexamples, attacked, family, proved, random_profile, ratio, table_opponent, undecided,
};
use distortion_check::format::{TableRow, TableRule};
use distortion_prove::{Outcome, Target, prove};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A table for each facility, with the four rankings that can occur when it is in the middle.
fn by_middle_facility() -> TableRule {
    let rule = proved(&family("line ord 3 1"), Target::Any, "3").rule.unwrap();
    let table = |middle: &String| {
        rule.tables[0].iter().filter(|row| row.ranking.as_ref().unwrap()[2] != *middle).cloned().collect()
    };
    TableRule { tables: rule.facilities.iter().map(table).collect(), ..rule.clone() }
}

#[test]
fn tables_need_to_cover_only_reports_that_can_occur_together() {
    let mut rule = by_middle_facility();
    proved(&family("line ord 3 1"), Target::Table(rule.clone()), "3");
    let uncovered = "no table lists all of these reports";
    assert!(undecided(&family("general ord 3 1"), Target::Table(rule.clone()), "9").contains(uncovered));
    rule.tables.pop();
    assert!(undecided(&family("line ord 3 1"), Target::Table(rule), "3").contains(uncovered));
}

#[test]
fn a_bad_table_matters_only_if_some_profile_reaches_it() {
    let (mut rule, line) = (by_middle_facility(), family("line ord 3 1"));
    let indifferent = |row: &TableRow| TableRow { costs: vec![0; 3], ..row.clone() };
    let mut rows: Vec<TableRow> = rule.tables.concat().iter().map(indifferent).collect();
    rows.sort_by_key(|row| row.ranking.clone());
    rows.dedup();
    rule.tables.push(rows);
    proved(&line, Target::Table(rule.clone()), "3");
    rule.tables.swap(2, 3);
    assert_counterexamples(
        prove(&line, Target::Table(rule.clone()), &ratio("3")),
        &table_opponent(&rule),
        "3",
    );
}

/// Parts of a good table, and then all of it, with a few costs spoilt.
fn spoilt(good: &TableRule, random: &mut ChaCha8Rng) -> TableRule {
    let mut table = |share: f64| {
        let mut rows: Vec<TableRow> =
            good.tables[0].iter().filter(|_| random.random_bool(share)).cloned().collect();
        for cost in rows.iter_mut().flat_map(|row| &mut row.costs) {
            *cost += if random.random_bool(0.4 / good.tables[0].len() as f64) {
                random.random_range(-2..3)
            } else {
                0
            };
        }
        rows
    };
    TableRule { tables: vec![table(0.6), table(0.8), table(1.0)], ..good.clone() }
}

#[test]
fn every_verdict_on_a_random_rule_stands_up_to_the_adversary() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for (made_for, used_in, bound) in [
        ("line order+ord+app 3 3", "line order+ord+app 3 3", "2"),
        ("line order+ord+app 3 3", "line dist+ord+app 3 3", "2"),
        ("line app 3 2", "line dist+app 3 2", "5"),
        ("line ord 3 1", "line order+ord+app 3 2", "3"),
        ("general ord 3 1", "general ord 3 1", "3"),
    ] {
        let (good, family) = (proved(&family(made_for), Target::Any, bound).rule.unwrap(), family(used_in));
        let (mut proofs, rounds) = (0, 16);
        for _ in 0..rounds {
            let rule = spoilt(&good, &mut random);
            let opponent = table_opponent(&rule);
            match prove(&family, Target::Table(rule.clone()), &ratio(bound)) {
                Outcome::Proved(_) => {
                    let mut ratios =
                        (0..100).map(|_| attacked(&random_profile(&family, &mut random), &opponent));
                    assert!(ratios.all(|found| found <= ratio(bound)), "{rule:?}");
                    proofs += 1;
                }
                refuted => assert_counterexamples(refuted, &opponent, bound),
            }
        }
        assert!(0 < proofs && proofs < rounds, "{used_in}: {proofs}");
    }
}

#[test]
fn the_proof_of_one_rule_does_not_pass_for_a_worse_one() {
    let family = family("line order+ord+app 3 3");
    let (good, mut refuted) = (proved(&family, Target::Any, "2"), 0);
    for (row, x) in (0..12).flat_map(|row| (0..3).map(move |x| (row, x))) {
        let mut mutant = good.clone();
        let rule = mutant.rule.as_mut().unwrap();
        rule.tables[0][row].costs[x] += 1;
        if let outcome @ Outcome::Suspects(..) = prove(&family, Target::Table(rule.clone()), &ratio("2")) {
            assert_counterexamples(outcome, &table_opponent(rule), "2");
            assert!(distortion_check::verify(&mutant).is_err());
            refuted += 1;
        }
    }
    assert!(refuted > 0);
}
