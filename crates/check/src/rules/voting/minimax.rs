//! The least greatest margin of defeat.

use super::ballots::Ballots;
use super::method::Method;
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms, Tally};

pub(super) const METHOD: Method = Method {
    name: "minimax",
    definition: "The margin of one candidate over another is the number of voters who put her first of the \
        two, less the number who put the other first. The winner has the greatest least margin over \
        the others.",
    since: Version::Five,
    takes_tiers: true,
    may_win,
    condition,
};

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let margins = ballots.margins();
    let worst = |x: usize| (0..ballots.candidates).filter(|&y| y != x).map(|y| margins[x][y]).min();
    Ok(ballots.is_highest(winner, worst))
}

/// Every other candidate has a defeat that is as great as each of the winner's.
fn condition(forms: &mut Forms, winner: usize) -> Condition {
    Condition::all(forms.others(winner).map(|y| {
        Condition::any(forms.others(y).map(|z| {
            let rivals = forms.others(winner);
            Condition::all(rivals.map(|x| forms.at_least(Tally::Margin(z, y), Tally::Margin(x, winner))))
        }))
    }))
}
