//! Lists the allowed assignments. `ties`, where given, keeps each group to some facilities.

use super::Allowed;
use crate::{Assignment, FacilitySet};
use std::ops::ControlFlow;

/// More than this are counted before they are kept.
const FEW_ASSIGNMENTS: usize = 2000;

impl Allowed<'_> {
    /// Visits each, until `visit` breaks.
    pub fn for_each<B>(
        &self,
        ties: Option<&[FacilitySet]>,
        visit: &mut dyn FnMut(&Assignment) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        Listing::new(self, ties, u64::MAX, visit).start_row(0)
    }

    /// `None` if there are more than `limit`, or if finding them meets many more dead ends than that.
    pub fn all(&self, ties: Option<&[FacilitySet]>, limit: usize) -> Option<Vec<Assignment>> {
        let mut all = Vec::new();
        if limit > FEW_ASSIGNMENTS && !self.has_at_most(ties, limit) {
            return None;
        }
        self.list_at_most(ties, limit, &mut |assignment| all.push(assignment.clone())).then_some(all)
    }

    /// Whether [`Allowed::all`] would give them.
    pub fn has_at_most(&self, ties: Option<&[FacilitySet]>, limit: usize) -> bool {
        self.list_at_most(ties, limit, &mut |_| {})
    }

    fn list_at_most(
        &self,
        ties: Option<&[FacilitySet]>,
        limit: usize,
        seen: &mut dyn FnMut(&Assignment),
    ) -> bool {
        let mut count = 0;
        let mut visit = |assignment: &Assignment| {
            seen(assignment);
            count += 1;
            if count > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut listing = Listing::new(self, ties, (limit as u64).saturating_mul(1000), &mut visit);
        listing.start_row(0).is_continue() && listing.steps_left > 0
    }
}

struct Listing<'a, B> {
    counts: &'a [u64],
    ties: Option<&'a [FacilitySet]>,
    free: Vec<u64>,
    assignment: Assignment,
    steps_left: u64,
    visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
}

impl<'a, B> Listing<'a, B> {
    fn new(
        Allowed { counts, capacities }: &'a Allowed,
        ties: Option<&'a [FacilitySet]>,
        steps_left: u64,
        visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
    ) -> Self {
        let assignment = Assignment::empty(counts.len(), capacities.len());
        Listing { counts, ties, free: capacities.to_vec(), assignment, steps_left, visit }
    }

    fn start_row(&mut self, row: usize) -> ControlFlow<B> {
        match self.counts.get(row) {
            Some(&count) => self.fill(row, 0, count),
            None => (self.visit)(&self.assignment),
        }
    }

    fn fill(&mut self, row: usize, column: usize, left: u64) -> ControlFlow<B> {
        if left == 0 {
            return self.start_row(row + 1);
        }
        let may = |row: usize, x: usize| self.ties.is_none_or(|ties| ties[row].contains(x));
        let open = |x: usize| if may(row, x) { self.free[x] } else { 0 };
        let later_seats: u64 = (column + 1..self.free.len()).map(open).sum();
        let later_agents: u64 =
            (row + 1..self.counts.len()).filter(|&r| may(r, column)).map(|r| self.counts[r]).sum();
        let least = left.saturating_sub(later_seats).max(self.free[column].saturating_sub(later_agents));
        for taken in (least..=left.min(open(column))).rev() {
            if self.steps_left == 0 {
                break;
            }
            self.steps_left -= 1;
            if self.steps_left.is_multiple_of(1 << 12) {
                distortion_control::poll();
            }
            self.assignment[row][column] = taken;
            self.free[column] -= taken;
            self.fill(row, column + 1, left - taken)?;
            self.free[column] += taken;
        }
        self.assignment[row][column] = 0;
        ControlFlow::Continue(())
    }
}
