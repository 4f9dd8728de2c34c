//! Where an agent with one report and one nearest facility can be, as functions of the layout.
//!
//! A layout has at most three coordinates: on the line the gaps between the facilities, which are in index
//! order, and in a general metric their distances.

use super::rays::{Vector, for_each_meeting, minus, plus, unit};
use crate::model::declared::{Inequalities, Inequality};
use crate::model::report::Report;
use distortion_exact::{Field, Real, dot};
use std::collections::BTreeMap;

pub struct Shape {
    pub line: bool,
    pub facilities: usize,
}

/// A point at which enough of a cell's rows are 0 to fix it. Its forms are in the layout's coordinates.
pub struct Corner {
    pub distances: Vec<Vector>,
    /// The value there of each row of the cell.
    pub rows: Vec<Vector>,
}

pub struct Cell {
    pub report: usize,
    /// The numbers of its strict rows that must be positive at a corner.
    pub strict: Vec<usize>,
    pub corners: Vec<Corner>,
}

impl Shape {
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        (0..self.facilities).flat_map(|x| (x + 1..self.facilities).map(move |y| (x, y))).collect()
    }

    pub fn coordinates(&self) -> usize {
        if self.line { self.facilities - 1 } else { self.pairs().len() }
    }

    /// The distance between two facilities.
    pub fn between(&self, x: usize, y: usize) -> Vector {
        let (low, high, pairs) = (x.min(y), x.max(y), self.pairs());
        let counts = |k: usize| if self.line { (low..high).contains(&k) } else { pairs[k] == (low, high) };
        (0..self.coordinates()).map(|k| Real::int(counts(k).into())).collect()
    }

    /// The forms that no layout makes negative: its coordinates, or with three distances their triangles.
    pub fn facets(&self) -> Vec<Vector> {
        let size = self.coordinates();
        let triangle = |k: usize| plus(&vec![Real::one(); size], &Real::int(-2), &unit(size, k));
        (0..size).map(|k| if self.line || size == 1 { unit(size, k) } else { triangle(k) }).collect()
    }

    /// By report, then by nearest facility, and on the line the left side before the right.
    pub fn cells(&self, reports: &[Report], alpha: &Real, declared: &Inequalities<Real>) -> Vec<Cell> {
        let mut cells = Vec::new();
        for (number, report) in reports.iter().enumerate() {
            let may_be_nearest = |x: &usize| {
                report.ranking.first().is_none_or(|first| first == x)
                    && (report.approves.is_empty() || report.approves.contains(x))
            };
            for nearest in (0..self.facilities).filter(may_be_nearest) {
                let sides = [false, true].into_iter().take(1 + usize::from(self.line));
                cells.extend(
                    sides.map(|rightward| self.cell((number, report), (alpha, declared), nearest, rightward)),
                );
            }
        }
        cells
    }

    fn cell(
        &self,
        (number, report): (usize, &Report),
        (alpha, declared): (&Real, &Inequalities<Real>),
        nearest: usize,
        rightward: bool,
    ) -> Cell {
        // Her own coordinates come first: on the line her distance to her nearest, and else all her distances.
        let (all, own) = (0..self.facilities, if self.line { 1 } else { self.facilities });
        let size = own + self.coordinates();
        let between = |x: usize, y: usize| [vec![Real::zero(); own], self.between(x, y)].concat();
        let distance = |x: usize| {
            let is_ahead = x != nearest && (x > nearest) == rightward;
            match self.line {
                true => plus(&between(nearest, x), &Real::int(if is_ahead { -1 } else { 1 }), &unit(size, 0)),
                false => unit(size, x),
            }
        };
        let to: Vec<Vector> = all.clone().map(distance).collect();
        let (mut rows, mut strict) =
            (if self.line { vec![to[nearest].clone()] } else { Vec::new() }, Vec::new());
        for (x, y) in self.pairs().into_iter().filter(|_| !self.line) {
            let sides = [&to[x], &to[y], &between(x, y)];
            rows.extend(
                (0..3).map(|k| minus(&plus(sides[k], &Real::one(), sides[(k + 1) % 3]), sides[(k + 2) % 3])),
            );
        }
        for (x, y) in all.clone().flat_map(|x| all.clone().map(move |y| (x, y))) {
            rows.extend((x != y && (x == nearest || report.prefers(x, y))).then(|| minus(&to[y], &to[x])));
        }
        for y in all.clone().filter(|&y| y != nearest && !report.approves.is_empty()) {
            let (beyond, is_approved) =
                (plus(&to[y], &alpha.negated(), &to[nearest]), report.approves.contains(&y));
            strict.extend((!is_approved).then_some(rows.len()));
            rows.push(if is_approved { beyond.iter().map(Real::negated).collect() } else { beyond });
        }
        for Inequality { terms, strict: is_strict } in declared.implied_by(report.yes) {
            strict.extend(is_strict.then_some(rows.len()));
            let add = |sum: Vector, (place, factor): &(usize, Real)| {
                plus(&sum, factor, &to[report.ranking[*place]])
            };
            rows.push(terms.iter().fold(vec![Real::zero(); size], add));
        }
        // Where the agent can move away for ever, a row that grows as she does is positive somewhere, whatever the corners say.
        let growth = |row: &Vector| row[..own].iter().fold(Real::zero(), |sum, term| sum.plus(term));
        if !rows.iter().any(|row| growth(row).is_negative()) {
            strict.retain(|&k| !growth(&rows[k]).is_positive());
        }
        let (whole, mut corners) = ((0..size).map(|k| unit(size, k)).collect::<Vec<_>>(), BTreeMap::new());
        for_each_meeting(&whole, &rows, self.coordinates(), own, &mut |basis| {
            let there = |forms: &[Vector]| -> Vec<Vector> {
                forms.iter().map(|form| basis.iter().map(|vector| dot(form, vector)).collect()).collect()
            };
            corners.entry(there(&to)).or_insert_with(|| there(&rows));
        });
        let corners = corners.into_iter().map(|(distances, rows)| Corner { distances, rows }).collect();
        Cell { report: number, strict, corners }
    }
}
