//! The transport problem with few facilities and any number of agents, by cancelling cycles.

mod shortest_paths;

use crate::{Assignment, FacilitySet};
use distortion_exact::{Eps, Field};
use std::cmp::Ordering;

/// With no more than this, a transport problem is never long enough to interrupt.
const FEW_FACILITIES: usize = 8;

/// Costs that add and subtract. Their order comes from a separate function, since a rule's costs
/// are sums of distances that only the layout can compare.
pub trait Cost: Clone {
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;

    fn multiple(&self, count: u64) -> Self {
        let half = || self.add(self).multiple(count / 2);
        match count {
            0 => self.sub(self),
            1 => self.clone(),
            _ if count.is_multiple_of(2) => half(),
            _ => half().add(self),
        }
    }
}

impl<F: Field> Cost for F {
    #[inline]
    fn add(&self, other: &F) -> F {
        self.plus(other)
    }

    #[inline]
    fn sub(&self, other: &F) -> F {
        self.minus(other)
    }

    fn multiple(&self, count: u64) -> F {
        self.times(&F::count(count))
    }
}

/// An [`Eps`] as a cost.
#[derive(Clone)]
pub struct EpsCost<F>(pub Eps<F>);

impl<F: Field> Cost for EpsCost<F> {
    fn add(&self, other: &Self) -> Self {
        EpsCost(self.0.plus(&other.0))
    }

    fn sub(&self, other: &Self) -> Self {
        EpsCost(self.0.minus(&other.0))
    }
}

/// A transport problem: `costs[row * facilities + x]` for sending one agent of a row to x.
pub struct Transport<'a, C, O> {
    pub costs: &'a [C],
    pub compare: O,
}

/// Moving one agent of `row` from one facility to another.
#[derive(Clone, Copy)]
struct Move {
    row: usize,
    from: usize,
    to: usize,
}

impl<C: Cost, O: Fn(&C, &C) -> Ordering> Transport<'_, C, O> {
    /// Rearranges `assignment`, keeping its sums, to least total cost.
    pub fn optimise(&self, assignment: &mut Assignment) {
        // Moving large batches first keeps the number of steps logarithmic in the counts.
        let mut batch = assignment.entries().map(|(_, _, count)| count).max().unwrap_or(0);
        while batch > 0 {
            while let Err(cycle) = self.prices(assignment, batch) {
                let amount = cycle.iter().map(|step| assignment[step.row][step.from]).min().unwrap_or(0);
                for step in cycle {
                    assignment[step.row][step.from] -= amount;
                    assignment[step.row][step.to] += amount;
                }
            }
            batch = if batch > 1 { (batch / 4).max(1) } else { 0 };
        }
    }

    /// For each row, the facilities that it uses in some assignment as cheap as `optimum`.
    pub(crate) fn support(&self, optimum: &Assignment) -> Vec<FacilitySet> {
        let capacities = optimum.loads();
        let prices = self.prices_of(optimum);
        let support = |(row, costs): (&[u64], &[C])| {
            let net = |x: usize| costs[x].sub(&prices[x]);
            let Some(used) = row.iter().position(|&count| count > 0) else { return FacilitySet::default() };
            let ties =
                |x: usize| capacities[x] > 0 && (row[x] > 0 || (self.compare)(&net(x), &net(used)).is_eq());
            (0..row.len()).filter(|&x| ties(x)).collect()
        };
        optimum.rows().zip(self.costs.chunks_exact(capacities.len())).map(support).collect()
    }

    /// With these taken from the costs, every agent of `optimum` has her cheapest facility with a seat.
    pub(crate) fn prices_of(&self, optimum: &Assignment) -> Vec<C> {
        self.prices(optimum, 1).unwrap_or_else(|_| unreachable!("an optimum has no cheaper cycle"))
    }

    /// Bellman–Ford over the moves of cells with at least `batch` agents: prices under which no
    /// move pays, or a cycle of moves that lowers the cost.
    fn prices(&self, assignment: &Assignment, batch: u64) -> Result<Vec<C>, Vec<Move>> {
        let facilities = assignment.facilities();
        let cells: Vec<(usize, usize)> =
            assignment.entries().filter(|e| e.2 >= batch).map(|e| (e.0, e.1)).collect();
        let open: FacilitySet = cells.iter().map(|cell| cell.1).collect();
        let mut prices = vec![self.costs[0].sub(&self.costs[0]); facilities];
        let mut arrival: Vec<Option<Move>> = vec![None; facilities];
        loop {
            let mut changed = false;
            for &(row, from) in &cells {
                if facilities > FEW_FACILITIES {
                    distortion_control::poll();
                }
                let costs = &self.costs[row * facilities..];
                let start = prices[from].sub(&costs[from]);
                for to in open.iter().filter(|&to| to != from) {
                    let price = start.add(&costs[to]);
                    if (self.compare)(&price, &prices[to]).is_lt() {
                        prices[to] = price;
                        arrival[to] = Some(Move { row, from, to });
                        changed = true;
                        let back = || std::iter::successors(arrival[to], |step| arrival[step.from]);
                        if let Some(last) = back().position(|step| step.from == to) {
                            return Err(back().take(last + 1).collect());
                        }
                    }
                }
            }
            if !changed {
                return Ok(prices);
            }
        }
    }
}
