//! Agents, in any order, each take one first place from their lowest candidate that has any left.
//! The last candidate to lose its first places wins.

use super::ballots::Ballots;
use super::method::Method;
use crate::model::ballot::{everyone, members};
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms, Tally};
use distortion_control::poll;
use distortion_exact::Field;
use std::collections::VecDeque;

pub(super) const METHOD: Method = Method {
    name: "plurality-veto",
    definition: "Each candidate starts with her number of first places. The voters, in any order, each take \
        one from the worst candidate who has any left. The last candidate to have one wins.",
    since: Version::Three,
    takes_tiers: false,
    may_win,
    condition,
};

/// Some order makes it win exactly if it has a first place, and each agent can take one from a
/// candidate that she does not rank above it. Group by group, shortest chains of exchanges decide that.
fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let places = ballots.first_places(everyone(ballots.candidates));
    let mut left: Vec<i64> = places.iter().flat_map(Field::to_i64).collect();
    let mut taken = vec![vec![0; ballots.candidates]; ballots.groups.len()];
    let open_to = |group: usize| members(ballots.groups[group].0.no_higher_than(winner));
    for (first, &(_, count)) in ballots.groups.iter().enumerate() {
        let mut waiting = count as i64;
        while waiting > 0 {
            poll();
            // For each candidate reached, the group that moves to it, and the candidate that this leaves.
            let mut steps: Vec<Option<(usize, Option<usize>)>> = vec![None; ballots.candidates];
            let (mut movers, mut end) = (VecDeque::from([(first, None)]), None);
            while let Some((group, from)) = movers.pop_front().filter(|_| end.is_none()) {
                for x in open_to(group) {
                    if steps[x].is_none() {
                        steps[x] = Some((group, from));
                        end = end.or((left[x] > 0).then_some(x));
                        movers.extend(
                            (0..=first).filter(|&other| taken[other][x] > 0).map(|other| (other, Some(x))),
                        );
                    }
                }
            }
            let Some(end) = end else { return Ok(false) };
            let chain =
                || std::iter::successors(Some(end), |&x| steps[x]?.1).filter_map(|x| Some((x, steps[x]?)));
            let amount = chain()
                .filter_map(|(_, (group, from))| Some(taken[group][from?]))
                .fold(waiting.min(left[end]), i64::min);
            for (x, (group, from)) in chain() {
                taken[group][x] += amount;
                from.into_iter().for_each(|from| taken[group][from] -= amount);
            }
            (left[end], waiting) = (left[end] - amount, waiting - amount);
        }
    }
    Ok(places[winner].is_positive())
}

/// By Hall's theorem, no set of candidates has fewer first places than there are agents confined to it.
fn condition(forms: &mut Forms, winner: usize) -> Condition {
    let all = everyone(forms.facilities);
    let has_a_place = forms.row(vec![(Tally::Firsts(winner, all), 1)], true);
    let sets = (0..all).filter(|set| set >> winner & 1 == 1).map(|set| {
        let places = members(set).map(|x| (Tally::Firsts(x, all), 1));
        forms.row(places.chain([(Tally::Confined(winner, set), -1)]).collect(), false)
    });
    Condition::all([has_a_place].into_iter().chain(sets))
}
