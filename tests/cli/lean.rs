//! Lean accepts each kind of theorem, and rejects it once its bound is false.

use crate::shell::{Shell, blocks};

const ATLAS: &str = "\"$ROOT\"/results/certificates";

fn accepts(shell: &Shell, file: &str, theorems: usize) {
    let ran = shell.ok(&format!("lean {file}"));
    let clean = ran
        .out
        .lines()
        .filter(|line| line.ends_with("main' depends on axioms: [propext, choice, Quot.sound]"));
    assert_eq!((clean.count(), ran.out.lines().count()), (theorems, theorems), "{ran:?}");
}

/// Each edit makes one theorem false, in its statement and in its data alike.
fn rejects(shell: &Shell, file: &str, edits: &[&[(&str, &str)]]) {
    let mut text = shell.read(file);
    for (true_text, false_text) in edits.concat() {
        assert!(text.contains(true_text), "{file} lacks `{true_text}`");
        text = text.replace(true_text, false_text);
    }
    shell.write("False.lean", text);
    let ran = shell.exits(1, "lean False.lean");
    assert!(ran.out.contains("decide"), "the kernel's test fails, and not just some glue: {ran:?}");
    assert_eq!(ran.out.matches("sorryAx").count(), edits.len(), "{ran:?}");
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn the_page_for_referees() {
    let shell = Shell::new();
    if shell.has("lean") {
        crate::documents::follow(&shell, "docs/lean.md");
        let file = shell.read("Tight.lean");
        let read = file.split_once("# The proof").unwrap().0;
        for line in blocks("docs/lean.md", "lean").concat().lines() {
            assert!(read.contains(line), "the statement lacks `{line}`");
        }
        let lower =
            [("r < 1 + s →", "r < 2 + s →"), ("⟨⟨1, 1⟩, ⟨1, 0⟩⟩, capacity", "⟨⟨2, 1⟩, ⟨1, 0⟩⟩, capacity")];
        let upper = [
            ("Achieves (1 + s)", "Achieves (2 * s - 1)"),
            (
                "hB : Fraction.Is ⟨⟨1, 1⟩, ⟨1, 0⟩⟩ s (1 + s)",
                "hB : Fraction.Is ⟨⟨-1, 2⟩, ⟨1, 0⟩⟩ s (2 * s - 1)",
            ),
        ];
        rejects(&shell, "Tight.lean", &[&lower, &upper]);
    }
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn lower_bounds_of_every_shape() {
    let shell = Shell::new();
    let profile = r#"info = ["dist", "ord"]
facilities = [{ name = "a\" -/ ]\\ \u202e sorry", capacity = 1, at = 0 }, { name = "Zürich 🙂", capacity = 1, at = "1/3" }]
agents = [{ count = 2, ranking = ["Zürich 🙂", "a\" -/ ]\\ \u202e sorry"] }]
"#;
    shell.write("names.toml", profile.replace("\\u202e ", ""));
    shell.ok("distortion attack names.toml --against any --certificate names.json");
    shell.write("names.json", shell.read("names.json").replace("sorry", "\\u202e\\n sorry"));
    shell.write(
        "eps.json",
        blocks("docs/reference/certificates.md", "json")[0].replace("\"at\": \"3\"", "\"at\": \"3+eps^2\""),
    );
    let files =
        ["line-app-f4", "line-dist-f2", "line-order-ord-app-f3", "general-dist-ord-app-f3", "general-ord-f4"];
    let files = files.map(|row| format!("{ATLAS}/{row}-social.lower.json")).join(" ");
    let shared = "\"$ROOT\"/crates/check/tests/samples/shared.json";
    shell.ok(&format!("distortion report names.json eps.json {shared} {files} --out Lower.lean"));
    let file = shell.read("Lower.lean");
    assert!(
        file.contains(r#"["a\" -/ ]\\ \u202e\u000a sorry", "Zürich 🙂"]"#) && file.contains("∃ t : K, 0 < t")
    );
    if shell.has("lean") {
        accepts(&shell, "Lower.lean", 8);
    }
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn upper_bounds_by_cycles() {
    let shell = Shell::new();
    shell.ok("distortion prove --info dist+app --alpha 2 --facilities 2 --against virtual-min-match --bound 2 --certificate two.json");
    shell.ok("distortion prove --metric general --info dist+app --alpha 2 --facilities all --against virtual-min-match --bound 5/2 --certificate all.json");
    let tables =
        format!("{ATLAS}/line-order-ord-f3-social.upper.json {ATLAS}/general-ord-app-f2-social.upper.json");
    shell.ok(&format!("distortion report two.json all.json {tables} --out Upper.lean"));
    shell.ok(&format!("distortion report two.json all.json {tables} --only 1,3 --out Some.lean"));
    let file = shell.read("Upper.lean");
    assert!(
        file.contains("∀ (n f : Nat)") && !file.split_once("# The proof").unwrap().0.contains("certificate")
    );
    if shell.has("lean") {
        accepts(&shell, "Upper.lean", 4);
        let named = [
            ("Achieves 2 P", "Achieves (3 / 2) P"),
            ("hB : Fraction.Is ⟨⟨2, 0⟩, ⟨1, 0⟩⟩ s 2", "hB : Fraction.Is ⟨⟨3, 0⟩, ⟨2, 0⟩⟩ s (3 / 2)"),
            ("cycleClauses ⟨⟨2, 0⟩, ⟨1, 0⟩⟩", "cycleClauses ⟨⟨3, 0⟩, ⟨2, 0⟩⟩"),
        ];
        let table = [
            ("Achieves 3 P", "Achieves (5 / 2) P"),
            ("s 3 :=", "s (5 / 2) :="),
            ("⟨⟨3, 0⟩, ⟨1, 0⟩⟩", "⟨⟨5, 0⟩, ⟨2, 0⟩⟩"),
        ];
        rejects(&shell, "Some.lean", &[&named, &table]);
    }
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn curves() {
    let shell = Shell::new();
    shell.ok(&format!(
        "distortion report {ATLAS}/open-question-curve.json {ATLAS}/dist-app-f2-curve.json --out Curves.lean"
    ));
    shell.ok(&format!("distortion report {ATLAS}/dist-app-f2-curve.json --out Two.lean"));
    if shell.has("lean") {
        accepts(&shell, "Curves.lean", 2);
        rejects(
            &shell,
            "Two.lean",
            &[&[("α 2", "α 3"), ("(u := 2)", "(u := 3)"), ("⟨⟨2, 0⟩, ⟨1, 0⟩⟩", "⟨⟨3, 0⟩, ⟨1, 0⟩⟩")]],
        );
    }
}

#[test]
fn other_certificates_are_refused() {
    let shell = Shell::new();
    for (file, cause) in [
        ("dist-app-f2-curve.upper", "for every alpha"),
        ("questions/one-general-f2.lower", "questions"),
        ("adaptive-ord-app", "a menu"),
        ("line-ord-f2-max.lower", "maximum cost"),
        ("line-ord-f2-social-randomized.lower", "against `any-randomized`"),
        ("as-printed-upper", "about three-same-favorite-as-printed"),
        ("order-is-enough-f4", "two or three facilities"),
        ("rankings-f08", "over 5000 assignments"),
        ("lists/line-ord-f2-spare1.lower", "spare seats"),
        ("lists/line-top1-f3-spare0.lower", "partial"),
    ] {
        shell.refuses(&format!("distortion report {ATLAS}/{file}.json --out No.lean"), cause);
    }
    shell.refuses(
        "distortion search --info ord --facilities 2 --agents 2 --json | distortion report - --out No.lean",
        "--certificate",
    );
    shell.write(
        "false.json",
        blocks("docs/reference/certificates.md", "json")[0].replace("\"bound\": \"2\"", "\"bound\": \"3\""),
    );
    assert!(shell.exits(1, "distortion report false.json --out No.lean").err.contains("below the bound"));
    assert!(!shell.path("No.lean").exists());
}
