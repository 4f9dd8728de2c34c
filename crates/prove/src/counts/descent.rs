//! Closes one root case. It splits a choice of the rule only where the counts at hand meet none of its options.

use super::root::{RootCase, RuleRow, WholeRow};
use crate::trees::{MAX_CASES, spelled};
use distortion_check::counts::{Condition, MAX_SPLITS};
use distortion_exact::{Field, Order, Real};
use distortion_simplex::{Feasible, Form, Machine, Whole};
use itertools::Itertools;
use std::ops::ControlFlow;

pub enum Word {
    Split(usize),
    /// The multipliers, as a certificate spells them.
    Empty(String),
}

pub enum Ended {
    Closed(Vec<Word>),
    /// The gain is positive at `point`, and the rule gives its outcome wherever `rows` hold, as they do there.
    Open {
        rows: Vec<RuleRow>,
        point: Form<Real>,
    },
    TooLarge,
}

/// In 64 bits, and if a number does not fit, again in exact numbers of any size.
pub fn descend(case: &RootCase, record: &Real) -> Ended {
    let first_rows = case.first_rows(record);
    <Machine as Whole<Real>>::start();
    let ended = Descent::run::<Machine>(case, &first_rows);
    if <Machine as Whole<Real>>::has_overflowed() { Descent::run::<Real>(case, &first_rows) } else { ended }
}

struct Descent<'a> {
    case: &'a RootCase<'a>,
    first_rows: &'a [WholeRow],
    rows: Vec<RuleRow>,
    choices: Vec<&'a [Condition]>,
    /// The numbers of the choices that were split above the current case.
    split: Vec<usize>,
    words: Vec<Word>,
}

impl<'a> Descent<'a> {
    fn run<W: Whole<Real>>(case: &'a RootCase, first_rows: &'a [WholeRow]) -> Ended {
        let mut system = Feasible::<Real, W>::new(case.columns.len());
        for (number, row) in first_rows.iter().enumerate() {
            system.require(&|column| W::of(&row.coefficients[column]), number == 0);
        }
        let mut descent = Descent {
            case,
            first_rows,
            rows: Vec::new(),
            choices: Vec::new(),
            split: Vec::new(),
            words: Vec::new(),
        };
        descent
            .enter(system, case.cases.condition(case.root))
            .break_value()
            .unwrap_or(Ended::Closed(descent.words))
    }

    fn enter<W: Whole<Real>>(
        &mut self,
        mut system: Feasible<Real, W>,
        condition: &'a Condition,
    ) -> ControlFlow<Ended> {
        let (case, inherited) = (self.case, (self.rows.len(), self.choices.len()));
        condition.unfold(&mut self.rows, &mut self.choices);
        self.rows[inherited.0..].iter().for_each(|&row| case.require(&mut system, row));
        let solved = system.solve();
        if W::has_overflowed() || self.split.len() > MAX_SPLITS || self.words.len() > MAX_CASES {
            return ControlFlow::Break(Ended::TooLarge);
        }
        match solved {
            Err(multipliers) => self.words.push(Word::Empty(self.spelled(multipliers))),
            Ok(point) => {
                let holds = |option: &Condition| option.holds(&mut |form| case.value(form, &point).signum());
                let unmet = self
                    .choices
                    .iter()
                    .enumerate()
                    .filter(|(k, options)| !self.split.contains(k) && !options.iter().any(holds));
                let Some((number, &options)) = unmet.min_by_key(|(_, options)| options.len()) else {
                    self.split.iter().for_each(|&number| self.choices[number] = &[]);
                    while let Some(options) = self.choices.pop() {
                        options
                            .iter()
                            .find(|option| holds(option))
                            .inspect(|met| met.unfold(&mut self.rows, &mut self.choices));
                    }
                    let point = point.iter().map(|(column, count)| (*column, count.in_field())).collect();
                    return ControlFlow::Break(Ended::Open {
                        rows: self.rows.iter().copied().unique().collect(),
                        point,
                    });
                };
                self.words.push(Word::Split(number));
                self.split.push(number);
                options.iter().try_for_each(|option| self.enter(system.clone(), option))?;
                self.split.pop();
            }
        }
        self.rows.truncate(inherited.0);
        self.choices.truncate(inherited.1);
        ControlFlow::Continue(())
    }

    fn spelled<W: Whole<Real>>(&self, mut multipliers: Vec<(usize, W)>) -> String {
        multipliers.order_by_key(|(row, _)| *row);
        let scale = |row: usize| match row.checked_sub(self.first_rows.len()) {
            Some(own) => &self.case.forms[self.rows[own].0].scale,
            None => &self.first_rows[row].scale,
        };
        let mut factors =
            multipliers.iter().map(|(row, factor)| factor.in_field().times(scale(*row))).collect_vec();
        Real::make_integral(&mut factors);
        spelled(&multipliers.iter().map(|(row, _)| *row).zip(factors).collect())
    }
}
