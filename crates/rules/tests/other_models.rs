//! The voting rules, and serial dictatorship with ties and empty seats, against their definitions
//! run agent by agent in every order.

use distortion_model::{Assignment, FacilitySet, Group, Problem, Report, Roster, Tiers};
use distortion_rules::{View, named};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

fn agents(f: usize, chance_of_a_tie: f64, rng: &mut ChaCha8Rng) -> Vec<Report> {
    let report = |_| {
        let ranking = (0..f).sorted_by_cached_key(|x| x + rng.random_range(0..2 * f)).collect_vec();
        let tiers = ranking.chunk_by(|_, _| rng.random_bool(chance_of_a_tie));
        Report::with_tiers(
            Tiers::new(tiers.map(|tier| tier.iter().copied().collect()), f),
            FacilitySet::default(),
        )
    };
    (0..5).map(report).collect()
}

fn roster(problem: Problem, capacities: Vec<u64>, agents: &[Report]) -> Roster {
    Roster::new(problem, capacities, agents.iter().map(|&report| Group { report, count: 1 }))
}

fn outputs(rule: &str, roster: &Roster) -> BTreeSet<Assignment> {
    let outputs = named(rule).unwrap().outputs(&View { roster, order: &[], distances: None }).unwrap();
    outputs.iter().flat_map(|ties| roster.allowed().all(Some(ties), 10_000).unwrap()).collect()
}

fn last_to_lose_its_score(order: Vec<&Report>, f: usize) -> usize {
    let mut scores = vec![0; f];
    order.iter().for_each(|report| scores[report.first_choice().unwrap()] += 1);
    let mut last = 0;
    for report in order {
        last = report.ranking().filter(|&x| scores[x] > 0).last().unwrap();
        scores[last] -= 1;
    }
    last
}

#[test]
fn the_voting_rules_match_their_definitions() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for round in 0..300 {
        let f = 2 + round % 4;
        let agents = &agents(f, 0.0, &mut rng)[round % 3..];
        let roster = Roster::election(f, agents.iter().map(|&report| Group { report, count: 1 }));
        let rank = |report: &Report, x| report.ranking().position(|y| y == x).unwrap();
        let prefer = |x, y| agents.iter().filter(|report| rank(report, x) < rank(report, y)).count() as i64;
        let expected = [
            (
                "plurality",
                (0..f).max_set_by_key(|&x| agents.iter().filter(|report| rank(report, x) == 0).count()),
            ),
            ("borda", (0..f).min_set_by_key(|&x| agents.iter().map(|report| rank(report, x)).sum::<usize>())),
            (
                "copeland",
                (0..f)
                    .max_set_by_key(|&x| (0..f).map(|y| (prefer(x, y) - prefer(y, x)).signum()).sum::<i64>()),
            ),
            (
                "plurality-veto",
                agents
                    .iter()
                    .permutations(agents.len())
                    .map(|order| last_to_lose_its_score(order, f))
                    .collect(),
            ),
        ];
        for (rule, winners) in expected {
            assert_eq!(
                outputs(rule, &roster),
                winners.iter().map(|&x| roster.all_to(x)).collect(),
                "{rule}: {agents:?}"
            );
        }
    }
}

/// Every way to go on, when the agents `left` are still to choose.
fn dictated(roster: &Roster, left: &[Report], so_far: &mut Assignment, found: &mut BTreeSet<Assignment>) {
    if left.is_empty() {
        found.insert(so_far.clone());
    }
    for (index, report) in left.iter().enumerate().unique_by(|(_, report)| **report) {
        let group = roster.groups.iter().position(|group| group.report == *report).unwrap();
        let is_free = |x: &usize| so_far.load(*x) < roster.capacities[*x] * roster.problem.augmentation();
        let free = (0..roster.facilities).filter(is_free).collect_vec();
        for &x in free.iter().filter(|&&x| !free.iter().any(|&y| report.prefers(y, x))) {
            so_far[group][x] += 1;
            dictated(roster, &[&left[..index], &left[index + 1..]].concat(), so_far, found);
            so_far[group][x] -= 1;
        }
    }
}

#[test]
fn serial_dictatorship_takes_any_free_seat_of_the_best_tier() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for round in 0..200 {
        let (f, spare_seats, augmentation) = (2 + round % 3, rng.random_range(0..3), rng.random_range(1..3));
        let agents = agents(f, if round % 4 == 0 { 0.0 } else { 0.3 }, &mut rng);
        let mut capacities = vec![0; f];
        (0..5 + spare_seats).for_each(|_| capacities[rng.random_range(0..f)] += 1);
        let roster = roster(Problem::Assignment { spare_seats, augmentation }, capacities, &agents);
        let mut expected = BTreeSet::new();
        dictated(&roster, &agents, &mut Assignment::empty(roster.groups.len(), f), &mut expected);
        assert_eq!(outputs("serial-dictatorship", &roster), expected, "{roster:?}");
        let view = View { roster: &roster, order: &[], distances: None };
        assert!(
            expected
                .contains(&named("serial-dictatorship").unwrap().some_output(&view, round as u64).unwrap())
        );
    }
}
