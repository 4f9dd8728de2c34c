//! What every command-line tool is expected to do.

use crate::shell::{FAMILY, ROOT, Ran, Shell};

#[test]
fn every_command_shows_an_example() {
    let shell = Shell::new();
    let help = shell.ok("distortion --help").out;
    let listed = help.split("Commands:").nth(1).unwrap().split("Options:").next().unwrap();
    let lines = listed.lines().filter(|line| !line.starts_with("   "));
    let commands: Vec<&str> = lines.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.len() > 10);
    for command in commands.into_iter().filter(|command| *command != "help") {
        let help = shell.ok(&format!("distortion {command} --help")).out;
        assert!(
            help.split("Example").nth(1).unwrap().contains(&format!("distortion {command}")),
            "{command}"
        );
    }
}

#[test]
fn starters_run_and_are_never_overwritten() {
    let shell = Shell::new();
    for (kind, command) in [("config", "search"), ("profile", "attack"), ("instance", "evaluate")] {
        let piped = shell.ok(&format!("distortion init {kind} | distortion {command} -")).out;
        shell.ok(&format!("distortion init {kind} --out {kind}.toml"));
        assert_eq!(shell.ok(&format!("distortion {command} {kind}.toml")).out, piped);
        shell.refuses(&format!("distortion init {kind} --out {kind}.toml"), "exists");
    }
}

#[test]
fn the_shipped_schemas_are_the_printed_ones() {
    let shell = Shell::new();
    for kind in ["config", "profile", "instance"] {
        let shipped = shell.read_json(&format!("{ROOT}/schemas/{kind}.json"));
        assert_eq!(shell.ok(&format!("distortion schema {kind}")).json(), shipped);
    }
}

#[test]
fn completions_know_the_flags() {
    for name in ["bash", "zsh", "fish"] {
        assert!(Shell::new().ok(&format!("distortion completions {name}")).out.contains("min-capacity"));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let shell = Shell::new();
    let search = format!("search {FAMILY} --agents 3");
    for command in ["rules", "init", "schema config", "completions bash", "--help", &search] {
        let mut child =
            shell.start(&format!("while [ ! -e closed ]; do :; done; rm closed; distortion {command}"));
        drop(child.stdout.take());
        shell.write("closed", "");
        let ran = Ran::of(child);
        assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{command}");
    }
}

#[test]
fn no_color_is_obeyed() {
    let shell = Shell::new();
    assert!(shell.ok("unset NO_COLOR; CLICOLOR_FORCE=1 distortion --help").out.contains('\x1b'));
    assert!(!shell.ok("NO_COLOR=1 CLICOLOR_FORCE=1 distortion --help").out.contains('\x1b'));
}

#[test]
fn the_output_is_the_same_for_any_threads_and_either_adversary() {
    let shell = Shell::new();
    let walk = "--info dist+ord+app --alpha 3 --facilities 5 --agents 12 --steps 600 --seed 4";
    for flags in [format!("{FAMILY} --agents 5"), walk.into()] {
        let on = |threads: u32| shell.ok(&format!("distortion search {flags} --threads {threads}")).out;
        assert_eq!(on(1), on(3));
    }
    let plain = shell.ok(&format!("distortion search {FAMILY} --agents 3 --adversary lp --expect 2 --stats"));
    assert!(plain.err.contains("line-tables"));
}

#[test]
fn a_certificate_on_redirected_output_follows_the_result() {
    let shell = Shell::new();
    shell.ok(&format!("distortion search {FAMILY} --agents 3 --certificate /dev/stdout > both"));
    assert!(
        shell.read("both").contains("Ratio: 2") && shell.read("both").contains("distortion-certificate-1")
    );
}

#[test]
fn an_overwritten_file_keeps_its_mode() {
    let shell = Shell::new();
    for (mode, shown) in [("600", "-rw-------"), ("775", "-rwxrwxr-x")] {
        shell.ok(&format!("echo old > c.json; chmod {mode} c.json; ln -sf c.json link.json"));
        shell.ok(&format!("umask 022; distortion search {FAMILY} --agents 3 --certificate link.json"));
        assert!(shell.ok("ls -l c.json").out.starts_with(shown) && shell.read("c.json").contains("claim"));
    }
}

#[test]
fn no_source_files_import_each_other() {
    let shell = Shell::new();
    if shell.has("python3") {
        shell.ok("python3 \"$ROOT/scripts/circles.py\"");
        shell.write("lib.rs", "mod a;\nmod b;\npub use b::B;\n");
        shell.write("a.rs", "use crate::B;\npub struct A;\n");
        shell.write("b.rs", "use crate::a::A;\npub struct B;\n");
        assert!(shell.exits(1, "python3 \"$ROOT/scripts/circles.py\" .").out.contains("a.rs uses b.rs"));
    }
}
