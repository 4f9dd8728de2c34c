//! The most points, which are given by place. Plurality gives one, for the first.

use super::ballots::Ballots;
use super::method::Method;
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms, Tally};
use distortion_exact::{Field, Real};

pub(super) const METHOD: Method = Method {
    name: "scores",
    definition: "The numbers in its name are the points for the first, second and later places of a ballot. \
        The winner has the most points.",
    since: Version::Five,
    takes_tiers: true,
    may_win,
    condition,
};
pub(super) const PLURALITY: Method = Method {
    name: "plurality",
    definition: "The winner has the most first places.",
    since: Version::Three,
    ..METHOD
};

fn may_win(ballots: &Ballots, winner: usize) -> Checked<bool> {
    let points = |x: usize| {
        distortion_control::poll();
        let each = ballots
            .groups
            .iter()
            .map(|(own, count)| own.points(x, ballots.scores).times(&Real::count(*count)));
        each.fold(Real::zero(), |sum, points| sum.plus(&points))
    };
    Ok(ballots.is_highest(winner, points))
}

fn condition(forms: &mut Forms, winner: usize) -> Condition {
    Condition::all(forms.others(winner).map(|y| forms.at_least(Tally::Points(winner), Tally::Points(y))))
}
