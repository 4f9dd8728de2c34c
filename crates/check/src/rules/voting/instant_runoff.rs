//! One candidate with the fewest first places among those left leaves, until one is left.

use super::ballots::{Ballots, MAX_STATES};
use super::method::Method;
use crate::model::ballot::{Set, everyone, members};
use crate::model::setting::Version;
use crate::rejection::{Checked, ensure};
use crate::rules::condition::{Condition, Forms, Tally};
use distortion_exact::Field;
use std::collections::HashSet;

pub(super) const METHOD: Method = Method {
    name: "instant-runoff",
    definition: "Again and again, a candidate with the fewest first places among those left leaves. The last \
        one left wins.",
    since: Version::Five,
    takes_tiers: true,
    may_win,
    condition,
};

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let (mut pending, mut seen) = (vec![everyone(ballots.candidates)], HashSet::new());
    while let Some(left) = pending.pop() {
        if left == 1 << winner {
            return Ok(true);
        } else if left >> winner & 1 == 0 || !seen.insert(left) {
            continue;
        }
        ensure!(seen.len() <= MAX_STATES, TooLarge, "instant-runoff has over {MAX_STATES} states here");
        let places = ballots.first_places(left);
        let fewest = members(left).map(|x| &places[x]).min();
        let last = members(left).filter(|&x| Some(&places[x]) == fewest).map(|x| 1 << x);
        // Those with no first place pass none on, so they all leave before any other.
        match fewest.is_some_and(Field::is_zero) {
            true => pending.push(left - last.sum::<Set>()),
            false => pending.extend(last.map(|leaving| left - leaving)),
        }
    }
    Ok(false)
}

fn condition(forms: &mut Forms, winner: usize) -> Condition {
    survives(forms, winner, everyone(forms.facilities))
}

fn survives(forms: &mut Forms, winner: usize, left: Set) -> Condition {
    if left == 1 << winner {
        return Condition::all([]);
    }
    Condition::any(members(left).filter(|&x| x != winner).map(|last| {
        let rest = left - (1 << last);
        let is_last =
            members(rest).map(|y| forms.at_least(Tally::Firsts(y, left), Tally::Firsts(last, left)));
        Condition::all([Condition::all(is_last), survives(forms, winner, rest)])
    }))
}
