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

const VIRTUAL: &str = "--info dist+app --against virtual-min-match";

#[test]
fn theorems_for_every_alpha_f_and_objective_are_proved_and_no_lower_bound_is() {
    let shell = Shell::new();
    let two = "max(1+2/alpha, (3*alpha-1)/(alpha+1))";
    for (k, (flags, bound)) in [
        (format!("{VIRTUAL} --metric general --facilities all --from 1 --to inf"), "max(alpha, 2+1/alpha)"),
        (format!("{VIRTUAL} --facilities 2 --from 3/2 --to '1+sqrt(2)'"), "max(alpha, 1+2/alpha)"),
        ("--info order+ord+app --against monotone-match --facilities all --from 1".into(), two),
        ("--info dist+ord+app --against general-match --facilities all --alpha 3".into(), "2"),
        ("--info dist+ord --against first-choice-match --metric general --facilities all".into(), "3"),
        ("--info order+ord --against left-to-right --facilities 4 --objective max".into(), "3"),
        ("--info order+ord --against left-to-right --facilities 3 --objective centrum:2".into(), "3"),
        ("--info ord --facilities 3 --objective max".into(), "3"),
    ]
    .iter()
    .enumerate()
    {
        shell.ok(&format!("distortion prove {flags} --bound '{bound}' --certificate {k}.json"));
        let lowered =
            format!("distortion prove {flags} --bound '{bound}-1/1000' --certificate false-{k}.json --json");
        assert_eq!(shell.exits(1, &lowered).json()["counterexample"]["certified"], true, "{flags}");
    }
    shell.both_checkers_accept("*.json");
    shell.ok("distortion report [0-9].json --out all.html --out all.csv --out all.svg --out all.tex");
    assert!(
        shell.read("all.html").contains("any number of facilities")
            && shell.read("all.csv").contains(",all,")
    );
    if shell.has("pdflatex") {
        shell.ok("pdflatex -halt-on-error all.tex");
    }
}

#[test]
fn a_formula_that_fails_on_a_sliver_gets_an_alpha_there() {
    let bound = "max(alpha, 1+2/alpha+(alpha-7/5)^2-1/10^6)";
    let command = format!("distortion prove {VIRTUAL} --facilities 2 --from 1 --bound '{bound}' --json");
    let output = Shell::new().exits(1, &command).json();
    let alpha: distortion_exact::Real = output["counterexample"]["alpha"].as_str().unwrap().parse().unwrap();
    assert!("1.399".parse::<distortion_exact::Real>().unwrap() < alpha && alpha < "1.401".parse().unwrap());
}

/// The arguments for every f are no part of a certificate, so they are held against direct proofs.
#[test]
fn what_is_proved_for_every_f_is_proved_for_larger_f_directly() {
    let shell = Shell::new();
    for (flags, bound) in [
        ("--info dist+ord+app --against general-match --alpha 3 --facilities 5", "2"),
        ("--info dist+ord+app --against general-match --alpha 2 --facilities 4", "11/5"),
        ("--info order+ord+app --against monotone-match --alpha 2 --facilities 5", "2"),
        ("--info dist+app --against virtual-min-match --metric general --alpha 2 --facilities 6", "5/2"),
    ] {
        shell.ok(&format!("distortion prove {flags} --bound {bound}"));
        shell.ok(&format!("distortion prove {} all --bound {bound}", &flags[..flags.len() - 2]));
    }
    let doubling = "distortion prove --info ord --against serial-dictatorship --facilities all --bound 7";
    assert!(shell.exits(1, doubling).out.contains("The bound 7 is false"));
}

#[test]
fn a_curve_is_tight_only_where_a_proof_meets_it_at_every_alpha() {
    let shell = Shell::new();
    let family = "--info dist+app --facilities 2";
    let curve = shell.ok(&format!(
        "distortion curve {family} --agents 2 --certificate lower.json --proof upper.json --json"
    ));
    assert_eq!(curve.json()["tight"], true);
    shell.both_checkers_accept("lower.json upper.json");
    assert!(shell.ok("distortion report lower.json upper.json").out.contains("tight"));
    for flags in ["--from 1 --bound 'max(alpha, 2+1/alpha)'", "--from 2 --bound alpha"] {
        shell.ok(&format!("distortion prove {family} {flags} --certificate other.json"));
        assert!(!shell.ok("distortion report lower.json other.json").out.contains("tight"), "{flags}");
    }
    let lottery = format!("distortion curve {family} --agents 2 --against any-randomized --prove --json");
    assert_eq!(shell.exits(1, &lottery).json()["tight"], false);
}

#[test]
fn a_proof_with_less_information_is_a_proof_with_more() {
    let shell = Shell::new();
    shell.ok("distortion prove --info ord+app --alpha 2 --facilities 4 --bound 3 --certificate c.json");
    let certificate = shell.read_json("c.json");
    assert!(
        certificate["claim"]["info"][1] == "app" && certificate["rule"]["info"] == serde_json::json!(["ord"])
    );
    shell.ok("distortion verify c.json");
}
