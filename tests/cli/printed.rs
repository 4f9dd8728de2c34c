//! What a document says of a rule, a proof, a curve and an election.

use crate::shell::{FAMILY, Shell};
use serde_json::json;

fn latex(shell: &Shell, file: &str) -> String {
    shell.ok(&format!("distortion report {file} --out page.tex --out page.html"));
    if shell.has("pdflatex") {
        shell.ok("pdflatex -halt-on-error page.tex");
    }
    shell.read("page.tex")
}

#[test]
fn the_open_questions_rule_is_neutral_with_small_prices() {
    let shell = Shell::new();
    shell.ok(&format!("distortion prove {FAMILY} --bound 2 --rule rule.json"));
    let rule = shell.read_json("rule.json");
    let entries = rule["tables"][0].as_array().unwrap();
    assert_eq!(entries.len(), 18);
    for entry in entries {
        let prices = [[0, 2, 5], [0, 1, 4], [0, 1, 2]][entry["approves"].as_array().unwrap().len() - 1];
        for (place, name) in entry["ranking"].as_array().unwrap().iter().enumerate() {
            let x = rule["facilities"].as_array().unwrap().iter().position(|own| own == name).unwrap();
            assert_eq!(entry["costs"][x], prices[place], "{entry}");
        }
    }
    let found = shell.search(&format!("{FAMILY} --agents 3 --against table:rule.json"));
    assert!(found["rule_name"].as_str().unwrap().contains("rule"), "{found}");
}

#[test]
fn a_small_proof_has_every_case_and_a_large_one_says_how_to_check_the_rest() {
    let shell = Shell::new();
    let two = "--info ord+app --alpha '1+sqrt(2)' --facilities 2 --against two-priority-match --bound '2*sqrt(2)-1'";
    shell.ok(&format!("distortion prove {two} --certificate two.json"));
    let (page, certificate) = (latex(&shell, "two.json"), shell.read_json("two.json"));
    let trees = certificate["proof"]["trees"].as_array().unwrap().iter();
    let cases = trees.flat_map(|tree| tree.as_str().unwrap().split(' ')).filter(|word| *word != "*").count();
    assert!(page.contains("The rule.") && !page.contains("Proof sketch"));
    assert_eq!(page.matches("which is false").count(), cases);
    shell.ok(&format!("distortion prove {FAMILY} --bound 2 --certificate three.json"));
    let page = latex(&shell, "three.json");
    assert!(
        page.contains("Proof sketch")
            && page.contains("which is false")
            && page.contains("Checking every case")
    );
}

#[test]
fn a_curve_has_one_witness_in_alpha_for_each_piece() {
    let shell = Shell::new();
    shell.ok("distortion curve --info dist+ord+app --facilities 2 --agents 2 --certificate curve.json");
    let page = latex(&shell, "curve.json").replace(' ', "");
    assert_eq!(page.matches("Saythatthealgorithm").count(), 2);
    assert!(page.contains(r"1\le\alpha\le1+\sqrt{2}") && page.contains(r"\alpha\ge1+\sqrt{2}"));
    assert!(page.contains(r"costs\(\frac{\alpha+2}") && !page.contains("Proofsketch"));
}

#[test]
fn an_elections_document_does_not_grow_with_its_ballots() {
    let shell = Shell::new();
    let size = |ballots: usize| {
        let agents = (0..ballots).map(|k| {
            let (mut left, mut digits) = (vec!["a", "b", "c", "d", "e"], k * 7);
            let mut next = |count: usize| {
                let place = digits % count;
                digits /= count;
                left.remove(place)
            };
            json!({"count": 1 + k % 3, "ranking": (1..=5).rev().map(&mut next).collect::<Vec<_>>()})
        });
        let facilities = ["a", "b", "c", "d", "e"].map(|name| json!({"name": name}));
        let agents: Vec<_> = agents.collect();
        shell.write("e.json", json!({"metric": "general", "info": ["ord"], "problem": "winner", "facilities": facilities, "agents": agents}));
        shell.ok("distortion attack e.json --against any-randomized --json > result.json");
        let page = latex(&shell, "result.json");
        assert!(page.contains("chance in the best lottery") && page.contains("schulze"));
        assert!(!page.contains("agents") && !page.contains("facilit"), "{page}");
        page.len()
    };
    assert!(size(100) < size(10) * 5 / 4);
}
