//! Instances: reports are derived from positions, or checked against them.

mod common;

use common::*;
use distortion_input::{InputError, Instance, read_instance};

fn instance(text: &str) -> Result<Instance, InputError> {
    read_instance(&source(text), &[])
}

#[test]
fn approval_includes_its_boundary() {
    let Instance { file, agents, .. } = instance(INSTANCE).unwrap();
    let (profile, groups) = (&file.profile, agents.iter().map(|agent| agent.group).collect::<Vec<_>>());
    let reports: Vec<_> = profile.roster.groups.iter().map(|g| g.report.describe(&profile.names)).collect();
    assert_eq!(reports, ["x > y, approves {x, y}", "x > y, approves {x}"]);
    assert_eq!(groups, [0, 1, 0]);
    assert_eq!(agents.iter().map(|agent| agent.tie_broken).collect::<Vec<_>>(), [false, false, true]);
    assert!(profile.layout.is_none(), "the algorithm does not see the positions");
}

#[test]
fn a_tie_may_be_ranked_either_way() {
    let stated = instance(&edited(INSTANCE, "at = 0.5", "at = 0.5\nranking = \"y > x\"")).unwrap();
    assert_eq!((stated.agents[2].group, stated.agents[2].tie_broken), (2, false));
}

#[test]
fn the_failing_inequality_is_named() {
    for (old, new, cause) in [
        ("-eps", "", "needs d(i, y) > alpha * d(i, x), but d(i, y) = 3/4 and alpha * d(i, x) = 3/4"),
        ("[\"x\"]", "[\"x\", \"y\"]", "needs d(i, y) <= alpha * d(i, x), but d(i, y) = 3/4+eps and"),
        (
            "at = 0.5",
            "at = 0.4\nranking = \"y > x\"",
            "needs d(i, y) <= d(i, x), but d(i, y) = 3/5 and d(i, x) = 2/5",
        ),
        ("at = 0.5", "", "`at` is missing"),
    ] {
        assert_refused(instance(&edited(INSTANCE, old, new)), cause);
    }
    let reversed = edited(&edited(INSTANCE, "\"ord\"", "\"order\""), "\nat = 1", "\nat = -1");
    assert_refused(instance(&reversed), "from left to right");
}

#[test]
fn an_agent_in_a_general_metric_obeys_the_triangle_inequality() {
    let with = |distances: &str| {
        instance(&format!(
            "metric = \"general\"\ninfo = \"ord\"\ndistances = [[0, 2], [2, 0]]\nagents = [{{ distances = {distances} }}]\n\
             facilities = [{{ name = \"x\", capacity = 1 }}, {{ name = \"y\", capacity = 0 }}]"
        ))
    };
    assert_eq!(with("[7, 5]").unwrap().file.profile.roster.groups[0].report.first_choice(), Some(1));
    assert_refused(with("[8, 5]"), "the triangle inequality fails");
    assert_refused(with("[1, \"1-eps\"]"), "the triangle inequality fails");
}
