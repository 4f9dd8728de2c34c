//! Follows one tree of a proof through the cases below its root.

use super::case::Case;
use super::cases::Cases;
use super::geometry::Row;
use super::multipliers::{Combination, Multipliers};
use crate::rejection::{Checked, ensure, reject};
use distortion_control::poll;
use distortion_exact::Field;

/// The word of a tree that splits a case. Every other word has the numbers of lists of multipliers.
pub const SPLIT: &str = "*";

/// A case that the proof says is empty.
pub struct Leaf<'a, F> {
    pub case: &'a Case<F>,
    /// Those of the case and of all above it.
    pub rows: &'a [Row<F>],
    pub lists: Vec<&'a Multipliers<F>>,
}

impl<F: Field> Leaf<'_, F> {
    pub fn combinations(&self) -> Checked<Vec<Combination<F>>> {
        self.lists.iter().map(|list| list.combine(self.rows, self.case.variables)).collect()
    }
}

type Visit<'a, F> = &'a mut dyn FnMut(&Leaf<F>) -> Checked;

/// It is an error unless the leaves cover the root.
pub fn each_leaf<F: Field>(
    cases: &Cases<F>,
    root: Case<F>,
    tree: &str,
    lists: &[Multipliers<F>],
    visit: Visit<F>,
) -> Checked {
    let mut reader = TreeReader { cases, lists, words: tree.split(' '), rows: Vec::new() };
    reader.close(root, visit)?;
    ensure!(reader.words.next().is_none(), Cases, "it goes on after its last case");
    Ok(())
}

struct TreeReader<'a, F> {
    cases: &'a Cases<F>,
    lists: &'a [Multipliers<F>],
    words: std::str::Split<'a, char>,
    rows: Vec<Row<F>>,
}

impl<F: Field> TreeReader<'_, F> {
    fn close(&mut self, mut case: Case<F>, visit: Visit<F>) -> Checked {
        poll();
        let inherited = self.rows.len();
        self.rows.append(&mut case.rows);
        match self.words.next() {
            None => reject!(Cases, "it ends before its last case"),
            Some(SPLIT) => match self.cases.split(&case) {
                Some(parts) => parts.into_iter().try_for_each(|part| self.close(part, visit))?,
                None => reject!(Cases, "it splits a case that has no parts, which so stays open"),
            },
            Some(word) => {
                let list =
                    |number: &str| number.parse().ok().and_then(|number: usize| self.lists.get(number));
                let Some(lists) = word.split(',').map(list).collect() else {
                    reject!(Field, "`{word}` is neither `{SPLIT}` nor the number of a list of multipliers")
                };
                visit(&Leaf { case: &case, rows: &self.rows, lists })?
            }
        }
        self.rows.truncate(inherited);
        Ok(())
    }
}
