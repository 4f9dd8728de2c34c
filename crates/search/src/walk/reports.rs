//! Random reports in a general metric, where any report goes with any other.

use distortion_model::{Info, Report};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

pub(super) fn approving(ranking: Vec<usize>, approved: usize) -> Report {
    Report::new(ranking.iter().copied(), ranking[..approved].iter().copied().collect())
}

pub(super) fn random_report(info: Info, facilities: usize, rng: &mut ChaCha8Rng) -> Report {
    let mut ranking = (0..facilities).collect_vec();
    ranking.shuffle(rng);
    approving(ranking, 1 + rng.random_range(0..facilities as u64) as usize).restricted(info)
}

/// With one facility moved to another place of the ranking, or another number of them approved.
/// The result ranks every facility.
pub(super) fn nudged(report: &Report, rng: &mut ChaCha8Rng) -> Report {
    let (mut ranking, approved) =
        (report.chain().iter().flat_map(|chain| chain.order()).collect_vec(), report.approves().len());
    let [from, to] = [0; 2].map(|_| rng.random_range(0..ranking.len()));
    if approved > 0 && rng.random_ratio(1, 3) {
        return approving(ranking, to + 1);
    }
    let moved = ranking.remove(from);
    ranking.insert(to, moved);
    approving(ranking, approved)
}
