//! Relatively open cones of gap vectors, kept as their edges and cut by double description.

use distortion_exact::{Field, dot};
use itertools::Itertools;
use std::cmp::Ordering;

#[derive(Clone)]
struct Edge<F> {
    gaps: Vec<F>,
    /// A bit for each cut that this edge lies on.
    on: Vec<u64>,
    /// The edges, of the cone that was split last, between which it lies; or twice the one that it is.
    origin: [usize; 2],
}

fn set(bits: &mut Vec<u64>, cut: usize) {
    bits.resize(bits.len().max(cut / 64 + 1), 0);
    bits[cut / 64] |= 1 << (cut % 64);
}

/// All combinations of some edges with positive coefficients.
#[derive(Clone)]
pub struct OpenCone<F> {
    edges: Vec<Edge<F>>,
    cuts: usize,
}

impl<F: Field> OpenCone<F> {
    /// Every layout in one order.
    pub fn all_gaps(gaps: usize) -> OpenCone<F> {
        let edge = |k: usize| {
            let mut on = Vec::new();
            (0..gaps).filter(|&j| j != k).for_each(|j| set(&mut on, j));
            Edge { gaps: (0..gaps).map(|j| F::int((j == k).into())).collect(), on, origin: [k, k] }
        };
        OpenCone { edges: (0..gaps).map(edge).collect(), cuts: gaps }
    }

    /// For each edge, the edges of the cone that this was split from that it is a combination of.
    pub fn origins(&self) -> impl Iterator<Item = [usize; 2]> {
        self.edges.iter().map(|edge| edge.origin)
    }

    pub fn edges(&self) -> impl Iterator<Item = &[F]> {
        self.edges.iter().map(|edge| edge.gaps.as_slice())
    }

    /// The sign of `form`, if it is the same all over this cone.
    pub fn sign(&self, form: &[F]) -> Option<Ordering> {
        self.edges().map(|gaps| dot(form, gaps).sign()).try_fold(Ordering::Equal, |seen, sign| {
            (seen.is_eq() || sign != seen.reverse()).then_some(seen.then(sign))
        })
    }

    /// The parts where `form`, which takes both signs here, is negative, zero and positive.
    pub fn split(&self, form: &[F]) -> [OpenCone<F>; 3] {
        let values: Vec<F> = self.edges().map(|gaps| dot(form, gaps)).collect();
        let values = &values;
        let with_sign = |sign: Ordering| (0..values.len()).filter(move |&k| values[k].sign() == sign);
        let kept = |k: usize| Edge { origin: [k, k], ..self.edges[k].clone() };
        let mut level: Vec<Edge<F>> = with_sign(Ordering::Equal).map(kept).collect();
        let (falling, mut on): (Vec<usize>, Vec<u64>) = (with_sign(Ordering::Less).collect(), Vec::new());
        for (up, &down) in with_sign(Ordering::Greater).cartesian_product(&falling) {
            let (above, below) = (&self.edges[up], &self.edges[down]);
            on.clear();
            on.extend(above.on.iter().zip(&below.on).map(|(a, b)| a & b));
            // Two edges are neighbours if the cuts that they share leave a plane, with no other edge.
            let leaves_plane =
                on.iter().map(|bits| bits.count_ones() as usize).sum::<usize>() + 2 >= form.len();
            let lies_on = |edge: &&Edge<F>| {
                on.iter().enumerate().all(|(k, bits)| bits & !edge.on.get(k).unwrap_or(&0) == 0)
            };
            if leaves_plane && self.edges.iter().filter(lies_on).nth(2).is_none() {
                let mix = |(a, b): (&F, &F)| b.times(&values[up]).minus(&a.times(&values[down]));
                let gaps = standard_multiple(above.gaps.iter().zip(&below.gaps).map(mix).collect());
                level.push(Edge { gaps, on: on.clone(), origin: [up, down] });
            }
        }
        level.iter_mut().for_each(|edge| set(&mut edge.on, self.cuts));
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|sign| {
            let beyond = with_sign(sign).filter(|_| sign.is_ne()).map(kept);
            OpenCone { edges: beyond.chain(level.iter().cloned()).collect(), cuts: self.cuts + 1 }
        })
    }

    /// The part where `form` has this sign.
    pub fn restricted(self, form: &[F], sign: Ordering) -> Option<OpenCone<F>> {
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
