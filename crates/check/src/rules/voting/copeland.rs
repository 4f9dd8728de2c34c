//! The most pairwise wins less losses.

use super::ballots::Ballots;
use super::method::Method;
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms, Tally};

pub(super) const METHOD: Method = Method {
    name: "copeland",
    definition: "The margin of one candidate over another is the number of voters who put her first of the \
        two, less the number who put the other first. The winner has the greatest number of positive \
        margins less negative ones.",
    since: Version::Three,
    takes_tiers: true,
    may_win,
    condition,
};

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let margins = ballots.margins();
    Ok(ballots.is_highest(winner, |x| margins[x].iter().map(|margin| margin.signum()).sum::<i64>()))
}

/// The winner's lead over y is a weighted sum of the signs of some margins.
fn condition(forms: &mut Forms, winner: usize) -> Condition {
    Condition::all(forms.others(winner).map(|y| {
        let thirds = forms.others(winner).filter(|&z| z != y);
        let mut margins = vec![(Tally::Margin(winner, y), 2)];
        margins.extend(thirds.flat_map(|z| [(Tally::Margin(winner, z), 1), (Tally::Margin(z, y), 1)]));
        signs_reach(forms, &margins, 0)
    }))
}

fn weight(margins: &[(Tally, i64)]) -> i64 {
    margins.iter().map(|(_, weight)| weight).sum()
}

/// The weighted signs sum to at least `goal`, which is at most their weight.
fn signs_reach(forms: &mut Forms, margins: &[(Tally, i64)], goal: i64) -> Condition {
    let Some((&(margin, own), rest)) = margins.split_first().filter(|_| goal > -weight(margins)) else {
        return Condition::all([]);
    };
    let signs = [1, 0, -1].into_iter().filter(|sign| goal - sign * own <= weight(rest));
    Condition::any(signs.map(|sign| {
        let factors = if sign == 0 { vec![1, -1] } else { vec![sign] };
        let rows =
            Condition::all(factors.into_iter().map(|factor| forms.row(vec![(margin, factor)], sign != 0)));
        Condition::all([rows, signs_reach(forms, rest, goal - sign * own)])
    }))
}
