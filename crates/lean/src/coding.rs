//! Writes a refutation with one number for each sum, as `Trees.lean` reads it.

use crate::clauses::Var;
use crate::definitions::Definitions;
use crate::refutation::{Refutation, Sum, Tree};
use distortion_exact::{Field, Real};
use itertools::Itertools;

/// What a clause, an alternative and a row each count in a term, and what its factor does.
const PLACES: [u64; 3] = [1, 256, 16_384];
const FACTOR_PLACE: u64 = 524_288;

/// The largest size of each part of a factor.
struct Coding([Real; 2]);

/// A term of the type `Refuted`.
pub fn proof(refutation: &Refutation, radicand: Option<u32>, data: &mut Definitions) -> String {
    let Refutation { variables, facts, tree } = refutation;
    let factors = tree.sums().into_iter().flatten().map(|(_, factor)| factor.surd_parts()).collect_vec();
    let largest =
        |part: usize| factors.iter().map(|parts| parts[part].abs()).max().unwrap_or_else(Real::zero);
    let [a, b] = [0, 1].map(largest);
    let size_of =
        |value: &Real| value.surd_parts()[..2].iter().fold(Real::zero(), |sum, part| sum.plus(&part.abs()));
    let rows = facts.iter().flat_map(|fact| fact.clause.iter().flatten());
    let rows = rows.map(|row| row.terms.iter().fold(Real::one(), |sum, term| sum.plus(&size_of(&term.1))));
    let size = rows
        .max()
        .unwrap_or_else(Real::one)
        .times(&a.plus(&b))
        .times(&Real::count(radicand.unwrap_or(1).into()));
    let variables = data.long_list("Var", &variables.iter().map(variable).collect_vec());
    let facts = data.long_list("Fact", &facts.iter().map(|fact| fact.name.clone()).collect_vec());
    let coding = data.name("Coding", format!("⟨{variables}, {facts}, {a}, {b}, {size}⟩"));
    format!("⟨{coding}, {}, by decide +kernel⟩", Coding([a, b]).tree(tree, data))
}

fn variable(variable: &Var) -> String {
    match variable {
        Var::Dist(p, q) => format!(".dist {p} {q}"),
        Var::Position(p) => format!(".position {p}"),
        Var::Least(p) => format!(".least {p}"),
        Var::Price(p, x) => format!(".price {p} {x}"),
        Var::One => ".one".into(),
    }
}

impl Coding {
    fn tree(&self, tree: &Tree, data: &mut Definitions) -> String {
        match tree {
            Tree::Sum(terms) => format!("(.sum {} {})", terms.len() - 1, self.sum(terms)),
            Tree::Split(clause, parts) => {
                let parts = parts
                    .iter()
                    .fold(".done".into(), |rest, part| format!("(.part {} {rest})", self.tree(part, data)));
                data.name("Tree", format!(".split {clause} {parts}"))
            }
        }
    }

    fn sum(&self, terms: &Sum) -> Real {
        let push = |number: Real, radix: &Real, digit: &Real| number.times(radix).plus(digit);
        terms.iter().rev().fold(Real::zero(), |number, (origin, factor)| {
            let parts = self.0.iter().zip(factor.surd_parts()).rev();
            let number = parts.fold(number, |number, (most, part)| {
                push(number, &most.plus(most).plus(&Real::one()), &part.plus(most))
            });
            let row: u64 = origin.iter().zip(PLACES).map(|(&index, place)| index as u64 * place).sum();
            push(number, &Real::count(FACTOR_PLACE), &Real::count(row))
        })
    }
}
