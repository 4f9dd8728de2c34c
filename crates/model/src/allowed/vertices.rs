//! Lists the vertices of the polytope of allowed assignments. Their number does not grow with the counts.

use super::Allowed;
use crate::Assignment;
use std::ops::ControlFlow;

impl Allowed<'_> {
    /// Visits each vertex once, if `admits` accepts each part of it as it is filled in. Both may break.
    pub fn for_each_vertex<B>(
        &self,
        admits: &dyn Fn(&Assignment) -> ControlFlow<B, bool>,
        visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.has_one_winner {
            return self.for_each(None, visit);
        }
        let counts = self.counts.iter().copied().chain((self.spare > 0).then_some(self.spare));
        let mut rest: Vec<u64> = counts.chain(self.capacities.iter().copied()).collect();
        let mut assignment = Assignment::empty(rest.len() - self.facilities(), self.facilities());
        let inner = vec![false; rest.len()];
        if self.spare == 0 {
            return prune_leaves(&mut assignment, &mut rest, &inner, admits, visit);
        }
        let admits = |part: &Assignment| admits(&part.without_last_group());
        prune_leaves(&mut assignment, &mut rest, &inner, &admits, &mut |whole| {
            visit(&whole.without_last_group())
        })
    }
}

/// A vertex's support is a forest on rows and columns, which comes apart in just one way if the
/// first leaf always goes first. `inner` marks the nodes thereby known to be no leaf yet.
fn prune_leaves<B>(
    assignment: &mut Assignment,
    rest: &mut [u64],
    inner: &[bool],
    admits: &dyn Fn(&Assignment) -> ControlFlow<B, bool>,
    visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if !admits(assignment)? {
        return ControlFlow::Continue(());
    } else if rest.iter().all(|&amount| amount == 0) {
        return visit(assignment);
    }
    let rows = assignment.groups();
    for leaf in 0..rest.len() {
        let amount = rest[leaf];
        if amount == 0 || inner[leaf] {
            continue;
        }
        for partner in if leaf < rows { rows..rest.len() } else { 0..rows } {
            if rest[partner] < amount || rest[partner] == amount && (partner < leaf || inner[partner]) {
                continue;
            }
            let inner: Vec<bool> = (0..rest.len()).map(|k| k != partner && (inner[k] || k < leaf)).collect();
            let (row, column) = (leaf.min(partner), leaf.max(partner) - rows);
            (assignment[row][column], rest[leaf], rest[partner]) = (amount, 0, rest[partner] - amount);
            prune_leaves(assignment, rest, &inner, admits, visit)?;
            (assignment[row][column], rest[leaf], rest[partner]) = (0, amount, rest[partner] + amount);
        }
    }
    ControlFlow::Continue(())
}
