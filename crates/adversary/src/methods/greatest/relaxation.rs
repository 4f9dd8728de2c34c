//! The greatest placement under given upper bounds, found as shortest paths are.
//!
//! Rankings and triangles all say that one distance is at most a sum of others. Lowering distances
//! until all of them hold gives each its greatest value at once. Following the steps back writes
//! a distance as a sum of the given bounds, and that inequality holds whatever the bounds are. So
//! floats may choose the steps: a poor choice gives a weak inequality, and never a false one.

use distortion_model::{FacilitySet, Tiers};
use distortion_simplex::Whole;
use std::marker::PhantomData;

/// Rows are padded to a multiple of this, so that floats go through vector instructions.
const VECTOR_WIDTH: usize = 4;

pub(super) trait Length: Clone {
    fn infinite() -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn is_below(&self, other: &Self) -> bool;

    #[inline]
    fn is_finite(&self) -> bool {
        self.is_below(&Self::infinite())
    }

    /// Lowers `bounds` to each of `rows` plus its shift. The rows are as long as `bounds`, and the
    /// shifts are `step` apart.
    fn lower(bounds: &mut [Self], rows: &[Self], shifts: &[Self], step: usize) {
        let shifted = rows.chunks_exact(bounds.len()).zip(shifts.iter().step_by(step));
        for (row, shift) in shifted.filter(|(_, shift)| shift.is_finite()) {
            for (bound, length) in bounds.iter_mut().zip(row) {
                let sum = length.plus(shift);
                if sum.is_below(bound) {
                    *bound = sum;
                }
            }
        }
    }
}

/// [`Length::lower`] for the `N` columns from `first` on, which stay in registers.
#[inline(always)]
fn lower_columns<const N: usize>(
    bounds: &mut [f32],
    first: usize,
    rows: &[f32],
    shifts: &[f32],
    step: usize,
) {
    let stride = bounds.len();
    let bounds = bounds[first..].first_chunk_mut::<N>().expect("the columns are in the row");
    let (mut least, mut row, mut shift) = (*bounds, first, 0);
    while let Some(lengths) = rows.get(row..).and_then(<[f32]>::first_chunk::<N>) {
        for (least, length) in least.iter_mut().zip(lengths) {
            let sum = length + shifts[shift];
            *least = if *least < sum { *least } else { sum };
        }
        (row, shift) = (row + stride, shift + step);
    }
    *bounds = least;
}

impl Length for f32 {
    #[inline]
    fn infinite() -> f32 {
        f32::INFINITY
    }

    #[inline]
    fn plus(&self, other: &f32) -> f32 {
        self + other
    }

    #[inline]
    fn is_below(&self, other: &f32) -> bool {
        self < other
    }

    #[inline(always)]
    fn lower(bounds: &mut [f32], rows: &[f32], shifts: &[f32], step: usize) {
        match bounds.len() {
            8 => lower_columns::<8>(bounds, 0, rows, shifts, step),
            12 => lower_columns::<12>(bounds, 0, rows, shifts, step),
            length if length % 16 == 0 => (0..length)
                .step_by(16)
                .for_each(|first| lower_columns::<16>(bounds, first, rows, shifts, step)),
            length => (0..length)
                .step_by(VECTOR_WIDTH)
                .for_each(|first| lower_columns::<VECTOR_WIDTH>(bounds, first, rows, shifts, step)),
        }
    }
}

/// An exact length; `None` is infinite.
pub(super) struct Exact<F, W>(pub Option<W>, PhantomData<F>);

impl<F, W> Exact<F, W> {
    pub fn new(length: W) -> Self {
        Exact(Some(length), PhantomData)
    }
}

impl<F, W: Clone> Clone for Exact<F, W> {
    fn clone(&self) -> Self {
        Exact(self.0.clone(), PhantomData)
    }
}

impl<F, W: Whole<F>> Length for Exact<F, W> {
    fn infinite() -> Self {
        Exact(None, PhantomData)
    }

    fn plus(&self, other: &Self) -> Self {
        Exact(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a.add(b)), PhantomData)
    }

    fn is_below(&self, other: &Self) -> bool {
        self.0.as_ref().is_some_and(|mine| other.0.as_ref().is_none_or(|theirs| mine < theirs))
    }
}

/// A given bound on one point's distances to some facilities, and so to all in earlier tiers.
pub(super) struct Bound<L> {
    pub covers: FacilitySet,
    pub length: L,
}

/// What a distance is written as a sum of.
pub(super) enum Summand {
    Bound(usize),
    /// On a known layout, the distance between two facilities.
    Between(usize, usize),
}

/// So many times a point's distance to a facility, as it stood in some round.
pub(super) struct Term<W> {
    round: usize,
    point: usize,
    facility: usize,
    weight: W,
}

pub(super) struct Relaxation<L> {
    facilities: usize,
    stride: usize,
    rounds: usize,
    /// The same number for each point, point by point.
    pub bounds: Vec<Bound<L>>,
    /// For each round and point, a row of distances.
    distances: Vec<L>,
    /// For each round and facility; a known layout has only one round.
    between: Vec<L>,
    is_known: bool,
    /// Point by point.
    rankings: Vec<Tiers>,
    /// How often each point has served as a bridge between two facilities.
    uses: Vec<u32>,
    /// Each point's.
    alternatives: Vec<usize>,
}

impl<L> Default for Relaxation<L> {
    fn default() -> Self {
        let (bounds, distances, between, rankings, uses, alternatives) = Default::default();
        let is_known = false;
        Relaxation {
            facilities: 0,
            stride: 0,
            rounds: 0,
            bounds,
            distances,
            between,
            is_known,
            rankings,
            uses,
            alternatives,
        }
    }
}

/// What a point ranks higher is no farther.
#[inline]
fn follow_ranking<L: Length>(row: &mut [L], ranking: &Tiers) {
    let (mut least, mut of_later_tiers) = (L::infinite(), L::infinite());
    for (place, &x) in ranking.bytes().iter().enumerate().rev() {
        let length = &mut row[usize::from(x)];
        least = if length.is_below(&least) { length.clone() } else { least };
        if ranking.is_strict() {
            *length = least.clone();
            continue;
        } else if of_later_tiers.is_below(length) {
            *length = of_later_tiers.clone();
        }
        if !ranking.is_tied(place) {
            of_later_tiers = least.clone();
        }
    }
}

impl<L: Length> Relaxation<L> {
    /// Each point is a ranking and an alternative. It starts from `self.bounds`,
    /// and from the distances between facilities if they are `known`.
    pub fn run<'a>(
        &mut self,
        points: impl Iterator<Item = (&'a Tiers, usize)>,
        facilities: usize,
        known: Option<&dyn Fn(usize, usize) -> L>,
    ) {
        let (f, stride) = (facilities, facilities.next_multiple_of(VECTOR_WIDTH));
        (self.facilities, self.stride, self.rounds, self.is_known) = (f, stride, 0, known.is_some());
        self.rankings.clear();
        self.alternatives.clear();
        for (ranking, alternative) in points {
            self.rankings.push(*ranking);
            self.alternatives.push(alternative);
        }
        let (points, bounds_each) = (self.points(), self.bounds.len() / self.points());
        self.distances.clear();
        self.distances.resize(points * stride, L::infinite());
        for (row, bounds) in
            self.distances.chunks_exact_mut(stride).zip(self.bounds.chunks_exact(bounds_each))
        {
            for Bound { covers, length } in bounds {
                for x in covers.iter() {
                    if length.is_below(&row[x]) {
                        row[x] = length.clone();
                    }
                }
            }
        }
        self.between.clear();
        if let Some(known) = known {
            let cell = |k: usize| if k % stride < f { known(k / stride, k % stride) } else { L::infinite() };
            self.between.extend((0..f * stride).map(cell));
        }
        while self.lowers_something() {
            self.rounds += 1;
        }
    }

    fn points(&self) -> usize {
        self.rankings.len()
    }

    /// One round: facilities are as far apart as the points allow, and then the reverse.
    fn lowers_something(&mut self) -> bool {
        let (f, stride, size) = (self.facilities, self.stride, self.points() * self.stride);
        let (start, between_start) = (self.rounds * size, if self.is_known { 0 } else { self.between.len() });
        self.distances.extend_from_within(start..);
        let (old, new) = self.distances[start..].split_at_mut(size);
        if !self.is_known {
            self.between.resize(between_start + f * stride, L::infinite());
            for (x, between) in self.between[between_start..].chunks_exact_mut(stride).enumerate() {
                L::lower(between, old, &old[x..], stride);
            }
        }
        let mut has_changed = false;
        let rows = old.chunks_exact(stride).zip(new.chunks_exact_mut(stride));
        for ((old, new), ranking) in rows.zip(&self.rankings) {
            L::lower(new, &self.between[between_start..], old, 1);
            if new.iter().zip(old).fold(false, |is_lower, (new, old)| is_lower | new.is_below(old)) {
                has_changed = true;
                follow_ranking(new, ranking);
            }
        }
        has_changed
    }

    #[inline]
    fn row(&self, round: usize, point: usize) -> &[L] {
        &self.distances[(round * self.uses.len() + point) * self.stride..][..self.facilities]
    }

    #[inline]
    fn between_row(&self, round: usize, x: usize) -> &[L] {
        let round = if self.is_known { 0 } else { round };
        &self.between[(round * self.facilities + x) * self.stride..][..self.facilities]
    }

    /// A point's greatest distance to each facility.
    #[inline]
    pub fn distances(&self, point: usize) -> &[L] {
        &self.distances[(self.rounds * self.points() + point) * self.stride..][..self.facilities]
    }

    /// The greatest distances from x to the other facilities.
    pub fn between(&self, x: usize) -> &[L] {
        self.between_row(self.rounds, x)
    }

    /// Writes a weighted sum of finite distances, each as (point, facility, weight), as a sum of
    /// summands. `pending` is only a buffer.
    pub fn trace<F, W: Whole<F>>(
        &mut self,
        sum: impl Iterator<Item = (usize, usize, W)>,
        pending: &mut Vec<Term<W>>,
        mut count: impl FnMut(Summand, &W),
    ) {
        let points = self.points();
        self.uses.clear();
        self.uses.resize(points, 0);
        sum.for_each(|(point, facility, weight)| {
            self.push(Term { round: self.rounds, point, facility, weight }, pending, &mut count)
        });
        while let Some(latest) = (0..pending.len()).max_by_key(|&k| pending[k].round) {
            let Term { round, point, facility, weight } = pending.swap_remove(latest);
            // The step was to this facility, or to one that is ranked lower and is no farther.
            let (length, before) = (&self.row(round, point)[facility], self.row(round - 1, point));
            let ranking = &self.rankings[point];
            let step_to = |end: usize| {
                let between = self.between_row(round - 1, end);
                let via =
                    before.iter().zip(between).position(|(to_via, on)| !length.is_below(&to_via.plus(on)));
                via.map(|via| (via, end))
            };
            let later = ranking.next_tier(ranking.place(facility).expect("every facility is ranked"));
            let mut ends = [facility].into_iter().chain(ranking.order().skip(later));
            let (via, end) = ends.find_map(step_to).expect("some step gave it its length");
            let mut terms = [Some((point, via)), None, None];
            if self.is_known {
                count(Summand::Between(via, end), &weight);
            } else {
                // Of equally good bridges, one whose alternative is the end, or else the least used,
                // spreads the weight, which proves more.
                let length = |row: &[L]| row[via].plus(&row[end]);
                let load = |k: usize| 2 * self.uses[k] + 3 * u32::from(self.alternatives[k] != end);
                let bridge = least((0..points).map(|k| (k, length(self.row(round - 1, k)), load(k))));
                self.uses[bridge] += 1;
                (terms[1], terms[2]) = (Some((bridge, via)), Some((bridge, end)));
            }
            for (point, facility) in terms.into_iter().flatten() {
                let term = Term { round: round - 1, point, facility, weight: weight.clone() };
                self.push(term, pending, &mut count);
            }
        }
    }

    /// Dates a term back to the round that gave it its length, and counts it if that is the first.
    #[inline]
    fn push<F, W: Whole<F>>(
        &self,
        mut term: Term<W>,
        pending: &mut Vec<Term<W>>,
        count: &mut impl FnMut(Summand, &W),
    ) {
        let Term { point, facility, .. } = term;
        let length = &self.row(term.round, point)[facility];
        while term.round > 0 && !length.is_below(&self.row(term.round - 1, point)[facility]) {
            term.round -= 1;
        }
        if term.round == 0 {
            let each = self.bounds.len() / self.uses.len();
            let covers = |&k: &usize| self.bounds[k].covers.contains(facility);
            let bounds = (point * each..(point + 1) * each).filter(covers);
            debug_assert!(length.is_finite());
            return count(
                Summand::Bound(least(bounds.map(|k| (k, self.bounds[k].length.clone(), 0)))),
                &term.weight,
            );
        }
        match pending.iter_mut().find(|t| (t.round, t.point, t.facility) == (term.round, point, facility)) {
            Some(same) => same.weight = same.weight.add(&term.weight),
            None => pending.push(term),
        }
    }
}

/// The index with the least length, and of those the first with the least use.
#[inline]
fn least<L: Length>(candidates: impl Iterator<Item = (usize, L, u32)>) -> usize {
    let better = |a: (usize, L, u32), b: (usize, L, u32)| {
        if b.1.is_below(&a.1) || b.2 < a.2 && !a.1.is_below(&b.1) { b } else { a }
    };
    candidates.reduce(better).expect("there is a candidate").0
}
