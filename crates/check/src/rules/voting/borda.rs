//! The least sum of ranks, which is the greatest sum of margins.

use super::ballots::Ballots;
use super::method::Method;
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms, Tally};

pub(super) const METHOD: Method = Method {
    name: "borda",
    definition: "The winner has the least sum of ranks.",
    since: Version::Three,
    takes_tiers: true,
    may_win,
    condition,
};

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let margins = ballots.margins();
    Ok(ballots.is_highest(winner, |x| margins[x].iter().map(|&margin| i128::from(margin)).sum::<i128>()))
}

fn condition(forms: &mut Forms, winner: usize) -> Condition {
    Condition::all(forms.others(winner).map(|y| {
        let lead =
            (0..forms.facilities).flat_map(|z| [(Tally::Margin(winner, z), 1), (Tally::Margin(y, z), -1)]);
        forms.row(lead.collect(), false)
    }))
}
