//! The widest path from the winner to each other candidate is as wide as the widest back.

use super::ballots::{Ballots, widest_paths};
use super::method::Method;
use crate::model::ballot::{Set, everyone, members};
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms, Tally};

pub(super) const METHOD: Method = Method {
    name: "schulze",
    definition: "The margin of one candidate over another is the number of voters who put her first of the \
        two, less the number who put the other first. A path is as wide as its least margin. The \
        winner's widest path to each other candidate is as wide as the widest path back.",
    since: Version::Five,
    takes_tiers: true,
    may_win,
    condition,
};

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let widths = widest_paths(&ballots.margins());
    Ok((0..ballots.candidates).all(|y| widths[winner][y] >= widths[y][winner]))
}

fn margins(from: Set, to: Set) -> impl Iterator<Item = Tally> {
    members(from).flat_map(move |x| members(to).map(move |y| Tally::Margin(x, y)))
}

/// Each set that holds the winner has a part that holds her too, and that no margin enters which is
/// greater than the greatest that leaves the set.
fn condition(forms: &mut Forms, winner: usize) -> Condition {
    let all = everyone(forms.facilities);
    let with_winner =
        move |within: Set| (0..all).filter(move |set| set >> winner & 1 == 1 && set & !within == 0);
    let bounds = |forms: &mut Forms, widest: Tally, from: Set| {
        let others = margins(from, all & !from).filter(|&other| other != widest);
        Condition::all(others.map(|other| forms.at_least(widest, other)))
    };
    Condition::all(with_winner(all).map(|set| {
        Condition::any(margins(set, all & !set).map(|widest| {
            let is_widest = bounds(forms, widest, set);
            let parts = with_winner(set).map(|part| bounds(forms, widest, all & !part));
            Condition::all([is_widest, Condition::any(parts)])
        }))
    }))
}
