//! Upper bounds for every number of agents, for rules that compare counts. `docs/reference/counts.md` gives
//! the method and why it is sound.
//!
//! The checker works out finitely many layouts that stand for all. On one of them, the gain and the rule's
//! conditions are linear in the numbers of agents. A proof only says which choice of the rule to split,
//! and gives multipliers that show each case to be empty.
//!
//! Read in this order: `rays`, `layout`, `biased`, `cells`, `critical`, `cases`, and this file.

mod biased;
mod cases;
mod cells;
mod critical;
mod layout;
mod rays;

pub use crate::rules::condition::Condition;
pub use cases::{Cases, Column, MAX_CANDIDATES, Root};

use crate::format::{Claim, Kind, Proof};
use crate::game::{Against, Game};
use crate::model::setting::Version;
use crate::rejection::{Checked, ensure, reject};
use crate::upper::{Bound, Multipliers, SPLIT};
use distortion_control::poll;
use distortion_exact::{Field, Real};
use rays::Vector;

/// The most splits above one case.
pub const MAX_SPLITS: usize = 250;

pub(crate) fn verify(game: &Game, claim: &Claim, proof: &Proof) -> Checked<String> {
    ensure!(game.version >= Version::Five, Field, "a proof by counts needs version 5");
    ensure!(
        claim.kind == Kind::Upper && claim.holds_for.is_none(),
        Field,
        "a proof by counts is for one alpha and one f"
    );
    let Bound { alpha, mut quotients } = Bound::at_one_alpha(claim)?;
    let (bound, lists) = (quotients.swap_remove(0).0, Multipliers::at_one_alpha(claim, proof)?);
    let (cases, subject) = match &game.against {
        Against::Any => {
            (Cases::against_any(game, &bound, &proof.kept)?, "some deterministic algorithm".into())
        }
        _ => (Cases::of(game, &alpha)?, format!("{}, under every tie-break,", game.rule()?)),
    };
    let (given, needed) = (proof.trees.len(), cases.roots.len());
    ensure!(given == needed, Cases, "the proof has {given} trees for {needed} root cases");
    for (index, (&root, tree)) in cases.roots.iter().zip(&proof.trees).enumerate() {
        let columns = cases.columns(root);
        let (first_rows, words) = (cases.first_rows(root, &columns, &bound), tree.split(' '));
        let (rows, choices) = Default::default();
        let mut reader =
            TreeReader { cases: &cases, lists: &lists, columns, first_rows, words, rows, choices };
        reader
            .close(cases.condition(root), 0)
            .map_err(|rejection| rejection.within(format_args!("tree {index}")))?;
        ensure!(reader.words.next().is_none(), Cases, "tree {index} goes on after its last case");
    }
    Ok(format!(
        "{}, {subject} has ratio at most {bound} in social cost on every profile with f = {} \
         {}, for every number of {}{} and every layout.",
        game.setting_at(Some(&alpha)),
        claim.facilities,
        game.setting.problem.facilities(),
        game.setting.problem.agents(),
        if game.setting.problem.winner { "" } else { ", all capacities" },
    ))
}

struct TreeReader<'a> {
    cases: &'a Cases,
    lists: &'a [Multipliers<Real>],
    columns: Vec<Column<'a>>,
    first_rows: Vec<Vector>,
    words: std::str::Split<'a, char>,
    /// The rule's rows so far, each as its form and whether it is strict.
    rows: Vec<(usize, bool)>,
    choices: Vec<&'a [Condition]>,
}

fn numbered<'a, T>(items: &'a [T], word: &str, what: &str) -> Checked<&'a T> {
    match word.parse().ok().and_then(|number: usize| items.get(number)) {
        Some(item) => Ok(item),
        None => reject!(Field, "`{word}` is not the number of {what}"),
    }
}

impl<'a> TreeReader<'a> {
    /// Closes the current case with one more condition.
    fn close(&mut self, condition: &'a Condition, splits: usize) -> Checked {
        poll();
        ensure!(splits <= MAX_SPLITS, TooLarge, "a case is over {MAX_SPLITS} splits deep");
        let inherited = (self.rows.len(), self.choices.len());
        condition.unfold(&mut self.rows, &mut self.choices);
        let Some(word) = self.words.next() else { reject!(Cases, "it ends before its last case") };
        match word.strip_prefix(SPLIT) {
            Some(choice) => {
                let options = *numbered(&self.choices, choice, "a choice")?;
                options.iter().try_for_each(|option| self.close(option, splits + 1))?
            }
            None => self.is_empty_by(numbered(self.lists, word, "a list of multipliers")?)?,
        }
        self.rows.truncate(inherited.0);
        self.choices.truncate(inherited.1);
        Ok(())
    }

    /// Where the rows hold, their combination is positive. Yet no column has a positive coefficient in it.
    fn is_empty_by(&self, Multipliers(multipliers): &Multipliers<Real>) -> Checked {
        let forms = &self.cases.forms;
        let (mut by_column, mut by_class) =
            (vec![Real::zero(); self.columns.len()], vec![Real::zero(); forms.classes()]);
        let mut has_strict_row = false;
        for (number, factor) in multipliers {
            let (sums, row, is_strict) =
                match number.checked_sub(self.first_rows.len()).map(|own| self.rows.get(own)) {
                    None => (&mut by_column, &self.first_rows[*number], *number == 0),
                    Some(Some(&(form, is_strict))) => (&mut by_class, &forms.coefficients[form], is_strict),
                    Some(None) => reject!(Multipliers, "a case has no row {number}"),
                };
            has_strict_row |= is_strict;
            for (sum, coefficient) in sums.iter_mut().zip(row).filter(|(_, c)| !c.is_plain_zero()) {
                *sum = sum.plus(&coefficient.times(factor));
            }
            ensure!(!sums.iter().any(Real::is_oversized), TooLarge, "a sum is past the limits on numbers");
        }
        ensure!(has_strict_row, Multipliers, "a combination of rows has no strict one");
        let can_be_positive = self
            .columns
            .iter()
            .zip(&by_column)
            .any(|(column, own)| own.plus(&by_class[column.class]).is_positive());
        ensure!(!can_be_positive, Multipliers, "a combination of rows can be positive");
        Ok(())
    }
}
