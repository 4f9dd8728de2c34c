//! The layouts of an election in a general metric without approvals. A candidate's *bias* is its distance to
//! the alternative, and the biases alone fix each agent's worst point.

use super::layout::Layout;
use super::rays::{Vector, minus, rays, unit, wall};
use crate::model::report::Report;
use distortion_exact::{Eps, Field, Real};

/// The biases, ascending from 0, at which enough of their differences are equal.
pub fn critical_biases(candidates: usize) -> Vec<Vector> {
    // The coordinates are the gaps between neighbouring biases.
    let gaps = candidates - 1;
    let span =
        |from: usize, to: usize| (0..gaps).map(|k| Real::int((from..to).contains(&k).into())).collect();
    let spans: Vec<Vector> =
        (0..gaps).flat_map(|from| (from + 1..=gaps).map(move |to| span(from, to))).collect();
    let differences = spans.iter().flat_map(|a| spans.iter().filter_map(|b| wall(&minus(a, b))));
    let walls = differences.filter(|form| form.iter().any(Real::is_negative)).collect();
    let facets: Vec<Vector> = (0..gaps).map(|k| unit(gaps, k)).collect();
    let biases = |ray: Vector| {
        (0..candidates).map(|x| ray[..x].iter().fold(Real::zero(), |sum, gap| sum.plus(gap))).collect()
    };
    rays(&facets, &walls).into_iter().map(biases).collect()
}

/// One of the biases is 0, and the first such candidate is the alternative.
pub fn layout(biases: &[Real], reports: &[Report]) -> Layout {
    let all = 0..biases.len();
    let point = |report: &Report| -> Vector {
        let excess = |x: usize| {
            all.clone().filter(|&y| report.prefers(x, y)).map(|y| &biases[y]).fold(&biases[x], Ord::min)
        };
        let twice_least = all.clone().map(|x| biases[x].minus(excess(x))).fold(Real::zero(), Ord::max);
        all.clone().map(|x| twice_least.over(&Real::int(2)).plus(excess(x))).collect()
    };
    let apart = |x: usize, y: usize| match x == y {
        true => Eps::zero(),
        false => Eps::new(biases[x].clone().max(biases[y].clone()), Real::one()),
    };
    Layout {
        between: all.clone().map(|x| all.clone().map(|y| apart(x, y)).collect()).collect(),
        points: reports.iter().map(point).enumerate().collect(),
        alternative: biases.iter().position(Real::is_zero),
    }
}
