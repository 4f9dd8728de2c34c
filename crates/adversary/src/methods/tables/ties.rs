//! The worst of a rule's tie-breaks when there are too many to list.
//!
//! Choosing the rule's assignment and the alternative together is a transport problem with three
//! indices, whose LP can be fractional. Branching on the rule's assignment decides it exactly, since the
//! alternative to a whole assignment is whole.

use crate::Refusal;
use distortion_control as control;
use distortion_exact::Field;
use distortion_model::{Assignment, FacilitySet, Quota, Roster};
use distortion_simplex::{Cone, Form, evaluate};

const MAX_NODES: usize = 2000;
/// The LP's tableau is square in this.
pub(super) const MAX_VARIABLES: usize = 3000;

/// A variable for each allowed cell and each alternative facility, then the unit of the counts.
pub(super) struct TieProgram<'a, F> {
    cells: &'a [(usize, usize)],
    groups: usize,
    facilities: usize,
    root: Cone<F>,
}

impl<'a, F: Field> TieProgram<'a, F> {
    pub fn new(cells: &'a [(usize, usize)], ties: &[FacilitySet], roster: &Roster) -> Self {
        let f = roster.facilities;
        let unit = cells.len() * f;
        let mut root = Cone::new(unit + 1);
        let mut require = |quota: Quota, facility: &dyn Fn(usize) -> usize| {
            let terms = (0..unit).map(|k| (k, quota.coefficient(cells[k / f].0, facility(k))));
            let terms = terms.filter(|term| term.1 != 0).map(|(k, coefficient)| (k, F::int(coefficient)));
            root.require(&terms.chain([(unit, quota.constant())]).collect::<Form<F>>());
        };
        roster.allowed().quotas(Some(ties)).for_each(|quota| require(quota, &|k| cells[k / f].1));
        // The alternative seats the same agents.
        let alternatives = roster.alternatives(roster.counts());
        let seats = alternatives.quotas(None).filter(|quota| matches!(quota, Quota::Seats { .. }));
        seats.for_each(|quota| require(quota, &|k| k % f));
        TieProgram { cells, groups: roster.groups.len(), facilities: f, root }
    }

    fn unit(&self) -> usize {
        self.root.variables() - 1
    }

    /// An assignment on the allowed cells with a positive gain, given the gain of each variable.
    pub fn positive_assignment(&mut self, gains: &[F]) -> Result<Option<Assignment>, Refusal> {
        let objective: Form<F> = gains.iter().cloned().enumerate().collect();
        if self.root.positive_point(&objective).is_err() {
            return Ok(None);
        }
        let mut pending = vec![self.root.clone()];
        for _ in 0..MAX_NODES {
            control::check()?;
            let Some(mut cone) = pending.pop() else { return Ok(None) };
            let Some(amounts) = self.best_amounts(&mut cone, &objective) else { continue };
            let fractional =
                (0..amounts.len()).filter(|&cell| F::count(floor(&amounts[cell])) != amounts[cell]);
            let branches =
                fractional.map(|cell| self.branches(&cone, cell, floor(&amounts[cell]), &objective));
            match branches.min_by_key(Vec::len) {
                Some(branches) => pending.extend(branches),
                None => {
                    let mut assignment = Assignment::empty(self.groups, self.facilities);
                    self.cells
                        .iter()
                        .zip(&amounts)
                        .for_each(|(&(group, x), amount)| assignment[group][x] = floor(amount));
                    return Ok(Some(assignment));
                }
            }
        }
        Err(Refusal::TooLarge(format!(
            "the worst tie-break was not settled in {MAX_NODES} branches; divide the counts and capacities by a common factor"
        )))
    }

    /// The amount in each cell at the LP's optimum, if that is positive.
    fn best_amounts(&self, cone: &mut Cone<F>, objective: &Form<F>) -> Option<Vec<F>> {
        let mut point = cone.positive_point(objective).ok()?;
        loop {
            let value = evaluate(objective, &point).over(&point[self.unit()]);
            match cone.positive_point(&[objective.as_slice(), &[(self.unit(), value.negated())]].concat()) {
                Ok(better) => point = better,
                Err(_) => break,
            }
        }
        let total =
            |cell: &[F]| cell.iter().fold(F::zero(), |sum, part| sum.plus(part)).over(&point[self.unit()]);
        Some(point.chunks_exact(self.facilities).map(total).collect())
    }

    /// The sides of `cell ≤ below` and `cell ≥ below + 1` that still have a positive gain.
    fn branches(&self, cone: &Cone<F>, cell: usize, below: u64, objective: &Form<F>) -> Vec<Cone<F>> {
        let f = self.facilities;
        let side = |(sign, limit): (i64, u64)| {
            let terms = (cell * f..cell * f + f).map(|k| (k, F::int(sign)));
            let mut cone = cone.clone();
            cone.require(
                &terms.chain([(self.unit(), F::count(limit).times(&F::int(-sign)))]).collect::<Form<F>>(),
            );
            cone.positive_point(objective).is_ok().then_some(cone)
        };
        [(-1, below), (1, below + 1)].into_iter().filter_map(side).collect()
    }
}

/// The float proposes and the comparisons decide.
fn floor<F: Field>(value: &F) -> u64 {
    let start = (value.approx() as u64).saturating_sub(2);
    (start..).find(|&whole| F::count(whole + 1) > *value).unwrap_or(start)
}
