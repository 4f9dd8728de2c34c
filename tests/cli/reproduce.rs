use crate::shell::{ROOT, Shell};
use distortion_adversary::Technique;
use distortion_engine::commands::reproduce::{self, Reproduced};
use distortion_engine::{Answer, Options};
use std::sync::LazyLock;

/// It takes seconds, so the tests share one run. The script of the first release runs it by its flags.
static REPRODUCED: LazyLock<Reproduced> =
    LazyLock::new(|| reproduce::run(distortion::front_end::reproduction(true, Options::default())).unwrap());

#[test]
fn every_published_bound_is_found_and_certified() {
    let shell = Shell::new();
    REPRODUCED.write_certificates(&shell.path("certificates")).unwrap();
    let output = REPRODUCED.json();
    let claims = output["claims"].as_array().unwrap();
    assert!(claims.iter().all(|claim| claim["holds"] == true));
    let headlines = [
        ("thm-3.1-dist", "inf", false),
        ("thm-3.1-app@2", "inf", false),
        ("cited-ord-lower", "3", true),
        ("thm-3.6@2", "2", true),
        ("thm-3.4@1+sqrt(2)", "1+sqrt(2)", true),
        ("thm-3.2-general@1+sqrt(2)", "1+sqrt(2)", true),
        ("thm-4.4@1+sqrt(2)", "2*sqrt(2)-1", true),
        ("thm-5.7@3", "2", true),
        ("thm-5.6@3", "2", true),
        ("thm-6.1@3", "3", false),
    ];
    for (id, value, tight) in headlines {
        let claim = claims.iter().find(|claim| claim["id"] == id).expect(id);
        assert!(claim["found"] == value && claim["published"] == value, "{claim}");
        assert!(claim["tight"] == true || !tight, "{claim}");
    }
    assert_eq!(output["corrections"][0]["found"], "3");

    let rows = || claims.iter().chain(output["corrections"].as_array().unwrap());
    let count = |side: &str| shell.ok(&format!("ls certificates/*.{side}.json")).out.lines().count();
    assert_eq!(count("lower"), rows().count());
    assert_eq!(count("upper"), rows().filter(|claim| claim["tight"] == true).count());
    shell.both_checkers_accept("certificates/*.lower.json");
    shell.both_checkers_accept("certificates/*.upper.json certificates/*.theorem.json");
    let theorems = output["theorems"].as_array().unwrap();
    assert!(theorems.len() == count("theorem") && theorems.iter().all(|theorem| theorem["in_full"] == true));
    let repaired = theorems.iter().filter(|theorem| theorem["repaired"] == true);
    assert!(repaired.map(|theorem| &theorem["id"]).eq(["thm-5.1", "thm-5.6"]));
    for (id, constant) in [
        ("3.1-app", "inf"),
        ("3.4", "1+sqrt(2)"),
        ("3.6", "2"),
        ("4.4", "2*sqrt(2)-1"),
        ("5.7", "2"),
        ("6.1", "3"),
    ] {
        let certificate = shell.read_json(&format!("certificates/thm-{id}.theorem.json"));
        assert_eq!(certificate["claim"]["bound"], constant);
        assert!(!certificate.to_string().contains("\"capacity\":0"), "{id}");
    }
    for id in ["thm-3.4-at-3", "thm-5.7-at-5"] {
        assert_eq!(shell.read_json(&format!("certificates/{id}.lower.json"))["claim"]["facilities"], 3);
    }
    shell.write("claims.json", &output);
    shell.ok("distortion report claims.json --out claims.html --out claims.csv");
    assert_eq!(shell.read("claims.csv").lines().count(), rows().count() + 1);
}

#[test]
fn the_overview_is_one_screen_with_the_verdict_first() {
    let text = REPRODUCED.text();
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines.len() <= 24 && lines.iter().all(|line| line.chars().count() <= 100), "{text}");
    assert!(lines[0].contains("56 of 56 claims hold"));
    let rows = [
        ("dist+app ", "2 at alpha = 2 1+sqrt(2) at alpha = 1+sqrt(2)"),
        ("dist+ord+app ", "2*sqrt(2)-1 at alpha = 1+sqrt(2) 2 at alpha = 3"),
    ];
    for (info, cells) in rows {
        let row = lines.iter().find_map(|line| line.strip_prefix(info)).unwrap();
        assert_eq!(row.split_whitespace().collect::<Vec<_>>().join(" "), cells);
    }
}

#[test]
fn the_details_say_which_value_is_tight() {
    let text = REPRODUCED.details();
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    let family = text.split("\n\n").find(|part| part.starts_with("Thm 3.4")).unwrap();
    let alphas: Vec<&str> = family
        .lines()
        .skip(2)
        .filter_map(|line| line.split_whitespace().next())
        .filter(|word| *word != "on")
        .collect();
    assert_eq!(alphas, ["5/4", "3/2", "2", "9/4", "1+sqrt(2)", "3"]);
    assert!(text.contains("holds; 43/17 is tight for f = 3"));
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn each_worst_profile_is_solved_again_by_lps() {
    // Only the LP adversary starts a small LP from a proposal and not from the last basis.
    let stats = REPRODUCED.stats().unwrap();
    assert!(stats.lps > stats.uses(Technique::WarmStart) + stats.uses(Technique::Proposals));
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn without_full_an_upper_bound_may_rest_on_the_search_alone() {
    let ran = Shell::new().ok("distortion reproduce --details");
    assert_eq!(ran.err, "", "no progress bar without a terminal");
    assert!(ran.out.contains("agrees by the search alone"), "{}", ran.out);
}

/// Each file states the paper's formula as `expect`.
#[test]
fn the_papers_instances_have_their_published_ratios() {
    let shell = Shell::new();
    for file in std::fs::read_dir(format!("{ROOT}/examples/paper")).unwrap() {
        let path = file.unwrap().path();
        assert!(std::fs::read_to_string(&path).unwrap().contains("\nexpect = "));
        shell.ok(&format!("distortion evaluate '{}'", path.display()));
    }
    shell.exits(1, "distortion evaluate \"$ROOT/examples/paper/thm-3.4.toml\" --expect 2");
}

#[test]
fn a_published_bound_does_not_steer_the_search() {
    let shell = Shell::new();
    shell.ok("sed 's/^formula = .*/formula = 100/' \"$ROOT/search-configs/thm-5.7.toml\" > wrong.toml");
    let [mut right, mut wrong] = ["\"$ROOT/search-configs/thm-5.7.toml\"", "wrong.toml"]
        .map(|config| shell.search(&format!("{config} --alpha 2 --agents 2 --min-capacity 0")));
    assert_ne!(right["published"].take(), wrong["published"].take());
    assert_eq!(right, wrong);
}
