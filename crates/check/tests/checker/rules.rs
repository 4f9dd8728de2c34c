//! The checker defines a rule by a property of its outputs, and the engine by running it. On random
//! profiles the two must admit exactly the same assignments.

use crate::judge::cost_tables;
use crate::support::{assert_checkers_agree, check};
use distortion_exact::{Eps, Field, Real};
use distortion_model::{
    Assignment, Group, Info, Layout, Metric, Problem, Profile, Ranks, Report, Roster, Setting, Spot,
    default_names,
};
use distortion_rules::{Needs, RULES, Rule, Solves, View};
use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

/// A profile on the line, and a point for each of its groups. Small whole gaps make many ties.
fn random_profile(random: &mut ChaCha8Rng, facilities: usize, needs: Needs) -> (Profile<Real>, Vec<Real>) {
    let ranks = if needs.takes_tiers && random.random() { Ranks::Tiers } else { Ranks::All };
    let setting = Setting::new(
        Metric::Line,
        Info { ranks, ..Info::from_names(&["dist", "app"]) },
        Real::int(random.random_range(2..5)),
    );
    let mut positions = vec![0];
    (1..facilities).for_each(|k| positions.push(positions[k - 1] + 4 * random.random_range(1..3)));
    let crowded = random.random_bool(0.6).then_some(positions[facilities / 2]);
    let (low, high) = crowded.map_or((-3, positions[facilities - 1] + 3), |middle| (middle - 3, middle + 3));
    positions.shuffle(random);
    let layout = Layout::Line(positions.iter().map(|&at| Real::int(at).into()).collect());
    let (mut capacities, mut agents) = (vec![0; facilities], Vec::new());
    for _ in 0..random.random_range(2..6) {
        let at = Real::int(random.random_range(low..=high));
        capacities[random.random_range(0..facilities)] += 1;
        agents
            .push((Report::truthful(&setting, &layout.distances_from(&Spot::At(Eps::from(at.clone())))), at));
    }
    let problem = match needs.solves {
        Solves::Elections => Problem::Winner,
        Solves::Assignments if random.random() => Problem::Assignment {
            spare_seats: random.random_range(0..3),
            augmentation: random.random_range(1..3),
        },
        _ => Problem::default(),
    };
    (0..problem.spare_seats()).for_each(|_| capacities[random.random_range(0..facilities)] += 1);
    let groups = agents.iter().map(|agent| Group { report: agent.0, count: 1 });
    let roster = match problem {
        Problem::Winner => Roster::election(facilities, groups),
        _ => Roster::new(problem, capacities, groups),
    };
    let points = agents.into_iter().unique_by(|agent| agent.0).map(|agent| agent.1).collect();
    (Profile { setting, names: default_names(facilities), roster, layout: Some(layout) }, points)
}

fn written(report: &Report, names: &[String], key: &str, value: Value) -> Value {
    let ranking = report.ranking().map(|x| &names[x]).collect_vec();
    let approves = report.approves().iter().map(|x| &names[x]).collect_vec();
    let mut fields = json!({"ranking": ranking, "approves": approves, key: value});
    fields.as_object_mut().unwrap().retain(|_, listed| *listed != json!([]));
    fields
}

/// That the rule may return `table`, at ratio 1.
fn certificate(
    profile: &Profile<Real>,
    points: &[Real],
    table: &Assignment,
    against: &str,
    rule: &Value,
) -> Value {
    let Profile { names, roster, .. } = profile;
    let positions = profile.layout.as_ref().unwrap().numbers();
    let (problem, info) = (roster.problem, profile.setting.info);
    let facility = |x: usize| {
        let capacity = roster.capacities.get(x);
        without_nulls(json!({"name": names[x], "capacity": capacity, "at": positions[x].to_string()}))
    };
    // Any alternative will do, and with augmentation `table` may be none.
    let seats = |table: &Assignment| {
        table.entries().flat_map(|(group, x, count)| vec![(group, x); count as usize]).collect_vec()
    };
    let best =
        if problem.augmentation() > 1 { roster.alternatives(roster.counts()).first() } else { table.clone() };
    let placed = seats(table).into_iter().zip(seats(&best)).map(|((group, x), (_, best))| {
        json!({"group": group, "count": 1, "at": points[group].to_string(), "assigned": names[x], "best": names[best]})
    });
    let group = |group: &Group| {
        let mut fields = written(&group.report, names, "count", json!(group.count));
        if info.ranks == Ranks::Tiers {
            let tiers = group.report.tiers().sets().map(|tier| tier.iter().map(|x| &names[x]).collect_vec());
            fields["ranking"] = json!(tiers.collect_vec());
        }
        fields
    };
    without_nulls(json!({
        "format": "distortion-certificate-5",
        "claim": without_nulls(json!({
            "kind": "lower", "bound": "1", "metric": "line", "info": info.names(),
            "alpha": profile.setting.alpha.to_string(), "facilities": names.len(), "objective": "social",
            "against": against, "problem": problem.is_election().then_some("winner"),
            "spare_seats": Some(problem.spare_seats()).filter(|&seats| seats > 0),
            "augmentation": Some(problem.augmentation()).filter(|&factor| factor > 1),
        })),
        "rule": rule,
        "witnesses": [{
            "facilities": (0..names.len()).map(facility).collect_vec(),
            "agents": roster.groups.iter().map(group).collect_vec(),
            "placements": [{"agents": placed.collect_vec()}],
        }],
    }))
}

fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    object
}

/// Compares on random profiles, and returns how many assignments were outputs and how many were not.
fn compare(rule: &dyn Rule, file: &Value, random: &mut ChaCha8Rng) -> [usize; 2] {
    let (mut counts, mut certificates) = ([0, 0], Vec::new());
    for _ in 0..400 {
        let facilities = rule.needs().facilities.unwrap_or_else(|| random.random_range(2..6));
        let (profile, points) = random_profile(random, facilities, rule.needs());
        let (roster, order) = (&profile.roster, profile.order().unwrap());
        let view = View { roster, order: &order, distances: Some(profile.layout.as_ref().unwrap()) };
        let outputs = rule.outputs(&view).unwrap_or_default();
        let outputs = outputs
            .iter()
            .flat_map(|ties| roster.allowed().all(Some(ties), usize::MAX).unwrap())
            .collect_vec();
        for table in roster.allowed().all(None, usize::MAX).unwrap() {
            let is_output = outputs.contains(&table);
            let certificate = certificate(&profile, &points, &table, rule.name(), file);
            assert_eq!(check(&certificate).is_ok(), is_output, "{certificate}");
            counts[usize::from(is_output)] += 1;
            if roster.problem.is_election() && counts[usize::from(is_output)] <= 60 {
                // A limit is judged by the rule's condition, which is a second definition of it.
                let mut limit = certificate.clone();
                limit["family"] = limit["witnesses"][0].take();
                (limit["claim"]["kind"], limit["witnesses"]) = (json!("limit"), Value::Null);
                let limit = without_nulls(limit);
                assert_eq!(check(&limit).is_ok(), is_output, "{limit}");
                certificates.push(limit);
            }
            certificates.push(certificate);
        }
    }
    certificates.shuffle(random);
    assert_checkers_agree(&certificates[..150]);
    counts
}

#[test]
fn every_named_rule_has_the_engines_outputs() {
    let scores = distortion_rules::named("scores:3,1/2,-1").unwrap();
    for rule in RULES.iter().map(|&rule| rule as &dyn Rule).chain([&*scores]) {
        let counts = compare(rule, &Value::Null, &mut ChaCha8Rng::seed_from_u64(2));
        assert!(counts.iter().all(|&count| count > 100), "{}: {counts:?}", rule.name());
    }
}

/// Only a rule that is defined on every profile can show that a bound against `any` is tight.
#[test]
fn every_named_rule_is_partial_in_the_checker_exactly_if_it_is_in_the_engine() {
    for rule in RULES {
        let defined = distortion_check::parts::Rule::named(rule.name()).unwrap();
        assert_eq!(defined.domain().is_some(), rule.needs().domain.is_some(), "{}", rule.name());
    }
}

#[test]
fn table_rules_have_the_engines_outputs() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for kinds in [&["order", "ord", "app"][..], &["ord"], &["app"], &["order", "app"]] {
        let (names, info) = (default_names(3), distortion_model::Info::from_names(kinds));
        let mut table = |share: f64| {
            let rows = Report::all(info, 3).into_iter().filter_map(|report| {
                let costs = [(); 3].map(|()| random.random_range(-2..3));
                random.random_bool(share).then(|| written(&report, &names, "costs", json!(costs)))
            });
            rows.collect_vec()
        };
        let mut file = json!({
            "format": "distortion-rule-1", "metric": "line", "info": kinds, "alpha": info.app.then_some("3"),
            "facilities": names, "tables": [table(0.6), table(0.8), table(0.95)],
        });
        file.as_object_mut().unwrap().retain(|_, value| !value.is_null());
        let counts =
            compare(&cost_tables(&serde_json::from_value(file.clone()).unwrap()), &file, &mut random);
        assert!(counts.iter().all(|&count| count > 100), "{kinds:?}: {counts:?}");
    }
}
