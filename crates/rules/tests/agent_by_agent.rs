//! Each rule's set of outputs, against its definition run agent by agent in every order.

use distortion_exact::{Field, Real};
use distortion_model::{Assignment, Group, Info, Layout, Metric, Problem, Report, Roster, Setting, Spot};
use distortion_rules::{RULES, View, named};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

struct Case {
    at: Vec<i64>,
    agents: Vec<Report>,
    /// From left to right.
    seats: Vec<usize>,
    roster: Roster,
}

impl Case {
    fn random(rng: &mut ChaCha8Rng, facilities: usize) -> Case {
        let at = (0..facilities)
            .scan(0, |x, _| Some(std::mem::replace(x, *x + 8 * rng.random_range(1..4))))
            .collect_vec();
        let setting = Setting::new(Metric::Line, Info::from_names(&["ord", "app"]), Real::int(3));
        let spot = |_| Spot::At(Real::int(rng.random_range(-12..at[facilities - 1] + 12)).into());
        let agents = (0..5)
            .map(spot)
            .map(|spot| Report::truthful(&setting, &layout(&at).distances_from(&spot)))
            .collect_vec();
        let seats = (0..5).map(|_| rng.random_range(0..facilities)).sorted().collect_vec();
        let capacities =
            (0..facilities).map(|x| seats.iter().filter(|&&seat| seat == x).count() as u64).collect();
        let roster = Roster::new(
            Problem::default(),
            capacities,
            agents.iter().map(|&report| Group { report, count: 1 }),
        );
        Case { at, agents, seats, roster }
    }

    fn assignment<'a>(&self, pairs: impl Iterator<Item = (&'a Report, usize)>) -> Assignment {
        let mut assignment = Assignment::empty(self.roster.groups.len(), self.at.len());
        pairs.for_each(|(report, x)| {
            assignment[self.roster.groups.iter().position(|g| g.report == *report).unwrap()][x] += 1
        });
        assignment
    }

    fn orders(&self) -> impl Iterator<Item = Vec<&Report>> {
        self.agents.iter().permutations(self.agents.len())
    }

    /// Agents in any order that is sorted by `key` take `seats` in turn.
    fn queued<K: Ord>(&self, seats: &[usize], key: impl Fn(&Report) -> K) -> BTreeSet<Assignment> {
        let sorted = self.orders().filter(|order| order.is_sorted_by_key(|report| key(report)));
        sorted.map(|order| self.assignment(order.into_iter().zip(seats.iter().copied()))).collect()
    }

    fn cheapest(&self, sources: impl Fn(&Report) -> Vec<usize>) -> BTreeSet<Assignment> {
        let fare = |group: usize, x: usize| {
            sources(&self.roster.groups[group].report).iter().map(|&y| (self.at[y] - self.at[x]).abs()).min()
        };
        let cost = |assignment: &Assignment| {
            assignment.entries().map(|(group, x, count)| fare(group, x).unwrap() * count as i64).sum::<i64>()
        };
        self.queued(&self.seats, |_| ()).into_iter().min_set_by_key(cost).into_iter().collect()
    }

    fn outputs(&self, rule: &str) -> BTreeSet<Assignment> {
        let (order, roster) = ((0..self.at.len()).collect_vec(), &self.roster);
        let outputs = named(rule)
            .unwrap()
            .outputs(&View { roster, order: &order, distances: Some(&layout(&self.at)) })
            .unwrap();
        outputs.iter().flat_map(|ties| roster.allowed().all(Some(ties), 1000).unwrap()).collect()
    }
}

fn layout(at: &[i64]) -> Layout<Real> {
    Layout::Line(at.iter().map(|&x| Real::int(x).into()).collect())
}

#[test]
fn the_least_cost_rules_and_the_baselines_match_their_definitions() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for round in 0..150 {
        let case = Case::random(&mut rng, 2 + round % 3);
        assert_eq!(
            case.outputs("virtual-min-match"),
            case.cheapest(|report| report.approves().iter().collect())
        );
        assert_eq!(
            case.outputs("first-choice-match"),
            case.cheapest(|report| report.ranking().take(1).collect())
        );
        assert_eq!(case.outputs("left-to-right"), case.queued(&case.seats, Report::first_choice));
        let dictated = |order: Vec<&Report>| {
            let mut free = case.seats.clone();
            let mut pick = |report: &Report| {
                free.remove(report.ranking().find_map(|x| free.iter().position(|&seat| seat == x)).unwrap())
            };
            case.assignment(order.into_iter().map(|report| (report, pick(report))))
        };
        assert_eq!(case.outputs("serial-dictatorship"), case.orders().map(dictated).collect());
    }
}

#[test]
fn two_priority_match_is_the_papers_algorithm() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..150 {
        let case = Case::random(&mut rng, 2);
        let fans = case.agents.iter().filter(|report| report.first_choice() == Some(1)).count() as u64;
        let wanted = usize::from(fans > case.roster.capacities[1]);
        let seats = case.seats.iter().copied().sorted_by_key(|&x| x != wanted).collect_vec();
        let queued =
            case.queued(&seats, |report| (report.first_choice() != Some(wanted), report.approves().len()));
        assert_eq!(case.outputs("two-priority-match"), queued);
    }
}

#[test]
fn names_are_distinct_and_no_rule_runs_without_information() {
    assert!(RULES.iter().map(|rule| rule.name()).all_unique());
    assert!(
        RULES
            .iter()
            .all(|rule| rule.needs().unmet(Metric::Line, Info::default(), Problem::default(), 3).is_some())
    );
}
