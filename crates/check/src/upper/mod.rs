//! Upper bounds for every number of agents. `docs/reference/soundness.md` gives the method and why it is sound.
//!
//! [`Cases`] lists the ways in which a rule could exceed the bound, as a tree. A proof only says
//! where to stop splitting, and gives multipliers that show the case there to be empty. The tree
//! is public so that a prover can follow it.
//!
//! Read in this order: `geometry`, `cycles`, `multipliers`, `bound`, `reports`, `virtual_distance`,
//! `lookup`, `case`, `every_f`, `cases`, and this file.

mod bound;
mod case;
mod cases;
mod cycles;
pub mod every_f;
mod geometry;
mod lookup;
mod multipliers;
mod reports;
mod virtual_distance;

pub use crate::model::report::Report;
pub use crate::reading::ends::Ends;
pub use bound::{Bound, in_words};
pub use case::Case;
pub use cases::Cases;
pub(crate) use cycles::sequences;
pub use cycles::{Move, cycles, end, subsets};
pub use geometry::{Agent, Form, Geometry, Row};
pub use multipliers::{Combination, Multipliers};

use crate::format::{Claim, Proof};
use crate::game::Game;
use crate::model::setting::Version;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use distortion_control::poll;
use distortion_exact::Field;

/// The word of a tree that splits a case. Every other word has the numbers of lists of multipliers.
pub const SPLIT: &str = "*";

pub(crate) fn verify(game: &Game, claim: &Claim, proof: &Proof) -> Checked<String> {
    let is_plain = game.centrum.is_none() && claim.holds_for.is_none() && claim.interval.is_none();
    ensure!(is_plain || game.version >= Version::Four, Field, "such an upper bound needs version 4");
    let (setting, bound) = match &claim.interval {
        None => {
            let cases = Cases::of(game, claim, Bound::at_one_alpha(claim)?, proof.method)?;
            check_trees(&cases, proof, &Multipliers::at_one_alpha(claim, proof)?, &|combinations| {
                let [only] = combinations else {
                    reject!(Field, "at one alpha, a case has one list of multipliers")
                };
                only.fault().map_or(Ok(()), |fault| reject!(Multipliers, "{fault}"))
            })?;
            (game.setting_at(Some(&cases.bound.alpha)), cases.bound.quotients[0].0.to_string())
        }
        Some(interval) => {
            ensure!(game.setting.app, Field, "an upper curve needs `app`");
            let (bound, ends) = Bound::over(interval)?;
            let ceiling = Numbers::constants().ratio(&claim.bound)?;
            ensure!(
                bound.never_exceeds(&ceiling, &ends)?,
                BelowBound,
                "the formula exceeds the bound {ceiling}"
            );
            check_trees(
                &Cases::of(game, claim, bound, proof.method)?,
                proof,
                &Multipliers::of(proof, bound::polynomial)?,
                &|combinations| {
                    let some_serves = || combinations.iter().any(|each| each.fault().is_none());
                    ensure!(
                        bound::throughout(&ends, some_serves)?,
                        Multipliers,
                        "at some alpha, no combination of rows closes a case"
                    );
                    Ok(())
                },
            )?;
            (game.setting_at(None), in_words(interval))
        }
    };
    let domain = game.rule()?.domain().map_or("every profile", |domain| domain.phrase);
    let size =
        if claim.holds_for.is_some() { "any number of".into() } else { format!("f = {}", claim.facilities) };
    Ok(format!(
        "{setting}, {}, under every tie-break, has ratio at most {bound} in {} on {domain} with {size} \
         facilities, for every number of agents, all capacities and every layout.",
        game.rule()?,
        game.objective(),
    ))
}

/// Checks that a leaf's combinations show its case to be empty.
type Leaf<'a, F> = &'a dyn Fn(&[Combination<F>]) -> Checked;

fn check_trees<F: Field>(
    cases: &Cases<F>,
    proof: &Proof,
    lists: &[Multipliers<F>],
    leaf: Leaf<F>,
) -> Checked {
    let roots = cases.roots();
    let (given, needed) = (proof.trees.len(), roots.len());
    ensure!(given == needed, Cases, "the proof has {given} trees for {needed} root cases");
    for (index, (root, tree)) in roots.into_iter().zip(&proof.trees).enumerate() {
        let mut reader = TreeReader { cases, lists, leaf, words: tree.split(' '), rows: Vec::new() };
        reader.close(root).map_err(|rejection| rejection.within(format_args!("tree {index}")))?;
        ensure!(reader.words.next().is_none(), Cases, "tree {index} goes on after its last case");
    }
    Ok(())
}

struct TreeReader<'a, F> {
    cases: &'a Cases<F>,
    lists: &'a [Multipliers<F>],
    leaf: Leaf<'a, F>,
    words: std::str::Split<'a, char>,
    /// Those of the current case and of all above it.
    rows: Vec<Row<F>>,
}

impl<F: Field> TreeReader<'_, F> {
    fn close(&mut self, mut case: Case<F>) -> Checked {
        poll();
        let inherited = self.rows.len();
        self.rows.append(&mut case.rows);
        match self.words.next() {
            None => reject!(Cases, "it ends before its last case"),
            Some(SPLIT) => match self.cases.split(&case) {
                Some(parts) => parts.into_iter().try_for_each(|part| self.close(part))?,
                None => reject!(Cases, "it splits a case that has no parts, which so stays open"),
            },
            Some(word) => {
                let combine =
                    |number: &str| match number.parse().ok().and_then(|number: usize| self.lists.get(number))
                    {
                        Some(multipliers) => multipliers.combine(&self.rows, case.variables),
                        None => reject!(
                            Field,
                            "`{word}` is neither `{SPLIT}` nor the number of a list of multipliers"
                        ),
                    };
                (self.leaf)(&word.split(',').map(combine).collect::<Checked<Vec<_>>>()?)?
            }
        }
        self.rows.truncate(inherited);
        Ok(())
    }
}
