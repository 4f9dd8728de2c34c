//! Progress, Ctrl-C and time limits, judged by what is printed. Each command here would run for minutes.

use crate::shell::{FAMILY, Ran, Shell, wait_until};
use serde_json::{Value, json};
use std::io::Write;
use std::process::Stdio;

const FIVE: &str = "--info ord+app --alpha 3 --facilities 5 --agents 5";
const PROOF: &str = "prove --info dist+ord+app --alpha 3 --facilities 6 --against general-match --bound 2";
const CERTIFICATE: &str = "\"$ROOT/results/certificates/order-is-enough-f4.json\"";

/// Runs a command on a pseudo-terminal, and types Ctrl-C once that shows `cue`. Gives all that it
/// showed, and the standard output.
fn interrupted_at(shell: &Shell, cue: &str, command: &str) -> Option<(String, String)> {
    shell.has("script").then_some(())?;
    shell.write("command", format!("stty cols 200; exec distortion {command} > result"));
    let script = "exec env TERM=xterm script --quiet --flush --return --command '. ./command' terminal";
    let mut running = shell.command(script).stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    let shown =
        || String::from_utf8_lossy(&std::fs::read(shell.path("terminal")).unwrap_or_default()).into_owned();
    wait_until(&format!("the terminal shows {cue}"), || shown().contains(cue));
    let mut keyboard = running.stdin.take().unwrap();
    keyboard.write_all(b"\x03").unwrap();
    wait_until("it ends", || running.try_wait().unwrap().is_some());
    assert_eq!(Ran::of(running).status, 130, "{}", shown());
    Some((shown(), shell.read("result")))
}

fn json_at(cue: &str, command: &str) -> Option<Value> {
    let (_, result) = interrupted_at(&Shell::new(), cue, &format!("{command} --json"))?;
    Some(serde_json::from_str(&result).unwrap())
}

#[test]
fn an_attack_shows_its_steps_and_keeps_a_lower_bound() {
    let (shell, names) = (Shell::new(), (0..20).map(|x| format!("x{x}")).collect::<Vec<_>>());
    let facilities: Value = names.iter().map(|name| json!({ "name": name, "capacity": 1 })).collect();
    let agents = json!([{ "count": 20, "ranking": names }]);
    shell.write(
        "p",
        json!({ "metric": "general", "info": ["ord"], "facilities": facilities, "agents": agents }),
    );
    if let Some((_, result)) = interrupted_at(&shell, " steps", "attack p") {
        assert!(result.contains("only a lower bound") && result.contains("was interrupted"), "{result}");
    }
}

#[test]
fn a_search_whose_size_is_slow_to_work_out_shows_its_record_and_keeps_it() {
    let Some(found) = json_at("record", &format!("search {FIVE}")) else { return };
    let result = &found["results"][0];
    assert_eq!(
        [&result["stopped"], &result["coverage"], &result["certified"]],
        [&json!("interrupted"), &json!("sampled"), &json!(true)]
    );
}

#[test]
fn a_dry_run_shows_that_it_counts_and_gives_a_bound() {
    let Some(sizes) = json_at("counting:", &format!("search {FIVE} --dry-run")) else { return };
    let family = &sizes["families"][0];
    assert!(family["count_is_too_low"] == true && family["estimate_is_too_low"] == true, "{family}");
}

#[test]
fn the_bar_of_a_vast_family_stays_at_its_start() {
    if let Some((shown, _)) =
        interrupted_at(&Shell::new(), "% searching", &format!("search {FAMILY} --agents 30"))
    {
        assert!(shown.contains(" 0% ") && !shown.contains("100%") && !shown.contains(" left"), "{shown}");
    }
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn an_estimated_size_is_near_the_true_one() {
    // By Burnside's lemma there are over C(24 + n - 1, n)·C(n - 1, 3)/24 profiles of n agents, and hardly more.
    let choose = |n: u32, k: u32| (0..k).map(|j| f64::from(n - j) / f64::from(j + 1)).product::<f64>();
    let least: f64 = (4..=14).map(|n| choose(23 + n, n) * choose(n - 1, 3) / 24.0).sum();
    let dry_run = "distortion search --metric general --info ord --facilities 4 --agents 14 --dry-run --json";
    let family = Shell::new().ok(dry_run).json()["families"][0].take();
    let factor = family["profiles"].as_f64().unwrap() / least;
    assert!(family["counted"] == false && (0.9..1.1).contains(&factor), "{family}");
}

#[test]
fn a_stopped_curve_is_a_checked_lower_bound_on_a_first_part() {
    let shell = Shell::new();
    let command = "curve --info ord+app --facilities 3 --agents 30 --certificate c --json";
    let Some((_, result)) = interrupted_at(&shell, "0 profiles", command) else { return };
    let curve: Value = serde_json::from_str(&result).unwrap();
    assert_eq!(
        [&curve["stopped"], &curve["coverage"], &curve["pieces"][0]["from"]],
        ["interrupted", "sampled", "1"]
    );
    shell.ok("distortion verify c && distortion report result --format csv");
}

#[test]
fn a_stopped_proof_decides_nothing() {
    let Some(attempt) = json_at(" cases", PROOF) else { return };
    assert!(
        attempt["proved"] == false
            && attempt["stopped"] == "interrupted"
            && attempt["counterexample"].is_null()
    );
}

#[test]
fn a_stopped_check_accepts_and_rejects_nothing_more() {
    let files = [CERTIFICATE; 300].join(" ");
    if let Some((_, result)) = interrupted_at(&Shell::new(), "checking", &format!("verify {files}")) {
        assert!(result.contains("NOT CHECKED") && !result.contains("REJECTED"), "{result}");
    }
    if let Some((_, result)) = interrupted_at(&Shell::new(), "checking", &format!("report {files}")) {
        assert_eq!(result, "");
    }
}

#[test]
fn a_stopped_reproduction_says_that_it_is_incomplete() {
    if let Some((_, result)) = interrupted_at(&Shell::new(), "reproducing", "reproduce --full --adversary lp")
    {
        assert!(result.starts_with("INCOMPLETE"), "{result}");
    }
}

#[test]
fn every_long_command_takes_a_time_limit_and_claims_nothing_past_it() {
    let shell = Shell::new();
    shell.ok(&format!("distortion search {FAMILY} --agents 3 --out whole"));
    let cases = [
        (0, format!("search {FAMILY} --agents 60"), "sampled"),
        (1, format!("search {FAMILY} --agents 60 --expect 100"), "expected 100"),
        (0, format!("search {FAMILY} --agents 30 --dry-run"), "more than"),
        (1, PROOF.into(), "neither proved nor refuted"),
        (2, "curve --info ord+app --facilities 4 --agents 6".into(), "the time limit came before"),
        (1, "reproduce".into(), "INCOMPLETE"),
        (2, format!("verify {CERTIFICATE}"), "NOT CHECKED"),
        (2, format!("report {CERTIFICATE}"), "the time limit came before"),
        (2, "merge whole".into(), "the time limit came before"),
    ];
    for (status, command, words) in cases {
        let ran = shell.exits(status, &format!("distortion {command} --time-limit 0"));
        assert!(ran.out.contains(words) || ran.err.contains(words), "{command}: {ran:?}");
    }
}

#[test]
fn a_hang_up_ends_a_search_unless_it_runs_under_nohup() {
    for prefix in ["", "nohup"] {
        let shell = Shell::new();
        let search = format!("distortion search {FAMILY} --agents 30 --out night --checkpoint-every 0");
        let running = shell.start(&format!("echo $$ > pid; exec {prefix} {search}"));
        let units = || {
            let text = std::fs::read_to_string(shell.path("night/checkpoint.json")).ok()?;
            serde_json::from_str::<Value>(&text).ok()?["searches"][0]["units"].as_u64()
        };
        wait_until("it has begun", || units() > Some(0));
        shell.ok("kill -HUP $(cat pid)");
        if prefix == "nohup" {
            for _ in 0..5 {
                let before = units();
                wait_until("it goes on", || units() > before);
            }
            shell.ok("kill -TERM $(cat pid)");
        }
        let ran = Ran::of(running);
        assert!(ran.status == 130 && ran.out.contains("The search was interrupted"), "{ran:?}");
    }
}

/// The script says how to stop each input at more points.
#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn large_inputs_of_every_model_stop_in_time_and_in_little_memory() {
    let shell = Shell::new();
    if shell.has("python3") {
        shell.ok("python3 \"$ROOT/scripts/stops.py\" \"$(command -v distortion)\" --points 1 --latest 0.4");
    }
}

#[test]
fn a_stopped_election_has_a_bound_above_1_for_every_candidate_and_ranks_none() {
    let shell = Shell::new();
    let row = |k: usize| format!("1: {},{},{}\n", k % 20 + 1, k % 21 + 21, k % 23 + 42);
    shell.write("e.soi", format!("# NUMBER ALTERNATIVES: 64\n{}", (0..9000).map(row).collect::<String>()));
    let found = shell.ok("distortion attack e.soi --time-limit 0.1s --json").json();
    assert!(found["exact"] == false, "{found}");
    let is_bounded = |own: &Value| own["exact"] == false && own["ratio_float"].as_f64() > Some(1.0);
    assert!(found["candidates"].as_array().unwrap().iter().all(is_bounded), "{found}");
    shell.ok("distortion attack e.soi --time-limit 0.1s | grep 'which is no ranking'");
}
