//! HTML, SVG, LaTeX and CSV.

use crate::samples::*;
use distortion_check::format::{Certificate, Kind};
use distortion_engine::audit::LoadError;
use distortion_render::Document;
use distortion_results::audited::{Audit, Audited, Evidence};
use distortion_results::findings::Finding;
use distortion_results::parsed_witness::ParsedWitness;
use distortion_results::statement::Statement;
use serde_json::{Value, json};
use std::process::Command;

const HOSTILE: [&str; 3] = ["=cmd|'/c x'!A1,\"<script>", "\\input{x}$^_~#%&--[*`", "]]></svg>東京αé₁😀"];

fn everything() -> Document {
    report(&[
        sweep(),
        certificate(NAMES, "17/7"),
        curve_certificate(),
        lottery_certificate(),
        certificate(HOSTILE, "2"),
    ])
}

fn refusal(file: &Value) -> LoadError {
    audited(std::slice::from_ref(file)).err().unwrap()
}

/// The named columns of each row, up to `profile`, which may hold a quoted comma.
fn columns(csv: &str, names: &[&str]) -> Vec<String> {
    let header: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
    let pick = |line: &str, name| {
        line.split(',').nth(header.iter().position(|h| h == name).unwrap()).unwrap().to_string()
    };
    csv.lines()
        .skip(1)
        .map(|line| names.iter().map(|name| pick(line, name)).collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn each_number_says_what_it_is() {
    let rows = columns(
        &everything().csv(),
        &["alpha", "alpha_to", "bound", "ratio", "coverage", "check", "published"],
    );
    let expected = [
        "3/2  lower 43/17 sampled verified 43/17",
        "1+sqrt(2)  lower 1+sqrt(2) sampled verified 1+sqrt(2)",
        "4  lower 57/23 sampled verified 57/23",
        "2  lower 17/7 one profile verified ",
        &format!("3/2 5 lower {FORMULA} witnesses verified "),
        "  lower 2 one profile verified ",
        "2  lower 2 one profile verified ",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn the_page_has_the_table_the_chart_and_the_proof() {
    let page = everything().html();
    for part in [
        "≥ 1+√2",
        "sampled, n ≤ 2",
        "Thm 3.4, published lower bound: (3α²+2α+1)/(α²+2α−1)",
        "assignment costs 17/3+ε, while assigning a₁ to L and a₂ to R costs 7/3+ε, so the ratio tends to 17/7",
        "Yao",
    ] {
        assert!(without_tags(&page).contains(part), "{part}");
    }
    assert!(!page.contains("http:") && !page.contains("https:") && !page.contains("src="));
}

#[test]
fn a_number_without_evidence_is_not_rendered() {
    let mut untruthful = finding(NAMES, "2", "17/7");
    untruthful["witness"]["placements"][0]["agents"][0]["at"] = "-1/100".into();
    let mut overfull = finding(NAMES, "2", "1");
    overfull["witness"]["placements"][0]["agents"][0]["best"] = "x".into();
    for file in [
        certificate(NAMES, "5/2"),
        finding(NAMES, "2", "5/2"),
        finding(NAMES, "1+sqrt(2)", "sqrt(3)"),
        untruthful,
        overfull,
    ] {
        assert!(matches!(refusal(&file), LoadError::Unsupported(_)), "{file}");
    }
    for file in
        [json!({}), json!([]), json!({ "format": "distortion-results-2" }), finding(NAMES, "2", "\\evil")]
    {
        assert!(matches!(refusal(&file), LoadError::Unreadable(_)), "{file}");
    }
}

#[test]
fn a_damaged_result_never_panics() {
    fn leaves(value: &Value, path: String) -> Vec<String> {
        let children: Vec<(String, &Value)> = match value {
            Value::Object(map) => map.iter().map(|(key, child)| (key.clone(), child)).collect(),
            Value::Array(list) => list.iter().enumerate().map(|(k, child)| (k.to_string(), child)).collect(),
            _ => Vec::new(),
        };
        let below = children.into_iter().flat_map(|(key, child)| leaves(child, format!("{path}/{key}")));
        below.chain([path.clone()]).collect()
    }
    let (sound, mut refused) = (sweep(), 0);
    for path in leaves(&sound["results"][1], "/results/1".into()) {
        for damage in [
            json!(null),
            json!([]),
            json!(0),
            json!(u64::MAX),
            json!("sqrt(3)"),
            json!("inf"),
            json!("1e300"),
        ] {
            let mut file = sound.clone();
            *file.pointer_mut(&path).unwrap() = damage;
            match audited(&[file]) {
                Ok(report) => {
                    assert!(report.html().ends_with("</html>\n") && report.csv().lines().count() == 4)
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 100);
}

#[test]
fn names_stay_text() {
    let report = report(&[certificate(HOSTILE, "2")]);
    for markup in [report.html(), report.svg().unwrap()] {
        assert!(
            !markup.contains("<script") && !markup.contains("]]>") && markup.contains("&#60;script&#62;")
        );
        assert_eq!(markup.matches("<svg").count(), markup.matches("</svg>").count());
    }
    assert!(
        !report.latex().contains("\\input") && report.latex().contains("\\textbackslash{}input\\{x\\}\\$")
    );
    assert!(report.csv().contains(",\"'=cmd|'/c x'!A1,\"\"<script>:1@"));
}

#[test]
fn what_the_checker_has_not_accepted_is_no_proposition() {
    assert!(report(&[finding(NAMES, "2", "17/7")]).latex().contains("\\begin{proof}\n"));
    // The assignment costs 2 + 4 + eps, and the best one 2 + eps.
    let mut two_groups = finding(NAMES, "2", "3");
    two_groups["witness"]["agents"] =
        json!([{ "count": 1, "approves": ["x", "R"] }, { "count": 1, "approves": ["R"] }]);
    two_groups["witness"]["placements"][0]["agents"][1] =
        json!({ "group": 1, "count": 1, "at": "2", "assigned": "L", "best": "R" });
    let finding: Finding = serde_json::from_value(two_groups).unwrap();
    let claim =
        Certificate { witnesses: vec![finding.witness.clone()], ..finding.game.claim(Kind::Lower, "3") };
    let statement = Statement::unchecked(&claim, "it is too large".into()).unwrap();
    let evidence =
        Evidence::Unchecked((finding.witness.clone(), ParsedWitness::of_finding(&finding).unwrap()).into());
    let report =
        Document::of(Audit::of(vec![Audited { evidence, ..Audited::new("in.json", statement) }])).unwrap();
    for page in [report.latex(), report.html(), report.csv(), report.svg().unwrap()] {
        let page = page.to_lowercase();
        assert!(page.contains("unchecked") && !page.contains("begin{proposition}"));
        assert!(
            ["verified", "certified", "proof", "tight"].iter().all(|word| !page.contains(word)),
            "{page}"
        );
    }
}

#[test]
fn pdflatex_compiles_the_document() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("report");
    // A file of an earlier run would hide references that the first run lacks.
    let _ = std::fs::remove_file(folder.join("report.aux"));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("report.tex"), everything().latex()).unwrap();
    let arguments = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"];
    match Command::new("pdflatex").args(arguments).current_dir(&folder).output() {
        Ok(run) => {
            let log = String::from_utf8_lossy(&run.stdout);
            assert!(
                run.status.success()
                    && ["Overfull", "undefined", "too large"].iter().all(|fault| !log.contains(fault)),
                "{log}"
            );
        }
        Err(_) if std::env::var_os("CI").is_none() => eprintln!("skipped: pdflatex is not installed"),
        Err(cause) => panic!("CI needs pdflatex: {cause}"),
    }
}
