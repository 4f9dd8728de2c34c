//! PrefLib files. Each is written here, and compared with a profile written by hand.

mod common;

use common::{assert_refused, edited};
use distortion_input::{InputError, ProfileFile, Source, import, read_profile};
use distortion_model::{Info, Metric, Roster};

type Read = Result<(Metric, Info, Vec<String>, Roster), InputError>;

fn compared(ProfileFile { profile, .. }: ProfileFile) -> (Metric, Info, Vec<String>, Roster) {
    (profile.setting.metric, profile.setting.info, profile.names, profile.roster)
}

fn read(name: &str, text: &str, capacities: Option<&str>) -> Read {
    let flags = Vec::from_iter(capacities.map(|text| ("capacities".into(), text.into())));
    let imported = import(&Source::from_text(name, text), &flags)?;
    let direct = read_profile(&Source::from_text(name, text), &flags).map(compared);
    assert_eq!(
        direct,
        read_profile(&Source::from_text("imported.toml", &imported.profile), &[]).map(compared)
    );
    direct
}

fn election(info: &str, ballots: &[(u64, &str)]) -> Read {
    let agents: String =
        ballots.iter().map(|(count, order)| format!("{{ count = {count}, ranking = '{order}' }},")).collect();
    let facilities = "[{ name = 'oak' }, { name = 'elm' }, { name = 'ash' }]";
    let text = format!(
        "problem = 'winner'\nmetric = 'general'\ninfo = '{info}'\nfacilities = {facilities}\nagents = [{agents}]"
    );
    common::profile(&text).map(compared)
}

fn preflib(kind: &str, rows: &str) -> String {
    let names = "# ALTERNATIVE NAME 1: oak\n# ALTERNATIVE NAME 2: elm\n# ALTERNATIVE NAME 3: ash\n";
    format!(
        "# DATA TYPE: {kind}\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 5\n# NUMBER UNIQUE ORDERS: 2\n{names}{rows}"
    )
}

#[test]
fn the_five_types_in_both_formats() {
    for (kind, [first, second], info, orders) in [
        ("soc", ["1,2,3", "3,1,2"], "ord", ["oak > elm > ash", "ash > oak > elm"]),
        ("soi", ["1,2,3", "3"], "tiers", ["oak > elm > ash", "ash > {oak, elm}"]),
        ("toc", ["1,{2,3}", "{3,1},2"], "tiers", ["oak > {elm, ash}", "{oak, ash} > elm"]),
        ("toi", ["{1,2}", "3, 2"], "tiers", ["{oak, elm} > ash", "ash > elm > oak"]),
        ("cat", ["{},{1,2},3", "3,{},{}"], "tiers", ["{oak, elm} > ash", "ash > {oak, elm}"]),
    ] {
        let expected = election(info, &[(3, orders[0]), (2, orders[1])]).unwrap();
        let current = preflib(kind, &format!("3: {first}\n2: {second}\n"));
        let legacy = format!("3\n1,oak\n2,elm \n3,ash\n5,5,2\n3,{first}\n2,{second}\n");
        for text in [current.replace('\n', "\r\n"), current, legacy] {
            assert_eq!(read(&format!("a.{kind}"), &text, None).unwrap(), expected, "{text}");
        }
    }
}

#[test]
fn a_faulty_preflib_file_gets_its_line_and_cause() {
    let sample = preflib("soc", "3: 1,2,3\n2: 3,1,2\n");
    for (old, new, cause) in [
        ("2: 3", "1: 3", "a.soc:3:18: the header has 5 voters, but the rows' counts sum to 4"),
        ("ORDERS: 2", "ORDERS: 3", "a.soc:4:25: the header has 3 different orders"),
        ("ALTERNATIVES: 3", "ALTERNATIVES: 4", "a.soc:2:24: the header has 4 alternatives"),
        ("3,1,2", "3,1,4", "a.soc:9:8: the header has no alternative 4"),
        ("3,1,2", "3,1,1", "a.soc:9:8: alternative 1 is in this row twice"),
        ("3,1,2", "3,{1,2}", "a.soc:9:1: the file's type is soc, but this row has a tie"),
        ("3,1,2", "3,1", "this row ranks 2 of 3 alternatives"),
        ("3,1,2", "3,{1,2", "this brace is not closed"),
        ("2: 3", "-2: 3", "a row's count must be a whole number"),
        ("TYPE: soc", "TYPE: wmd", "the type `wmd` is not read"),
        ("ALTERNATIVES: 3", "ALTERNATIVES: 65", "a profile takes 2 to 64"),
    ] {
        assert_refused(read("a.soc", &edited(&sample, old, new), None), cause);
    }
}

#[test]
fn capacities_make_an_assignment_with_the_seats_left_over() {
    let sample = preflib("soc", "3: 1,2,3\n2: 3,1,2\n");
    for (flag, capacities, spare) in [("2", [2, 2, 2], 1), ("1,0,4", [1, 0, 4], 0)] {
        let roster = read("a.soc", &sample, Some(flag)).unwrap().3;
        assert_eq!((roster.capacities, roster.problem.spare_seats()), (capacities.to_vec(), spare));
    }
    assert_refused(read("a.soc", &sample, Some("1")), "these sum to 3, and there are 5 agents");
    assert_refused(
        read("a.soc", &sample, Some("3,3")),
        "this lists 2 capacities, and there are 3 alternatives",
    );
}
