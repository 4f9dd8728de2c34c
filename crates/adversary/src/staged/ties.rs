//! The worst of a rule's tie-breaks when there are too many to list.
//!
//! Choosing the rule's assignment and the alternative together is a transport problem with three
//! indices, whose LP can be fractional. Branching on the rule's table decides it exactly, since the
//! alternative to a whole table is whole.

use crate::{Refusal, abandon};
use distortion_exact::Field;
use distortion_model::Assignment;
use distortion_simplex::{Cone, Form, evaluate};

const MAX_NODES: usize = 2000;
/// The LP's table is square in this.
pub(super) const MAX_VARIABLES: usize = 3000;

/// A variable for each allowed cell and each alternative facility, then the unit of the counts.
pub(super) struct TieProgram<'a, F> {
    cells: &'a [(usize, usize)],
    groups: usize,
    capacities: &'a [u64],
    root: Cone<F>,
}

impl<'a, F: Field> TieProgram<'a, F> {
    pub fn new(cells: &'a [(usize, usize)], counts: &[u64], capacities: &'a [u64]) -> Self {
        let f = capacities.len();
        let unit = cells.len() * f;
        let mut root = Cone::new(unit + 1);
        // Agents may not be lost and seats not exceeded; as the totals agree, all hold with equality.
        let mut bound = |sign: i64, total: u64, counted: &dyn Fn(usize) -> bool| {
            let terms = (0..unit).filter(|&k| counted(k)).map(|k| (k, F::int(sign)));
            root.require(&terms.chain([(unit, F::count(total).times(&F::int(-sign)))]).collect::<Form<F>>());
        };
        counts.iter().enumerate().for_each(|(group, &count)| bound(1, count, &|k| cells[k / f].0 == group));
        for (x, &capacity) in capacities.iter().enumerate() {
            bound(-1, capacity, &|k| cells[k / f].1 == x);
            bound(-1, capacity, &|k| k % f == x);
        }
        TieProgram { cells, groups: counts.len(), capacities, root }
    }

    fn unit(&self) -> usize {
        self.root.variables() - 1
    }

    /// A table on the allowed cells with a positive gain, given the gain of each variable.
    pub fn positive_table(&mut self, gains: &[F]) -> Result<Option<Assignment>, Refusal> {
        let objective: Form<F> = gains.iter().cloned().enumerate().collect();
        if self.root.positive_point(&objective).is_err() {
            return Ok(None);
        }
        let mut pending = vec![self.root.clone()];
        for _ in 0..MAX_NODES {
            abandon::check()?;
            let Some(mut cone) = pending.pop() else { return Ok(None) };
            let Some(amounts) = self.best_amounts(&mut cone, &objective) else { continue };
            let fractional =
                (0..amounts.len()).filter(|&cell| F::count(floor(&amounts[cell])) != amounts[cell]);
            let branches =
                fractional.map(|cell| self.branches(&cone, cell, floor(&amounts[cell]), &objective));
            match branches.min_by_key(Vec::len) {
                Some(branches) => pending.extend(branches),
                None => {
                    let mut table = Assignment::empty(self.groups, self.capacities.len());
                    self.cells
                        .iter()
                        .zip(&amounts)
                        .for_each(|(&(group, x), amount)| table[group][x] = floor(amount));
                    return Ok(Some(table));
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
        Some(point.chunks_exact(self.capacities.len()).map(total).collect())
    }

    /// The sides of `cell ≤ below` and `cell ≥ below + 1` that still have a positive gain.
    fn branches(&self, cone: &Cone<F>, cell: usize, below: u64, objective: &Form<F>) -> Vec<Cone<F>> {
        let f = self.capacities.len();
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
