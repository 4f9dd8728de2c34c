//! Larger profiles from smaller ones.
//!
//! Two profiles side by side are no harder than either. So they share some facilities, for which
//! their agents compete, and new facilities make up for the seats that this loses.

use super::reports::approving;
use distortion_exact::Order;
use distortion_model::{Group, Roster};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::{SliceRandom, index};
use rand_chacha::ChaCha8Rng;

/// A profile with the facilities and the agents of both. Each agent ranks her own part first.
pub(super) fn joined(first: &Roster, second: &Roster, rng: &mut ChaCha8Rng) -> Roster {
    let (offset, facilities) = (first.facilities, first.facilities + second.facilities);
    let most = offset.min(second.facilities);
    let count = if rng.random_ratio(3, 4) { 1 } else { rng.random_range(1..=most) };
    let of_first = index::sample(rng, offset, count).into_vec();
    let is_alike = first == second && rng.random_ratio(3, 4);
    let of_second =
        if is_alike { of_first.clone() } else { index::sample(rng, second.facilities, count).into_vec() };

    // A facility that the second part gives up for a shared one keeps its number, and is a new one.
    let mut names = (offset..facilities).collect_vec();
    of_second.iter().zip(&of_first).for_each(|(&own, &shared)| names[own] = shared);
    let mut rest = (0..facilities).collect_vec();
    rest.shuffle(rng);
    if rng.random() {
        rest.order_by_key(|&x| !of_second.iter().any(|own| offset + own == x));
    }
    let extended = |group: &Group, names: &[usize]| {
        let ranking = group.report.ranking().map(|x| names[x]).chain(rest.iter().copied()).unique().collect();
        Group { report: approving(ranking, group.report.approves().len()), ..*group }
    };
    let unchanged = (0..offset).collect_vec();
    let groups = first.groups.iter().map(|group| extended(group, &unchanged));
    let groups = groups.chain(second.groups.iter().map(|group| extended(group, &names)));
    Roster::new(first.problem, [&first.capacities[..], &second.capacities].concat(), groups)
}
