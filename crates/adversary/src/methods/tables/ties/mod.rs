//! The worst of a rule's tie-breaks when there are too many to list.
//!
//! Choosing the rule's assignment and the alternative together is a transport problem with three
//! indices, whose LP can be fractional. Branching on the rule's assignment decides it exactly, since the
//! alternative to a whole assignment is whole.

mod program;

use crate::Refusal;
use distortion_control as control;
use distortion_exact::{Field, Ordered};
use distortion_model::{Allowed, Assignment, FacilitySet, Roster, Split, Subgroup};
use itertools::Itertools;
use program::{Gains, Program, Solution};
use std::rc::Rc;

const MAX_BRANCHES: usize = 20_000;

/// The assignments within some ties.
pub(super) struct TieBreaks<'a> {
    roster: &'a Roster,
    subgroups: Vec<Subgroup>,
    may_be_empty: FacilitySet,
    /// Each group with each facility that it may have, ascending.
    pub cells: Vec<(usize, usize)>,
}

impl<'a> TieBreaks<'a> {
    pub fn new(roster: &'a Roster, ties: &[FacilitySet]) -> Self {
        let allowed = roster.allowed();
        let subgroups = allowed.subgroups(Some(ties));
        let cells = subgroups.iter().flat_map(|own| own.facilities.iter().map(|x| (own.group, x))).collect();
        TieBreaks { roster, subgroups, may_be_empty: allowed.may_keep_empty_seats(Some(ties)), cells }
    }

    /// One with a positive gain, given the gain of each cell with each alternative.
    pub fn with_positive_gain<F: Field>(&self, gains: Vec<F>) -> Result<Option<Assignment>, Refusal> {
        let gains = Gains::new(&self.cells, self.roster.facilities, gains);
        let mut pending = vec![(self.subgroups.clone(), None::<Rc<Solution<F>>>)];
        for tried in (0..).take_while(|&tried| tried < MAX_BRANCHES || control::current().lifts_limits()) {
            let Some((subgroups, parent)) = pending.pop() else { return Ok(None) };
            let program = Program::new(&gains, self.roster, &subgroups, self.may_be_empty);
            let Some(solution) = program.solve(parent.as_deref())?.map(Rc::new) else { continue };
            let (rounded, cases) = self.rounded(&subgroups, &solution.amounts);
            let Some(cases) = cases else { return Ok(Some(rounded)) };
            if (tried + 1).is_power_of_two()
                && let Some(found) = self.climbed(rounded, &gains)
            {
                return Ok(Some(found));
            }
            pending.extend(cases.map(|case| (case, Some(solution.clone()))));
        }
        Err(Refusal::TooLarge(format!(
            "the worst tie-break was not settled in {MAX_BRANCHES} branches; give `attack` a --time-limit for a lower bound"
        )))
    }

    /// Unless the amounts are whole, it rounds them up, and gives two cases that both leave them out, the nearer
    /// one last.
    fn rounded<F: Field>(
        &self,
        subgroups: &[Subgroup],
        amounts: &[(usize, usize, F)],
    ) -> (Assignment, Option<[Vec<Subgroup>; 2]>) {
        let amounts = amounts.iter().cloned().ordered_by_key(|own| (own.0, own.1));
        let amounts = amounts.coalesce(|a, b| match (a.0, a.1) == (b.0, b.1) {
            true => Ok((a.0, a.1, a.2.plus(&b.2))),
            false => Err((a, b)),
        });
        let mut rounded = Assignment::empty(self.roster.groups.len(), self.roster.facilities);
        let mut fractions = Vec::new();
        for (subgroup, facility, amount) in amounts {
            let below = floor(&amount);
            let count = below + u64::from(F::count(below) != amount);
            rounded[subgroups[subgroup].group][facility] += count;
            if count > below {
                fractions
                    .push((amount.minus(&F::count(below)).approx(), Split { subgroup, facility, count }));
            }
        }
        let from_half = |own: &(f64, Split)| (own.0 - 0.5).abs();
        let cases = fractions.into_iter().min_by(|a, b| from_half(a).total_cmp(&from_half(b))).map(
            |(fraction, split)| {
                let [more, fewer] = split.cases(subgroups);
                if fraction < 0.5 { [more, fewer] } else { [fewer, more] }
            },
        );
        (rounded, cases)
    }

    /// From an assignment that uses only the cells of `near`, the alternative and the assignment take turns to
    /// become the worst for each other. That seldom ends far from the LP's optimum.
    fn climbed<F: Field>(&self, near: Assignment, gains: &Gains<F>) -> Option<Assignment> {
        let (f, allowed) = (self.roster.facilities, self.roster.allowed());
        let used = near.rows().map(|row| row.iter().positions(|&count| count > 0).collect());
        let mut assignment = allowed.one_within(&used.chain([self.may_be_empty]).collect_vec())?;
        let mut before: Option<(F, Assignment)> = None;
        loop {
            let classes = assignment.entries().collect_vec();
            let losses =
                classes.iter().flat_map(|&(group, x, _)| gains.of(group, x)).map(F::negated).collect_vec();
            let alternative =
                self.roster.alternatives(classes.iter().map(|own| own.2)).cheapest(&losses, F::cmp);
            let terms =
                alternative.entries().map(|(class, y, count)| losses[class * f + y].times(&F::count(count)));
            let gain = terms.fold(F::zero(), |sum, loss| sum.minus(&loss));
            if let Some((gain, found)) = before.take_if(|before| before.0 >= gain) {
                return gain.is_positive().then_some(found);
            }
            let parts =
                alternative.entries().map(|(class, y, count)| (classes[class].0, y, count)).collect_vec();
            let ties = parts.iter().map(|part| self.subgroups[part.0].facilities).chain([self.may_be_empty]);
            let loss = |part: usize, x: usize| gains.of(parts[part].0, x)[parts[part].1].negated();
            let (seats, _) = Allowed::new(parts.iter().map(|part| part.2), allowed.capacities())
                .cheapest_within(&ties.collect_vec(), &loss);
            before = Some((gain, std::mem::replace(&mut assignment, Assignment::empty(allowed.groups(), f))));
            seats.entries().for_each(|(part, x, count)| assignment[parts[part].0][x] += count);
        }
    }
}

/// The float proposes and the comparisons decide.
fn floor<F: Field>(value: &F) -> u64 {
    let start = ((value.approx() * (1.0 - 1e-14)) as u64).saturating_sub(2);
    (start..).find(|&whole| F::count(whole + 1) > *value).unwrap_or(start)
}
