//! Upper bounds for every number of agents. `docs/reference/soundness.md` gives the method and why it is sound.
//!
//! [`Cases`] lists the ways in which a rule could exceed the bound, as a tree. A proof only says
//! where to stop splitting, and gives multipliers that show the case there to be empty. The tree
//! is public so that a prover can follow it.
//!
//! Read in this order: `geometry`, `cycles`, `multipliers`, `bound`, `reports`, `virtual_distance`,
//! `lookup`, `case`, `every_f`, `cases`, `tree`, and this file.

mod bound;
mod case;
mod cases;
mod cycles;
pub mod every_f;
mod geometry;
mod lookup;
mod multipliers;
mod reports;
mod tree;
mod virtual_distance;

pub use crate::model::report::Report;
pub use crate::reading::ends::Ends;
pub use bound::{Bound, in_words};
pub use case::Case;
pub use cases::Cases;
pub(crate) use cycles::sequences;
pub use cycles::{Move, cycles, end, subsets};
pub use geometry::{Agent, Form, Geometry, Row, Says};
pub use multipliers::{Combination, Multipliers};
pub use tree::{Leaf, SPLIT, each_leaf};

use crate::format::{Claim, Proof};
use crate::game::Game;
use crate::model::setting::Version;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use distortion_exact::Field;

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
            ensure!(
                game.setting.has_alpha(),
                Field,
                "an upper curve needs `app`, or an inequality with `alpha`"
            );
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
                &Multipliers::in_alpha(proof)?,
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

/// `closes` checks that a leaf's combinations show its case to be empty.
fn check_trees<F: Field>(
    cases: &Cases<F>,
    proof: &Proof,
    lists: &[Multipliers<F>],
    closes: &dyn Fn(&[Combination<F>]) -> Checked,
) -> Checked {
    let roots = cases.roots();
    let (given, needed) = (proof.trees.len(), roots.len());
    ensure!(given == needed, Cases, "the proof has {given} trees for {needed} root cases");
    for (index, (root, tree)) in roots.into_iter().zip(&proof.trees).enumerate() {
        each_leaf(cases, root, tree, lists, &mut |leaf| closes(&leaf.combinations()?))
            .map_err(|rejection| rejection.within(format_args!("tree {index}")))?;
    }
    Ok(())
}
