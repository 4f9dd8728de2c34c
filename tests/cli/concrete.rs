use crate::shell::Shell;
use distortion_exact::{Field, Real};

#[test]
fn a_concrete_instance_has_seats_and_plain_numbers_and_is_near_the_bound() {
    let shell = Shell::new();
    let commands = [
        ("attack \"$ROOT/examples/profile.toml\"", "1+sqrt(2)-1/1000"),
        ("attack \"$ROOT/examples/profile.toml\" --against virtual-min-match", "1+sqrt(2)-1/1000"),
        ("search --info dist+ord+app --alpha 2 --facilities 3 --agents 2 --min-capacity 0", "11/5-1/1000"),
        ("search --info dist+ord+app --alpha 3/2 --facilities 2 --agents 2", "7/3-1/1000"),
        ("search --info app --alpha 2 --facilities 4 --agents 4", "1000"),
    ];
    for (command, least) in commands {
        shell.ok(&format!("distortion {command} --concrete 1/1000 --certificate c.json"));
        shell.both_checkers_accept("c.json");
        let certificate = shell.read_json("c.json");
        let facilities = certificate["witnesses"][0]["facilities"].as_array().unwrap();
        assert!(facilities.iter().all(|x| x["capacity"] != 0) && !shell.read("c.json").contains("eps"));
        let bound = certificate["claim"]["bound"].as_str().unwrap();
        assert!(
            bound == "inf" || !bound.parse::<Real>().unwrap().minus(&least.parse().unwrap()).is_negative()
        );
    }
}

/// Without `dist` a larger group can be split, which may help the algorithm.
#[test]
fn where_no_concrete_instance_keeps_the_ratio_it_says_so() {
    let shell = Shell::new();
    shell.write(
        "profile",
        r#"{"info": "app", "alpha": 2, "agents": [{"approves": "A"}, {"approves": "B"}], "facilities": [
            {"name": "A", "capacity": 0}, {"name": "B", "capacity": 0},
            {"name": "C", "capacity": 1}, {"name": "D", "capacity": 1}]}"#,
    );
    let ran = shell.run("distortion attack profile --concrete 1/1000 --certificate c.json");
    eprintln!("{}{}", ran.out, ran.err);
    assert_eq!(ran.status, 1);
    assert!(ran.out.contains("No concrete instance was found") && !shell.path("c.json").exists());
}
