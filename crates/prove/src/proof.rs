//! Closes every case of a claim, in parallel, and writes the trees down compactly.

use crate::descent::{Visit, descend};
use crate::refutation::{Multipliers, Recent};
use distortion_check::format::{Method, Proof};
use distortion_check::upper::{Case, Cases, Form, Row, SPLIT};
use distortion_control::{advance, begin, carried, update};
use distortion_exact::Real;
use itertools::Itertools;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most cases in one proof.
const MAX_CASES: usize = 2_000_000;
/// Branches are closed so many at a time, and an open case ends the search after its batch. The
/// outcome so depends on no thread's speed.
const BATCH: usize = 32;

/// A case that nothing rules out, with values of its variables.
pub struct Open {
    pub case: Case,
    pub point: Vec<Real>,
}

pub enum Failure {
    Open(Vec<Open>),
    TooLarge,
}

pub fn too_large() -> String {
    format!("the proof would have over {MAX_CASES} cases; try fewer facilities")
}

/// A split, or a leaf's multipliers.
type Word = Option<Multipliers>;

/// A case to close on its own: a root, or one of its parts.
struct Branch<'a> {
    tree: usize,
    /// For a part, the rows of its root.
    above: Option<&'a [Row]>,
    case: Case,
}

pub fn find(cases: &Cases, method: Method) -> Result<Proof, Failure> {
    begin("proving", "cases");
    let roots = cases.roots();
    let mut trees = Trees { trees: vec![Vec::new(); roots.len()], lists: HashMap::new() };
    let (visited, mut recent) = (AtomicUsize::new(0), Recent::default());
    // Short cycles come first, since they make the smallest counterexamples.
    let by_length = roots.iter().enumerate().sorted_by_key(|(_, root)| root.moves.len());
    let branches = by_length.flat_map(|(tree, root)| {
        let parts = cases.split(root).filter(|parts| !parts.is_empty());
        let (above, parts) =
            parts.map_or_else(|| (None, vec![root.clone()]), |parts| (Some(&root.rows[..]), parts));
        parts.into_iter().map(move |case| Branch { tree, above, case })
    });
    for batch in &branches.chunks(BATCH) {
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
            let splits_root = trees.trees[branch.tree].is_empty() && branch.above.is_some();
            trees.extend(branch.tree, splits_root.then_some(None).into_iter().chain(words));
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
            Visit::Open(case, point) => {
                return ControlFlow::Break(Some(Box::new(Open { case: case.clone(), point })));
            }
            Visit::Split => words.push(None),
            Visit::Empty(refutation) => words.push(Some(refutation.multipliers(&mut recent))),
        }
        ControlFlow::Continue(())
    });
    stopped.break_value().map_or(Ok(words), Err)
}

/// Trees whose leaves are numbers of lists of multipliers, since many leaves share a list.
struct Trees {
    trees: Vec<Vec<Option<usize>>>,
    lists: HashMap<Multipliers, usize>,
}

impl Trees {
    fn begun(&self) -> usize {
        self.trees.iter().filter(|tree| !tree.is_empty()).count()
    }

    fn extend(&mut self, tree: usize, words: impl Iterator<Item = Word>) {
        for word in words {
            let next = self.lists.len();
            self.trees[tree].push(word.map(|list| *self.lists.entry(list).or_insert(next)));
        }
    }

    /// The most used lists get the shortest numbers.
    fn written(self, method: Method) -> Proof {
        let uses = self.trees.iter().flatten().flatten().counts();
        let lists = self.lists.into_iter().sorted_by_key(|(_, old)| (Reverse(uses[old]), *old));
        let text = |list: &Form| list.iter().map(|(row, factor)| format!("{row}:{factor}")).join(" ");
        let (multipliers, olds): (Vec<String>, Vec<usize>) =
            lists.map(|(list, old)| (text(&list), old)).unzip();
        let numbers: HashMap<usize, usize> = olds.into_iter().zip(0..).collect();
        let word = |word: &Option<usize>| word.map_or(SPLIT.into(), |old| numbers[&old].to_string());
        Proof {
            method,
            multipliers,
            trees: self.trees.iter().map(|tree| tree.iter().map(word).join(" ")).collect(),
        }
    }
}
