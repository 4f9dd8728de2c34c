//! Writes the trees of a proof down compactly.

use distortion_check::format::{Method, Proof};
use distortion_check::upper::{Form, SPLIT};
use distortion_exact::{Field, Ordered};
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::HashMap;

/// The most cases in one proof.
pub const MAX_CASES: usize = 2_000_000;

pub fn too_large() -> String {
    format!("the proof would have over {MAX_CASES} cases; try fewer facilities")
}

/// A list of multipliers, as a certificate spells it.
pub fn spelled<F: Field>(list: &Form<F>) -> String {
    list.iter().map(|(row, factor)| format!("{row}:{factor}")).join(" ")
}

/// Trees whose leaves are numbers of lists of multipliers, since many leaves share a list. A split has none.
pub struct Trees {
    trees: Vec<Vec<Vec<usize>>>,
    lists: HashMap<String, usize>,
}

impl Trees {
    pub fn new(roots: usize) -> Trees {
        Trees { trees: vec![Vec::new(); roots], lists: HashMap::new() }
    }

    pub fn begun(&self) -> usize {
        self.trees.iter().filter(|tree| !tree.is_empty()).count()
    }

    /// The words below a root, or below its next part.
    pub fn extend(&mut self, tree: usize, is_part: bool, words: impl Iterator<Item = Vec<String>>) {
        let splits_root = is_part && self.trees[tree].is_empty();
        for lists in splits_root.then(Vec::new).into_iter().chain(words) {
            let mut number = |list| {
                let next = self.lists.len();
                *self.lists.entry(list).or_insert(next)
            };
            self.trees[tree].push(lists.into_iter().map(&mut number).collect());
        }
    }

    /// The most used lists get the shortest numbers.
    pub fn written(self, method: Method) -> Proof {
        let uses = self.trees.iter().flatten().flatten().counts();
        let lists = self.lists.into_iter().ordered_by_key(|(_, old)| (Reverse(uses[old]), *old));
        let (multipliers, olds): (Vec<String>, Vec<usize>) = lists.unzip();
        let numbers: HashMap<usize, usize> = olds.into_iter().zip(0..).collect();
        let word = |olds: &Vec<usize>| {
            if olds.is_empty() { SPLIT.into() } else { olds.iter().map(|old| numbers[old]).join(",") }
        };
        Proof {
            method,
            multipliers,
            kept: Vec::new(),
            trees: self.trees.iter().map(|tree| tree.iter().map(word).join(" ")).collect(),
        }
    }
}
