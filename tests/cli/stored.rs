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

/// One shard of each format has finished, and the other has not.
#[test]
fn shards_resume_and_merge() {
    let (shell, flags) = (Shell::new(), format!("{FAMILY} --agents 7"));
    let whole = shell.search(&flags);
    for version in 1..=2 {
        shell.ok(&format!("cp -R \"$ROOT/tests/data/stored-{version}/shards\" {version}"));
        shell.refuses(&format!("distortion merge {version}"), "not finished: 2");
        shell.search(&format!("{flags} --shard 2/2 --out {version}/2"));
        assert_eq!(shell.ok(&format!("distortion merge {version} --json")).json()["results"][0], whole);
    }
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

#[test]
fn results_that_hold_less_than_their_certificate_are_checked_all_the_same() {
    let rows = [
        ("curve", ",lower,2*sqrt(2)-1,1.828"),
        ("fewer-facilities", ",dist+app,3,2,0,any,social,3,3,,,,lower,3,3,exhaustive,verified,true,"),
        // It has the witness of one alpha of its menu.
        ("menu", ",any,social,2,2,,,,lower,2,2,one profile,verified,"),
    ];
    for (file, row) in rows {
        let csv = Shell::new().ok(&format!("distortion report {STORED}/{file}.json --format csv")).out;
        assert!(csv.contains(row), "{csv}");
    }
}

#[test]
fn a_rule_file_may_encode_a_name_in_two_ways() {
    let shell = Shell::new();
    let rule = shell.read(&format!("{}/tests/data/stored-1/rule.json", crate::shell::ROOT));
    shell.write("rule.json", rule.replacen("\"A\"", "\"\u{c4}\"", 1).replace("\"A\"", "\"A\u{308}\""));
    assert_eq!(shell.search(&format!("{FAMILY} --agents 3 --against table:rule.json"))["ratio"], "2");
}
