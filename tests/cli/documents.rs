//! The commands that the manual shows are run, and the lines that it shows are compared.

use crate::shell::{Shell, blocks};

/// Runs the `console` blocks of a page in one folder. A command may end in `# exits N`.
pub fn follow(shell: &Shell, page: &str) {
    let transcript = format!("\n{}", blocks(page, "console").concat());
    assert!(transcript.contains("\n$ "), "{page} shows no command");
    for step in transcript.split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let status = command.split_once("# exits ").map_or(0, |(_, status)| status.parse().unwrap());
        let ran = shell.exits(status, command);
        for line in shown.lines() {
            assert!(
                ran.out.contains(line.trim()),
                "{page}: `{command}` does not print `{line}`:\n{}",
                ran.out
            );
        }
    }
}

#[test]
fn the_tutorial() {
    let shell = Shell::new();
    if shell.has("python3") {
        follow(&shell, "docs/tutorial.md");
        assert!(
            shell.read("report.html").contains("<svg") && shell.read("sweep.csv").contains("2*sqrt(2)-1")
        );
        let page = shell.read("report.html");
        for legend in
            ["every <tspan font-style=\"italic\">α</tspan>: lower bound", "single values: lower bound"]
        {
            assert_eq!(page.matches(legend).count(), 1, "{legend}");
        }
        assert!(page.contains(">(1+√2, 2√2−1)<"), "the breakpoint has a label");
        if shell.has("pdflatex") {
            shell.ok("pdflatex -halt-on-error figure.tex");
        }
    }
}

#[test]
fn the_readme_and_its_figure() {
    let shell = Shell::new();
    follow(&shell, "README.md");
    shell.ok("cmp figure.svg \"$ROOT/docs/figure.svg\"");
}

#[test]
fn the_game_and_its_models() {
    let shell = Shell::new();
    follow(&shell, "docs/game.md");
    follow(&shell, "docs/reference/general-metrics.md");
    follow(&shell, "docs/other-models.md");
    follow(&shell, "docs/ballots.md");
}

#[test]
fn the_town() {
    let shell = Shell::new();
    if shell.has("python3") {
        shell.ok("cp -R \"$ROOT/examples\" .");
        follow(&shell, "docs/town.md");
        shell.both_checkers_accept("best.json");
        assert!(shell.read_json("best.json")["branches"].is_object());
        shell.ok("distortion report best.json --out best.html --out best.tex --out best.svg");
        shell.refuses("distortion report best.json --out best.lean", "too many assignments");
    }
    for example in blocks("docs/reference/branches.md", "json") {
        shell.write("example.json", example);
        shell.both_checkers_accept("example.json");
        shell.ok("distortion report example.json --out example.html --out example.tex --out example.svg");
    }
}

#[test]
fn the_notes_on_the_paper() {
    let shell = Shell::new();
    shell.ok("cp -R \"$ROOT/examples\" .");
    follow(&shell, "docs/paper.md");
}

#[test]
fn proofs_and_certificates() {
    let shell = Shell::new();
    follow(&shell, "docs/proofs.md");
    follow(&shell, "docs/every-n.md");
    follow(&shell, "docs/reference/soundness.md");
    shell.write("example.json", &blocks("docs/reference/certificates.md", "json")[0]);
    shell.both_checkers_accept("example.json");
}
