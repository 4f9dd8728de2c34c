//! What version 2 allows, what it does not, and that version 1 allows none of it.

use crate::support::{
    LOWER_BOUNDS, assert_checkers_agree, assert_rejected, both_reject, check, edited, sample,
};
use distortion_check::MAX_PARETO_OPTIMAL;
use distortion_check::Reason::*;
use distortion_check::format::{FORMAT, FORMAT_2};
use itertools::Itertools;
use serde_json::{Value, json};

#[track_caller]
fn both_accept(certificate: Value) -> String {
    let theorem = check(&certificate).unwrap();
    assert_checkers_agree(&[certificate]);
    theorem
}

#[test]
fn version_1_stays_valid_under_the_new_name() {
    for name in LOWER_BOUNDS {
        assert_eq!(Ok(both_accept(edited(name, &[("/format", json!(FORMAT_2))]))), check(&sample(name)));
    }
    assert!(
        ["curve", "upper"].iter().all(|name| check(&edited(name, &[("/format", json!(FORMAT_2))])).is_ok())
    );
}

#[test]
fn version_1_has_no_shared_placement_and_needs_every_table() {
    both_reject(Field, "shared", &[("/format", json!(FORMAT))]);
    let mut edits = vec![
        ("P/agents/0/assigned", json!("x")),
        ("P/agents/1/assigned", json!("y")),
        ("P/agents/2/assigned", json!("z")),
    ];
    both_accept(edited("shared", &edits));
    edits.push(("/format", json!(FORMAT)));
    both_reject(MissingAssignment, "shared", &edits);
}

#[test]
fn a_table_that_no_placement_answers() {
    both_reject(MissingAssignment, "shared", &[("P", Value::Null)]);
    both_reject(MissingAssignment, "shared", &[("W/placements/1", Value::Null)]);
    both_reject(MissingAssignment, "shared", &[("W/placements", json!([]))]);
    both_reject(BelowBound, "pareto-lottery", &[("/claim/bound", json!("3/2+1/10^40"))]);
}

#[test]
fn points_take_their_seats_in_the_order_listed() {
    // The first agent of group 0 gets the better seat. From 1, both tables then cost 4 against 2.
    let points = sample("shared")["witnesses"][0]["placements"][0]["agents"].clone();
    let reversed = points.as_array().unwrap().iter().rev().cloned().collect();
    both_accept(edited("shared", &[("P/agents", reversed), ("W/placements/1", Value::Null)]));
}

#[test]
fn a_placement_with_assigned_must_reach_the_bound_even_if_it_is_not_needed() {
    let mut certificate = sample("shared");
    let mut weak = certificate["witnesses"][0]["placements"][1].clone();
    (weak["agents"][0]["assigned"], weak["agents"][1]["assigned"]) = (json!("y"), json!("x"));
    let placements = certificate["witnesses"][0]["placements"].as_array_mut().unwrap();
    placements.push(weak);
    both_reject(BelowBound, "shared", &[("W/placements", json!(placements))]);
}

#[test]
fn a_shared_placement_must_be_valid() {
    both_reject(Ranking, "shared", &[("P/agents/2/at", json!("1-eps"))]);
    both_reject(Capacity, "shared", &[("P/agents/2/best", json!("y"))]);
    both_reject(Capacity, "shared", &[("P/agents", json!([]))]);
}

#[test]
fn assigned_at_some_points_only() {
    both_reject(Field, "shared", &[("P/agents/0/assigned", json!("x"))]);
    both_reject(Field, "shared", &[("W/placements/1/agents/0/assigned", Value::Null)]);
}

#[test]
fn sharing_needs_rankings_and_the_opponent_any() {
    for against in ["given", "serial-dictatorship"] {
        both_reject(Field, "shared", &[("/claim/against", json!(against)), ("W/placements/1", Value::Null)]);
    }
    let unassigned = [("P/agents/0/assigned", Value::Null), ("P/agents/1/assigned", Value::Null)];
    let edits = [&unassigned[..], &[("/format", json!(FORMAT_2))]].concat();
    both_reject(Field, "two-assignments", &edits);
    both_reject(MissingAssignment, "two-assignments", &[("/format", json!(FORMAT_2)), ("P", Value::Null)]);
    // The agent who is nearly torn comes first, and so takes x.
    let points = json!([
        {"group": 0, "count": 1, "at": "4-eps", "best": "y"},
        {"group": 0, "count": 1, "at": "0", "best": "x"},
    ]);
    both_accept(edited("adaptive", &[("/format", json!(FORMAT_2)), ("P/agents", points)]));
}

#[test]
fn a_curve_keeps_the_rules_of_version_1() {
    let mut witness = sample("shared")["witnesses"][0].clone();
    let as_curve = |witness: &Value| {
        let mut witness = witness.clone();
        for group in witness["agents"].as_array_mut().unwrap() {
            group["approves"] = json!(["x", "y", "z"]);
        }
        let mut claim = sample("shared")["claim"].clone();
        (claim["kind"], claim["info"], claim["bound"]) = (json!("curve"), json!(["ord", "app"]), json!("0"));
        json!({"format": FORMAT_2, "claim": claim, "spans": [{"from": "9", "to": "9", "ratio": "0", "witness": witness}]})
    };
    for placement in 0..2 {
        witness["placements"][placement]["agents"][0]["at"] = json!("3/2");
    }
    assert_eq!(check(&as_curve(&witness)).unwrap_err().reason, Field);
    for (point, seat) in ["x", "y", "z"].into_iter().enumerate() {
        witness["placements"][0]["agents"][point]["assigned"] = json!(seat);
    }
    assert_eq!(check(&as_curve(&witness)).unwrap_err().reason, MissingAssignment);
}

/// Facilities at 0, 1, 2, … with `seats` each, and as many agents 1/4 left of each. Against `given`,
/// neighbours swap their seats.
fn row_of_facilities(facilities: usize, seats: u64, against: &str) -> Value {
    let name = |x: usize| x.to_string();
    let groups = (0..facilities).map(|x| {
        let ranking = (0..facilities).sorted_by_key(|y| y.abs_diff(x)).map(name).collect_vec();
        json!({"count": seats, "ranking": ranking})
    });
    let points = (0..facilities).map(|x| {
        let assigned = name(if against == "given" { x ^ 1 } else { x });
        json!({"group": x, "count": seats, "at": format!("{x}-1/4"), "assigned": assigned, "best": name(x)})
    });
    let listed = (0..facilities).map(|x| json!({"name": name(x), "capacity": seats}));
    let positions = (0..facilities).map(name).collect_vec();
    let edits = [
        ("/claim/facilities", json!(facilities)),
        ("/claim/against", json!(against)),
        ("/claim/bound", json!("1")),
        ("W/facilities", listed.collect()),
        ("W/agents", groups.collect()),
        ("W/placements", json!([{"positions": positions, "agents": points.collect_vec()}])),
    ];
    edited("shared", &edits)
}

#[test]
fn sixty_four_facilities_of_the_largest_capacity() {
    let seats = 10u64.pow(18);
    for against in ["any", "serial-dictatorship"] {
        let theorem = both_accept(row_of_facilities(64, seats, against));
        assert!(theorem.contains("n = 64000000000000000000 agents and f = 64"), "{theorem}");
    }
    // The trips are 5/4 and 3/4 in turn, in place of 1/4. A sum that stopped at 2⁶⁴ agents would be off.
    let mut swapped = row_of_facilities(64, seats, "given");
    swapped["claim"]["bound"] = json!("4");
    both_accept(swapped.clone());
    swapped["claim"]["bound"] = json!("4+1/10^30");
    assert_eq!(check(&swapped).unwrap_err().reason, BelowBound);
    assert_checkers_agree(&[swapped]);
}

#[test]
fn too_many_facilities_for_the_version() {
    let mut old = row_of_facilities(13, 1, "serial-dictatorship");
    both_accept(old.clone());
    old["format"] = json!(FORMAT);
    let files = [old, row_of_facilities(65, 1, "any")];
    assert!(files.iter().all(|file| check(file).unwrap_err().is_too_large()));
    assert_checkers_agree(&files);
}

/// Two groups of `count` agents rank x above y, and so have `count + 1` tables, all Pareto-optimal.
fn rivals(count: usize, placements: Vec<Value>) -> Vec<(&'static str, Value)> {
    let group = |approves: &[&str]| json!({"count": count, "ranking": ["x", "y"], "approves": approves});
    vec![
        ("/format", json!(FORMAT_2)),
        ("/claim/info", json!(["dist", "ord", "app"])),
        ("/claim/against", json!("any")),
        ("/claim/bound", json!("1")),
        ("W/facilities/0/capacity", json!(count)),
        ("W/facilities/1/capacity", json!(count)),
        ("W/agents", json!([group(&["x"]), group(&["x", "y"])])),
        ("W/placements", json!(placements)),
    ]
}

fn rivals_placed(count: usize) -> Value {
    json!({"agents": [
        {"group": 0, "count": count, "at": "0", "best": "x"},
        {"group": 1, "count": count, "at": "1", "best": "y"},
    ]})
}

#[test]
fn pareto_optimal_tables_are_listed_up_to_the_limit() {
    let with_tables = |tables: usize| rivals(tables - 1, vec![rivals_placed(tables - 1)]);
    assert_eq!(check(&edited("lottery", &with_tables(MAX_PARETO_OPTIMAL))).err(), None);
    assert_rejected(TooLarge, "lottery", &with_tables(MAX_PARETO_OPTIMAL + 1));
    both_reject(TooLarge, "lottery", &with_tables(1_000_000_000_000));
}

#[test]
fn a_trillion_agents_with_one_table_take_one_branch() {
    let count = 1_000_000_000_000;
    let mut edits = rivals(count, vec![rivals_placed(count)]);
    edits.extend([
        ("W/agents", json!([{"count": 2 * count, "ranking": ["x", "y"], "approves": ["x"]}])),
        ("P/agents/1", json!({"group": 0, "count": count, "at": "0", "best": "y"})),
    ]);
    both_accept(edited("lottery", &edits));
}

#[test]
fn too_many_distances() {
    let mut certificate = row_of_facilities(64, 1, "any");
    // Each placement stands for 64 · 64 distances between facilities.
    certificate["witnesses"][0]["placements"] = json!(vec![json!({"agents": []}); 2500]);
    assert!(check(&certificate).unwrap_err().is_too_large());
    assert_checkers_agree(&[certificate]);
}

#[test]
fn too_much_work() {
    // One placement of 2,000 points, with an irrational number, is tried on each of 30,001 tables.
    let (count, mut points) = (30_000, Vec::new());
    for (group, at, best) in [(0, "0", "x"), (1, "sqrt(2)", "y")] {
        points.extend(vec![json!({"group": group, "count": 30, "at": at, "best": best}); 1000]);
    }
    assert_rejected(TooLarge, "lottery", &rivals(count, vec![json!({"agents": points})]));
}
