//! A program written against the library of the first release. It may never need a change.

use distortion::{Agent, Error, Finding, Number, Profile, Rule, attack, attack_rule, search, search_rule};
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

const PROFILE: &str = r#"
    info = ["dist", "ord", "app"]
    alpha = 3
    facilities = [{ name = "x", capacity = 1, at = 0 }, { name = "y", capacity = 1, at = 2 }]
    agents = [{ ranking = "x > y", approves = ["x"] }, { ranking = "x > y", approves = ["x", "y"] }]
"#;

struct LooksAtEverything;

impl Rule for LooksAtEverything {
    fn assignments(&self, profile: &Profile) -> Vec<Vec<usize>> {
        let (names, capacities, agents): (&[String], &[u64], &[Agent]) =
            (profile.names(), profile.capacities(), profile.agents());
        assert_eq!(
            (names.join(" "), capacities, profile.order()),
            ("x y".into(), &[1, 1][..], Some(vec![0, 1]))
        );
        assert_eq!((agents[1].ranking(), agents[0].approves()), (vec![0, 1], vec![0]));
        let (alpha, distance): (Number, Number) = (profile.alpha().unwrap(), profile.distance(0, 1).unwrap());
        assert!(distance < alpha && alpha.to_f64() == 3.0 && (alpha + distance).to_string() == "5");
        vec![vec![0, 1]]
    }

    fn is_anonymous(&self) -> bool {
        false
    }

    fn is_symmetric(&self) -> bool {
        false
    }
}

#[test]
fn the_types_keep_their_traits() {
    fn plain<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn printed_and_cloned<T: Display + Clone>() {}
    fn error<T: std::error::Error>() {}
    fn ordered<T: Ord>() {}
    let _ = (plain::<Finding>, plain::<Error>, plain::<Profile>, plain::<Agent>, plain::<Number>);
    let _ = (printed_and_cloned::<Finding>, printed_and_cloned::<Number>, error::<Error>, ordered::<Number>);
    let _: fn(&str) -> Result<Finding, Error> = attack;
    let searching: fn(&str) -> Result<Vec<Finding>, Error> = search;
    assert!(searching("").is_err());
}

#[test]
fn attacks_keep_their_results() {
    // With the agents at 1/2 and -1, they pay 1/2 + 3 where 3/2 + 1 would do.
    let found = attack_rule(PROFILE, LooksAtEverything).unwrap();
    assert_eq!((found.ratio(), found.ratio_f64(), found.is_exhaustive()), ("7/5", 1.4, true));
    let swapped = attack_rule(PROFILE, |_: &Profile| vec![1, 0]).unwrap();
    assert!(
        swapped
            .to_string()
            .starts_with("line, dist+ord+app, alpha = 3, f = 2, n = 2, against own-rule\nRatio: 3\n")
    );
    let json: serde_json::Value = serde_json::from_str(&swapped.to_json()).unwrap();
    assert_eq!([&json["format"], &json["ratio"]], ["distortion-results-1", "3"]);

    let missed = attack(&format!("expect = 9\n{PROFILE}")).unwrap_err();
    assert!(missed.to_string().contains("expected 9, but found 7/5") && !missed.is_inconsistent());
    let clash = r#"
        info = ["order", "ord"]
        facilities = [{ name = "x", capacity = 1 }, { name = "y", capacity = 0 }, { name = "z", capacity = 0 }]
        agents = [{ ranking = "x > z > y" }]
    "#;
    assert!(attack(clash).unwrap_err().is_inconsistent());
}

#[test]
fn searches_keep_their_results() {
    let config = r#"{ "info": ["dist", "app"], "alpha": [2, 3], "facilities": 2, "agents": 2 }"#;
    let found = search(config).unwrap();
    assert_eq!(found.iter().map(Finding::ratio).collect::<Vec<_>>(), ["2", "3"]);
    let json: serde_json::Value = serde_json::from_str(&found[1].to_json()).unwrap();
    assert_eq!([&json["results"][0]["ratio"], &json["results"][0]["coverage"]], ["3", "exhaustive"]);
    assert_eq!(search_rule(config, |_: &Profile| vec![0, 1]).unwrap()[0].ratio_f64(), f64::INFINITY);
}
