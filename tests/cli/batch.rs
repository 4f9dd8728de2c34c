//! Time limits, checkpoints and shards.

use crate::shell::{FAMILY, Ran, Shell, blocks, wait_until};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::process::Child;
use std::time::Duration;

/// Hours of work, so it is still running whenever a test looks.
const ENDLESS: &str = "--info ord+app --alpha 3 --facilities 3 --agents 20 --checkpoint-every 0.01s --json";

fn assert_same_outcome(shell: &Shell, a: &str, b: &str) {
    shell.ok(&format!("diff -r {a} {b}"));
    assert!(shell.path(&format!("{a}/results.json")).exists());
}

fn units(shell: &Shell, folder: &str) -> u64 {
    let file = format!("{folder}/checkpoint.json");
    let entries = shell.path(&file).exists().then(|| shell.read_json(&file)["searches"].take());
    entries.iter().flat_map(|all| all.as_array().unwrap()).map(|entry| entry["units"].as_u64().unwrap()).sum()
}

fn endless(shell: &Shell) -> Child {
    let child = shell.start(&format!("exec distortion search {ENDLESS} --out night"));
    wait_until("a checkpoint is written", || units(shell, "night") > 100);
    child
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn a_run_killed_at_random_moments_ends_as_an_uninterrupted_one() {
    let (shell, mut rng) = (Shell::new(), ChaCha8Rng::seed_from_u64(1));
    let enumerated = "--info ord+app --alpha '2, 3' --facilities 3 --agents 6";
    let stochastic = "--info dist+ord+app --alpha 3 --facilities 4 --agents 8 --steps 4000";
    for flags in [enumerated, stochastic] {
        let search = format!("exec distortion search {flags} --checkpoint-every 0.001s --out");
        shell.ok("rm -rf whole");
        shell.ok(&format!("{search} whole"));
        let (mut kills_midway, mut patience) = (0, 100);
        while kills_midway < 20 {
            shell.ok("rm -rf killed");
            loop {
                let (before, mut child) = (units(&shell, "killed"), shell.start(&format!("{search} killed")));
                std::thread::sleep(Duration::from_millis(rng.random_range(0..patience)));
                child.kill().unwrap();
                match Ran::of(child) {
                    Ran { status: 0, .. } => break,
                    Ran { status: -1, .. } => kills_midway += u32::from(units(&shell, "killed") > 0),
                    failed => panic!("{failed:?}"),
                }
                // A slow machine needs longer to get anywhere.
                patience += if units(&shell, "killed") == before { 10 } else { 0 };
            }
            assert_same_outcome(&shell, "whole", "killed");
            patience = patience / 2 + 1;
        }
    }
}

/// A limit on the size of files cuts each write short, as a full disk does.
#[test]
fn a_full_disk_loses_nothing() {
    let shell = Shell::new();
    let search = format!("distortion search {FAMILY} --agents 5 --checkpoint-every 0.001s --out");
    let whole = shell.ok(&format!("{search} whole")).out;
    for blocks in 0..4 {
        shell.ok("rm -rf full");
        let ran = shell.exits(2, &format!("trap '' XFSZ; ulimit -f {blocks}; {search} full"));
        assert!(ran.err.contains("cannot write") && (ran.out.is_empty() || ran.out == whole), "{ran:?}");
        shell.ok(&format!("{search} full"));
        assert_same_outcome(&shell, "whole", "full");
    }
}

#[test]
fn ctrl_c_and_the_time_limit_give_the_best_so_far() {
    let shell = Shell::new();
    let child = endless(&shell);
    shell.ok(&format!("kill -INT {}", child.id()));
    let interrupted = Ran::of(child);
    assert_eq!(interrupted.status, 130);
    let before = units(&shell, "night");
    let limited = shell.ok(&format!("distortion search {ENDLESS} --out night --time-limit 1s"));
    assert!(units(&shell, "night") >= before);
    for (ran, why) in [(interrupted, "interrupted"), (limited, "time-limit")] {
        let result = &ran.json()["results"][0];
        assert!(
            result["stopped"] == why && result["coverage"] == "sampled" && result["ratio"] == "2",
            "{result}"
        );
    }
    shell.both_checkers_accept("night/certificate-1.json");
}

#[test]
fn a_folder_in_use_or_of_another_search_is_left_alone() {
    let shell = Shell::new();
    let mut child = endless(&shell);
    let second = shell.run(&format!("distortion search {ENDLESS} --out night --time-limit 1s"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(second.status == 2 && second.err.contains("another distortion process"), "{second:?}");
    shell.ok("cp -R night before");
    shell.refuses(&format!("distortion search {FAMILY} --agents 3 --out night"), "agents = 20 and not 3");
    shell.refuses(&format!("distortion search {ENDLESS} --seed 5 --out night"), "seed");
    shell.ok("diff -r night before");
    shell.ok("head -c 100 before/checkpoint.json > night/checkpoint.json");
    shell.refuses(&format!("distortion search {ENDLESS} --out night"), "no whole checkpoint");
    assert_eq!(shell.read("night/checkpoint.json").len(), 100);
}

#[test]
fn shards_are_even_and_merge_into_the_whole() {
    let shell = Shell::new();
    let flags = format!("{FAMILY} --agents 5");
    let whole = shell.search(&format!("{flags} --out whole"))["profiles"].as_f64().unwrap();
    for k in 1..=3 {
        let part = shell.search(&format!("{flags} --shard {k}/3 --out s{k}"));
        assert_eq!(part["coverage"], "sampled");
        assert!((part["profiles"].as_f64().unwrap() / whole - 1.0 / 3.0).abs() < 0.02);
    }
    shell.ok("distortion merge s3 s1 s2 --out merged");
    assert_same_outcome(&shell, "whole", "merged");

    shell.search(&format!("{FAMILY} --agents 4 --shard 3/3 --out other"));
    shell.search(&format!("{flags} --shard 3/3 --out unlike --without symmetry"));
    shell.ok("cp -R s3 early; sed 's/\"finished\": true/\"finished\": false/' s3/checkpoint.json > early/checkpoint.json");
    let refusals = [
        ("", "missing: 3"),
        ("s2 s3", "name each shard once"),
        ("other", "another search"),
        ("unlike", "different ways"),
        ("early", "not finished"),
        ("nowhere", "nowhere"),
    ];
    for (more, cause) in refusals {
        shell.refuses(&format!("distortion merge s1 s2 {more}"), cause);
    }
}

#[test]
fn shards_with_windows_resume_and_merge_from_their_parent_folder() {
    let (shell, flags) = (Shell::new(), format!("{FAMILY} --agents 7"));
    shell.search(&format!("{flags} --out whole"));
    shell.ok(&format!("distortion search {flags} --shard 2/3 --out all/2 --time-limit 0.05s"));
    for k in 1..=3 {
        shell.search(&format!("{flags} --shard {k}/3 --out all/{k}"));
    }
    assert!(shell.read_json("all/1/checkpoint.json")["searches"][0]["windows"].is_string());
    shell.ok("distortion merge all --out merged; diff -r -x checkpoint.json whole merged");
    for k in [2, 3, 1_000_000] {
        shell.ok(&format!("distortion search {flags} --shard {k}/1000000 --out many/{k}"));
    }
    shell.refuses("distortion merge many", "missing: 1, 4-999999;");
}

#[test]
fn a_dry_run_counts_what_the_search_examines() {
    let shell = Shell::new();
    let plan = shell.ok(&format!("distortion search {FAMILY} --agents 4 --dry-run --out o --json")).json();
    assert_eq!(plan["families"][0]["profiles"], shell.search(&format!("{FAMILY} --agents 4"))["profiles"]);
    assert!(plan["families"][0]["estimated_seconds"].is_f64() && !shell.path("o").exists());
}

#[test]
fn the_gnu_parallel_recipe() {
    let shell = Shell::new();
    if shell.has("parallel") {
        shell.ok("distortion init config --out family.toml; distortion search family.toml --out direct");
        let recipe = blocks("docs/batch.md", "sh").into_iter().find(|block| block.starts_with("parallel"));
        shell.ok(&format!("set -e; export PARALLEL_HOME=\"$PWD\"\n{}", recipe.unwrap()));
        assert_same_outcome(&shell, "direct", "whole");
    }
}

#[test]
fn the_slurm_script_runs_the_shard_of_its_task() {
    let shell = Shell::new();
    shell.ok("distortion init config --out family.toml; distortion search family.toml --out direct");
    for k in 1..=2 {
        let task = format!("SLURM_ARRAY_TASK_ID={k} SLURM_CPUS_PER_TASK=1");
        shell.ok(&format!("{task} sh \"$ROOT/examples/slurm-array.sh\" family.toml shards 2"));
    }
    shell.ok("distortion merge shards/* --out whole");
    assert_same_outcome(&shell, "direct", "whole");
    shell.ok("SLURM_ARRAY_TASK_ID=2 SLURM_CPUS_PER_TASK=1 sh \"$ROOT/examples/slurm-array.sh\" family.toml many 2002");
    shell.refuses("distortion merge many", "missing: 1, 3-1001, 1003-2001;");
}

/// One profile of the first family takes far longer than the deadline, and one walk of the second many seconds.
#[test]
fn a_time_limit_reaches_into_a_profile_and_a_walk() {
    let shell = Shell::new();
    let limited = "--steps 100000 --time-limit 0.1s --json";
    let mut stuck = shell.start(&format!(
        "exec distortion search --metric general --info app --alpha 3 --facilities 9 --agents 9 {limited}"
    ));
    wait_until("the search stops", || stuck.try_wait().unwrap().is_some());
    assert!(Ran::of(stuck).err.contains("no profile was finished"));

    let flags = "--metric general --info dist+ord+app --alpha 3 --facilities 5 --agents 5 --threads 1";
    shell.ok(&format!("distortion search {flags} {limited} --out night"));
    let kept = &shell.read_json("night/checkpoint.json")["searches"][0];
    assert_eq!(kept["units"] == 0, kept["record"].is_null(), "only whole walks are kept");
}

#[test]
fn a_shard_with_no_work_is_not_told_to_allow_more_time() {
    let ran = Shell::new().ok("distortion search --info ord --facilities 2 --agents 2 --shard 9/9 --out s");
    assert!(ran.err.ends_with("no profile was examined\n"), "{ran:?}");
}
