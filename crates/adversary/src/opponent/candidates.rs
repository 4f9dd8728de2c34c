//! The assignments among which a best one for the algorithm is sure to be.

use crate::methods::greatest::has_few_agents;
use crate::refusal::goes_on;
use crate::{Adversary, Refusal, Technique};
use distortion_control as control;
use distortion_exact::Field;
use distortion_model::{Assignment, Chain, Roster};
use std::cell::Cell;
use std::ops::ControlFlow;

const MAX_ASSIGNMENTS: u64 = 2_000_000;
/// Of the steps of a listing that lead to no assignment.
const MAX_DEAD_ENDS: u64 = 10 * MAX_ASSIGNMENTS;
/// With few agents nearly every assignment is a vertex, and assignments are quicker to list.
const FEW_AGENTS: u64 = 8;
/// On the line, tables dismiss an assignment faster than it is listed, unless there are very many.
const FEW_FACILITIES: usize = 6;

type Ended = Result<(), Refusal>;

pub(super) struct Candidates<'a> {
    roster: &'a Roster,
    on_vertices: bool,
    /// Where only Pareto-optimal assignments are listed.
    chains: Option<Vec<Chain>>,
}

impl<'a> Candidates<'a> {
    pub fn of<F: Field>(adversary: &mut dyn Adversary<F>, roster: &'a Roster) -> Self {
        let tuning = adversary.tuning();
        let is_worth_it = adversary.uses_greatest_placements()
            || roster.facilities > FEW_FACILITIES
            || roster.allowed().has_spare_seats();
        let chains =
            (is_worth_it && tuning.uses(Technique::ParetoOptimal)).then(|| roster.chains()).flatten();
        let has_few_agents = match chains.is_some() {
            true => has_few_agents(roster.groups.len(), roster),
            false => roster.agents() <= FEW_AGENTS,
        };
        let on_vertices =
            adversary.independent_agents().is_some() && tuning.uses(Technique::Vertices) && !has_few_agents;
        if on_vertices {
            adversary.stats().count(Technique::Vertices);
        }
        Candidates { roster, on_vertices, chains }
    }

    pub fn are_pareto_optimal(&self) -> bool {
        self.chains.is_some()
    }

    /// `step` is also called on the way from one assignment to the next.
    fn list(
        &self,
        step: &dyn Fn() -> ControlFlow<Ended>,
        visit: &mut dyn FnMut(&Assignment) -> ControlFlow<Ended>,
    ) -> ControlFlow<Ended> {
        let allowed = self.roster.allowed();
        match (self.on_vertices, &self.chains) {
            (true, Some(chains)) => {
                let admits =
                    |part: &Assignment| step().map_continue(|()| allowed.may_be_pareto_optimal(chains, part));
                allowed.for_each_vertex(&admits, visit)
            }
            (true, None) => allowed.for_each_vertex(&|_| ControlFlow::Continue(true), visit),
            (false, Some(chains)) => {
                allowed.for_each_pareto_optimal(chains, &mut |found| found.map_or_else(step, &mut *visit))
            }
            (false, None) => allowed.for_each(None, visit),
        }
    }

    /// Refuses too many, unless a time limit will end the work anyway.
    pub fn check_count(&self) -> Ended {
        if self.roster.allowed().are_few(FEW_AGENTS, MAX_ASSIGNMENTS) || control::current().lifts_limits() {
            return Ok(());
        }
        let count = |seen: &Cell<u64>, most: u64| {
            seen.set(seen.get() + 1);
            if seen.get() <= most {
                return goes_on();
            }
            ControlFlow::Break(Err(Refusal::TooLarge(format!(
                "`any` would have to compare more than {MAX_ASSIGNMENTS} assignments; use fewer distinct reports, \
                 smaller counts (they matter only without dist), or attack a rule"
            ))))
        };
        let (assignments, steps) = (Cell::new(0), Cell::new(0));
        let most_steps = MAX_DEAD_ENDS / self.roster.facilities.div_ceil(16).pow(2) as u64;
        let listing = self.list(&|| count(&steps, most_steps), &mut |_| count(&assignments, MAX_ASSIGNMENTS));
        listing.break_value().unwrap_or(Ok(()))
    }

    /// Whether `holds` for all of them.
    pub fn all(&self, holds: &mut dyn FnMut(&Assignment) -> Result<bool, Refusal>) -> Result<bool, Refusal> {
        let listing = self.list(&goes_on, &mut |assignment| match holds(assignment) {
            Ok(true) => ControlFlow::Continue(()),
            other => ControlFlow::Break(other.map(drop)),
        });
        listing.break_value().map_or(Ok(true), |ended| ended.map(|()| false))
    }
}
