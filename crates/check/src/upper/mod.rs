//! Upper bounds for every number of agents. `docs/proofs.md` gives the method and why it is sound.
//!
//! [`Cases`] lists the ways in which a rule could exceed the bound, as a tree. A proof only says
//! where to stop splitting, and gives multipliers that show the case there to be empty. The tree
//! is public so that a prover can follow it.
//!
//! Read in this order: `geometry`, `cycles`, `multipliers`, `reports`, `virtual_distance`, `lookup`,
//! `cases`, and this file.

mod cases;
mod cycles;
mod geometry;
mod lookup;
mod multipliers;
mod reports;
mod virtual_distance;

pub use crate::report::Report;
pub use cases::{Case, Cases};
pub use cycles::{Move, cycles, end};
pub use geometry::{Agent, Form, Geometry, Row};

use crate::format::{Claim, Proof};
use crate::game::Game;
use distortion_control::poll;

use crate::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};

use multipliers::Multipliers;

/// The word of a tree that splits a case. Every other word is the number of a list of multipliers.
pub const SPLIT: &str = "*";

pub(crate) fn verify(game: &Game, claim: &Claim, proof: &Proof) -> Checked<String> {
    let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
    let cases = Cases::of(game, alpha.clone(), &numbers.ratio(&claim.bound)?, proof.method)?;
    let lists = proof.multipliers.iter().map(|text| Multipliers::read(text, &numbers));
    let lists: Vec<Multipliers> = lists.collect::<Checked<_>>()?;
    let roots = cases.roots();
    let (given, needed) = (proof.trees.len(), roots.len());
    ensure!(given == needed, Cases, "the proof has {given} trees for {needed} root cases");
    for (index, (root, tree)) in roots.into_iter().zip(&proof.trees).enumerate() {
        let mut reader =
            TreeReader { cases: &cases, lists: &lists, words: tree.split(' '), rows: Vec::new() };
        reader.close(root).map_err(|rejection| rejection.within(format_args!("tree {index}")))?;
        ensure!(reader.words.next().is_none(), Cases, "tree {index} goes on after its last case");
    }
    let domain = game.rule()?.domain().map_or("every profile", |domain| domain.phrase);
    Ok(format!(
        "{}, {}, under every tie-break, has ratio at most {} in social cost on {domain} with f = {} \
         facilities, for every number of agents, all capacities and every layout.",
        game.setting_at(Some(&alpha)),
        game.rule()?,
        cases.bound(),
        game.setting.facilities
    ))
}

struct TreeReader<'a> {
    cases: &'a Cases,
    lists: &'a [Multipliers],
    words: std::str::Split<'a, char>,
    /// Those of the current case and of all above it.
    rows: Vec<Row>,
}

impl TreeReader<'_> {
    fn close(&mut self, mut case: Case) -> Checked {
        poll();
        let inherited = self.rows.len();
        self.rows.append(&mut case.rows);
        match self.words.next() {
            None => reject!(Cases, "it ends before its last case"),
            Some(SPLIT) => match self.cases.split(&case) {
                Some(parts) => parts.into_iter().try_for_each(|part| self.close(part))?,
                None => reject!(Cases, "it splits a case that has no parts, which so stays open"),
            },
            Some(word) => match word.parse().ok().and_then(|number: usize| self.lists.get(number)) {
                Some(multipliers) => multipliers.refute(&self.rows, case.variables)?,
                None => {
                    reject!(Field, "`{word}` is neither `{SPLIT}` nor the number of a list of multipliers")
                }
            },
        }
        self.rows.truncate(inherited);
        Ok(())
    }
}
