//! `--agents all`, against the reference cases, and against searches that share nothing with its method.

use crate::shell::{FAMILY, Shell, blocks};
use serde_json::Value;

const ELECTION: &str = "--metric general --problem winner";

/// It is tight, both checkers accept both sides, and a bound a millionth lower is refuted.
pub fn settled(shell: &Shell, flags: &str, name: &str) -> Value {
    let found = shell
        .search(&format!("{flags} --agents all --certificate {name}.lower.json --proof {name}.upper.json"));
    assert!(
        found["tight"] == true && found["coverage"] == "exhaustive" && found["agents"] == "all",
        "{flags}: {found}"
    );
    let ratio = found["ratio"].as_str().unwrap();
    let refuted =
        shell.exits(1, &format!("distortion prove {flags} --bound '{ratio}-1/1000000' --json")).json();
    assert_eq!(refuted["counterexample"]["certified"], true, "{flags}");
    found
}

fn reference_cases(kinds: &[&str]) {
    let shell = Shell::new();
    let cases = include_str!("../data/every-n.jsonl")
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    for case in cases.filter(|case| kinds.iter().any(|kind| case["kind"] == *kind)) {
        shell.write("case", &case["config"]);
        assert_eq!(settled(&shell, "case", case["id"].as_str().unwrap())["ratio"], case["exact"], "{case}");
    }
    shell.both_checkers_accept("*.json");
}

#[test]
fn three_and_four_candidates_have_their_reference_values() {
    reference_cases(&["f3", "f4"]);
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn five_candidates_have_their_reference_values() {
    reference_cases(&["f5"]);
}

#[test]
fn augmentation_lowers_the_bound_of_serial_dictatorship_to_what_a_search_finds() {
    let shell = Shell::new();
    let settings = [
        "--metric general --info ord --facilities 3 --augmentation 2",
        "--info ord --facilities 3 --augmentation 2",
        "--info ord --facilities 2 --augmentation 4",
        "--info ord+app --alpha 2 --facilities 2 --augmentation 3",
    ];
    for (index, setting) in settings.iter().enumerate() {
        let flags = format!("{setting} --against serial-dictatorship");
        let few = shell.search(&format!("{flags} --agents 7 --min-capacity 0"));
        assert_eq!(settled(&shell, &flags, &index.to_string())["ratio"], few["ratio"], "{flags}");
    }
    shell.both_checkers_accept("*.json");
    for (from, to) in
        [("\"augmentation\": 4", "\"augmentation\": 3"), ("serial-dictatorship", "left-to-right")]
    {
        shell.ok(&format!("sed 's/{from}/{to}/' 2.upper.json > forged"));
        shell.ok("! distortion verify forged && ! python3 \"$ROOT/checker/verify.py\" forged");
    }
}

#[test]
fn no_search_exceeds_the_proved_bound_and_one_of_its_size_reaches_a_witness() {
    let shell = Shell::new();
    let settings = [
        "--metric general --info top:2 --facilities 4 --against schulze",
        "--metric general --info top:1 --facilities 3 --against ranked-pairs",
        "--metric general --info ord --facilities 3 --against scores:3,1,-1/2",
        "--metric general --info ord+app --alpha 2 --facilities 2 --against minimax",
        "--info ord --facilities 4 --against instant-runoff",
        "--info dist+ord --facilities 3 --against borda",
        "--info order+ord+app --alpha '1+sqrt(2)' --facilities 3 --against copeland",
    ];
    for (index, setting) in settings.iter().enumerate() {
        let flags = format!("--problem winner {setting}");
        let (all, few) =
            (settled(&shell, &flags, &index.to_string()), shell.search(&format!("{flags} --agents 4")));
        assert!(few["ratio_float"].as_f64() <= all["ratio_float"].as_f64(), "{setting}");
        let counts = all["witness"]["agents"].as_array().unwrap().iter().map(|group| group["count"].as_u64());
        if counts.sum::<Option<u64>>().is_some_and(|agents| agents <= 4) {
            assert_eq!(few["ratio"], all["ratio"], "{setting}");
        }
    }
    shell.both_checkers_accept("*.json");
}

#[test]
fn the_published_rules_for_assignments_have_their_published_values() {
    let shell = Shell::new();
    let rules = [
        (
            "--metric general --info dist+app --alpha '1+sqrt(2)' --facilities 3 --against virtual-min-match",
            "1+sqrt(2)",
        ),
        ("--info ord+app --alpha '1+sqrt(2)' --facilities 2 --against two-priority-match", "2*sqrt(2)-1"),
        ("--info dist+ord+app --alpha 3 --facilities 3 --against general-match", "2"),
        ("--metric general --info ord --facilities 3 --against serial-dictatorship", "7"),
    ];
    for (index, (flags, published)) in rules.into_iter().enumerate() {
        assert_eq!(settled(&shell, flags, &index.to_string())["ratio"], published);
        assert_eq!(shell.ok(&format!("distortion prove {flags} --json")).json()["bound"], published);
    }
    shell.both_checkers_accept("*.json");
}

#[test]
fn a_cycle_that_needs_a_bystander_gives_a_limit() {
    let shell = Shell::new();
    let flags = "--info dist+ord+app --alpha 5 --facilities 3 --against general-match";
    let (all, few) = (settled(&shell, flags, "split"), shell.search(&format!("{flags} --agents 5")));
    assert!(all["ratio_in_n"].is_string() && few["ratio_float"].as_f64() < all["ratio_float"].as_f64());
    shell.both_checkers_accept("*.json");
    let mut forged = shell.read_json("split.lower.json");
    forged["claim"]["against"] = "virtual-min-match".into();
    shell.write("forged", forged);
    assert!(shell.exits(1, "distortion verify forged").out.contains("cannot return"));
    shell.exits(1, "python3 \"$ROOT/checker/verify.py\" forged");
}

#[test]
fn the_best_rule_for_lists_of_two_is_enclosed() {
    let (shell, flags) = (Shell::new(), format!("{ELECTION} --info top:2 --facilities 4"));
    let found = shell.search(&format!("{flags} --agents all --certificate lower.json --proof upper.json"));
    let (lower, (top, bottom)) =
        (found["ratio_float"].as_f64().unwrap(), found["at_most"].as_str().unwrap().split_once('/').unwrap());
    let upper = top.parse::<f64>().unwrap() / bottom.parse::<f64>().unwrap();
    // A stochastic search with a thousand voters reaches 3.8259.
    assert!(3.8259 < lower && lower < upper && upper < lower + 1e-6 && found["tight"] == false, "{found}");
    shell.ok(&format!("distortion prove {flags} --bound '1+2*sqrt(2)' --certificate exact.json"));
    assert!(shell.exits(1, &format!("distortion prove {flags} --bound 3.828")).out.contains("is false"));
    shell.both_checkers_accept("*.json");
    assert!(
        shell
            .ok("distortion report upper.json --format tex")
            .out
            .contains("some deterministic algorithm has")
    );
}

#[test]
fn a_limit_is_reported_and_cannot_be_forged() {
    let shell = Shell::new();
    shell.ok(&format!("distortion search {ELECTION} --info ord --facilities 3 --agents all --against copeland --certificate lower.json --proof upper.json --json >found.json"));
    let mut found = shell.read_json("found.json");
    assert!(found["results"][0]["ratio_in_n"].as_str().unwrap().contains('n'));
    assert!(
        shell.ok("distortion report found.json upper.json --format html").out.contains("tight for f = 3")
    );
    assert!(!shell.ok("distortion report found.json --format html").out.contains("tight"));
    for format in ["html", "tex"] {
        let page = shell.ok(&format!("distortion report lower.json --format {format}")).out;
        assert!(page.contains("these tables") && page.contains("alternative"), "{format}");
    }
    found["results"][0]["ratio"] = "6".into();
    shell.write("found.json", found);
    assert!(shell.exits(1, "distortion report found.json --format csv").err.contains("below the bound"));
}

#[test]
fn what_is_out_of_reach_gets_a_lower_bound_or_a_refusal() {
    let shell = Shell::new();
    let found = shell.search(&format!("{ELECTION} --info ord --facilities 7 --agents all --against borda"));
    assert!(found["certified"] == true && found["coverage"] == "sampled" && found["at_most"].is_null());
    assert!(found["notes"][0].as_str().unwrap().contains("at most 6"), "{found}");
    shell.refuses(&format!("distortion search {FAMILY} --agents all --out night"), "--out is not for");
    shell.refuses(&format!("distortion search {FAMILY} --agents all --dry-run"), "--dry-run is not for");
    shell.refuses(&format!("distortion curve {FAMILY} --agents all"), "give a number");
    shell.refuses(
        &format!("distortion search {ELECTION} --info ord --facilities 3 --agents 3 --against scores:1,x"),
        "`x` is no score",
    );
}

#[test]
fn a_traced_rule_is_taken_from_its_file_in_its_own_setting() {
    let shell = Shell::new();
    shell.write("rule", &blocks("docs/reference/rules.md", "json")[0]);
    let flags = format!("{ELECTION} --info ord --against table:rule --facilities");
    assert_eq!(settled(&shell, &format!("{flags} 2"), "majority")["ratio"], "3");
    shell.both_checkers_accept("*.json");
    shell.refuses(&format!("distortion prove {flags} 3"), "the rule was traced for general, ord, f = 2");
    let stored = "--info ord --facilities 2 --against \"table:$ROOT/tests/data/traced-1.json\"";
    assert_eq!(shell.search(&format!("{stored} --agents 3 --out night"))["ratio"], "3");
    shell.ok("distortion merge night");
}
