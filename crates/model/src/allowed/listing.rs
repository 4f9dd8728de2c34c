//! Lists the allowed assignments. `ties`, where given, keeps each group to some facilities.

use super::Allowed;
use crate::{Assignment, FacilitySet};
use std::cell::RefCell;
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
        Listing::new(self, ties, u64::MAX, visit).run()
    }

    /// Visits each, if `admits` accepts each part of it as the groups are seated in turn. `visit` gets
    /// `None` for a part that is refused.
    pub(super) fn for_each_admitted<B>(
        &self,
        admits: &dyn Fn(&Assignment) -> bool,
        visit: &mut dyn FnMut(Option<&Assignment>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let visit = RefCell::new(visit);
        let mut whole = |assignment: &Assignment| visit.borrow_mut()(Some(assignment));
        let admits = |part: &Assignment| match admits(part) {
            true => ControlFlow::Continue(true),
            false => visit.borrow_mut()(None).map_continue(|()| false),
        };
        Listing { admits: Some(&admits), ..Listing::new(self, None, u64::MAX, &mut whole) }.run()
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
        listing.run().is_continue() && listing.steps_left > 0
    }
}

type Admits<'a, B> = &'a dyn Fn(&Assignment) -> ControlFlow<B, bool>;

struct Listing<'a, B> {
    allowed: &'a Allowed<'a>,
    ties: Option<&'a [FacilitySet]>,
    may_be_empty: FacilitySet,
    free: Vec<u64>,
    assignment: Assignment,
    steps_left: u64,
    admits: Option<Admits<'a, B>>,
    visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
}

impl<'a, B> Listing<'a, B> {
    fn new(
        allowed: &'a Allowed,
        ties: Option<&'a [FacilitySet]>,
        steps_left: u64,
        visit: &'a mut dyn FnMut(&Assignment) -> ControlFlow<B>,
    ) -> Self {
        let (assignment, free) =
            (Assignment::empty(allowed.groups(), allowed.facilities()), allowed.capacities.to_vec());
        let may_be_empty = allowed.may_keep_empty_seats(ties);
        Listing { allowed, ties, may_be_empty, free, assignment, steps_left, admits: None, visit }
    }

    fn run(&mut self) -> ControlFlow<B> {
        if !self.allowed.has_one_winner {
            return self.start_row(0);
        }
        let is_tied = |x: &usize| self.ties.into_iter().flatten().all(|set| set.contains(*x));
        (0..self.free.len()).filter(is_tied).try_for_each(|x| (self.visit)(&self.allowed.all_to(x)))
    }

    fn start_row(&mut self, row: usize) -> ControlFlow<B> {
        if let Some(admits) = self.admits
            && !admits(&self.assignment)?
        {
            return ControlFlow::Continue(());
        }
        let is_done = |(x, &free): (usize, &u64)| free == 0 || self.may_be_empty.contains(x);
        match self.allowed.counts.get(row) {
            Some(&count) => self.fill(row, 0, count),
            None if self.free.iter().enumerate().all(is_done) => (self.visit)(&self.assignment),
            None => ControlFlow::Continue(()),
        }
    }

    fn fill(&mut self, row: usize, column: usize, left: u64) -> ControlFlow<B> {
        if left == 0 {
            return self.start_row(row + 1);
        }
        let may = |row: usize, x: usize| self.ties.is_none_or(|ties| ties[row].contains(x));
        let open = |x: usize| if may(row, x) { self.free[x] } else { 0 };
        let later_seats: u64 = (column + 1..self.free.len()).map(open).sum();
        let Allowed { counts, spare, .. } = self.allowed;
        let later_agents =
            (row + 1..counts.len()).filter(|&r| may(r, column)).map(|r| counts[r]).sum::<u64>()
                + if self.may_be_empty.contains(column) { *spare } else { 0 };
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
