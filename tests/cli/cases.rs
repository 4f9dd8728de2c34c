//! Reference cases, whose values come from an independent SciPy program, exact fractions or the paper.

use crate::shell::Shell;
use serde_json::Value;

fn cases(lines: &str) -> impl Iterator<Item = Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap())
}

fn assert_matches(case: &Value, found: &Value) {
    let float = |value: &Value| value.as_f64().unwrap_or(f64::INFINITY);
    let (low, high) = match &case["expect"] {
        Value::Array(range) => (float(&range[0]), float(&range[1])),
        single => (float(single), float(single)),
    };
    let value = float(&found["ratio_float"]);
    assert!(low * (1.0 - 1e-7) <= value && value <= high * (1.0 + 1e-7), "{value} for {case}");
    assert_eq!(value.is_infinite(), found["ratio"] == "inf");
    assert!(case["exact"].is_null() || case["exact"] == found["ratio"], "{} for {case}", found["ratio"]);
}

#[test]
fn every_attack_has_its_value_and_a_certificate_that_both_checkers_accept() {
    let (shell, mut certified) = (Shell::new(), 0);
    let lines = concat!(
        include_str!("../data/attack.jsonl"),
        include_str!("../data/wider.jsonl"),
        include_str!("../data/questions.jsonl")
    );
    for case in cases(lines).filter(|case| case["kind"] != "search") {
        let mut command = "distortion attack case --json".to_string();
        for key in ["against", "objective"] {
            if let Some(value) = case[key].as_str().filter(|value| *value != "given") {
                command += &format!(" --{key} {value}");
            }
        }
        shell.write("case", &case["profile"]);
        if case["expect"] == "inconsistent" {
            shell.exits(3, &command);
            continue;
        }
        let seats = case["profile"]["facilities"].as_array().unwrap().iter().map(|x| x["capacity"].as_u64());
        if seats.flatten().sum::<u64>() >= 100 {
            assert_matches(&case, &shell.ok(&command).json());
            continue;
        }
        let file = format!("{}.json", case["id"].as_str().unwrap());
        let found = shell.ok(&format!("{command} --certificate '{file}'")).json();
        assert_matches(&case, &found);
        shell.write(&format!("{file}.result"), &found);
        assert_eq!(shell.read_json(&file)["claim"]["bound"], found["ratio"]);
        certified += 1;
    }
    assert!(certified > 600);
    shell.ok("distortion report *.json *.result --out all.csv");
    // Laying out a graph is slow, so only a tenth are drawn.
    shell.ok("distortion report *0.json *0.json.result --out some.html --out some.tex");
    shell.both_checkers_accept("*.json");
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn every_large_general_profile_has_its_value_and_a_certificate() {
    let shell = Shell::new();
    for (index, case) in cases(include_str!("../data/reach.jsonl")).enumerate() {
        shell.write("case", &case["profile"]);
        let found = shell.ok(&format!("distortion attack case --json --certificate {index}.json")).json();
        // A crowd's reference value is the best on a grid of layouts, and so only a lower bound.
        assert_matches(&case, &found);
        assert_eq!(shell.read_json(&format!("{index}.json"))["claim"]["bound"], found["ratio"]);
    }
    shell.both_checkers_accept("*.json");
}

#[test]
fn every_town_has_its_value_and_a_certificate() {
    let shell = Shell::new();
    for (index, case) in cases(include_str!("../data/known-layouts.jsonl")).enumerate() {
        shell.write("case", &case["profile"]);
        let against =
            case["against"].as_str().filter(|name| *name != "given").map(|name| format!("--against {name}"));
        let flags = format!("{} --json --certificate {index}.json", against.unwrap_or_default());
        assert_matches(&case, &shell.ok(&format!("distortion attack case {flags}")).json());
    }
    shell.both_checkers_accept("*.json");
}

#[test]
fn every_search_has_its_value() {
    let shell = Shell::new();
    let lines = concat!(include_str!("../data/search.jsonl"), include_str!("../data/questions.jsonl"));
    for (index, case) in cases(lines).filter(|case| case["config"].is_object()).enumerate() {
        shell.write("case", &case["config"]);
        let ran = shell.ok(&format!("distortion search case --json --certificate {index}.json"));
        assert_matches(&case, &ran.json()["results"][0]);
        shell.write(&format!("{index}.result"), ran.out);
    }
    shell.ok("distortion report *.json *.result --out all.html --out all.tex");
    shell.both_checkers_accept("*.json");
}

/// Two agents rank x first and flip a coin for it. With one on x and one midway, the best
/// assignment costs 1 and the other 3, so the coin pays 2.
#[test]
fn random_serial_dictatorship_pays_the_mean() {
    let shell = Shell::new();
    let found = shell.search(
        "--info ord --facilities 2 --agents 2 --against random-serial-dictatorship --certificate c.json",
    );
    assert_eq!(found["ratio"], "2");
    shell.both_checkers_accept("c.json");
    let proof = shell.ok("distortion report c.json --format tex").out;
    assert!(proof.contains(r"expected cost is \(2\)") && !proof.contains("tie-break"), "{proof}");
}
