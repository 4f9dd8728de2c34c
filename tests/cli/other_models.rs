//! Every model, through every command, checker and format.

use crate::shell::Shell;
use itertools::iproduct;

const MODELS: [&str; 5] = [
    "--info top:1",
    "--info ord --spare-seats 1",
    "--info ord --augmentation 2",
    "--info ord --problem winner",
    "--info top:1+app --alpha 2 --spare-seats 1",
];

#[test]
fn each_model_has_certificates_and_reports_for_every_metric_objective_and_opponent() {
    let shell = Shell::new();
    let games = [
        ("any", "social"),
        ("any", "max"),
        ("any", "centrum:2"),
        ("any-randomized", "social"),
        ("", "social"),
        ("", "max"),
    ];
    for (k, (model, metric, (against, objective))) in
        iproduct!(MODELS, ["line", "general"], games).enumerate()
    {
        let rule = if model.contains("winner") { "borda" } else { "serial-dictatorship" };
        let against = if against.is_empty() { rule } else { against };
        let flags = format!(
            "{model} --metric {metric} --against {against} --objective {objective} --facilities 3 --agents 3"
        );
        let ran = shell.ok(&format!("distortion search {flags} --json --certificate {k}.certificate"));
        assert_eq!(ran.json()["results"][0]["certified"], true, "{flags}");
        shell.write(&format!("{k}.json"), ran.out);
    }
    shell.both_checkers_accept("*.certificate");
    shell.ok("distortion report *.json --out all.html --out all.csv --out all.svg");
    assert_eq!(shell.read("all.csv").lines().count(), 61);
    shell.ok("distortion report 0.json 15.json 24.json 39.json 40.json 42.json 59.json --out some.tex");
    if shell.has("pdflatex") {
        shell.ok("pdflatex -halt-on-error some.tex");
    }
}

#[test]
fn a_stopped_search_of_another_model_resumes() {
    let shell = Shell::new();
    for (k, model) in MODELS.iter().enumerate() {
        let flags = format!("{model} --facilities 3 --agents 4");
        let whole = shell.search(&flags);
        for shard in 1..=2 {
            shell.ok(&format!(
                "distortion search {flags} --shard {shard}/2 --out {k}-{shard} --time-limit 0s"
            ));
            shell.ok(&format!("distortion search {flags} --shard {shard}/2 --out {k}-{shard}"));
        }
        let merged = shell.ok(&format!("distortion merge {k}-1 {k}-2 --json")).json();
        assert_eq!(merged["results"][0]["ratio"], whole["ratio"], "{model}");
    }
}

#[test]
fn a_program_for_plurality_has_the_published_ratio() {
    let shell = Shell::new();
    shell.write(
        "plurality.py",
        r#"
import collections, json, sys
print(json.dumps({"protocol": 1, "anonymous": True, "symmetric": True}), flush=True)
for line in sys.stdin:
    seen = json.loads(line)
    firsts = collections.Counter(agent["ranking"][0] for agent in seen["agents"])
    winners = [x for x in firsts if firsts[x] == max(firsts.values())]
    print(json.dumps({"id": seen["id"], "winners": winners}), flush=True)
"#,
    );
    if shell.has("python3") {
        let flags = "--problem winner --metric general --info top:1 --facilities 3 --agents 3";
        assert_eq!(shell.search(&format!("{flags} --against 'exec:python3 plurality.py'"))["ratio"], "5");
    }
}

#[test]
fn curves_of_other_models_meet_their_searches() {
    let shell = Shell::new();
    for model in [
        "--info top:1+app",
        "--info ord+app --spare-seats 1",
        "--info ord+app --problem winner",
        "--info app --augmentation 2",
    ] {
        let flags = format!("{model} --facilities 2 --agents 3");
        let curve = shell
            .ok(&format!("distortion curve {flags} --from 2 --to 3 --json --certificate curve.json"))
            .json();
        assert_eq!(
            curve["breakpoints"][0]["ratio"],
            shell.search(&format!("{flags} --alpha 2"))["ratio"],
            "{model}"
        );
        shell.ok("distortion verify curve.json");
    }
}

#[test]
fn an_election_with_a_place_for_everyone_is_evaluated() {
    let shell = Shell::new();
    let election = "problem = 'winner'\ninfo = 'ord'\nfacilities = [{ name = 'x', at = 0 }, { name = 'y', at = 4 }]\n\
        agents = [{ at = 0, count = 2 }, { at = 3 }]\n";
    // x costs 3 and y costs 9.
    for (choice, ratio) in
        [("winner = 'y'", "3"), ("lottery = { x = '1/2', y = '1/2' }", "2"), ("against = 'plurality'", "1")]
    {
        shell.write("instance.toml", format!("{election}{choice}"));
        assert_eq!(
            shell.ok("distortion evaluate instance.toml --json --certificate c.json").json()["ratio"],
            ratio
        );
        shell.both_checkers_accept("c.json");
    }
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn the_literature_is_found_by_search() {
    let shell = Shell::new();
    let ran = shell.ok("distortion reproduce --literature --json --out certificates");
    let output = ran.json();
    let claim =
        |id: &str| output["claims"].as_array().unwrap().iter().find(|claim| claim["id"] == id).expect(id);
    assert_eq!(claim("serial-dictatorship")["found"], serde_json::json!(["3", "7", "15", "31"]));
    assert_eq!(claim("plurality")["found"], serde_json::json!(["5", "7"]));
    for (id, verdict) in [
        ("winner-lottery", "confirmed"),
        ("winner-lottery-4", "confirmed"),
        ("copeland", "certified"),
        ("plurality-veto", "certified"),
        ("augmentation", "certified"),
        ("line", "certified"),
        ("rep-match", "not-confirmed"),
    ] {
        assert_eq!(claim(id)["verdict"], verdict);
    }
    assert!(claim("rankings")["holds"].is_null());
    // The second checker takes long over these, and has one of their kind.
    shell.ok("rm certificates/line-centrum-?-every-n.upper.json");
    shell.both_checkers_accept("certificates/*.json");
    shell.write("literature.json", &ran.out);
    shell.ok("distortion report literature.json --out literature.csv");
}

#[test]
fn a_walk_among_elections_finds_what_enumeration_does_with_an_even_number_of_agents() {
    let (shell, family) =
        (Shell::new(), "--metric general --info ord --problem winner --facilities 3 --agents 10");
    for against in ["copeland", "borda", "plurality-veto"] {
        let ratio =
            |more: &str| shell.search(&format!("{family} --against {against} {more}"))["ratio"].clone();
        assert_eq!(ratio("--steps 4000"), ratio(""), "{against}");
    }
    shell.ok(&format!("distortion search {family} --against copeland --steps 4000 --seed 1 --expect 21/5"));
}

#[test]
fn the_chain_that_is_worst_for_serial_dictatorship_is_found_from_any_seed() {
    let config = "\"$ROOT/search-configs/literature/serial-dictatorship-5.toml\"";
    for seed in 1..=4 {
        Shell::new().ok(&format!("distortion search {config} --steps 750 --seed {seed} --expect 31"));
    }
}
