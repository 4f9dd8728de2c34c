//! A lower bound for every winner of an election, by a biased metric for each.
//! `docs/reference/branches.md` defines it, and shows that it is a metric.

use crate::format::Biases;
use crate::model::profile::Profile;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure};
use distortion_control::poll;
use distortion_exact::{Field, Ordered, Ratio, Real};

/// Each winner has its own bound, if `candidates` lists any.
pub fn check(
    (bound, candidates): (&Ratio<Real>, &[Ratio<Real>]),
    profile: &Profile<Real>,
    all: &[Biases],
    numbers: &Numbers<Real>,
) -> Checked {
    let f = profile.seats.len();
    ensure!(all.len() == f, MissingAssignment, "`biases` needs an entry for each candidate");
    let last_first = |report: &crate::model::report::Report| {
        (0..f).map(|x| (report.tier(x) as u8, x as u8)).ordered().rev().collect::<Vec<_>>()
    };
    let ballots: Vec<Vec<(u8, u8)>> = profile.reports.iter().map(last_first).collect();
    for (winner, Biases { best, values }) in all.iter().enumerate() {
        let biases: Vec<Real> = values.iter().map(|text| numbers.plain(text)).collect::<Checked<_>>()?;
        let (best, is_whole) =
            (profile.names.index(best)?, |own: &Real| !own.is_negative() && own.floor() == *own);
        ensure!(
            biases.len() == f && biases.iter().all(is_whole) && biases[best].is_zero(),
            Field,
            "biases are whole numbers from 0, one for each candidate, and 0 for `best`"
        );
        let (mut cost, mut excess) = (Real::zero(), Real::zero());
        for (ballot, &count) in ballots.iter().zip(&profile.counts) {
            poll();
            let (to_best, at_winner) = distances(ballot, &biases, winner);
            cost = cost.plus(&to_best.times(&Real::count(count)));
            excess = excess.plus(&at_winner.times(&Real::count(count)));
        }
        let ratio = Ratio::new(cost.plus(&excess).plus(&excess), cost);
        let bound = candidates.get(winner).map_or(bound, |own| own.max(bound));
        ensure!(
            ratio >= *bound,
            BelowBound,
            "the biases of candidate {winner} have ratio {ratio}, below the bound {bound}"
        );
    }
    Ok(())
}

/// An agent's distance to the alternative, and her excess at the winner. The ballot has each candidate after
/// her tier, the last tier first.
fn distances<'a>(ballot: &[(u8, u8)], biases: &'a [Real], winner: usize) -> (Real, &'a Real) {
    let (mut to_best, mut at_winner, mut later) = (Real::zero(), &biases[winner], None);
    for tier in ballot.chunk_by(|a, b| a.0 == b.0) {
        let members = || tier.iter().map(|&(_, x)| (usize::from(x), &biases[usize::from(x)]));
        for (x, bias) in members() {
            if let Some(excess) = later.filter(|least: &&Real| *least < bias) {
                to_best = to_best.max(bias.minus(excess));
                at_winner = if x == winner { excess } else { at_winner };
            }
        }
        later = members().map(|(_, bias)| bias).chain(later).min();
    }
    (to_best, at_winner)
}
