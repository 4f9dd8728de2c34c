//! Agents, in any order, each take one first place from their lowest candidate that has any left.
//! The last candidate to lose its first places wins.

use super::ballots::Ballots;
use super::named::Named;
use distortion_control::poll;
use std::collections::VecDeque;

pub const RULE: Named = Named::voting("plurality-veto", may_win);

/// Some order makes it win exactly if it has a first place, and each agent can take one from a
/// candidate that she does not rank above it. Group by group, shortest chains of exchanges decide that.
fn may_win(ballots: &Ballots, winner: usize) -> bool {
    let mut left: Vec<i128> = (0..ballots.candidates).map(|x| ballots.first_places(x)).collect();
    let mut taken = vec![vec![0; ballots.candidates]; ballots.counts.len()];
    let open_to = |group: usize| ballots.reports[group].ranking.iter().copied().skip_while(|&x| x != winner);
    for (first, &count) in ballots.counts.iter().enumerate() {
        let mut waiting = i128::from(count);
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
            let Some(end) = end else { return false };
            let chain =
                || std::iter::successors(Some(end), |&x| steps[x]?.1).filter_map(|x| Some((x, steps[x]?)));
            let amount = chain()
                .filter_map(|(_, (group, from))| Some(taken[group][from?]))
                .fold(waiting.min(left[end]), i128::min);
            for (x, (group, from)) in chain() {
                taken[group][x] += amount;
                from.into_iter().for_each(|from| taken[group][from] -= amount);
            }
            (left[end], waiting) = (left[end] - amount, waiting - amount);
        }
    }
    ballots.first_places(winner) > 0
}
