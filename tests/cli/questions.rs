//! Assumptions and questions that a file declares.

use crate::shell::{FAMILY, Shell, blocks};

/// The same information as in `FAMILY`.
const ASKED: &str =
    "--info ord --question 'a: d2 <= alpha*d1' --question 'b: d3 <= alpha*d1' --alpha 3 --facilities 3";

fn profile(keys: &str, yes: &str) -> String {
    format!(
        "info = [\"ord\"]\n{keys}\n\
         facilities = [{{ name = \"a\", capacity = 1 }}, {{ name = \"b\", capacity = 1 }}, {{ name = \"c\", capacity = 1 }}]\n\
         agents = [{{ count = 3, ranking = \"a > b > c\"{yes} }}]\n"
    )
}

#[test]
fn the_guide() {
    let shell = Shell::new();
    crate::documents::follow(&shell, "docs/questions.md");
    shell.both_checkers_accept("lower.json upper.json");
    assert_eq!(
        shell.read("theorem.tex").matches("Each agent says whether").count(),
        3,
        "twice, and in a caption"
    );
    if shell.has("pdflatex") {
        shell.ok("pdflatex -halt-on-error theorem.tex");
    }
    shell.refuses("distortion report lower.json --out No.lean", "questions");
    shell.write("keen.toml", &blocks("docs/questions.md", "toml")[0]);
    // The keen one gets x, from a quarter of the way to y. The other is half that way beyond x.
    assert_eq!(shell.ok("distortion attack keen.toml --json").json()["ratio"], "7/5");
}

#[test]
fn approvals_as_questions_give_what_approvals_give() {
    let shell = Shell::new();
    for flags in [
        "--agents 4",
        "--agents 3 --metric general",
        "--agents 3 --objective max",
        "--agents 3 --against any-randomized",
        "--agents 3 --against serial-dictatorship --spare-seats 1",
        "--agents 3 --problem winner --metric general",
        "--agents all",
        "--agents all --problem winner --against borda",
    ] {
        let [asked, approved] = [ASKED, FAMILY].map(|info| shell.search(&format!("{info} {flags}")));
        for key in ["ratio", "coverage", "profiles", "tight", "certified"] {
            assert_eq!(asked[key], approved[key], "{key} with {flags}");
        }
    }
    let curve = "distortion curve --info ord --question 'a: d2 <= alpha*d1' --facilities 2 --agents 2";
    let found = shell.ok(&format!("{curve} --json --certificate lower.json --proof upper.json")).json();
    assert!(found["tight"] == true && found["best"]["ratio"] == "2*sqrt(2)-1", "{found}");
    shell.both_checkers_accept("lower.json upper.json");
}

#[test]
fn a_rule_file_reads_the_answers() {
    let shell = Shell::new();
    let stored = "table:\"$ROOT\"/tests/data/stored-2/rule.json";
    shell.ok(&format!("distortion prove {ASKED} --bound 2 --against {stored}"));
    assert_eq!(
        shell.search(&format!("{ASKED} --agents 4 --against {stored} --certificate c.json"))["ratio"],
        "2"
    );
    shell.both_checkers_accept("c.json");
    shell.refuses(&format!("distortion search {FAMILY} --agents 3 --against {stored}"), "questions");
}

#[test]
fn a_program_sees_the_answers() {
    let shell = Shell::new();
    shell.write("keen.toml", &blocks("docs/questions.md", "toml")[0]);
    let rule = r#"echo '{"protocol": 1}'; read line; echo "$line" > seen; echo '{"id": 1, "assignment": ["x", "y"]}'; read line"#;
    shell.write("rule.sh", rule);
    shell.ok("distortion attack keen.toml --against 'exec:sh rule.sh'");
    let seen = shell.read_json("seen");
    assert_eq!(seen["questions"]["keen"], "d2 > 3*d1");
    let answers = seen["agents"].as_array().unwrap().iter().map(|agent| agent["yes"].to_string());
    assert_eq!(answers.filter(|yes| yes == r#"["keen"]"#).count(), 1);
}

#[test]
fn evaluate_derives_the_answers_or_checks_them() {
    let shell = Shell::new();
    let instance = |yes: &str| {
        format!(
            "info = [\"ord\"]\nquestions = {{ keen = \"d2 > 3*d1\" }}\n\
             facilities = [{{ name = \"x\", capacity = 1, at = 0 }}, {{ name = \"y\", capacity = 1, at = 4 }}]\n\
             agents = [{{ at = 0, assigned = \"y\" }}, {{ at = 1, assigned = \"x\"{yes} }}]\n"
        )
    };
    shell.write("i.toml", instance(""));
    let groups = shell.ok("distortion evaluate i.toml --json").json()["witness"]["agents"].take();
    let mut answers: Vec<_> = groups.as_array().unwrap().iter().map(|own| own["yes"].to_string()).collect();
    answers.sort();
    assert_eq!(answers, [r#"["keen"]"#, "[]"]);
    shell.refuses("distortion evaluate i.toml --assume 'd1 < d2/3'", "d1 < 1/3*d2");
    shell.write("i.toml", instance(", yes = [\"keen\"]"));
    shell.refuses("distortion evaluate i.toml", "keen");
}

#[test]
fn bad_inequalities_get_the_place_and_the_cause() {
    let shell = Shell::new();
    for (inequality, cause) in [
        ("d1*d2 < d3", "multiplies distances"),
        ("d2/d1 < 3", "divides by a distance"),
        ("d1 + 1 < d3", "constant term"),
        ("d1 < d4", "there are 3 facilities"),
        ("d1 < d2 < d3", "more than two sums"),
        ("d1 = d2", "two inequalities"),
        ("d1 <= d2/(alpha-2)", "multiply both sides"),
    ] {
        for keys in
            [format!("assume = [\"{inequality}\"]"), format!("questions = {{ q = \"{inequality}\" }}")]
        {
            shell.write("p.toml", profile(&keys, ""));
            shell.refuses("distortion attack p.toml", "p.toml:2:");
            shell.refuses("distortion attack p.toml", cause);
        }
    }
    shell.write("p.toml", profile("questions = { keen = \"d2 > 3*d1\" }", ", yes = [\"keem\"]"));
    shell.refuses("distortion attack p.toml", "did you mean `keen`?");
    let search = "distortion search --facilities 2 --agents 2";
    shell.refuses(&format!("{search} --info app --alpha 2 --question 'q: d2 > 3*d1'"), "\"ord\"");
    let many: String = (2..19).map(|k| format!(" --question 'q{k}: d2 > {k}*d1'")).collect();
    shell.refuses(&format!("{search} --info ord{many}"), "16");
}

#[test]
fn a_clash_is_named_without_what_has_no_part_in_it() {
    let shell = Shell::new();
    shell.write("p.toml", profile("assume = [\"d1 <= d2/2\", \"d3 <= 9*d2\", \"d3 < 2*d1\"]", ""));
    let message = shell.exits(3, "distortion attack p.toml").err;
    assert!(message.contains("d1 <= 1/2*d2") && message.contains("d3 < 2*d1") && !message.contains("9*d2"));
    let keys = "questions = { keen = \"d2 > 3*d1\", mild = \"d2 <= 2*d1\", other = \"d3 > 9*d2\" }";
    shell.write("p.toml", profile(keys, ", yes = [\"keen\", \"mild\"]"));
    let message = shell.exits(3, "distortion attack p.toml").err;
    assert!(
        message.contains("yes to `keen`")
            && message.contains("yes to `mild`")
            && !message.contains("`other`")
    );
}

/// A proof by counts and a search share no method.
#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn no_search_exceeds_a_proof_and_a_lower_bound_is_refuted() {
    let shell = Shell::new();
    for (k, known) in [
        "--metric general --assume 'd1 <= d2/2'",
        "--metric general --assume 'd2 < 2*d1'",
        "--assume 'd3 < 3*d1' --question 'torn: 2*d2 <= d1 + d3'",
    ]
    .iter()
    .enumerate()
    {
        let flags = format!("--info ord --facilities 3 --problem winner --against plurality {known}");
        let all = crate::every_n::settled(&shell, &flags, &k.to_string());
        let few = shell.search(&format!("{flags} --agents 3"));
        assert!(few["ratio_float"].as_f64().unwrap() <= all["ratio_float"].as_f64().unwrap(), "{flags}");
    }
    shell.both_checkers_accept("*.json");
}
