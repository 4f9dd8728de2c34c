//! Files that each released format wrote, which must keep opening. Never regenerate them.

use crate::shell::{FAMILY, Shell};

const STORED: &str = "\"$ROOT/tests/data/stored-1\"";

#[test]
fn a_checkpoint_resumes() {
    let shell = Shell::new();
    shell.ok(&format!("mkdir night; cp {STORED}/checkpoint.json night"));
    let flags = format!("{FAMILY} --agents 7");
    assert_eq!(shell.search(&format!("{flags} --out night")), shell.search(&flags));
}

#[test]
fn results_are_reported() {
    let csv = Shell::new().ok(&format!("distortion report {STORED}/results.json --format csv")).out;
    assert!(csv.lines().nth(1).unwrap().contains(",lower,2,2,sampled,"), "{csv}");
}

#[test]
fn a_rule_file_is_still_proved() {
    Shell::new().ok(&format!("distortion prove {FAMILY} --bound 2 --against table:{STORED}/rule.json"));
}
