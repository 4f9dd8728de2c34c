//! Ties, and names that have several encodings.

mod common;

use common::*;

const COMPOSED: &str = "Z\u{fc}rich";
const DECOMPOSED: &str = "Zu\u{308}rich";

fn file(names: [&str; 3], keys: &str) -> String {
    let facilities = names.map(|name| format!("{{ name = \"{name}\", capacity = 1 }}")).join(", ");
    format!("info = \"ord\"\nfacilities = [{facilities}]\n[[agents]]\ncount = 3\n{keys}\n")
}

fn ranked(names: [&str; 3], ranking: &str) -> Vec<usize> {
    let read =
        profile(&file(names, &format!("ranking = {ranking}"))).unwrap_or_else(|error| panic!("{error}"));
    read.profile.roster.groups[0].report.ranking().collect()
}

#[test]
fn no_spelling_of_a_tie_is_read_as_an_order() {
    let strings = [
        "{a, b, c}",
        " {a,b,c} ",
        "a > {b, c}",
        "{a, b} > c",
        "a, {b, c}",
        "{a, b}, c",
        "{a}, {b, c}",
        "[a, {b, c}]",
        "a > b, c",
        "a > [b, c]",
        "a > (b, c)",
        "a, [b, c]",
        "[[a, b], c]",
        "a, (b, c)",
        "a = b > c",
        "a == b > c",
        "a > b ~ c",
        "a ∼ b ≻ c",
        "a > b ≈ c",
        "a > b/c",
        "a | b, c",
        "a = b = c",
        "{a > b, c}",
    ];
    let others = [
        r#"["a", ["b", "c"]]"#,
        r#"[["a", "b", "c"]]"#,
        r#"["a", "{b, c}"]"#,
        r#"["a", "b = c"]"#,
        r#"["a", "b, c"]"#,
        "{a, b, c}",
        "a > {b, c}",
        "a = b > c",
        "a ~ b > c",
        r#"["a", {"b", "c"}]"#,
    ];
    for ranking in strings.map(|text| format!("{text:?}")).into_iter().chain(others.map(String::from)) {
        let message =
            profile(&file(["a", "b", "c"], &format!("ranking = {ranking}"))).expect_err(&ranking).to_string();
        assert!(message.starts_with("in.toml:5:") && message.contains("is a tie, but `ord`"), "{message}");
    }
    assert_refused(profile(&file(["a", "b", "c"], "ranking = \"a >= b > c\"")), "has no `>=`");
}

#[test]
fn a_strict_ranking_may_have_brackets_and_its_names_any_sign() {
    for ranking in ["b, c, a", "[b, c, a]", "{b > c > a}", "b > {c} > a", "{b}, {c}, {a}"] {
        assert_eq!(ranked(["a", "b", "c"], &format!("{ranking:?}")), [1, 2, 0], "{ranking}");
    }
    assert_eq!(ranked(["a", "b", "c"], r#"[["b"], "c", ["a"]]"#), [1, 2, 0]);
    assert_eq!(ranked(["a", "b", "a=b"], "\"a=b > b > a\""), [2, 1, 0]);
    assert_eq!(ranked(["a", "b", "{a, b}"], r#"["{a, b}", "a", "b"]"#), [2, 0, 1]);
}

#[test]
fn equivalent_names_are_one_name_that_keeps_its_spelling() {
    let pairs = [
        (COMPOSED, DECOMPOSED),
        ("\u{c5}", "\u{212b}"),
        ("한", "\u{1112}\u{1161}\u{11ab}"),
        ("q\u{307}\u{323}", "q\u{323}\u{307}"),
    ];
    for (declared, typed) in pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        let keys = format!(
            "ranking = \"b > {typed} > a\"\napproves = [\"b\", \"{typed}\"]\nassigned = {{ a = 1, b = 1, \"{typed}\" = 1 }}"
        );
        let text = edited(&file(["a", "b", declared], &keys), "\"ord\"", "\"ord+app\"\nalpha = 2");
        let read = profile(&text).unwrap().profile;
        assert_eq!(
            read.roster.groups[0].report.describe(&read.names),
            format!("b > {declared} > a, approves {{b, {declared}}}")
        );
        assert_refused(profile(&file(["a", declared, typed], "")), "two facilities are named");
    }
    let long = "u\u{308}".repeat(60);
    assert_eq!(ranked(["a", "b", &long], &format!("\"{} > a > b\"", "\u{fc}".repeat(60))), [2, 0, 1]);
}

#[test]
fn a_looser_equivalent_counts_only_where_it_is_the_one_candidate() {
    assert_eq!(ranked(["a", "b", "field"], "\"\u{fb01}eld > a > b\""), [2, 0, 1]);
    assert_eq!(ranked(["x1", "x₁", "x¹"], "\"x¹ > x1 > x₁\""), [2, 0, 1]);
    assert_refused(
        profile(&file(["a", "x₁", "x¹"], "ranking = \"a > x1 > x₁\"")),
        "no facility is named `x1`",
    );
}

#[test]
fn sixty_four_facilities_are_read_and_a_fault_among_them_is_told_briefly() {
    let many = |count: usize, ranking: &str| {
        let facilities: Vec<String> =
            (0..count).map(|x| format!("{{ name = \"f{x}\", capacity = 1 }},\n")).collect();
        format!(
            "info = \"ord\"\nfacilities = [{}]\n[[agents]]\ncount = {count}\n{ranking}",
            facilities.concat()
        )
    };
    let backwards = format!("ranking = {:?}", (0..64).rev().map(|x| format!("f{x}")).collect::<Vec<_>>());
    let read = profile(&many(64, &backwards)).unwrap().profile;
    assert!(read.roster.groups[0].report.ranking().eq((0..64).rev()));
    assert_refused(profile(&many(65, &backwards)), "2 to 64 facilities, not 65");
    for text in [
        many(64, ""),
        many(64, "ranking = \"nowhere\""),
        edited(&many(64, &backwards), "count = 64", "count = 63"),
    ] {
        let message = profile(&text).unwrap_err().to_string();
        assert!(message.lines().all(|line| line.len() < 200), "{message}");
    }
}
