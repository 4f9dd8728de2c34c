//! The sets of assignments so far. The one with the lowest bound is split next.

use super::bound::Bound;
use distortion_adversary::{Branch, Leaf};
use distortion_exact::{Ratio, Real};
use distortion_model::{Split, Subgroup};
use std::collections::BTreeSet;

struct Node {
    /// Forgotten once it is split.
    subgroups: Vec<Subgroup>,
    bound: Bound,
    /// The record that it was bounded under.
    record: Ratio<Real>,
    cases: Option<[usize; 2]>,
}

/// What to do with an open set.
pub struct Step {
    node: usize,
    floor: Ratio<Real>,
    /// Its two cases, or itself if the record has fallen since it was bounded.
    pub sets: Vec<Vec<Subgroup>>,
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    /// The sets that are not split, each with the highest bound of it and of those that hold it.
    open: BTreeSet<(Ratio<Real>, usize)>,
    /// How many numbers its leaves have.
    pub size: usize,
}

impl Tree {
    pub fn sets(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(
        &mut self,
        subgroups: Vec<Subgroup>,
        bound: Bound,
        floor: &Ratio<Real>,
        record: &Ratio<Real>,
    ) -> usize {
        // A set with one assignment has been rated, so it is no lower than the record.
        let floor = if bound.split.is_none() { record } else { floor };
        self.open.insert((bound.ratio.clone().max(floor.clone()), self.nodes.len()));
        self.size += bound.leaf.as_ref().map_or(0, |leaf| leaf.shares.len() + leaf.prices.len());
        self.nodes.push(Node { subgroups, bound, record: record.clone(), cases: None });
        self.nodes.len() - 1
    }

    /// No assignment has a lower ratio.
    pub fn at_least(&self) -> Ratio<Real> {
        self.open.first().map_or_else(Ratio::one, |(floor, _)| floor.clone())
    }

    /// For at most so many of the sets that are below the record.
    pub fn next_steps(&self, record: &Ratio<Real>, most: usize) -> Vec<Step> {
        let step = |(floor, node): &(Ratio<Real>, usize)| {
            let own = &self.nodes[*node];
            let split = own.bound.split.filter(|_| own.record == *record);
            let sets =
                split.map_or_else(|| vec![own.subgroups.clone()], |split| split.cases(&own.subgroups).into());
            Step { node: *node, floor: floor.clone(), sets }
        };
        self.open.iter().take_while(|(floor, _)| floor < record).take(most).map(step).collect()
    }

    /// `bounds` are those of the step's sets, under `record`.
    pub fn take(&mut self, Step { node, floor, sets }: Step, mut bounds: Vec<Bound>, record: &Ratio<Real>) {
        self.open.remove(&(floor.clone(), node));
        if let Ok([first, second]) = <[Vec<Subgroup>; 2]>::try_from(sets) {
            let cases = [first, second].map(|set| self.add(set, bounds.remove(0), &floor, record));
            (self.nodes[node].cases, self.nodes[node].subgroups) = (Some(cases), Vec::new());
            return;
        }
        let (own, again) = (&mut self.nodes[node], bounds.remove(0));
        (own.record, own.bound.split) = (record.clone(), again.split);
        if again.ratio > own.bound.ratio {
            own.bound = again;
        }
        self.open.insert((own.bound.ratio.clone().max(floor), node));
    }

    /// The branches that show `ratio`, each split before its cases, and the subgroups of each leaf.
    pub fn branches(
        &self,
        all: Vec<Subgroup>,
        ratio: &Ratio<Real>,
        visit: &mut dyn FnMut(&Leaf, &[Subgroup]),
    ) -> Option<Vec<Branch>> {
        let (mut branches, mut pending) = (Vec::new(), vec![(0, all)]);
        while let Some((node, subgroups)) = pending.pop() {
            let Node { bound, cases, .. } = self.nodes.get(node)?;
            if let Some(leaf) = bound.leaf.as_ref().filter(|_| bound.ratio >= *ratio) {
                visit(leaf, &subgroups);
                branches.push(Branch::Leaf(leaf.clone()));
            } else {
                let (split, cases): (Split, [usize; 2]) = bound.split.zip(*cases)?;
                pending.extend(cases.into_iter().zip(split.cases(&subgroups)).rev());
                branches.push(Branch::Split(split));
            }
        }
        Some(branches)
    }
}
