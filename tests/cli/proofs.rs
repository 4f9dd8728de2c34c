//! `prove` and `curve`.

use crate::shell::{FAMILY, Shell};
use serde_json::json;

#[test]
fn the_open_question_is_settled_by_a_rule_that_the_search_accepts() {
    let shell = Shell::new();
    let proof =
        shell.ok(&format!("distortion prove {FAMILY} --bound 2 --rule r.json --certificate c.json --json"));
    assert_eq!(proof.json()["proved"], true);
    assert!(shell.ok("distortion verify c.json").out.contains("at most 2"));
    let found = shell.search(&format!("{FAMILY} --agents 4 --against table:r.json --certificate l.json"));
    assert!(found["ratio"] == "2" && found["coverage"] == "exhaustive");
    shell.both_checkers_accept("l.json");
}

#[test]
fn a_false_bound_gets_a_certified_counterexample() {
    let shell = Shell::new();
    let as_printed = "--info dist+ord+app --alpha 3 --facilities 3 --against three-same-favorite-as-printed";
    for (flags, bound) in [(as_printed, "2"), (FAMILY, "1.999")] {
        let command = format!("distortion prove {flags} --bound {bound} --certificate c.json --json");
        let output = shell.exits(1, &command).json();
        assert_eq!(output["proved"], false);
        assert!(output["counterexample"]["ratio_float"].as_f64().unwrap() > bound.parse().unwrap());
        assert_eq!(shell.read_json("c.json")["claim"]["kind"], "lower");
        shell.both_checkers_accept("c.json");
    }
}

#[test]
fn curves_derive_the_best_alphas() {
    let shell = Shell::new();
    let two = "--facilities 2 --agents 3";
    let three = "--facilities 3 --agents 3 --min-capacity 0";
    let families = [
        ("dist+app", two, "2", "2", "(alpha+2)/alpha"),
        ("dist+app", three, "1+sqrt(2)", "1+sqrt(2)", "(3*alpha^2+2*alpha+1)/(alpha^2+2*alpha-1)"),
        ("dist+ord+app", two, "1+sqrt(2)", "2*sqrt(2)-1", "(alpha+2)/alpha"),
        ("dist+ord+app", three, "3", "2", "(5*alpha+1)/(3*alpha-1)"),
        ("ord+app", "--facilities 3 --agents 3", "3", "2", "(5*alpha+1)/(3*alpha-1)"),
    ];
    for (info, size, alpha, ratio, first) in families {
        let command =
            format!("distortion curve --info {info} {size} --from 1 --to inf --json --certificate c.json");
        let curve = shell.ok(&command).json();
        assert_eq!(json!([curve["best"]["alpha"], curve["best"]["ratio"]]), json!([alpha, ratio]));
        assert_eq!(curve["pieces"][0]["ratio"], first);
        assert_eq!(curve["coverage"], if size == three { "sampled" } else { "exhaustive" });
        shell.ok("distortion verify c.json");
    }
}

#[test]
fn verify_tells_false_from_unreadable() {
    let shell = Shell::new();
    shell.search(&format!("{FAMILY} --agents 3 --certificate c.json"));
    assert_eq!(shell.ok("distortion verify - --json < c.json").json()["valid"], true);
    let mut raised = shell.read_json("c.json");
    raised["claim"]["bound"] = "2.000000000000000000001".into();
    shell.write("raised.json", raised);
    assert_eq!(shell.exits(1, "distortion verify c.json raised.json --json").json()["valid"], false);
    assert_eq!(shell.exits(2, "head -c 200 c.json | distortion verify - --json").json()["valid"], false);
}
