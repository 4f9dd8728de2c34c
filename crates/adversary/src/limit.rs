//! The worst placement is often only approached, so an adversary returns a limit of placements.

use distortion_control::{current, poll};
use distortion_exact::{Eps, Field};
use distortion_model::{Chain, Layout};

/// The most distances that are turned into evidence after a stop. More take over a second.
const MAX_LATE_DISTANCES: usize = 200_000;

/// Whether the work has been stopped, and evidence with so many distances would keep the user waiting.
pub fn is_too_late_for(distances: usize) -> bool {
    distances > MAX_LATE_DISTANCES && current().stop().is_some()
}

/// A length that grows with the layout's limit.
pub(crate) fn limit_length<F: Field>(layout: &Layout<F>) -> F {
    (1..layout.facilities()).fold(F::zero(), |sum, x| sum.plus(&layout.distance(0, x).base()))
}

/// Some agents of a [`LimitPlacement`], at these distances from the facilities.
#[derive(Clone, Debug)]
pub struct Part<F> {
    pub group: usize,
    pub count: u64,
    pub distances: Vec<F>,
    pub assigned: Option<usize>,
    pub best: usize,
}

impl<F> Part<F> {
    /// Group by group, and within a group down its chain by seat.
    pub fn seating_order(&self, chains: &[Chain]) -> (usize, Option<usize>) {
        (self.group, self.assigned.and_then(|x| chains[self.group].place(x)))
    }
}

/// A limit of placements that fit the profile. The layout's `eps` leads back among them.
#[derive(Clone, Debug)]
pub struct LimitPlacement<F> {
    pub(crate) layout: Layout<F>,
    pub(crate) parts: Vec<Part<F>>,
}

impl<F: Field> LimitPlacement<F> {
    /// In a general metric, whose layout is given row by row.
    pub(crate) fn general(between: &[F], parts: Vec<Part<F>>) -> LimitPlacement<F> {
        let rows = between.chunks_exact(between.len().isqrt()).enumerate();
        let row = |(x, row): (usize, &[F])| {
            row.iter().enumerate().map(|(y, d)| Eps::new(d.clone(), F::int((x != y).into()))).collect()
        };
        LimitPlacement { layout: Layout::General(rows.map(row).collect()), parts }
    }

    pub fn layout(&self) -> &Layout<F> {
        &self.layout
    }

    /// The same limit placement in the unit of length that makes its numbers smallest.
    pub(crate) fn in_whole_numbers(self) -> LimitPlacement<F> {
        let span = self.layout.distances().into_iter().flatten().map(|d| d.base()).find(F::is_positive);
        let Some(span) = span else { return self };
        let lengths = self.parts.iter().inspect(|_| poll()).flat_map(|part| part.distances.iter().cloned());
        let lengths = lengths.chain(self.layout.numbers().into_iter().map(|x| x.base()));
        let mut scaled: Vec<F> = [F::one()].into_iter().chain(lengths.map(|d| d.over(&span))).collect();
        F::make_integral(&mut scaled);
        let factor = scaled[0].over(&span);
        let layout = self.layout.map(|x| Eps::new(x.base().times(&factor), x.drift()));
        self.rescaled(layout, &factor)
    }

    /// The same limit placement on `known`, of whose limit its own layout's is a multiple.
    pub(crate) fn scaled_to(self, known: &Layout<F>) -> LimitPlacement<F> {
        let factor = limit_length(known).over(&limit_length(&self.layout));
        self.rescaled(known.clone(), &factor)
    }

    /// The same limit placement on `layout`, whose lengths are `factor` times as long.
    pub(crate) fn rescaled(mut self, layout: Layout<F>, factor: &F) -> LimitPlacement<F> {
        self.parts.iter_mut().flat_map(|part| &mut part.distances).for_each(|d| *d = d.times(factor));
        LimitPlacement { layout, ..self }
    }
}
