//! Relatively open cones of gap vectors, kept as their edges and cut by double description.

use distortion_exact::{Field, dot};
use std::cmp::Ordering;

#[derive(Clone)]
struct Edge<F> {
    gaps: Vec<F>,
    /// The cuts that this edge lies on, ascending.
    on: Vec<u32>,
}

/// All combinations of some edges with positive coefficients.
#[derive(Clone)]
pub struct Face<F> {
    edges: Vec<Edge<F>>,
    cuts: u32,
}

impl<F: Field> Face<F> {
    /// Every layout in one order.
    pub fn all_gaps(gaps: usize) -> Face<F> {
        let edge = |k: usize| Edge {
            gaps: (0..gaps).map(|j| F::int((j == k).into())).collect(),
            on: (0..gaps as u32).filter(|&j| j as usize != k).collect(),
        };
        Face { edges: (0..gaps).map(edge).collect(), cuts: gaps as u32 }
    }

    pub fn edges(&self) -> impl Iterator<Item = &[F]> {
        self.edges.iter().map(|edge| edge.gaps.as_slice())
    }

    /// The sign of `form`, if it is the same all over this face.
    pub fn sign(&self, form: &[F]) -> Option<Ordering> {
        self.edges().map(|gaps| dot(form, gaps).sign()).try_fold(Ordering::Equal, |seen, sign| {
            (seen.is_eq() || sign != seen.reverse()).then_some(seen.then(sign))
        })
    }

    /// The parts where `form`, which takes both signs here, is negative, zero and positive.
    pub fn split(&self, form: &[F]) -> [Face<F>; 3] {
        let values: Vec<F> = self.edges().map(|gaps| dot(form, gaps)).collect();
        let with_sign =
            |sign: Ordering| self.edges.iter().zip(&values).filter(move |(_, value)| value.sign() == sign);
        let mut level: Vec<Edge<F>> = with_sign(Ordering::Equal).map(|(edge, _)| edge.clone()).collect();
        for (above, rise) in with_sign(Ordering::Greater) {
            for (below, fall) in with_sign(Ordering::Less) {
                let on: Vec<u32> = above.on.iter().copied().filter(|cut| below.on.contains(cut)).collect();
                let spanning = self.edges.iter().filter(|edge| on.iter().all(|cut| edge.on.contains(cut)));
                if spanning.count() == 2 {
                    let mixed =
                        above.gaps.iter().zip(&below.gaps).map(|(a, b)| b.times(rise).minus(&a.times(fall)));
                    level.push(Edge { gaps: standard_multiple(mixed.collect()), on });
                }
            }
        }
        level.iter_mut().for_each(|edge| edge.on.push(self.cuts));
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|sign| {
            let beyond = with_sign(sign).filter(|_| sign.is_ne()).map(|(edge, _)| edge);
            Face { edges: beyond.chain(&level).cloned().collect(), cuts: self.cuts + 1 }
        })
    }

    /// The part where `form` has this sign.
    pub fn restricted(self, form: &[F], sign: Ordering) -> Option<Face<F>> {
        match self.sign(form) {
            Some(everywhere) => (everywhere == sign).then_some(self),
            None => self.split(form).into_iter().nth((sign as i8 + 1) as usize),
        }
    }
}

/// One integral multiple that is the same for all multiples of `gaps`.
fn standard_multiple<F: Field>(mut gaps: Vec<F>) -> Vec<F> {
    if gaps.iter().any(|gap| gap.radicand().is_some()) {
        let total = gaps.iter().fold(F::zero(), |sum, gap| sum.plus(gap));
        gaps.iter_mut().for_each(|gap| *gap = gap.over(&total));
    }
    F::make_integral(&mut gaps);
    gaps
}
