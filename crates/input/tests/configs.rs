//! Configs, from files and from flags.

mod common;

use common::*;
use distortion_input::{Config, InputError, read_config};
use distortion_model::{Metric, Objective};

fn config(text: &str, overrides: &[(&str, &str)]) -> Result<Config, InputError> {
    read_config(Some(&source(text)), &flags(overrides))
}

fn quick(overrides: &[(&str, &str)]) -> Result<Config, InputError> {
    read_config(None, &flags(&[&[("info", "ord+app"), ("facilities", "3")], overrides].concat()))
}

fn texts<T: ToString>(values: &[T]) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

#[test]
fn the_sample_means_what_it_says() {
    let config = config(CONFIG, &[]).unwrap();
    assert_eq!((config.metric, config.info.to_string()), (Metric::Line, "dist+app".into()));
    assert_eq!(texts(&config.alphas), ["3/2", "1+sqrt(2)", "sqrt(3)"]);
    assert_eq!(texts(&config.expect), ["7/3", "2*sqrt(2)-1", "(3+2*sqrt(3))/3"]);
    assert_eq!((config.facilities, config.agents, config.min_capacity), (2, Some(3), 0));
    assert_eq!((config.steps, config.seed, config.layouts), (Some(100), Some(7), Some(20)));
    assert_eq!(config.objective, Objective::Centrum(1));
    let published = config.published.unwrap();
    assert_eq!((published.source.as_str(), published.is_upper), ("Thm 3.6", false));
    assert_eq!(texts(&["1", "4"].map(|alpha| published.at(&real(alpha)).unwrap())), ["3", "4"]);
}

#[test]
fn flags_alone_say_as_much_as_a_file() {
    let overrides = flags(&[
        ("metric", "line"),
        ("info", "dist,app"),
        ("alpha", "1.5, 1+√2, √3"),
        ("facilities", "2"),
        ("agents", "3"),
        ("min_capacity", "0"),
        ("objective", "max"),
        ("expect", "1+2/α"),
        ("steps", "1e2"),
        ("seed", "7"),
        ("layouts", "20"),
        ("published", r#"{ source = "Thm 3.6", side = "lower", formula = ["alpha", "1+2/alpha"] }"#),
    ]);
    assert_eq!(read_config(None, &overrides), config(CONFIG, &[]));
}

#[test]
fn alphas_follow_the_information() {
    assert!(quick(&[]).unwrap().alphas.is_empty());
    assert_eq!(texts(&quick(&[("alpha", "[2,5]")]).unwrap().alphas), ["2", "5"]);
    assert_eq!(texts(&quick(&[("info", "ord"), ("alpha", "2, 5")]).unwrap().alphas), ["1"]);
    assert_eq!(quick(&[("info", "")]).unwrap().info.to_string(), "no information");
    let adaptive = config(CONFIG, &[("alpha_menu", "2, 3"), ("expect", "inf")]).unwrap();
    assert_eq!(
        (adaptive.alphas.len(), texts(&adaptive.menu), texts(&adaptive.expect)),
        (0, texts(&[2, 3]), texts(&["inf"]))
    );
}

#[test]
fn each_fault_is_named() {
    let faults: [(&[(&str, &str)], &str); 13] = [
        (&[("alpha", "2,5")], "--alpha: the comma in `2,5` may mark decimals"),
        (&[("alpha", "[]")], "no number here"),
        (&[("alpha", "2"), ("alpha_menu", "3")], "keep one"),
        (&[("alpha_menu", "√2, √3")], "two different square roots"),
        (&[("alpha_menu", "√2, 2"), ("expect", "√3")], "two different square roots"),
        (&[("alpha_menu", "2, 3"), ("expect", "alpha")], "alpha has no value"),
        (&[("alpha_menu", "2"), ("info", "ord")], "needs approvals"),
        (&[("alpha", "2, 3"), ("expect", "1, 2, 3")], "`expect` has 3 values"),
        (&[("expect", "2")], "`expect` needs a value of alpha"),
        (&[("agents", "2")], "need 3 agents, not 2"),
        (&[("agents", "0"), ("min_capacity", "0")], "from 1 to"),
        (&[("facilities", "65")], "from 2 to 64"),
        (&[("min_capacity", "x")], "--min-capacity: "),
    ];
    for (overrides, cause) in faults {
        assert_refused(quick(overrides), cause);
    }
    assert_refused(read_config(None, &[]), "--info is missing");
    assert_refused(config(&edited(CONFIG, "[\"alpha\",", "[\"sqrt(5)\","), &[]), "in.toml:19:12: ");
    assert_refused(config(&edited(CONFIG, "\"lower\"", "\"low\""), &[]), "did you mean `lower`?");
    assert_refused(config(&edited(CONFIG, "\"any\"", "\"exec:rule\""), &[]), "a file never starts a program");
    assert_refused(config(PROFILE, &[]), "`distortion attack`");
}
