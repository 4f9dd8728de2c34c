//! Results and checkpoints that were edited. None may become a theorem.

use crate::shell::{FAMILY, Shell};
use serde_json::{Value, json};

const ALL_THREE: &str = "--info dist+ord+app --alpha 3 --facilities 3 --agents 3";
const CURVE: &str = "distortion curve --info dist+ord+app --facilities 2 --agents 2 --json";

fn edited(mut document: Value, at: &str, edits: &Value) -> Value {
    for (path, value) in edits.as_object().unwrap() {
        let (parent, key) =
            path.rsplit_once('/').map_or((at.into(), &**path), |(a, b)| (format!("{at}/{a}"), b));
        document.pointer_mut(&parent).unwrap()[key] = value.clone();
    }
    document
}

fn search(shell: &Shell, flags: &str) -> Value {
    shell.ok(&format!("distortion search {flags} --json")).json()
}

fn report(shell: &Shell, document: &Value, format: &str) -> String {
    shell.write("in.json", document);
    shell.ok(&format!("distortion report in.json --format {format}")).out
}

fn assert_refused(shell: &Shell, document: &Value, cause: &str) {
    shell.write("in.json", document);
    let ran = shell.exits(1, "distortion report in.json --format tex");
    assert!(ran.out.is_empty() && ran.err.contains("in.json") && ran.err.contains(cause), "{cause}: {ran:?}");
}

#[test]
fn an_edited_search_is_refused() {
    let shell = Shell::new();
    let lottery = "--info dist+app --alpha 2 --facilities 2 --agents 2 --against any-randomized";
    let dictators = format!("{ALL_THREE} --against serial-dictatorship");
    let random_order = "--info ord --facilities 2 --agents 2 --against random-serial-dictatorship";
    let menu = "--info dist+app --alpha-menu '[2, 3]' --facilities 2 --agents 2";
    let forgeries = [
        (lottery, "3/2", json!({ "lottery": [["1", "1"]], "ratio": "3" }), "`lottery`"),
        (lottery, "3/2", json!({ "ratio": "3" }), "shows 3/2"),
        (&dictators, "7", json!({ "against": "general-match" }), "checker rejects"),
        (&dictators, "7", json!({ "against": "any" }), "against any the profile"),
        (ALL_THREE, "2", json!({ "ratio": "3/2" }), "shows 2"),
        (ALL_THREE, "2", json!({ "alpha": "1" }), "does not fit"),
        (ALL_THREE, "2", json!({ "facilities": 4 }), "`facilities`"),
        (ALL_THREE, "2", json!({ "agents": 2 }), "`agents`"),
        (ALL_THREE, "2", json!({ "min_capacity": 2 }), "`min_capacity`"),
        (ALL_THREE, "2", json!({ "stopped": "time-limit" }), "stopped early"),
        (ALL_THREE, "2", json!({ "exact": false }), "not exact"),
        (random_order, "2", json!({ "ratio": "3" }), "shows 2"),
        (menu, "2", json!({ "menu": ["2", "3/2"] }), "checker rejects"),
        (menu, "2", json!({ "menu": ["5", "3"] }), "`chosen_alpha`"),
    ];
    for (flags, truth, edits, cause) in forgeries {
        let sound = search(&shell, flags);
        assert!(report(&shell, &sound, "csv").contains(&format!(",lower,{truth},")), "{flags}");
        assert_refused(&shell, &edited(sound, "/results/0", &edits), cause);
    }
}

/// Two agents who prefer x, which has one seat: the worst ratio is 3, and this placement has 1.
#[test]
fn an_exhaustive_search_cannot_hide_behind_a_weak_placement() {
    let shell = Shell::new();
    let sound = search(&shell, "--info dist+ord --facilities 2 --agents 2 --against first-choice-match");
    let placed = |x| json!({ "group": 0, "count": 1, "at": "0", "assigned": x, "best": x });
    let weak = json!({ "ratio": "1", "witness/placements": [{ "agents": [placed("A"), placed("B")] }] });
    assert_refused(&shell, &edited(sound, "/results/0", &weak), "has ratio 3");
}

#[test]
fn an_edited_curve_is_refused_with_or_without_its_spans() {
    let shell = Shell::new();
    let forgeries = [
        (json!({ "pieces/0/ratio": "3" }), "`pieces`"),
        (json!({ "pieces/0/to": "2" }), "`pieces`"),
        (json!({ "breakpoints/1/ratio": "2" }), "`breakpoints`"),
        (json!({ "best/ratio": "3/2" }), "`best`"),
        (json!({ "best/alpha": "3" }), "`best`"),
    ];
    for spans in [json!({}), json!({ "spans": [] })] {
        let sound = edited(shell.ok(CURVE).json(), "", &spans);
        assert!(report(&shell, &sound, "csv").contains(",lower,(alpha+2)/alpha,,exhaustive,verified,"));
        for (edits, cause) in &forgeries {
            assert_refused(&shell, &edited(sound.clone(), "", edits), cause);
        }
    }
    let raised = json!({ "pieces/0/ratio": "3", "spans/1/ratio": "3" });
    assert_refused(&shell, &edited(shell.ok(CURVE).json(), "", &raised), "checker rejects");
}

#[test]
fn what_a_file_says_of_its_own_checks_is_never_repeated() {
    let shell = Shell::new();
    let boast = json!({ "notes": ["Gauss has proved it."], "certified": false });
    let result = edited(search(&shell, ALL_THREE), "/results/0", &boast)["results"][0].take();
    let claim =
        json!({ "id": "x", "published": "2", "found": "2", "holds": true, "tight": true, "result": result });
    let file =
        json!({ "format": "distortion-results-1", "version": "0", "claims": [claim], "corrections": [] });
    for format in ["html", "tex", "svg", "csv"] {
        let page = report(&shell, &file, format);
        assert!(page.contains("verified") && page.contains("by the search alone"), "{format}");
        assert!(!page.contains("Gauss") && !page.contains("tight"), "{format}");
    }
    assert_refused(&shell, &edited(file, "/claims/0", &json!({ "found": "3" })), "`found`");
}

#[test]
fn a_bound_is_tight_only_beside_the_upper_bound_of_its_own_game() {
    let shell = Shell::new();
    shell.search(&format!("{ALL_THREE} --certificate lower.json"));
    let uppers = [
        ("--alpha 3 --facilities 3 --bound 2 --against general-match", true),
        ("--alpha 3 --facilities 3 --bound 3 --against general-match", false),
        ("--alpha 3 --facilities 2 --bound 2 --against general-match", false),
        ("--alpha 3 --facilities 3 --bound 2 --against monotone-match", false),
        ("--alpha 3 --facilities 3 --bound 2 --against three-same-favorite", false),
    ];
    for (flags, meets) in uppers {
        shell.ok(&format!("distortion prove --info dist+ord+app {flags} --certificate upper.json"));
        assert_eq!(
            shell.ok("distortion report lower.json upper.json").out.contains("tight"),
            meets,
            "{flags}"
        );
    }
}

#[test]
fn a_rule_that_the_file_only_names_gets_no_theorem_and_is_not_run() {
    let shell = Shell::new();
    let sound = search(&shell, &format!("{ALL_THREE} --against serial-dictatorship"));
    let page =
        report(&shell, &edited(sound.clone(), "/results/0", &json!({ "against": "exec:touch ran" })), "tex");
    assert!(
        page.contains("the given assignment has")
            && page.contains("is not checked")
            && !shell.path("ran").exists()
    );
    for name in ["General-Match", "table:rule.json"] {
        shell.write("in.json", edited(sound.clone(), "/results/0", &json!({ "against": name })));
        shell.refuses("distortion report in.json", name);
    }
}

/// The placement answers one assignment of three, so against `any` it shows nothing by itself.
#[test]
fn an_unfinished_attack_is_reported_for_what_its_placement_shows() {
    let shell = Shell::new();
    let finding = search(&shell, &format!("{FAMILY} --agents 3"))["results"][0].take();
    let stopped = json!({ "format": "distortion-results-1", "exact": false, "stopped": "time-limit" });
    let page = report(&shell, &edited(finding, "", &stopped), "tex");
    assert!(page.contains("the given assignment has") && !page.contains("every deterministic"), "{page}");
}

#[test]
fn a_witness_with_fewer_facilities_gets_a_certificate_for_all() {
    let shell = Shell::new();
    let families = [
        "--info dist+app --alpha 3",
        "--info order+ord+app --alpha 5",
        "--info dist+ord --metric general",
        "--info ord --metric general --against any-randomized",
        "--info dist+app --alpha-menu '[3, 4]'",
    ];
    for family in families {
        let found = shell
            .search(&format!("{family} --facilities 3 --agents 2 --min-capacity 0 --certificate c.json"));
        assert_eq!(found["witness"]["facilities"].as_array().unwrap().len(), 2, "{family}");
        assert!(found["certified"] == true && shell.read_json("c.json")["claim"]["facilities"] == 3);
        shell.both_checkers_accept("c.json");
    }
}

#[test]
fn an_edited_checkpoint_is_neither_resumed_nor_merged() {
    let shell = Shell::new();
    let command = format!("distortion search {FAMILY} --agents 3 --out night");
    shell.ok(&command);
    let sound = shell.read_json("night/checkpoint.json");
    let forgeries = [
        (json!({ "ratio": "3/2" }), "has ratio 2"),
        (json!({ "ratio": "3" }), "has ratio 2"),
        (json!({ "profiles/0/alpha": "4" }), "not of this search"),
        (json!({ "profiles/0/metric": "general" }), "not of this search"),
        (
            json!({ "profiles/0/agents/0/assigned": { "B": 1, "C": 1 }, "profiles/0/agents/1/assigned": { "A": 1 } }),
            "not of this search",
        ),
    ];
    for (edits, cause) in forgeries {
        shell.write("night/checkpoint.json", edited(sound.clone(), "/searches/0/record", &edits));
        shell.refuses(&command, cause);
        shell.refuses("distortion merge night", "night/checkpoint.json: its record");
    }
}
