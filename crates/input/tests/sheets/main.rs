//! CSV and BLT files. Each is written here from an election, and must give that election or be refused.

#[path = "../common/mod.rs"]
mod common;
mod drawn;

use common::{assert_refused, edited};
use distortion_input::{InputError, Source, import, read_profile};
use drawn::Drawn;
use itertools::Itertools;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

/// The number of voters with each ranking. Its tiers are sorted names, and include the unlisted ones.
type Election = BTreeMap<Vec<Vec<String>>, u64>;

fn flags(text: &str) -> Vec<(String, String)> {
    let pair = |flag: &str| {
        let (key, value) = flag.trim().split_once(' ').unwrap();
        (key.replace('-', "_"), value.trim_matches('\'').into())
    };
    format!(" {text}").split(" --").skip(1).map(pair).collect()
}

/// `attack` must read what `import` prints.
fn read(name: &str, text: &str, given: &str) -> Result<Election, InputError> {
    let source = Source::from_text(name, text);
    let file = read_profile(&source, &flags(given))?;
    let printed = import(&source, &flags(given)).unwrap().profile;
    let plain = read_profile(&Source::from_text("a.toml", &printed), &[]).unwrap();
    assert_eq!(
        (&file.profile.roster, &file.listing, &file.listed),
        (&plain.profile.roster, &plain.listing, &plain.listed)
    );
    let names = &file.profile.names;
    let group = |group: &distortion_model::Group| {
        let tiers =
            group.report.tiers().sets().map(|tier| tier.iter().map(|x| names[x].clone()).sorted().collect());
        (tiers.collect(), group.count)
    };
    Ok(file.profile.roster.groups.iter().map(group).collect())
}

fn election(names: &[&str], ballots: impl IntoIterator<Item = (u64, Vec<Vec<String>>)>) -> Election {
    let mut election = Election::new();
    for (count, mut tiers) in ballots {
        let rest =
            names.iter().map(|name| name.to_string()).filter(|name| !tiers.concat().contains(name)).collect();
        tiers.push(rest);
        tiers.retain(|tier| !tier.is_empty());
        tiers.iter_mut().for_each(|tier| tier.sort());
        *election.entry(tiers).or_default() += count;
    }
    election
}

/// From rankings such as `oak elm=ash`.
fn trees(ballots: &[(u64, &str)]) -> Election {
    let tiers =
        |text: &str| text.split_whitespace().map(|tier| tier.split('=').map(Into::into).collect()).collect();
    election(&["oak", "elm", "ash"], ballots.iter().map(|&(count, text)| (count, tiers(text))))
}

#[test]
fn every_layout_gives_its_election_and_one_that_needs_flags_is_refused_without_them() {
    for seed in 0..60 {
        let drawn = Drawn::new(seed);
        for (text, given) in drawn.sheets() {
            assert_eq!(read("a.csv", &text, &given), Ok(drawn.election()), "{given}\n{text}");
            if !given.is_empty() {
                let refusal = read("a.csv", &text, "").expect_err(&text).to_string();
                let flag = given.split(' ').next().unwrap();
                assert!(refusal.starts_with("a.csv:") && refusal.contains(flag), "{refusal}\n{text}");
            }
        }
    }
}

const SHEET: &str = "Name,1st choice,2nd choice,3rd choice\nAnn,oak,elm,ash\nBo,oak,elm,ash\nCy,ash,,\n";
const GRID: &str = "Name,oak,elm,ash\nAnn,1,2,3\nBo,1,2,3\nCy,,,1\n";

#[test]
fn a_sheet_as_forms_and_spreadsheets_save_it() {
    for text in [
        SHEET.into(),
        SHEET.replace(',', ";"),
        SHEET.replace(',', "\t"),
        SHEET.replace(',', " | "),
        format!("\u{feff}sep=;\r\n{}", SHEET.replace(',', ";").replace('\n', "\r\n")),
        format!("Trees of 2024,,,\n,,,\n{}", SHEET.replace("\nBo", "\n\n,,,\nBo")),
        format!("Trees\nSaved on,Monday\n{SHEET}"),
        SHEET.replace("Ann", "\"Lee, Ann\"").replace("ash,,", "ash"),
        SHEET.replace("ash,,", ",ash,"),
        SHEET.replace("1st choice,2nd choice,3rd choice", "1,2,3"),
        SHEET.replace("1st choice,2nd choice,3rd choice", "Choice,Choice,Choice"),
        SHEET.replace("1st choice,2nd choice,3rd choice", "Option 1,Option 2,Option 3"),
        SHEET.replace("1st choice,2nd choice,3rd choice", "Trees [1st],Trees [2nd],Trees [3rd]"),
        SHEET.replace("1st choice,2nd choice,3rd choice", "Erstwunsch,Zweitwunsch,Drittwunsch"),
        SHEET.replace("ash,,", "ash\0,skipped\u{200b},"),
        GRID.into(),
        "Respondent ID,Collector ID,Rank them,,\n,,oak,elm,ash\n7,5,1,2,3\n8,5,1,2,3\n9,5,,,1".into(),
        format!("Trees of 2024\n{}", GRID.replace(",1", ",1.0")),
        "oak,elm,ash\noak,elm,ash\nash\n".into(),
        "Ann,oak,elm,ash\nBo,oak,elm,ash\nCy,ash\n".into(),
        "1,oak,elm,ash\n2,oak,elm,ash\n3,ash\n".into(),
        "Choice 3,Choice 1,Choice 2,count\nash,oak,elm,2\n,ash,,1\n".into(),
        "Timestamp,Rank them [oak],Rank them [elm],Rank them [ash]\n9:01,1,2,3\n9:02,1st,2nd,3rd\n9:03,,,1\n"
            .into(),
    ] {
        assert_eq!(read("a.csv", &text, ""), Ok(trees(&[(2, "oak elm ash"), (1, "ash")])), "{text}");
    }
}

#[test]
fn ties_gaps_and_the_marks_of_a_record() {
    for (name, text, given, expected) in [
        (
            "a.csv",
            "oak,elm,ash\n1,1,3\n2,3,1\n3,1,2\n1,2,2",
            "",
            &[(1, "oak=elm ash"), (1, "ash oak"), (1, "elm ash"), (1, "oak")][..],
        ),
        (
            "a.csv",
            "oak,elm,ash\n0,1,2\n1,,0",
            "--sheet-layout ranks-from-zero",
            &[(1, "oak elm"), (1, "ash oak")],
        ),
        (
            "a.csv",
            "0,1,2,#\n1,2,3,4\n2,,1,1",
            "--alternatives oak,elm,ash",
            &[(4, "oak elm"), (1, "ash oak")],
        ),
        ("a.csv", "Name,Choice\nAnn,oak\nBo,elm", "--alternatives oak,elm,ash", &[(1, "oak"), (1, "elm")]),
        ("a.csv", "Name,Ranking\nAnn,oak = elm > ash\nBo,ash", "", &[(1, "oak=elm"), (1, "ash")]),
        (
            "a.csv",
            "rank1,rank2,rank3\noak,overvote,elm\nskipped,ash,elm\nelm,elm,oak",
            "",
            &[(1, "oak"), (1, "ash elm"), (1, "elm oak")],
        ),
        (
            "a.blt",
            "4 2\n-2\n(a) 3 2 1=3 0\n2 - 4 4 1 0 # late\n1 0\n0\n\"oak\" \"fir\" \"elm\" \"ash\" \"North\"",
            "",
            &[(3, "oak=elm"), (2, "ash oak"), (1, "")],
        ),
    ] {
        assert_eq!(read(name, text, given), Ok(trees(expected)), "{text}");
    }
}

#[test]
fn notes_count_the_marks_and_the_unlisted() {
    let text =
        "rank1,rank2,rank3,count\noak,overvote,elm,2\nskipped,ash,undervote,3\nelm,elm,oak,5\noak,ash,elm,1";
    let notes = import(&Source::from_text("a.csv", text), &[]).unwrap().notes.join("\n");
    for part in [
        "`skipped`, read as blanks: 3",
        "`undervote`, read as blanks: 3",
        "`overvote`: 2",
        "repeats, read as blanks: 5",
        "10 of the 11 voters leave alternatives unlisted",
    ] {
        assert!(notes.contains(part), "{part}\n{notes}");
    }
    let complete = import(&Source::from_text("a.csv", "rank1,rank2\noak,elm\nelm,oak"), &[]).unwrap();
    assert!(!complete.notes.concat().contains("unlisted"));
}

#[test]
fn a_sheet_with_two_readings_is_refused_at_the_cell() {
    for (sample, old, new, cause) in [
        (SHEET, "Bo,oak,elm,ash", "Bo,oak,elm,oak", "a.csv:3:12: `oak` is in this row twice"),
        (SHEET, "Bo,oak", "Bo,Oak", "a.csv:3:4: `Oak` is spelled `oak` above"),
        (SHEET, "Bo,oak", "Bo,oak.", "`oak.` is spelled `oak` above"),
        (SHEET, "Bo,oak", "Bo,ｏａｋ", "`ｏａｋ` is spelled `oak` above"),
        (SHEET, "ash,,", "ash,n/a,", "a.csv:4:8: `n/a` may be an alternative or no choice"),
        (SHEET, "ash,,", "ash,0,", "`0` may be a code or a total"),
        (SHEET, "ash,,", "ash,oak/elm,", "joins the names of alternatives"),
        (SHEET, "Ann", "Lee, Ann", "is under no title of the header"),
        (SHEET, "Bo,oak", "Bo,\"oak", "a.csv:3:4: a double quote opens here and is not closed"),
        (SHEET, "3rd choice", "Reserve", "the column `Reserve` names alternatives too"),
        (SHEET, "3rd choice", "4th choice", "names place 4, where place 3 is due"),
        (
            SHEET,
            "Cy,ash,,",
            "Cy,ash,,\nTotal,3,2,2",
            "a.csv:5:1: `Total` marks a row that sums up the others",
        ),
        (SHEET, "Cy,ash,,", "Cy,ash,,\nZusammen,drei,zwei,", "it may be a header or a total"),
        (SHEET, "Cy,ash,,", "Cy,ash,,\nSaved on Monday", "a.csv:5:1: this last row has one cell"),
        (SHEET, SHEET, "\n \n", "it is empty"),
        (SHEET, SHEET, "Name,1st choice,2nd choice", "no ballot follows this header"),
        (SHEET, SHEET, "rank1,rank2,count\noak,elm,2\nelm,oak,3\nSumme,,5", "the row may be a total"),
        (SHEET, SHEET, "Name,Option 1,Option 2\nAnn,1,2\nBo,2,1", "may be the ranks of `Option 1`"),
        (SHEET, SHEET, "1,2,3\n2,3,1\n3,1,2", "may be counts, ranks or alternatives"),
        (SHEET, SHEET, "Name,Tick all that apply\nAnn,oak;elm\nBo,elm;oak", "--sheet-layout"),
        (GRID, GRID, "Yes,No,Maybe\n2,1,\n1,,2", "the column `No` has the ranks that the others skip"),
        (GRID, "Bo,1,2", "Bo,1,two", "a.csv:3:6: `two` under `elm` is no rank"),
        (GRID, "Bo,1,2", "Bo,1,1.5", "`1.5` under `elm` is no rank"),
        (GRID, "Cy,,,1", "Cy,,,1\nTotal,2,2,3", "`Total` marks a row"),
        (GRID, "ash\n", "ash,Anything else?\n", "the column `Anything else?` is empty"),
        (GRID, GRID, "Name,Rate [oak],Rate [elm]\nAnn,1,2\nBo,2,2", "may ask for scores"),
        (GRID, GRID, "Name,A [oak],A [elm],A [ash]\nAnn,3,3,1\nBo,2,3,3", "its numbers may be scores"),
        (GRID, GRID, "Name,A [oak],A [elm]", "no ballot follows this header"),
        (
            GRID,
            GRID,
            "A [oak],A [elm],B [fir],B [yew]\n1,2,2,1",
            "--sheet-layout ranks --columns 3,4 --header-rows 1",
        ),
        (
            GRID,
            GRID,
            "voter,rank,choice\na,1,oak\na,1,elm",
            "may be a tie, another question or another voter",
        ),
    ] {
        assert_refused(read("a.csv", &edited(sample, old, new), ""), cause);
    }
}

#[test]
fn faulty_flags_and_blt_files_get_their_cause() {
    let blt = "2 1\n3 1 2 0\n0\n\"oak\"\n\"elm\"\n";
    for (name, text, given, cause) in [
        ("a.csv", GRID, "--columns 2-4", "also pass --sheet-layout"),
        ("a.csv", GRID, "--sheet-layout rank", "did you mean `ranks`?"),
        ("a.csv", GRID, "--sheet-layout ranks --columns 2-5", "the sheet has the columns 1 to 4"),
        ("a.csv", GRID, "--sheet-layout ranks --columns oak,elk", "did you mean `elm`?"),
        ("a.csv", GRID, "--sheet-layout long --columns 1,2 --header-rows 1", "takes three columns"),
        ("a.csv", GRID, "--header-rows 9", "--sheet-layout"),
        ("a.csv", SHEET, "--alternatives oak,elm", "`ash` is not among the alternatives"),
        ("a.blt", blt, "--blank 0", "the file is a BLT file"),
        ("a.blt", &edited(blt, "1 2 0", "1 3 0"), "", "a.blt:2:5: the first line gives 2 candidates"),
        ("a.blt", &edited(blt, "1 2 0", "1 2"), "", "a ballot is a count, its preferences and a 0"),
        ("a.blt", &edited(blt, "3 1", "0.5 1"), "", "must be a whole number"),
        ("a.blt", &edited(blt, "\"elm\"", ""), "", "but 1 names follow"),
        ("a.blt", "2 1\n3 1 2 0", "", "the line `0` that ends the ballots is missing"),
        ("a.blt", "", "", "a BLT file starts with"),
    ] {
        assert_refused(read(name, text, given), cause);
    }
}

#[test]
fn no_damaged_sheet_causes_a_panic() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let scraps = ["", ",", "\n", "\"", "0", "1", "#", "é", ";", " - ", "[", "18446744073709551615", "rank"];
    let mut refused = 0;
    for (text, given) in (0..40).flat_map(|seed| Drawn::new(seed).sheets()) {
        let mut letters = text.chars().take(rng.random_range(1..400)).map(String::from).collect_vec();
        for _ in 0..3 {
            *letters.choose_mut(&mut rng).unwrap() = scraps.choose(&mut rng).unwrap().to_string();
        }
        refused += usize::from(read("a.csv", &letters.concat(), &given).is_err());
    }
    assert!((100..1100).contains(&refused), "{refused}");
}
