//! Clarabel, through `good_lp`, proposes a basis. The exact simplex finishes from it, or from
//! nothing, so a wrong or missing proposal costs time and never changes a value.

use super::system::System;
use crate::{Stats, Technique, Tuning};
use clarabel::solver::SolverStatus;
use distortion_exact::{Field, Ordered};
use distortion_simplex::{Cone, Form};
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, variable};

/// An interior-point solver stops just short of the boundary.
const TIGHT: f64 = 1e-6;

/// From this many on, as with six agents and facilities in a general metric, a proposal takes less
/// time than the exact pivots that it saves.
const MANY_VARIABLES: usize = 48;

impl<F: Field> System<F> {
    /// Readies `cone` for maximising `objective / norm`: it keeps its last basis, or if it is large,
    /// and always on the plain path, starts afresh from what the floating-point solver proposes.
    pub fn prepare(
        &self,
        cone: &mut Cone<F>,
        objective: &Form<F>,
        norm: &Form<F>,
        tuning: Tuning,
        stats: &mut Stats,
    ) {
        stats.lps += 1;
        if tuning.uses(Technique::WarmStart) {
            if !tuning.uses(Technique::Proposals) || self.variables < MANY_VARIABLES {
                return stats.count(Technique::WarmStart);
            }
            stats.count(Technique::Proposals);
        }
        *cone = self.cone();
        match tight_rows(self, objective, norm) {
            Some(rows) => cone.start_from(&rows),
            None => stats.failed_proposals += 1,
        }
    }
}

/// The rows, numbered as in the system's cone, that look tight where `objective` is greatest
/// subject to `norm ≤ 1`, tightest first.
fn tight_rows<F: Field>(system: &System<F>, objective: &Form<F>, norm: &Form<F>) -> Option<Vec<usize>> {
    let point = optimum(system, objective, norm)?;
    let size = point.iter().fold(f64::MIN_POSITIVE, |size, x| size.max(*x));
    let slack = |row: &Form<F>| row.iter().map(|(k, c)| c.approx() * point[*k]).sum::<f64>();
    let slacks = point.iter().copied().chain(system.rows.iter().map(|(row, _)| slack(row)));
    let tight = slacks.enumerate().filter(|(_, slack)| *slack < TIGHT * size);
    Some(tight.ordered_by(|a, b| a.1.total_cmp(&b.1)).map(|(number, _)| number).collect())
}

fn optimum<F: Field>(system: &System<F>, objective: &Form<F>, norm: &Form<F>) -> Option<Vec<f64>> {
    let mut problem = ProblemVariables::new();
    let variables: Vec<Variable> = problem.add_vector(variable().min(0), system.variables);
    let expression = |form: &Form<F>| -> Option<Expression> {
        form.iter().map(|(k, c)| Some(c.approx()).filter(|c| c.abs() < 1e12).map(|c| c * variables[*k])).sum()
    };
    let mut model = problem.maximise(expression(objective)?).using(good_lp::clarabel);
    for (row, _) in &system.rows {
        model.add_constraint(expression(row)?.geq(0));
    }
    let solution = model.with(expression(norm)?.leq(1)).solve().ok()?;
    // `good_lp` returns `Ok` for an unbounded or half-solved problem too, with plausible values.
    (solution.inner().status == SolverStatus::Solved)
        .then(|| variables.iter().map(|&v| solution.value(v)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use distortion_exact::Real;

    fn form(terms: &[(usize, i64)]) -> Form<Real> {
        terms.iter().map(|&(k, c)| (k, Real::int(c))).collect()
    }

    #[test]
    fn a_bounded_problem_gets_its_optimal_vertex() {
        let system = System { variables: 2, rows: vec![(form(&[(1, 3), (0, -1)]), false)] };
        assert_eq!(tight_rows(&system, &form(&[(0, 1)]), &form(&[(1, 1)])), Some(vec![2]));
    }

    #[test]
    fn an_unbounded_problem_gets_no_proposal() {
        let system = System { variables: 2, rows: vec![(form(&[(0, 1), (1, -1)]), false)] };
        assert_eq!(tight_rows(&system, &form(&[(0, 1)]), &form(&[(1, 1)])), None);
    }

    #[test]
    fn a_problem_beyond_floats_gets_no_proposal() {
        let huge: Real = "1e300*1e300".parse().unwrap();
        let system = System { variables: 2, rows: vec![(vec![(1, huge), (0, Real::int(-1))], false)] };
        assert_eq!(tight_rows(&system, &form(&[(0, 1)]), &form(&[(1, 1)])), None);
    }
}
