//! The trees of a proof by counts, as a certificate spells them.

use super::descent::Word;
use crate::trees::{MAX_CASES, too_large};
use distortion_check::format::{Certificate, Method, Proof};
use distortion_check::upper::SPLIT;
use distortion_exact::{Ordered, Real};
use itertools::Itertools;
use std::collections::HashMap;

#[derive(Default)]
pub struct Written {
    pub trees: Vec<String>,
    /// The number of each list of multipliers.
    lists: HashMap<String, usize>,
    cases: usize,
}

impl Written {
    pub fn push(&mut self, words: Vec<Word>) -> Result<(), String> {
        self.cases += words.len();
        let mut spelled = words.into_iter().map(|word| match word {
            Word::Split(choice) => format!("{SPLIT}{choice}"),
            Word::Empty(list) => {
                let next = self.lists.len();
                self.lists.entry(list).or_insert(next).to_string()
            }
        });
        self.trees.push(spelled.join(" "));
        if self.cases > MAX_CASES { Err(too_large()) } else { Ok(()) }
    }

    /// `claim` has no proof yet.
    pub fn certificate(self, claim: &Certificate, bound: &Real, kept: Vec<Vec<usize>>) -> Box<Certificate> {
        let multipliers =
            self.lists.into_iter().ordered_by_key(|(_, number)| *number).map(|(list, _)| list).collect();
        let proof = Some(Proof { method: Method::Counts, multipliers, kept, trees: self.trees });
        let mut certificate = Box::new(Certificate { proof, ..claim.clone() });
        certificate.claim.bound = bound.to_string();
        certificate
    }
}
