//! The terminal's story.

use crate::samples::*;
use distortion_render::text::{one_line, story, table};
use distortion_results::findings::Finding;
use serde_json::json;

fn theorem_3_4() -> Finding {
    serde_json::from_value(finding(NAMES, "2", "17/7")).unwrap()
}

#[test]
fn the_story_has_the_papers_costs() {
    // At alpha = 2 the paper's costs are 2 + 11/3 and 2 + 1/3, each with one eps.
    let story = story(&theorem_3_4());
    let words = story.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "a1,a2 {x, R}",
        "1 to L, 1 to R",
        "the assignment: 17/3+eps",
        "best assignment: 7/3+eps",
        "to 0: 17/7",
    ] {
        assert!(words.contains(part), "{part} is not in\n{story}");
    }
}

#[test]
fn labels_stand_under_their_marks() {
    let story = story(&theorem_3_4());
    let lines: Vec<&str> = story.lines().skip_while(|line| *line != "The placement:").skip(1).collect();
    assert_eq!(lines[1].replace(['-', ' '], ""), "#o#o#");
    let word_at = |line: &str, column: usize| {
        let (before, after) = line.split_at(column);
        format!("{}{}", before.rsplit(' ').next().unwrap(), after.split(' ').next().unwrap())
    };
    let under = |line: &str, mark: &[char]| -> Vec<String> {
        lines[1].match_indices(mark).map(|(column, _)| word_at(line, column)).collect()
    };
    assert_eq!(under(lines[0], &['#']), NAMES);
    assert_eq!(under(lines[2], &['o']), ["a1", "a2"]);
    assert_eq!(under(lines[3], &['#', 'o']), ["-2-eps", "0", "1", "5/3", "2"]);
}

#[test]
fn a_lottery_shows_its_expected_cost() {
    let mut finding = theorem_3_4();
    finding.witness.placements[0].agents.iter_mut().for_each(|agent| agent.assigned = None);
    finding.lottery = Some(vec![["1/2", "0", "1/2"].map(String::from).into()]);
    // The mean of 17/3 and 7/3.
    assert!(
        story(&finding).split_whitespace().collect::<Vec<_>>().join(" ").contains("of the lottery: 4+eps")
    );
}

#[test]
fn a_profile_fits_in_a_line() {
    assert_eq!(one_line(&theorem_3_4().witness), "L:1@-alpha-eps x:0@1 R:1@alpha | 2×{x,R}");
}

#[test]
fn columns_align_whatever_the_script() {
    let rows = [["東京", "1"], ["é", "22"]].map(|row| row.map(String::from).to_vec());
    assert_eq!(table(&["at", "n"], &rows), "at    n\n東京  1\né     22\n");
}

#[test]
fn sixty_four_facilities_fit_a_terminal() {
    let names: Vec<String> = (0..64).map(|x| format!("site-{x}")).collect();
    let from = |x: usize| (0..64).map(|y| x.abs_diff(y).to_string()).collect::<Vec<_>>();
    for metric in ["line", "general"] {
        let mut file = finding(NAMES, "2", "1");
        (file["metric"], file["info"], file["alpha"]) = (metric.into(), json!(["ord"]), json!(null));
        let placed = |name| json!({ "group": 0, "count": 1, "at": "0", "distances": from(0), "assigned": name, "best": name });
        file["witness"] = json!({
            "facilities": names.iter().map(|name| json!({ "name": name, "capacity": 1 })).collect::<Vec<_>>(),
            "agents": [{ "count": 64, "ranking": names }],
            "placements": [{
                "positions": from(0),
                "distances": (0..64).map(from).collect::<Vec<_>>(),
                "agents": names.iter().map(placed).collect::<Vec<_>>(),
            }],
        });
        let story = story(&serde_json::from_value(file).unwrap());
        assert!(story.lines().all(|line| line.chars().count() <= 100), "{story}");
        // Among the facilities, in the ranking and the assignment, in the placement, and twice as a destination.
        assert!(story.matches("site-63").count() >= 6 && story.contains("2016"), "{story}");
    }
}
