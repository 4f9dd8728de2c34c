//! Closes every case of a claim, in parallel.

use crate::descent::{Visit, descend};
use crate::refutation::{Multipliers, Recent};
use crate::trees::{MAX_CASES, Trees, spelled};
use distortion_check::format::{Method, Proof};
use distortion_check::upper::{Case, Cases, Row};
use distortion_control::{advance, begin, carried, update};
use distortion_exact::{Field, Ordered, Real};
use itertools::Itertools;
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Branches are closed so many at a time, and an open case ends the search after its batch. The
/// outcome so depends on no thread's speed.
pub const BATCH: usize = 32;

/// A case that nothing rules out, with values of its variables.
pub struct Open {
    pub case: Case,
    /// With those of the cases above it.
    pub rows: Vec<Row>,
    pub point: Vec<Real>,
}

pub enum Failure {
    Open(Vec<Open>),
    TooLarge,
}

/// A split, or a leaf's multipliers.
type Word = Option<Multipliers>;

/// A case to close on its own: a root, or one of its parts.
pub struct Branch<'a, F = Real> {
    pub tree: usize,
    /// For a part, the rows of its root.
    pub above: Option<&'a [Row<F>]>,
    pub case: Case<F>,
}

/// Short cycles come first, since they make the smallest counterexamples.
pub fn branches<'a, F: Field>(
    cases: &'a Cases<F>,
    roots: &'a [Case<F>],
) -> impl Iterator<Item = Branch<'a, F>> {
    let by_length = roots.iter().enumerate().ordered_by_key(|(_, root)| root.moves.len());
    by_length.flat_map(|(tree, root)| {
        let parts = cases.split(root).filter(|parts| !parts.is_empty());
        let (above, parts) =
            parts.map_or_else(|| (None, vec![root.clone()]), |parts| (Some(&root.rows[..]), parts));
        parts.into_iter().map(move |case| Branch { tree, above, case })
    })
}

pub fn find(cases: &Cases, method: Method) -> Result<Proof, Failure> {
    begin("proving", "cases");
    let roots = cases.roots();
    let mut trees = Trees::new(roots.len());
    let (visited, mut recent) = (AtomicUsize::new(0), Recent::default());
    for batch in &branches(cases, &roots).chunks(BATCH) {
        let batch: Vec<Branch> = batch.collect();
        update(|progress| progress.detail = format!("tree {} of {}", trees.begun().max(1), roots.len()));
        let closed: Vec<_> =
            batch.par_iter().map(carried(|branch| close(cases, branch, recent.clone(), &visited))).collect();
        if visited.load(Ordering::Relaxed) > MAX_CASES {
            return Err(Failure::TooLarge);
        }
        let (closed, open): (Vec<Vec<Word>>, Vec<Option<Box<Open>>>) = closed.into_iter().partition_result();
        if !open.is_empty() {
            return Err(Failure::Open(open.into_iter().flatten().map(|open| *open).collect()));
        }
        for (branch, words) in batch.iter().zip(closed) {
            words.iter().flatten().for_each(|multipliers| recent.remember(multipliers));
            let words = words.iter().map(|word| word.iter().map(|list| spelled(list)).collect());
            trees.extend(branch.tree, branch.above.is_some(), words);
        }
    }
    Ok(trees.written(method))
}

/// The error is the first open case, or none if the proof has grown too large.
fn close(
    cases: &Cases,
    branch: &Branch,
    mut recent: Recent,
    visited: &AtomicUsize,
) -> Result<Vec<Word>, Option<Box<Open>>> {
    let mut words = Vec::new();
    let stopped = descend(cases, branch.above.unwrap_or_default().to_vec(), &branch.case, &mut |visit| {
        advance(1);
        match visit {
            _ if visited.fetch_add(1, Ordering::Relaxed) >= MAX_CASES => return ControlFlow::Break(None),
            Visit::Open(case, rows, point) => {
                return ControlFlow::Break(Some(Box::new(Open {
                    case: case.clone(),
                    rows: rows.to_vec(),
                    point,
                })));
            }
            Visit::Split => words.push(None),
            Visit::Empty(refutation) => words.push(Some(refutation.multipliers(&mut recent))),
        }
        ControlFlow::Continue(())
    });
    stopped.break_value().map_or(Ok(words), Err)
}
