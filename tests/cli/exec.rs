//! A user's program as the opponent.

use crate::shell::{FAMILY, Shell, wait_until};

const GREET: &str = r#"echo '{"protocol": 1}'"#;

fn is_running(shell: &Shell, pid_file: &str) -> bool {
    let state = shell.run(&format!("ps -o stat= -p $(cat {pid_file})")).out;
    !state.trim().is_empty() && !state.trim().starts_with('Z')
}

#[test]
fn each_fault_gives_a_profile_to_replay_and_leaves_no_child() {
    let shell = Shell::new();
    let faults = [
        ("exit 7", "ended"),
        ("sleep 600", "did not print"),
        ("echo thinking; sleep 600", "stray output"),
        (r#"echo '{"id": 1, "assignment": ["A", "A", "A"]}'; sleep 600"#, "infeasible"),
        (r#"echo '{"id": 9, "assignment": ["A", "B", "C"]}'; sleep 600"#, "id 9"),
    ];
    for (answer, cause) in faults {
        shell.write("rule.sh", format!("sleep 600 & echo $! > child\n{GREET}\nread line\n{answer}\n"));
        let flags = if cause == "did not print" { "--exec-timeout 2" } else { "" };
        let search = format!("distortion search {FAMILY} --agents 3 --against 'exec:sh rule.sh' {flags}");
        let message = shell.exits(2, &search).err;
        assert!(
            message.starts_with("error: the program `sh rule.sh`") && message.contains(cause),
            "{message}"
        );
        let replay = message.split("Replay it with: ").nth(1).unwrap().trim();
        shell.refuses(&format!("{replay} {flags}"), cause);
        wait_until("the child is gone", || !shell.has("ps") || !is_running(&shell, "child"));
    }
}

#[test]
fn a_program_that_does_not_greet_is_blamed_and_not_the_flags() {
    let search = format!("distortion search {FAMILY} --agents 3 --against exec:false");
    assert!(Shell::new().exits(2, &search).err.starts_with("error: the program `false` failed"));
}

#[test]
fn the_program_dies_with_a_killed_search() {
    let shell = Shell::new();
    if !shell.has("ps") {
        return;
    }
    shell.write("rule.sh", format!("{GREET}\necho $$ > pid\nmv pid child\nsleep 600\n"));
    let flags = "--agents 3 --against 'exec:sh rule.sh' --exec-timeout 600";
    let mut search = shell.start(&format!("exec distortion search {FAMILY} {flags}"));
    wait_until("the program runs", || shell.path("child").exists());
    assert!(is_running(&shell, "child"));
    search.kill().unwrap();
    search.wait().unwrap();
    wait_until("the program is gone", || !is_running(&shell, "child"));
}

#[test]
fn a_file_never_starts_a_program() {
    let shell = Shell::new();
    shell.write("c.toml", "against = 'exec:touch started'");
    shell.refuses(&format!("distortion search c.toml {FAMILY} --agents 3"), "--against");
    shell.search(&format!("{FAMILY} --agents 3 --certificate c.json"));
    let mut certificate = shell.read_json("c.json");
    certificate["claim"]["against"] = "exec:touch started".into();
    shell.write("c.json", certificate);
    shell.exits(2, "distortion verify c.json");
    assert!(!shell.path("started").exists());
}

/// A rule that is right except for one order of the agents and one naming of the facilities.
const FICKLE: &str = r#"
import json, sys
print(json.dumps({"protocol": 1}), flush=True)
for line in sys.stdin:
    profile = json.loads(line)
    assert not {"distances", "order", "alpha"} & set(profile)
    assert all(set(agent) == {"ranking"} for agent in profile["agents"])
    first = [agent["ranking"][0] for agent in profile["agents"]]
    answer = ["A", "B"] if first[0] == first[1] or "".join(first) == sys.argv[1] else first
    answer = answer[::-1] if "".join(first) == sys.argv[1] == "AB" else answer
    print(json.dumps({"id": profile["id"], "assignment": answer}), flush=True)
"#;

#[test]
fn a_program_sees_only_its_information_and_every_order_of_the_agents() {
    let shell = Shell::new();
    if !shell.has("python3") {
        return;
    }
    shell.write("rule.py", FICKLE);
    for (weak_spot, ratio) in [("none", "3"), ("AB", "inf"), ("BA", "inf")] {
        let flags = format!("--against 'exec:python3 rule.py {weak_spot}' --certificate c.json");
        assert_eq!(shell.search(&format!("--info ord --facilities 2 --agents 2 {flags}"))["ratio"], ratio);
        shell.both_checkers_accept("c.json");
    }
}

#[test]
fn a_program_may_write_floats_and_another_encoding_of_a_name() {
    let shell = Shell::new();
    let facilities = r#"[{ name = "Z\u00fcrich", capacity = 1 }, { name = "Bern", capacity = 1 }]"#;
    let agents = r#"[{ ranking = "Z\u00fcrich > Bern" }, { ranking = "Bern > Z\u00fcrich" }]"#;
    shell.write("p.toml", format!("info = 'ord'\nfacilities = {facilities}\nagents = {agents}"));
    let answer = "{\"id\": 1.0, \"assignment\": [\"Zu\u{308}rich\", \"Bern\"]}";
    shell.write("rule.sh", format!("echo '{{\"protocol\": 1.0}}'\nread line\necho '{answer}'\n"));
    assert_eq!(shell.ok("distortion attack p.toml --against 'exec:sh rule.sh' --json").json()["ratio"], "1");
}
