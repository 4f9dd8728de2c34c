//! A large transport problem, by seating one row after another along shortest paths among the facilities.
//! Cancelling cycles looks at every row for each cycle, and this only at the rows that it moves.

use super::{Cost, Transport};
use crate::{Assignment, FacilitySet};
use std::cmp::Ordering;

/// A row, and what it costs to move one of its agents from one facility to another.
type Cheapest<C> = Option<(usize, C)>;

struct Seating<'a, C, O> {
    problem: &'a Transport<'a, C, O>,
    assignment: Assignment,
    free: Vec<u64>,
    open: FacilitySet,
    /// With these added to the costs, every agent has her cheapest facility.
    prices: Vec<C>,
    /// The rows with an agent at each facility.
    seated: Vec<Vec<usize>>,
    /// At `from·f + to`.
    moves: Vec<Cheapest<C>>,
}

impl<C: Cost, O: Fn(&C, &C) -> Ordering> Transport<'_, C, O> {
    /// An assignment of least total cost. The counts and the capacities have the same sum.
    pub(crate) fn by_shortest_paths(&self, counts: &[u64], capacities: &[u64]) -> Assignment {
        let f = capacities.len();
        let mut seating = Seating {
            problem: self,
            assignment: Assignment::empty(counts.len(), f),
            free: capacities.to_vec(),
            open: (0..f).filter(|&x| capacities[x] > 0).collect(),
            prices: vec![self.costs[0].multiple(0); f],
            seated: vec![Vec::new(); f],
            moves: vec![None; f * f],
        };
        for (row, &count) in counts.iter().enumerate() {
            let mut left = count;
            while left > 0 {
                distortion_control::poll();
                left -= seating.seat(row, left);
            }
        }
        seating.assignment
    }
}

impl<C: Cost, O: Fn(&C, &C) -> Ordering> Seating<'_, C, O> {
    /// The facility with a free seat that is cheapest to reach, and the facility before each on the way.
    fn shortest_path(&mut self, row: usize) -> (usize, Vec<Option<usize>>) {
        let (f, compare) = (self.free.len(), &self.problem.compare);
        let costs = &self.problem.costs[row * f..][..f];
        let mut lengths: Vec<C> =
            costs.iter().zip(&self.prices).map(|(cost, price)| cost.add(price)).collect();
        let (mut before, mut ahead) = (vec![None; f], self.open);
        loop {
            // Of equal ones, a facility with a free seat ends the search.
            let is_full = |x: usize| self.free[x] == 0;
            let nearer =
                |&x: &usize, &y: &usize| compare(&lengths[x], &lengths[y]).then(is_full(x).cmp(&is_full(y)));
            let x = ahead.iter().min_by(nearer).expect("there is a free seat");
            if !is_full(x) {
                for passed in self.open.without(ahead).iter() {
                    self.prices[passed] = lengths[x].sub(&lengths[passed].sub(&self.prices[passed]));
                }
                return (x, before);
            }
            ahead = ahead.without(FacilitySet::default().with(x));
            let start = lengths[x].sub(&self.prices[x]);
            for y in ahead.iter() {
                let Some((_, cost)) = &self.moves[x * f + y] else { continue };
                let length = start.add(cost).add(&self.prices[y]);
                if compare(&length, &lengths[y]).is_lt() {
                    (lengths[y], before[y]) = (length, Some(x));
                }
            }
        }
    }

    /// Seats at most `most` agents of the row, and returns how many.
    fn seat(&mut self, row: usize, most: u64) -> u64 {
        let (f, (end, before)) = (self.free.len(), self.shortest_path(row));
        let (mut steps, mut start) = (Vec::new(), end);
        while let Some(from) = before[start] {
            steps.push((self.moves[from * f + start].as_ref().expect("the path takes it").0, from, start));
            start = from;
        }
        let movable = steps.iter().map(|&(mover, from, _)| self.assignment[mover][from]);
        let amount = movable.fold(most.min(self.free[end]), u64::min);
        self.free[end] -= amount;
        for (mover, from, to) in steps {
            self.arrive(mover, to, amount);
            self.leave(mover, from, amount);
        }
        self.arrive(row, start, amount);
        amount
    }

    fn offer(&mut self, row: usize, from: usize, to: usize) {
        let (f, Transport { costs, compare }) = (self.free.len(), self.problem);
        let (cost, known) = (costs[row * f + to].sub(&costs[row * f + from]), &mut self.moves[from * f + to]);
        if known.as_ref().is_none_or(|(_, least)| compare(&cost, least).is_lt()) {
            *known = Some((row, cost));
        }
    }

    fn arrive(&mut self, row: usize, x: usize, amount: u64) {
        if self.assignment[row][x] == 0 {
            self.seated[x].push(row);
            self.open.iter().filter(|&y| y != x).for_each(|y| self.offer(row, x, y));
        }
        self.assignment[row][x] += amount;
    }

    fn leave(&mut self, row: usize, x: usize, amount: u64) {
        self.assignment[row][x] -= amount;
        if self.assignment[row][x] > 0 {
            return;
        }
        self.seated[x].retain(|&other| other != row);
        for y in self.open.iter() {
            if self.moves[x * self.free.len() + y].take_if(|(mover, _)| *mover == row).is_some() {
                (0..self.seated[x].len()).for_each(|index| self.offer(self.seated[x][index], x, y));
            }
        }
    }
}
