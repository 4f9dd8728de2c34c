//! Bad input, inconsistent profiles and unsupported combinations.

use crate::shell::{FAMILY, Shell};
use serde_json::{Value, json};

fn profile() -> Value {
    json!({
        "info": ["dist", "ord", "app"], "alpha": 2,
        "facilities": [{"name": "x", "capacity": 1, "at": 0}, {"name": "y", "capacity": 1, "at": 1}],
        "agents": [{"count": 2, "ranking": ["x", "y"], "approves": ["x"]}],
    })
}

#[test]
fn each_fault_of_a_profile_names_the_file_and_the_cause() {
    let shell = Shell::new();
    shell.write("p.json", profile());
    shell.ok("distortion attack p.json --expect 2");
    shell.exits(1, "distortion attack p.json --expect 3");
    let faults = [
        ("/alpha", json!(0.5), "at least 1"),
        ("/alpha", json!("2,5"), "2.5"),
        ("/alpha", json!("sqrt(2)+sqrt(3)"), "two different square roots"),
        ("/facilities/0/capacity", json!(2), "capacities"),
        ("/facilities/1/at", json!(0), "point"),
        ("/agents/0/approves", json!([]), "approve"),
        ("/agents/0/approves", json!(["y"]), "ranking"),
        ("/agents/0/approves", json!(["z"]), "`z`"),
        ("/agents/0", json!({"cuont": 2}), "`count`"),
    ];
    for (place, value, cause) in faults {
        let mut faulty = profile();
        *faulty.pointer_mut(place).unwrap() = value;
        shell.write("p.json", format!("{faulty:#}"));
        shell.refuses("distortion attack p.json", cause);
        shell.refuses("distortion attack p.json", "p.json");
    }
    shell.refuses("distortion attack missing.toml", "missing.toml");
}

#[test]
fn an_inconsistent_profile_names_only_the_reports_that_clash() {
    let shell = Shell::new();
    let facilities = ["a", "b", "c"].map(|name| json!({"name": name, "capacity": 1}));
    // With a, b, c in this order, nobody is nearer to both ends than to the middle.
    let agents = ["b > a > c", "a > c > b", "c > b > a"].map(|ranking| json!({"ranking": ranking}));
    shell.write("p", json!({"info": "order+ord", "facilities": facilities, "agents": agents}));
    let message = shell.exits(3, "distortion attack p").err.replace(' ', "");
    assert!(
        message.contains("a>c>b") && !message.contains("b>a>c") && !message.contains("c>b>a"),
        "{message}"
    );
}

#[test]
fn what_is_not_supported_or_too_large_says_so() {
    let shell = Shell::new();
    let refusals = [
        ("search --agents 3 --against virtual-min-match", "dist"),
        ("search --agents 3 --against two-priority-mach", "two-priority-match"),
        ("search --agents 3 --against any-randomized --objective max", "not supported"),
        ("search --agents 65", "--steps"),
        ("search --agents 3 --shard 3/2 --out o", "K/N"),
        ("prove --bound 'max(2, sqrt(5))*2'", "--bound"),
        ("prove --bound 2 --against any-randomized", "not support"),
        ("curve --agents 3 --steps 10", "not support"),
        ("curve --agents 3 --from 3 --to 2", "--from"),
    ];
    for (command, cause) in refusals {
        shell.refuses(&format!("distortion {command} {FAMILY}"), cause);
    }
    shell.refuses("distortion search --info ord --facilities 7 --agents 7", "--steps");
}
