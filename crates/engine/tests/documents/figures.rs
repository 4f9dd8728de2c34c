//! What figures and proofs say.

use crate::samples::*;
use serde_json::{Value, json};

/// The text of each label of an SVG picture, with its height on the page.
fn labels(svg: &str) -> Vec<(String, f64)> {
    let label = |element: &str| {
        let element = element.split("</text>").next().unwrap();
        let y = element.split(" y=\"").nth(1).unwrap().split('"').next().unwrap().parse().unwrap();
        (without_tags(&format!("<{element}")), y)
    };
    svg.split("<text").skip(1).map(label).collect()
}

fn texts(file: Value) -> Vec<String> {
    labels(&report(&[file]).svg().unwrap()).into_iter().map(|(text, _)| text).collect()
}

/// On x and y, 2 apart: one agent ranks x first and the other y, and either assignment has ratio 1 at least.
fn two_cases() -> Value {
    let mut certificate = claim("lower", "1", &["ord", "app"], 2, "any");
    certificate["claim"]["alpha"] = "2".into();
    let placement = |[first, second]: [&str; 2]| {
        json!({ "positions": ["0", "2"], "agents": [
            { "group": 1, "count": 1, "at": "1", "assigned": second, "best": "y" },
            { "group": 0, "count": 1, "at": "0", "assigned": first, "best": "x" },
        ] })
    };
    certificate["witnesses"] = json!([{
        "facilities": [{ "name": "x", "capacity": 1 }, { "name": "y", "capacity": 1 }],
        "agents": [
            { "count": 1, "ranking": ["x", "y"], "approves": ["x"] },
            { "count": 1, "ranking": ["y", "x"], "approves": ["x", "y"] },
        ],
        "placements": [placement(["x", "y"]), placement(["y", "x"])],
    }]);
    certificate
}

#[test]
fn a_figure_shows_the_profile_and_labels_its_panels() {
    let texts = texts(two_cases());
    let expected = [
        "capacity",
        "x ≻ y",
        "y ≻ x",
        "{x}",
        "{x, y}",
        "(a)",
        "cost 1 against 1, ratio 1",
        "algorithm: a₁→x; a₂→y",
        "(b)",
        "cost 3 against 1, ratio 3",
        "algorithm: a₁→y; a₂→x",
        "alternative: a₁→x; a₂→y",
    ];
    for text in expected {
        assert!(texts.iter().any(|label| label == text), "{text} is not in {texts:?}");
    }
}

#[test]
fn the_text_under_a_panel_is_clear_of_the_next_panel() {
    let mut three = two_cases();
    let placements = three["witnesses"][0]["placements"].as_array_mut().unwrap();
    placements.push(placements[0].clone());
    let labels = labels(&report(&[three]).svg().unwrap());
    let height = |start: &str| labels.iter().find(|(text, _)| text.starts_with(start)).unwrap().1;
    assert!(height("(c)") - height("alternative") > 2.0 * (height("alternative") - height("algorithm")));
}

#[test]
fn each_case_is_a_paragraph_that_says_which_assignment_it_assumes() {
    let latex = report(&[two_cases()]).latex();
    for (case, first, second) in [(1, 'x', 'y'), (2, 'y', 'x')] {
        let start = format!(
            "\n\n\\smallskip\\noindent\\textbf{{Case {case}.}} Suppose that the algorithm assigns \
             \\(a_{{1}}\\) to \\({first}\\) and \\(a_{{2}}\\) to \\({second}\\). "
        );
        assert!(latex.contains(&start), "{latex}");
    }
}

/// The agent midway is 1 from both facilities, so their distance of 2 needs no edge.
#[test]
fn a_general_metric_is_a_weighted_graph() {
    let texts = texts(lottery_certificate());
    let graph = texts.iter().skip_while(|text| !text.starts_with("weight")).skip(1);
    assert_eq!(
        graph.take_while(|text| !text.starts_with("alternative")).collect::<Vec<_>>(),
        ["x, a₁", "y", "a₂", "1", "1"]
    );
    let report = report(&[lottery_certificate()]);
    assert!(!report.html().contains("group") && report.latex().contains("rounded corners"));
}

#[test]
fn pareto_optimal_assignments_replace_the_proof_by_cases() {
    let mut certificate = two_cases();
    certificate["format"] = "distortion-certificate-2".into();
    let mut shared = certificate["witnesses"][0]["placements"][0].clone();
    for agent in shared["agents"].as_array_mut().unwrap() {
        agent.as_object_mut().unwrap().remove("assigned");
    }
    certificate["witnesses"][0]["placements"].as_array_mut().unwrap().splice(1.., vec![shared; 299]);
    let report = report(&[certificate]);
    for page in [report.latex(), report.html(), report.svg().unwrap()] {
        assert!(page.contains("Pareto-optimal") && page.contains("(f)") && page.contains("300"));
        assert!(!page.contains("(g)") && !page.contains("Case 1"));
    }
    assert!(report.latex().contains("[Proof sketch]"));
}

/// Theorem 3.4's formula is 43/17 at 3/2, and 17/7 at 3.
#[test]
fn a_curve_labels_its_breakpoints_and_its_pieces() {
    let point = |alpha| json!({ "from": alpha, "to": alpha, "ratio": FORMULA, "witness": witness(NAMES) });
    let mut spans = curve_certificate()["spans"].take().as_array().unwrap().clone();
    spans[2]["ratio"] = "2".into();
    spans.insert(0, point("3/2"));
    let mut curve = curve_certificate();
    curve["spans"] = spans.into();
    let texts = texts(curve);
    for label in ["(3/2, 43/17)", "(3, 17/7)", "(3α²+2α+1)/(α²+2α−1)"] {
        assert!(texts.iter().any(|text| text == label), "{label} is not in {texts:?}");
    }
}

#[test]
fn latex_keeps_accents_however_they_are_encoded() {
    let latex = report(&[certificate(["Zu\u{308}rich", "Plzeň", "Łódź"], "2")]).latex();
    assert!(
        ["Z\u{fc}rich", "Plze\\v{n}", "\\L{}ód\\'{z}"].iter().all(|name| latex.contains(name))
            && !latex.contains("U+")
    );
}
