//! The alternative assignments that the adversary tries.

use crate::refusal::goes_on;
use crate::{Refusal, Technique, Tuning};
use distortion_model::{Allowed, Assignment, Chain, Roster};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::ControlFlow;

/// A climb starts afresh this many times.
const CLIMBS: usize = 4;
/// With many classes, most moves change nothing.
const MAX_FAILURES: usize = 10_000;

/// What became of one alternative: whether it raised the record, or the end of the listing.
pub(super) type Tried = ControlFlow<Result<(), Refusal>, bool>;

pub(super) struct Alternatives<'a> {
    pub chains: Vec<Chain>,
    pub allowed: Allowed<'a>,
}

/// Whether so few agents share a row that nearly every assignment is a vertex. Assignments are quicker to list.
pub(crate) fn has_few_agents(rows: usize, roster: &Roster) -> bool {
    roster.agents() <= (rows.min(2 * roster.facilities) + roster.facilities).max(8) as u64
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
        let Alternatives { chains, allowed } = self;
        let is_pruned = tuning.uses(Technique::ParetoOptimal);
        let mut visit = |assignment: &Assignment| visit(assignment).map_continue(drop);
        if on_vertices {
            let admits = |assignment: &Assignment| {
                goes_on().map_continue(|()| !is_pruned || allowed.may_be_pareto_optimal(chains, assignment))
            };
            allowed.for_each_vertex(&admits, &mut visit)
        } else if is_pruned {
            allowed.for_each_pareto_optimal(chains, &mut |assignment| {
                assignment.map_or_else(goes_on, &mut visit)
            })
        } else {
            allowed.for_each(None, &mut visit)
        }
    }

    /// Where the listing may never end, this finds a high record early. The classes choose in turn,
    /// and one of them is moved to another turn until that has long stopped helping.
    pub fn climb(&self, visit: &mut dyn FnMut(&Assignment) -> Tried) -> ControlFlow<Result<(), Refusal>> {
        if self.allowed.has_one_winner() {
            return self.allowed.for_each(None, &mut |alternative| visit(alternative).map_continue(drop));
        }
        let (rows, mut rng) = (self.allowed.groups(), ChaCha8Rng::seed_from_u64(0));
        let in_turn = |order: &[usize]| self.allowed.in_turn(&self.chains, order);
        let mut order: Vec<usize> = (0..rows).collect();
        for _ in 0..CLIMBS {
            let mut current = in_turn(&order);
            visit(&current)?;
            let mut failures = 0;
            while failures < (rows * rows).min(MAX_FAILURES) {
                goes_on()?;
                let mut next = order.clone();
                let moved = next.remove(rng.random_range(0..rows));
                next.insert(rng.random_range(0..rows), moved);
                let candidate = in_turn(&next);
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
