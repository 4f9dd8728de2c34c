//! Closes every case at every α of an interval. A leaf gets lists of polynomial multipliers, found
//! from left to right, until one of them serves at each α.

use crate::proof::{BATCH, Branch, branches};
use crate::refutation::without_variables;
use crate::trees::{MAX_CASES, Trees, spelled, too_large};
use distortion_check::format::{Method, Proof};
use distortion_check::upper::{Case, Cases, Combination, Ends, Form, Multipliers, Row};
use distortion_control::{advance, begin, carried, poll};
use distortion_exact::{Algebraic, Field, Germ, Place, Real, sweep};
use distortion_simplex::Cone;
use itertools::Itertools;
use rayon::prelude::*;

pub enum Failure {
    /// A case that nothing rules out here, or near here.
    Open(Box<Place>),
    Undecided(String),
}

pub fn find(cases: &Cases<Germ>, ends: &Ends, method: Method) -> Result<Proof, Failure> {
    begin("proving for every alpha", "cases");
    let (roots, sample) = (cases.roots(), ends.from.fraction_before(ends.to.as_ref()));
    let (mut trees, mut size) = (Trees::new(roots.len()), 0);
    let all = branches(cases, &roots).collect_vec();
    let close = carried(|branch: &Branch<Germ>| {
        let mut descent =
            Descent { cases, ends, rows: branch.above.unwrap_or_default().to_vec(), words: Vec::new() };
        descent.enter(&branch.case, &sample).map(|()| descent.words)
    });
    for batch in all.chunks(BATCH) {
        let closed: Vec<_> = batch.par_iter().map(&close).collect();
        for (branch, words) in batch.iter().zip(closed) {
            let words = words?;
            size += words.len();
            trees.extend(branch.tree, branch.above.is_some(), words.into_iter());
        }
        if size > MAX_CASES {
            return Err(Failure::Undecided(too_large()));
        }
    }
    Ok(trees.written(method))
}

struct Descent<'a> {
    cases: &'a Cases<Germ>,
    ends: &'a Ends,
    rows: Vec<Row<Germ>>,
    words: Vec<Vec<String>>,
}

impl Descent<'_> {
    /// The case above is not empty at or near `likely`, so this one may well not be either.
    fn enter(&mut self, case: &Case<Germ>, likely: &Real) -> Result<(), Failure> {
        poll();
        advance(1);
        let inherited = self.rows.len();
        self.rows.extend_from_slice(&case.rows);
        let closed = match self.needed_at(likely, case.variables) {
            None => Err(Failure::Open(Place::At(likely.clone().into()).into())),
            Some(needed) => self.cover(case.variables, needed),
        };
        match closed {
            Ok(lists) => self.words.push(lists),
            Err(Failure::Open(place)) => {
                let likely = match &*place {
                    Place::At(alpha) => alpha.to_real().unwrap_or_else(|| likely.clone()),
                    Place::Between(from, to) => from.fraction_before(to.as_ref()),
                };
                let parts = self.cases.split(case).ok_or(Failure::Open(place))?;
                self.words.push(Vec::new());
                parts.iter().try_for_each(|part| self.enter(part, &likely))?;
            }
            Err(failure) => return Err(failure),
        }
        self.rows.truncate(inherited);
        Ok(())
    }

    /// The few rows that have no solution at one α; `None` if all the rows have one. Plain numbers
    /// are far quicker than functions, so they propose the rows for those.
    fn needed_at(&self, alpha: &Real, variables: usize) -> Option<Vec<usize>> {
        let at = |row: &Row<Germ>| Row {
            form: row.form.iter().map(|(k, c)| (*k, c.at(alpha).expect("it is a polynomial"))).collect(),
            strict: row.strict,
            says: row.says,
        };
        let rows = self.rows.iter().map(at).collect_vec();
        Some(refute(&rows, &(0..rows.len()).collect_vec(), variables)?.iter().map(|term| term.0).collect())
    }

    /// The lists for every α, or else a place at which the rows have a solution.
    fn cover(&self, variables: usize, mut needed: Vec<usize>) -> Result<Vec<String>, Failure> {
        let mut found: Vec<(Multipliers<Germ>, Combination<Germ>)> = Vec::new();
        let mut serve = |alpha: &Algebraic, _| {
            if found.iter().any(|(_, combination)| combination.fault().is_none()) {
                return Ok(true);
            }
            let list = refute(&self.rows, &needed, variables).or_else(|| {
                let near = alpha
                    .clone()
                    .within(&Real::fraction(1, 1 << 10))
                    .bounds()
                    .1
                    .plus(&Real::fraction(1, 1 << 10));
                needed = self.needed_at(&near, variables).unwrap_or_default();
                refute(&self.rows, &needed, variables)
                    .or_else(|| refute(&self.rows, &(0..self.rows.len()).collect_vec(), variables))
            });
            let Some(list) = list.map(without_denominators).map(Multipliers) else { return Ok(false) };
            let combination =
                list.combine(&self.rows, variables).map_err(|why| Failure::Undecided(why.to_string()))?;
            found.push((list, combination));
            Ok(true)
        };
        for (place, is_served) in sweep(&self.ends.from, self.ends.to.as_ref(), &mut serve) {
            if !is_served? {
                return Err(Failure::Open(place.into()));
            }
        }
        Ok(found.iter().map(|(list, _)| spelled(&list.0)).collect())
    }
}

/// Multipliers of some of the `chosen` rows, which ascend, that show them to have no solution.
fn refute<F: Field>(rows: &[Row<F>], chosen: &[usize], variables: usize) -> Option<Form<F>> {
    let width = variables.max(1);
    let mut cone = Cone::new(width);
    let numbered = chosen.iter().map(|&k| (cone.require(&rows[k].form), rows[k].strict));
    let strict = numbered.filter(|row| row.1).map(|row| row.0).collect_vec();
    let found = without_variables(cone.strict_point(&strict).err()?, width);
    Some(found.into_iter().map(|(k, factor)| (chosen[k], factor)).collect())
}

/// Scaled to whole coefficients by what is positive at the current point.
fn without_denominators(mut list: Form<Germ>) -> Form<Germ> {
    for k in 0..list.len() {
        let denominator = Germ::from(list[k].1.parts().1).abs();
        list.iter_mut().for_each(|term| term.1 = term.1.times(&denominator));
    }
    list
}
