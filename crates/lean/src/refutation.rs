//! Finds a tree of cases which shows that some facts cannot hold together. It splits only on a
//! clause that the current solution breaks, and closes each case by a sum of its rows.

use crate::clauses::{Fact, Row, Var};
use distortion_exact::{Field, Real};
use distortion_simplex::{Cone, Form, evaluate};
use itertools::Itertools;
use std::collections::HashMap;

/// A clause, one of its alternatives, and a row of that. The first clauses say that each variable is
/// at least 0, and the facts follow.
pub type Origin = [usize; 3];

/// Rows with positive factors, a strict one first, that sum to nothing.
pub type Sum = Vec<(Origin, Real)>;

pub enum Tree {
    Sum(Sum),
    /// With a part for each alternative of this clause.
    Split(usize, Vec<Tree>),
}

impl Tree {
    pub fn sums(&self) -> Vec<&Sum> {
        match self {
            Tree::Sum(terms) => vec![terms],
            Tree::Split(_, parts) => parts.iter().flat_map(Tree::sums).collect(),
        }
    }

    fn uses(&self, clause: usize) -> bool {
        self.sums().into_iter().flatten().any(|(origin, _)| origin[0] == clause)
    }
}

pub struct Refutation {
    pub variables: Vec<Var>,
    pub facts: Vec<Fact>,
    pub tree: Tree,
}

#[derive(Clone)]
struct Case {
    /// It takes every variable to be at least 0. Positions can be, since only their differences matter.
    cone: Cone<Real>,
    /// For each row of the cone.
    origins: Vec<Origin>,
    strict: Vec<usize>,
}

struct Refuter<'a> {
    facts: &'a [Fact],
    variables: HashMap<Var, usize>,
}

/// `None` if the facts can hold.
pub fn refute(facts: Vec<Fact>) -> Option<Refutation> {
    let rows = facts.iter().flat_map(|fact| fact.clause.iter().flatten());
    let variables = rows.flat_map(|row| &row.terms).map(|term| term.0).unique().collect_vec();
    let search = Refuter { facts: &facts, variables: variables.iter().copied().zip(0..).collect() };
    let origins = (0..variables.len()).map(|variable| [variable, 0, 0]).collect();
    let mut case = Case { cone: Cone::new(variables.len()), origins, strict: Vec::new() };
    facts.iter().positions(|fact| fact.clause.len() == 1).for_each(|fact| search.assume(&mut case, fact, 0));
    let certain = case.origins.iter().map(|origin| origin[0]).dedup().collect_vec();
    let assumed = |tree: Tree, clause| if tree.uses(clause) { Tree::Split(clause, vec![tree]) } else { tree };
    let tree = certain.into_iter().fold(search.close(case)?, assumed);
    Some(Refutation { variables, facts, tree })
}

impl Refuter<'_> {
    fn form(&self, row: &Row) -> Form<Real> {
        row.terms.iter().map(|(var, factor)| (self.variables[var], factor.clone())).collect()
    }

    fn assume(&self, case: &mut Case, fact: usize, alternative: usize) {
        for (index, row) in self.facts[fact].clause[alternative].iter().enumerate() {
            let number = case.cone.require(&self.form(row));
            case.origins.push([self.variables.len() + fact, alternative, index]);
            case.strict.extend(row.strict.then_some(number));
        }
    }

    fn close(&self, mut case: Case) -> Option<Tree> {
        let point = match case.cone.strict_point(&case.strict) {
            Ok(point) => point,
            Err(multipliers) => return Some(case.sum(multipliers)),
        };
        let holds = |row: &Row| {
            let value = evaluate(&self.form(row), &point);
            value.is_positive() || (value.is_zero() && !row.strict)
        };
        let broken =
            self.facts.iter().position(|fact| !fact.clause.iter().any(|rows| rows.iter().all(holds)))?;
        let (clause, mut parts) = (self.variables.len() + broken, Vec::new());
        for alternative in 0..self.facts[broken].clause.len() {
            let mut part = case.clone();
            self.assume(&mut part, broken, alternative);
            let part = self.close(part)?;
            if !part.uses(clause) {
                return Some(part);
            }
            parts.push(part);
        }
        Some(Tree::Split(clause, parts))
    }
}

impl Case {
    fn sum(&self, multipliers: Form<Real>) -> Tree {
        let strict_first =
            multipliers.into_iter().sorted_by_key(|(number, _)| (!self.strict.contains(number), *number));
        let (origins, mut factors): (Vec<Origin>, Vec<Real>) =
            strict_first.map(|(number, factor)| (self.origins[number], factor)).unzip();
        Real::make_integral(&mut factors);
        Tree::Sum(origins.into_iter().zip(factors).collect())
    }
}
