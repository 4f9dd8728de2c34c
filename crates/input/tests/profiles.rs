//! Profiles: what is read, which spellings mean the same, and what is refused.

mod common;

use common::*;
use distortion_exact::{Eps, Real};
use distortion_input::{Source, read_profile};
use distortion_model::{Layout, Objective};

const GENERAL: &str = r#"
metric = "general"
info = "dist"
distances = [[0, 2, 3], [2, 0, 4], [3, 4, 0]]
facilities = [{ name = "x", capacity = 1 }, { name = "y", capacity = 1 }, { name = "z", capacity = 1 }]
agents = [{ count = 3 }]
"#;

fn meaning(text: &str) -> String {
    format!("{:?}", profile(text).unwrap_or_else(|error| panic!("{error}")))
}

#[test]
fn the_sample_means_what_it_says() {
    let file = profile(PROFILE).unwrap();
    let alpha = real("1+sqrt(2)");
    assert_eq!(file.profile.setting.to_string(), "line, dist+ord+app, alpha = 1+sqrt(2)");
    let Some(Layout::Line(at)) = &file.profile.layout else { panic!("no positions") };
    assert_eq!(
        at[..],
        [Eps::new(real("-1-sqrt(2)"), real("-1")), Real::fraction(-1, 10).into(), alpha.into()]
    );
    assert_eq!(
        (&file.profile.roster.capacities[..], file.profile.roster.counts()),
        (&[1, 0, 2][..], vec![2, 1])
    );
    assert_eq!(
        file.profile.roster.groups[0].report.describe(&file.profile.names),
        "x > R > L, approves {x, R}"
    );
    assert_eq!(file.assigned.unwrap().rows().collect::<Vec<_>>(), [[1, 0, 1], [0, 0, 1]]);
    assert_eq!((file.against.as_deref(), file.objective), (Some("virtual-min-match"), Objective::Centrum(2)));
    assert_eq!(file.expect.unwrap().to_string(), "2*sqrt(2)-1");
    assert_eq!(meaning(PROFILE_JSON), meaning(PROFILE));
    assert_eq!(meaning(&edited(PROFILE_JSON, "\"format\": 1", "\"format\": 1.0")), meaning(PROFILE));
}

#[test]
fn a_decimal_never_passes_through_a_float() {
    for sample in [PROFILE, PROFILE_JSON] {
        let layout =
            profile(&edited(sample, "-0.1", "0.10000000000000000000001")).unwrap().profile.layout.unwrap();
        assert_eq!(layout.numbers()[1].to_string(), "10000000000000000000001/100000000000000000000000");
    }
}

#[test]
fn other_spellings_mean_the_same() {
    for (old, new) in [
        ("metric = \"line\"", "METRIC = \" Line \""),
        ("metric = \"line\"", ""),
        ("\"line\"", "\"ｌｉｎｅ\""),
        ("format = 1", "format = 1.0"),
        ("format = 1", "format = \"1e0\""),
        ("[\"dist\", \"ord\", \"app\"]", "\"DIST+ORD+APP\""),
        ("[\"dist\", \"ord\", \"app\"]", "[\"app\", \"order\", \"Dist + Ord\"]"),
        ("[\"dist\", \"ord\", \"app\"]", "dist, ord, app"),
        ("alpha = \"1+sqrt(2)\"", "\"α\" = \"1+√2\""),
        ("alpha = \"1+sqrt(2)\"", "α = 1+√2 # the best"),
        ("\"-alpha-eps\"", "\"−α − ε\""),
        ("-0.1", "−0.1"),
        ("-0.1", "-1e-1"),
        ("-0.1", "-1/10"),
        ("2*sqrt(2)-1", "2sqrt(2)-1"),
        ("[\"x\", \"R\", \"L\"]", "\"x > R > L\""),
        ("[\"x\", \"R\", \"L\"]", "x ≻ R ≻ L"),
        ("approves = [\"x\", \"R\"]", "approves = \"{R, x}\""),
        ("virtual-min-match", "VirtualMinMatch"),
        ("virtual-min-match", "VIRTUAL_MIN_MATCH"),
        ("centrum:2", "Centrum: 2"),
        ("{ R = 1 }", "\"R\""),
        ("count = 2", "count\u{a0}=\u{a0}\"2\""),
        ("[[agents]]\nranking", "[[agents]]\ncount = 1\nranking"),
    ] {
        assert_eq!(meaning(&edited(PROFILE, old, new)), meaning(PROFILE), "{new}");
    }
    let against = |name: &str| profile(&edited(PROFILE, "virtual-min-match", name)).unwrap().against.unwrap();
    assert_eq!(against("ThreeSameFavourite"), "three-same-favorite");
    assert_eq!(against("Any Randomised"), "any-randomized");
}

#[test]
fn every_encoding_means_the_same() {
    for sample in [PROFILE, PROFILE_JSON] {
        let plain = edited(sample, "sqrt(2)", "√2");
        for text in
            [plain.clone(), format!("\u{feff}{}", plain.replace('\n', "\r\n")), plain.replace('\n', "\r")]
        {
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encodings {
                assert_eq!(meaning(Source::from_bytes("in", &bytes).unwrap().text()), meaning(PROFILE));
            }
        }
    }
    assert_refused(
        Source::from_bytes("in", b"a = 1\nname = \"caf\xe9\""),
        "in:2:12: this is not valid Unicode",
    );
    assert_refused(Source::from_bytes("in", b"\xff\xfea\0\0\xd8"), "in:1:2: this is not valid Unicode");
}

#[test]
fn groups_with_one_report_are_merged() {
    let text = edited(PROFILE, "[\"R\", \"x\", \"L\"]\napproves = [\"R\"]", "\"x>R>L\"\napproves = \"x,R\"");
    let file = profile(&text).unwrap();
    assert_eq!((file.profile.roster.counts(), file.listing), (vec![3], vec![(0, 2), (0, 1)]));
    assert_eq!(file.assigned.unwrap()[0], [1, 0, 2]);
}

#[test]
fn an_error_shows_its_line_and_the_nearest_name() {
    let message = profile(&edited(PROFILE, "capacity = 0", "  capactiy = 0")).unwrap_err().to_string();
    let lines = [
        "in.toml:17:3: `capactiy` is no key of a facility; did you mean `capacity`?",
        " 17 |   capactiy = 0",
        "    |   ^",
    ];
    assert_eq!(message, lines.join("\n"));
    assert_refused(
        profile(&edited(PROFILE_JSON, "[\"R\"]", "[\"r\"]")),
        "in.toml:16:48: no facility is named `r`; did you mean `R`?",
    );
}

#[test]
fn each_fault_is_named() {
    for (old, new, cause) in [
        ("\"1+sqrt(2)\"", "0.5", "alpha must be at least 1"),
        ("\"1+sqrt(2)\"", "\"[2, 5]\"", "is a list, and this takes one number"),
        ("\"1+sqrt(2)\"", "2,5", "a comma may mark decimals"),
        ("\"1+sqrt(2)\"", "\"2,5\"", "a comma may mark decimals"),
        ("\"1+sqrt(2)\"", "nan", "`nan` is unknown"),
        ("\"1+sqrt(2)\"", "[2, 3]", "this is a list"),
        ("\"1+sqrt(2)\"", "“2”", "curly quotes"),
        ("alpha = \"1+sqrt(2)\"", "", "`alpha` is missing"),
        ("metric", "ALPHA = 2\nmetric", "`alpha` is given twice"),
        ("metric", "alpha = 2\nmetric", "give each key once"),
        ("format = 1", "format = 2.0", "reads format 1, not `2.0`"),
        ("format = 1", "format = \"toml\"", "is no version of the file format"),
        ("\"line\"", "\"lien\"", "did you mean `line`?"),
        ("\"app\"", "\"approval\"", "did you mean `app`?"),
        ("\"dist\", ", "", "`at` is hidden from the algorithm"),
        ("\"ord\", ", "", "`ranking` is hidden from the algorithm"),
        ("-0.1", "\"sqrt(3)\"", "two different square roots"),
        ("2*sqrt(2)-1", "sqrt(5)", "two different square roots"),
        ("-0.1", "\"eps^2\"", "a power of eps"),
        ("-0.1", "\"1+sqrt(2)\"", "`x` and `R` are at the same point"),
        ("at = -0.1", "", "`at` is missing"),
        (
            "capacity = 0",
            "capacity = 1",
            "the capacities sum to 4 (1 + 1 + 2), but the number of agents is 3",
        ),
        ("capacity = 0", "capacity = -1", "a capacity must be a whole number"),
        ("capacity = 0", "capacity = 0.5", "a capacity must be a whole number"),
        ("count = 2", "count = 2.000", "may mark thousands"),
        ("count = 2", "count = 0", "a count must be a whole number from 1"),
        ("count = 2", "count = 99999999999999999999999", "a count must be a whole number"),
        ("name = \"x\"", "name = \"L \"", "two facilities are named `L`"),
        ("name = \"x\"", "name = \"x\\u001b[2J\"", "`x\\u{1b}[2J` has an invisible character"),
        ("name = \"x\"", "name = \"\"", "a name must have"),
        ("[\"R\"]", "[]", "the approval set is empty"),
        ("[\"R\"]", "[\"R\", \"L\"]", "no prefix of the ranking: `L` is approved and `x`"),
        ("[\"R\"]", "[\"R\", \"R\"]", "listed twice"),
        ("approves = [\"R\"]", "", "`approves` is missing"),
        ("[\"x\", \"R\", \"L\"]", "[\"x\", \"R\"]", "the ranking lacks `L`"),
        ("[\"x\", \"R\", \"L\"]", "\"x < R < L\"", "a ranking has no `<`"),
        ("{ R = 1 }", "{ R = 2 }", "`assigned` sums to 2, but `count` is 1"),
        ("{ R = 1 }", "{ L = 1 }", "`L` has capacity 1, but `assigned` sends it 2"),
        ("assigned = { R = 1 }", "", "give it to every group or to none"),
        ("{ R = 1 }", "{ R = 1 }\nobjective = \"max\"", "move it to the top"),
        ("count = 2", "at = 2", "`distortion evaluate`"),
        ("virtual-min-match", "virtual-match", "did you mean `virtual-min-match`?"),
        ("virtual-min-match", "EXEC: sh rule", "a file never starts a program"),
        ("centrum:2", "centrum:0", "the K of centrum:K"),
        ("centrum:2", "centrum", "did you mean `centrum:K`?"),
    ] {
        assert_refused(profile(&edited(PROFILE, old, new)), cause);
    }
    assert_refused(
        profile(&edited(PROFILE_JSON, "\"count\": 2", "\"count\": 2, \"count\": 3")),
        "given twice",
    );
    assert_refused(profile(&edited(PROFILE_JSON, "\"L\": 1", "\"L\": 0, \"L\": 1")), "given twice");
    assert_refused(profile(&edited(PROFILE_JSON, "-0.1", "-0,1")), "a comma does not mark decimals");
    assert_refused(profile(&format!("```json\n{PROFILE_JSON}```")), "which are Markdown");
    assert_refused(profile(&format!("// exported\n{PROFILE_JSON}")), "remove the comment");
    assert_refused(profile(CONFIG), "belongs in a config");
    assert_refused(profile(" \n"), "it is empty");
}

#[test]
fn distances_must_be_a_metric() {
    assert_eq!(profile(GENERAL).unwrap().profile.layout.unwrap().distance(2, 1), real("4").into());
    for (old, new, cause) in [
        ("4], [3, 4", "6], [3, 6", "the triangle inequality fails: d(y, z) = 6"),
        ("4], [3, 4", "\"5+eps\"], [3, \"5+eps\"", "the triangle inequality fails"),
        ("4], [3, 4", "0], [3, 0", "`y` and `z` are at the same point"),
        ("4], [3, 4", "-4], [3, -4", "at least 0"),
        ("[3, 4, 0]", "[3, 5, 0]", "symmetric"),
        ("[3, 4, 0]", "[3, 4, 1]", "diagonal"),
        ("[3, 4, 0]", "[3, 4,5, 0]", "length 4"),
        ("general", "line", "needs metric = \"general\""),
        ("\"dist\"", "\"dist+order\"", "needs metric = \"line\""),
    ] {
        assert_refused(profile(&edited(GENERAL, old, new)), cause);
    }
}

#[test]
fn flags_replace_keys_and_alone_may_name_a_program() {
    let overrides = flags(&[("alpha", "2"), ("against", "exec:python3 Rule.py"), ("expect", "alpha+1")]);
    let file = read_profile(&source(PROFILE), &overrides).unwrap();
    assert_eq!(file.profile.layout.unwrap().numbers()[0].to_string(), "-2-eps");
    assert_eq!(
        (file.against.unwrap(), file.expect.unwrap().to_string()),
        ("exec:python3 Rule.py".into(), "3".into())
    );
    assert_refused(read_profile(&source(PROFILE), &flags(&[("alpha", "0")])), "--alpha: alpha must be");
}

#[test]
fn damaged_files_never_panic() {
    for nested in [
        format!("info = {}", "[".repeat(100_000)),
        format!("{{\"a\":{}{}}}", "[".repeat(100_000), "]".repeat(100_000)),
    ] {
        assert!(profile(&nested).unwrap_err().to_string().len() < 1000);
    }
    let mut refused = 0;
    for sample in [PROFILE, PROFILE_JSON, GENERAL] {
        for at in 0..sample.len() {
            let (head, tail) = sample.split_at(at);
            refused += usize::from(profile(head).is_err());
            for stray in ["", "√", "\"", "=", "\n", "#", "\0", "[", ","] {
                refused += usize::from(profile(&format!("{head}{stray}{}", &tail[1..])).is_err());
            }
        }
    }
    assert!(refused > PROFILE.len());
}
