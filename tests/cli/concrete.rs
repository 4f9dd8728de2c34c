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

/// One seat at the far facility would make every assignment's largest distance about 100.
#[test]
fn where_no_concrete_instance_keeps_the_ratio_it_says_so() {
    let shell = Shell::new();
    shell.write(
        "profile",
        r#"{"info": "dist+ord", "agents": [{"count": 2, "ranking": "A > B > C"}], "facilities": [
            {"name": "A", "capacity": 1, "at": 0}, {"name": "B", "capacity": 1, "at": 1},
            {"name": "C", "capacity": 0, "at": 100}]}"#,
    );
    let ran =
        shell.exits(1, "distortion attack profile --objective max --concrete 1/1000 --certificate c.json");
    assert!(ran.out.contains("No concrete instance was found") && !shell.path("c.json").exists());
}
