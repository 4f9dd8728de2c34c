//! The alternative assignments that the adversary tries, as tables of classes.

use crate::{Refusal, Technique, Tuning, abandon};
use distortion_model::pareto::{for_each_pareto_optimal, in_turn, is_pareto_optimal};
use distortion_model::tables::{for_each_table, for_each_vertex_within};
use distortion_model::{Assignment, Report};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::ControlFlow;

/// A climb starts afresh this many times.
const CLIMBS: usize = 4;

/// What became of one alternative: whether it raised the record, or the end of the listing.
pub(super) type Tried = ControlFlow<Result<(), Refusal>, bool>;

pub(super) struct Alternatives<'a> {
    pub reports: Vec<Report>,
    pub counts: Vec<u64>,
    pub capacities: &'a [u64],
}

/// Whether so few agents share a row that nearly every table is a vertex. Tables are quicker to list.
pub(crate) fn has_few_agents(rows: usize, capacities: &[u64]) -> bool {
    capacities.iter().sum::<u64>() <= (rows.min(2 * capacities.len()) + capacities.len()).max(8) as u64
}

impl Alternatives<'_> {
    /// Enough of them to hold a best one for every placement. With `on_vertices`, agents who are
    /// treated alike share a point, which loses nothing for the sum or the maximum.
    pub fn list(
        &self,
        on_vertices: bool,
        tuning: Tuning,
        visit: &mut dyn FnMut(&Assignment) -> Tried,
    ) -> ControlFlow<Result<(), Refusal>> {
        let Alternatives { reports, counts, capacities } = self;
        let is_pruned = tuning.uses(Technique::ParetoOptimal);
        let mut visit = |table: &Assignment| visit(table).map_continue(drop);
        if on_vertices {
            let admits = |table: &Assignment| {
                abandon::goes_on().map_continue(|()| !is_pruned || is_pareto_optimal(reports, table))
            };
            for_each_vertex_within(counts, capacities, &admits, &mut visit)
        } else if is_pruned {
            for_each_pareto_optimal(reports, counts, capacities, &mut |table| {
                table.map_or_else(abandon::goes_on, &mut visit)
            })
        } else {
            for_each_table(counts, capacities, None, &mut visit)
        }
    }

    /// Where the listing may never end, this finds a high record early. The classes choose in turn,
    /// and one of them is moved to another turn until that has long stopped helping.
    pub fn climb(&self, visit: &mut dyn FnMut(&Assignment) -> Tried) -> ControlFlow<Result<(), Refusal>> {
        let (rows, mut rng) = (self.counts.len(), ChaCha8Rng::seed_from_u64(0));
        let table = |order: &[usize]| in_turn(&self.reports, &self.counts, self.capacities, order);
        let mut order: Vec<usize> = (0..rows).collect();
        for _ in 0..CLIMBS {
            let mut current = table(&order);
            visit(&current)?;
            let mut failures = 0;
            while failures < rows * rows {
                let mut next = order.clone();
                let moved = next.remove(rng.random_range(0..rows));
                next.insert(rng.random_range(0..rows), moved);
                let candidate = table(&next);
                failures += 1;
                if candidate == current {
                    order = next;
                } else if visit(&candidate)? {
                    (order, current, failures) = (next, candidate, 0);
                }
            }
            order.shuffle(&mut rng);
        }
        ControlFlow::Continue(())
    }
}
