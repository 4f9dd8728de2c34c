//! A larger profile from a smaller one, by one more facility and its agents.
//!
//! A rule's mistakes can pile up along a chain, in which each agent displaces the next. Small changes
//! to a whole profile seldom build a long one, but it can be built link by link.

use super::reports::{approving, nudged};
use distortion_model::{Group, Roster};
use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// One old group ranks the new facility anywhere, and the others last or just as high. The new agents
/// rank it first, and the rest as some old group does.
pub(super) fn grown(roster: &Roster, seats: u64, rng: &mut ChaCha8Rng) -> Roster {
    let (new, groups) = (roster.facilities, &roster.groups);
    let with_new = |group: &Group, place: usize| {
        let mut ranking = group.report.ranking().collect_vec();
        ranking.insert(place, new);
        Group { report: approving(ranking, group.report.approves().len()), ..*group }
    };
    let (keen, place) = (rng.random_range(0..groups.len()), rng.random_range(0..=new));
    let like = if rng.random_ratio(3, 4) { keen } else { rng.random_range(0..groups.len()) };
    let elsewhere = if rng.random_ratio(3, 4) { new } else { place };
    let old = groups
        .iter()
        .enumerate()
        .map(|(k, group)| with_new(group, if k == keen { place } else { elsewhere }));
    let added = Group { count: seats, ..with_new(&groups[like], 0) };
    Roster::new(roster.problem, [&roster.capacities[..], &[seats]].concat(), old.chain([added]))
}

/// With one agent's report changed a little.
pub(super) fn with_one_nudged(mut roster: Roster, rng: &mut ChaCha8Rng) -> Roster {
    let group = rng.random_range(0..roster.groups.len());
    roster.groups[group].count -= 1;
    let report = nudged(&roster.groups[group].report, rng);
    Roster::new(
        roster.problem,
        roster.capacities,
        roster.groups.into_iter().chain([Group { report, count: 1 }]),
    )
}
