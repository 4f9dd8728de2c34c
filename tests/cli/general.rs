//! Rankings in general metrics: many facilities, stopping early, and old checkpoints.

use crate::shell::Shell;
use itertools::Itertools;
use serde_json::{Value, json};

/// One seat each. Agent i ranks by `key(i, x)`, and has seat i.
fn profile(size: usize, key: impl Fn(usize, usize) -> usize) -> Value {
    let name = |x: usize| format!("x{x}");
    let agent = |i: usize| {
        let ranking = (0..size).sorted_by_key(|&x| key(i, x)).map(name).collect_vec();
        json!({ "ranking": ranking, "assigned": { name(i): 1 } })
    };
    json!({
        "metric": "general", "info": ["ord"], "agents": (0..size).map(agent).collect_vec(),
        "facilities": (0..size).map(|x| json!({ "name": name(x), "capacity": 1 })).collect_vec(),
    })
}

/// An agent reaches her seat by way of her best seat and of the agent whose best seat hers is, so 3 is
/// the most. One agent midway between the last facility and all the rest attains it.
#[test]
fn seven_agents_with_one_ranking_have_ratio_3() {
    let shell = Shell::new();
    shell.write("p", profile(7, |_, x| x));
    let found = shell.ok("distortion attack p --against any --json --certificate c.json").json();
    assert_eq!(
        (&found["ratio"], &found["exact"], &found["stopped"]),
        (&json!("3"), &json!(true), &json!("finished"))
    );
    shell.both_checkers_accept("c.json");
}

#[test]
fn first_choices_for_64_agents_have_ratio_1_and_a_certificate_of_version_2() {
    let shell = Shell::new();
    shell.write("p", profile(64, |i, x| i.abs_diff(x)));
    for against in ["any", "serial-dictatorship"] {
        let found =
            shell.ok(&format!("distortion attack p --against {against} --json --certificate c.json")).json();
        assert_eq!((&found["ratio"], &found["certified"]), (&json!("1"), &json!(true)));
        assert_eq!(shell.read_json("c.json")["format"], "distortion-certificate-2");
        shell.both_checkers_accept("c.json");
    }
}

#[test]
fn serial_dictatorship_takes_ten_facilities_and_names_its_limit() {
    let shell = Shell::new();
    // Only two agents have the same first choice.
    shell.write("p", profile(10, |i, x| if x == i % 9 { 0 } else { 10 - x }));
    shell.ok("distortion attack p --against serial-dictatorship --certificate c.json");
    shell.both_checkers_accept("c.json");
    // All agree on the first eight places, so any eight of them may take those seats in any order.
    let last = (8..12).permutations(4).collect_vec();
    shell.write("p", profile(12, |i, x| if x < 8 { x } else { last[i][x - 8] }));
    shell.refuses("distortion attack p --against serial-dictatorship", "takes at most 50000 outcomes");
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn a_stopped_attack_is_only_a_lower_bound() {
    let shell = Shell::new();
    shell.write("p", profile(20, |_, x| x));
    for against in ["", "--against any", "--against serial-dictatorship"] {
        let ran =
            shell.ok(&format!("distortion attack p {against} --time-limit 0.5 --json --certificate c.json"));
        let found = ran.json();
        assert_eq!((&found["exact"], &found["stopped"]), (&json!(false), &json!("time-limit")), "{against}");
        assert!(found["ratio_float"].as_f64().unwrap() <= 3.0 && found["at_most"].is_null());
        shell.write("result", &ran.out);
        assert!(!shell.ok("distortion report result --format tex").out.contains("supremum"));
        if found["certified"] == true {
            assert_eq!(shell.read_json("c.json")["claim"]["bound"], found["ratio"]);
            shell.both_checkers_accept("c.json");
        }
    }
    // The first bound: 19 agents pay 1 in the alternative, and the one who has the seat gains 2, or 2·19/20.
    let lottery = shell.ok("distortion attack p --against any-randomized --time-limit 0 --json").json();
    assert_eq!((&lottery["ratio"], &lottery["exact"]), (&json!("11/10"), &json!(false)));
    let text = shell.ok("distortion attack p --against any --time-limit 0").out;
    assert!(
        text.contains("at least 21/19 (about 1.105263), which is only a lower bound")
            && text.contains("no upper bound is known"),
        "{text}"
    );
    assert!(!text.contains("exact"), "{text}");
    assert!(
        shell.exits(1, "distortion attack p --time-limit 0 --expect 1").err.contains("only the lower bound")
    );
}

#[test]
fn a_time_limit_ends_even_one_long_lp() {
    let (shell, mut approvals) = (Shell::new(), profile(12, |i, x| (x + 5 * i) % 12));
    for agent in approvals["agents"].as_array_mut().unwrap() {
        let ranking = agent.as_object_mut().unwrap().remove("ranking").unwrap();
        agent["approves"] = ranking.as_array().unwrap()[..6].into();
    }
    (approvals["info"], approvals["alpha"]) = (json!(["app"]), json!(2));
    shell.write("p", approvals);
    let ran = shell.run("distortion attack p --time-limit 0.2");
    assert!(
        ran.err.contains("before any placement was found") || ran.out.contains("only a lower bound"),
        "{ran:?}"
    );
}

#[test]
fn a_stopped_evaluation_keeps_the_instances_own_ratio() {
    let shell = Shell::new();
    let [whole, stopped] = ["", "--time-limit 0"].map(|flags| {
        shell.ok(&format!("distortion evaluate \"$ROOT/examples/instance.toml\" --json {flags}")).json()
    });
    assert_eq!(stopped["ratio"], whole["ratio"]);
    assert!(
        whole["any"].is_string() && stopped["any"].is_null() && stopped["adversary_does_better"].is_null()
    );
}

#[test]
fn a_checkpoint_of_other_walks_starts_again_and_keeps_its_record() {
    let shell = Shell::new();
    shell.ok("mkdir night; cp \"$ROOT/tests/data/stored-1/walks-checkpoint.json\" night/checkpoint.json");
    let stored = shell.read_json("night/checkpoint.json")["searches"][0]["record"].clone();
    let flags = "--metric general --info ord --facilities 4 --agents 4 --steps 3000";
    let resumed = shell.search(&format!("{flags} --out night"));
    assert_eq!((&resumed["ratio"], &resumed["profiles"]), (&json!("5"), &shell.search(flags)["profiles"]));
    assert_eq!(
        shell.read_json("night/checkpoint.json")["searches"][0]["record"]["profiles"],
        stored["profiles"]
    );
}

#[test]
fn advice_on_a_family_that_is_too_large_works() {
    let shell = Shell::new();
    let refusal =
        |command: &str| shell.exits(2, &format!("distortion {command} --info ord+app --alpha 3")).err;
    let unordered = refusal("search --facilities 10 --agents 10");
    assert!(unordered.contains("add order or dist") && !unordered.contains("--steps"), "{unordered}");
    assert!(!refusal("curve --facilities 7 --agents 7").contains("--steps"));
    assert!(refusal("search --metric general --facilities 7 --agents 7").contains("--steps"));
    shell.search("--metric general --info ord+app --alpha 3 --facilities 7 --agents 7 --steps 5");
}
