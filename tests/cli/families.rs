//! Counts in n, shares, graphs and formulas in α: instances as papers print them.

use crate::shell::{ROOT, Shell, blocks};
use serde_json::json;

fn example(with: &str) -> String {
    blocks("docs/reference/input.md", "toml").into_iter().find(|text| text.contains(with)).unwrap()
}

#[test]
fn a_family_has_the_ratio_of_each_of_its_members() {
    let (shell, family) = (Shell::new(), example("n-1"));
    shell.write("family.toml", &family);
    let found = shell.ok("distortion attack family.toml --json --certificate c.json").json();
    assert_eq!([&found["ratio"], &found["ratio_in_n"]], ["3", "3-2/n"]);
    shell.both_checkers_accept("c.json");
    shell.ok("distortion report c.json --out c.html --out c.tex --out c.csv");
    shell.write("paper.toml", shell.read(&format!("{ROOT}/examples/paper/thm-5.7.toml")));
    shell.ok("distortion evaluate paper.toml --certificate paper.json");
    // (n-1)/2 agents walk 2, as many walk 7/2, and one walks 1/2.
    let page = shell.ok("distortion report paper.json --format tex").out;
    assert!(page.contains(r"the outcome costs \(\frac{11n}{4}-\frac{9}{4}\)"), "{page}");
    shell.write("member.toml", family.replace("\"n-1\"", "23").replace("\"n\"", "24"));
    assert_eq!(shell.ok("distortion attack member.toml --json").json()["ratio"], "35/12");
    shell.write("odd.toml", family.replace("\"n-1\"", "\"n*n-1\""));
    shell.refuses("distortion attack odd.toml", "linear");
}

#[test]
fn both_checkers_reject_a_limit_that_is_too_high_or_leaves_something_out() {
    let shell = Shell::new();
    shell.write("family.toml", example("n-1"));
    let paper = "\"$ROOT\"/examples/paper/thm-3.4.toml";
    let election = r#"{"metric": "general", "info": ["ord"], "problem": "winner", "facilities": [{"name": "x"}, {"name": "y"}],
        "agents": [{"count": "n/2-1", "ranking": "x > y"}, {"count": "n/2+1", "ranking": "y > x"}]}"#;
    shell.write("election.json", election);
    for (command, is_for_all) in [
        ("attack family.toml".to_string(), true),
        ("attack family.toml --against any".into(), true),
        ("attack election.json".into(), true),
        ("attack election.json --against any-randomized".into(), true),
        (format!("evaluate {paper}"), false),
    ] {
        shell.ok(&format!("distortion {command} --certificate c.json"));
        shell.both_checkers_accept("c.json");
        let [mut higher, mut fewer] = [0, 1].map(|_| shell.read_json("c.json"));
        higher["claim"]["bound"] = json!(format!("{}+1/1000000", higher["claim"]["bound"].as_str().unwrap()));
        fewer["family"]["placements"].as_array_mut().unwrap().pop();
        for forged in [Some(higher), is_for_all.then_some(fewer)].into_iter().flatten() {
            shell.write("forged.json", forged);
            assert_ne!(shell.run("distortion verify forged.json").status, 0, "{command}");
            assert_ne!(shell.run("python3 \"$ROOT/checker/verify.py\" forged.json").status, 0, "{command}");
        }
    }
}

/// The winner with the share p has the ratio 1 + 2(1 − p)/p.
#[test]
fn shares_stand_for_counts() {
    let shell = Shell::new();
    let election = |second: &str| {
        json!({"metric": "general", "info": ["ord"], "problem": "winner", "facilities": [{"name": "x"}, {"name": "y"}],
            "agents": [{"share": "0.473", "ranking": "x > y"}, {"share": second, "ranking": "y > x"}]})
    };
    shell.write("e.json", election("0.527"));
    assert_eq!(shell.ok("distortion attack e.json --json").json()["ratio"], "1473/527");
    shell.write("e.json", election("0.6"));
    shell.refuses("distortion attack e.json", "sum");
}

#[test]
fn a_graph_and_the_agents_distances_alone_give_the_same_instance() {
    let (shell, graph) = (Shell::new(), example("edges"));
    let rows = graph
        .replace("name = \"ann\"", "distances = [0, 2]")
        .replace("name = \"bo\"", "distances = [1, 1]")
        .replace("edges", "# edges");
    for instance in [&graph, &rows] {
        shell.write("i.toml", instance);
        assert_eq!(shell.ok("distortion evaluate i.toml --json").json()["ratio"], "3");
    }
    shell.write("i.toml", graph.replace("[\"bo\", \"y\", 1]", "[\"x\", \"y\", 0]"));
    shell.refuses("distortion evaluate i.toml", "eps");
    shell.write("i.toml", graph.replace(", [\"bo\", \"y\", 1]", ""));
    shell.refuses("distortion evaluate i.toml", "no path");
}

#[test]
fn a_formula_is_checked_at_every_alpha() {
    let shell = Shell::new();
    shell.ok("cp -R \"$ROOT/examples\" .");
    crate::documents::follow(&shell, "docs/reference/commands.md");
    let evaluate = "distortion evaluate examples/paper/thm-5.7.toml --from 3/2 --to 3 --json";
    // This is right at alpha = 2 and at both ends.
    let wrong = "(5*alpha+1)/(3*alpha-1)+(alpha-2)*(2*alpha-3)*(alpha-3)";
    let found = shell.exits(1, &format!("{evaluate} --expect '{wrong}'")).json();
    let alpha = found["fails_at"].as_str().unwrap();
    shell.exits(
        1,
        &format!("distortion evaluate examples/paper/thm-5.7.toml --alpha {alpha} --expect '{wrong}'"),
    );
}
