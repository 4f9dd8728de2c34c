//! The layouts that a search with `dist` tries: critical ones derived from α, and random ones.

use distortion_adversary::line::LineLayout;
use distortion_attack::Attackable;
use distortion_exact::Eps;
use distortion_model::{Layout, Metric, Setting};
use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Independent, reproducible generators: one for each purpose and number.
pub(crate) fn generator(seed: u64, purpose: u64, number: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(purpose << 56 | number);
    rng
}

/// The line's critical layouts, one of each mirror pair.
pub(crate) fn line_layouts<F: Attackable>(setting: &Setting<F>, facilities: usize) -> Vec<LineLayout<F>> {
    let mut line_layouts = F::methods().critical_layouts(setting, facilities);
    line_layouts.retain(|line_layout| {
        let gaps = || line_layout.positions.windows(2).map(|pair| pair[1].minus(&pair[0]));
        gaps().ge(gaps().rev())
    });
    line_layouts
}

pub(crate) fn line_from_gaps<F: Attackable>(gaps: &[Eps<F>]) -> Layout<F> {
    let mut positions = vec![Eps::zero()];
    gaps.iter().enumerate().for_each(|(k, gap)| positions.push(positions[k].plus(gap)));
    Layout::Line(positions)
}

/// From the distances of the pairs, in the order of `tuple_combinations`.
pub(crate) fn general_from_pairs<F: Attackable>(facilities: usize, pairs: &[Eps<F>]) -> Layout<F> {
    let mut matrix = vec![vec![Eps::zero(); facilities]; facilities];
    for ((x, y), distance) in (0..facilities).tuple_combinations().zip(pairs) {
        (matrix[x][y], matrix[y][x]) = (distance.clone(), distance.clone());
    }
    Layout::General(matrix)
}

/// Critical layouts: the line's, and in a general metric also those whose distances are in the
/// proportions at which an approval set can change.
pub(crate) fn critical<F: Attackable>(setting: &Setting<F>, facilities: usize) -> Vec<Layout<F>> {
    let line = Setting { metric: Metric::Line, ..setting.clone() };
    let on_line = line_layouts(&line, facilities).into_iter().map(|line_layout| line_layout.layout());
    if setting.metric == Metric::Line {
        return on_line.collect();
    }
    let mut lengths = vec![F::one(), F::int(2)];
    if let Some(alpha) = setting.approval_factor().filter(|_| facilities == 3) {
        lengths.extend([alpha.minus(&F::one()), alpha.clone(), alpha.plus(&F::one()), alpha.plus(alpha)]);
    }
    let pairs = facilities * (facilities - 1) / 2;
    let choices = std::iter::repeat_n(0..lengths.len(), pairs).multi_cartesian_product();
    let unrepeated = choices.filter(|choice| facilities > 3 || choice.is_sorted());
    let matrices = unrepeated.map(|choice| {
        general_from_pairs(facilities, &choice.iter().map(|&k| lengths[k].clone().into()).collect_vec())
    });
    matrices
        .filter(Layout::is_metric)
        .chain(on_line.map(|layout| Layout::General(layout.distances())))
        .collect()
}

/// A length from 1 to 100, spread over both small and large ratios.
pub(crate) fn random_length<F: Attackable>(rng: &mut ChaCha8Rng) -> Eps<F> {
    F::int(rng.random_range(1..=10) * rng.random_range(1..=10)).into()
}

pub(crate) fn random<F: Attackable>(metric: Metric, facilities: usize, rng: &mut ChaCha8Rng) -> Layout<F> {
    let mut lengths = |count: usize| (0..count).map(|_| random_length(rng)).collect_vec();
    match metric {
        Metric::Line => line_from_gaps(&lengths(facilities - 1)),
        Metric::General => {
            shortest_paths(general_from_pairs(facilities, &lengths(facilities * facilities)).distances())
        }
    }
}

pub(crate) fn shortest_paths<F: Attackable>(mut matrix: Vec<Vec<Eps<F>>>) -> Layout<F> {
    let all = 0..matrix.len();
    for (via, x, y) in iproduct!(all.clone(), all.clone(), all) {
        matrix[x][y] = matrix[x][via].plus(&matrix[via][y]).min(matrix[x][y].clone());
    }
    Layout::General(matrix)
}
