//! Pairs are fixed from the greatest margin down, in any order among equals, unless they close a cycle.

use super::ballots::{Ballots, MAX_STATES, widest_paths};
use super::method::Method;
use crate::model::ballot::{Set, members};
use crate::model::report::orders;
use crate::model::setting::Version;
use crate::rejection::{Checked, ensure};
use crate::rules::condition::{Condition, Forms, Tally};
use distortion_exact::Order;
use std::collections::HashSet;

pub(super) const METHOD: Method = Method {
    name: "ranked-pairs",
    definition: "The margin of one candidate over another is the number of voters who put her first of the \
        two, less the number who put the other first. The pairs are fixed from the greatest margin \
        down, unless they close a cycle. The candidate on top wins.",
    since: Version::Five,
    takes_tiers: true,
    may_win,
    condition,
};

/// For each candidate, itself and those that the fixed pairs put below it.
type Below = Vec<Set>;

fn with_pairs(mut below: Below, pairs: &[(usize, usize)]) -> Below {
    for &(x, y) in pairs {
        let added = below[y];
        below.iter_mut().filter(|own| **own >> x & 1 == 1).for_each(|own| *own |= added);
    }
    below
}

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let (margins, all) = (ballots.margins(), 0..ballots.candidates);
    // Each of her defeats must close a cycle.
    if widest_paths(&margins)[winner].iter().zip(&margins).any(|(&width, other)| width < other[winner]) {
        return Ok(false);
    }
    let (mut pending, mut seen) = (vec![all.clone().map(|x| 1 << x).collect::<Below>()], HashSet::new());
    while let Some(below) = pending.pop() {
        distortion_control::poll();
        let is_above = |x: usize, y: usize| below[x] >> y & 1 == 1;
        if all.clone().all(|y| is_above(winner, y)) {
            return Ok(true);
        } else if all.clone().any(|x| x != winner && is_above(x, winner)) {
            continue;
        }
        let pairs = all.clone().flat_map(|x| all.clone().map(move |y| (x, y)));
        let open = pairs.filter(|&(x, y)| !is_above(x, y) && !is_above(y, x));
        let greatest = open.clone().map(|(x, y)| margins[x][y]).max();
        let mut next: Vec<(usize, usize)> = open.filter(|&(x, y)| Some(margins[x][y]) == greatest).collect();
        // A pair that is on no cycle with the others is fixed in every order, and stops none.
        let with_all = with_pairs(below.clone(), &next);
        let safe: Vec<(usize, usize)> =
            next.iter().copied().filter(|&(x, y)| with_all[y] >> x & 1 == 0).collect();
        next.order_by_key(|&(x, _)| is_above(winner, x));
        let steps = if safe.is_empty() { next.chunks(1).collect() } else { vec![&safe[..]] };
        let states = steps.into_iter().map(|step| with_pairs(below.clone(), step));
        pending.extend(states.filter(|state| seen.insert(state.clone())));
        ensure!(seen.len() <= MAX_STATES, TooLarge, "ranked-pairs has over {MAX_STATES} states here");
    }
    Ok(false)
}

/// In some order with the winner first, each margin that points up is matched by a path that leads down.
fn condition(forms: &mut Forms, winner: usize) -> Condition {
    let f = forms.facilities;
    Condition::any(orders(f).into_iter().filter(|order| order[0] == winner).map(|order| {
        let places = (0..f).flat_map(|high| (high + 1..f).map(move |low| (high, low)));
        Condition::all(places.map(|(high, low)| {
            Condition::any((0..1 << (low - high - 1)).map(|stops: Set| {
                let between = members(stops).map(|k| order[high + 1 + k]);
                let path: Vec<usize> = [order[high]].into_iter().chain(between).chain([order[low]]).collect();
                let up = Tally::Margin(order[low], order[high]);
                Condition::all(
                    path.windows(2).map(|step| forms.at_least(Tally::Margin(step[0], step[1]), up)),
                )
            }))
        }))
    }))
}
