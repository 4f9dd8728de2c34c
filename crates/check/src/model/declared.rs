//! Assumptions and questions: linear inequalities on an agent's distances, in the order of her ranking.

use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use distortion_exact::Field;
use std::collections::BTreeMap;
use std::fmt;

pub const MAX_QUESTIONS: usize = 16;
const MAX_ASSUMPTIONS: usize = 64;

/// The sum of the terms is at least 0, or above 0 if it is strict. A term is a place, from 0, and its coefficient.
#[derive(Clone)]
pub struct Inequality<F> {
    pub terms: Vec<(usize, F)>,
    pub strict: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Declared {
    pub assumptions: Vec<String>,
    /// The questions are numbered in the order of their names.
    pub questions: BTreeMap<String, String>,
}

/// The same at one α, or as functions of it.
pub struct Inequalities<F> {
    pub assumptions: Vec<Inequality<F>>,
    pub questions: Vec<Inequality<F>>,
}

/// Such as `d2`, or `(alpha+1)/2*d3`. Its coefficient is one product, and divides only by numbers.
fn term<F: Field>(text: &str, facilities: usize, numbers: &Numbers<F>) -> Checked<(usize, F)> {
    let (coefficient, distance) = text.rsplit_once('*').unwrap_or(("1", text));
    let Some(place) = (0..facilities).find(|place| distance == format!("d{}", place + 1)) else {
        reject!(Field, "`{text:.60}` is no multiple of one of d1 to d{facilities}")
    };
    let mut depth = 0;
    let is_product = coefficient.chars().all(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth > 0 || !"+-".contains(c)
    });
    let is_polynomial =
        coefficient.split('/').skip(1).all(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    ensure!(
        is_product && is_polynomial,
        Field,
        "the coefficient `{coefficient:.60}` lacks brackets, or divides by no plain number"
    );
    Ok((place, numbers.plain(coefficient)?))
}

fn inequality<F: Field>(text: &str, facilities: usize, numbers: &Numbers<F>) -> Checked<Inequality<F>> {
    let found =
        [" <= ", " < ", " >= ", " > "].into_iter().find_map(|sign| Some((text.split_once(sign)?, sign)));
    let Some(((left, right), sign)) = found else { reject!(Field, "`{text:.60}` is no inequality") };
    let (larger, smaller) = if sign.contains('>') { (left, right) } else { (right, left) };
    let mut terms = Vec::new();
    for (side, factor) in [(larger, F::one()), (smaller, F::int(-1))] {
        for own in side.split(" + ").filter(|_| side != "0") {
            ensure!(terms.len() < facilities, Field, "`{text:.60}` has more terms than there are facilities");
            let (place, coefficient) = term(own, facilities, numbers)?;
            terms.push((place, coefficient.times(&factor)));
        }
    }
    Ok(Inequality { terms, strict: !sign.contains('=') })
}

impl Declared {
    pub fn new(assumptions: &[String], questions: &BTreeMap<String, String>) -> Checked<Declared> {
        let are_few = assumptions.len() <= MAX_ASSUMPTIONS && questions.len() <= MAX_QUESTIONS;
        ensure!(
            are_few,
            TooLarge,
            "there are over {MAX_ASSUMPTIONS} assumptions or {MAX_QUESTIONS} questions"
        );
        Ok(Declared { assumptions: assumptions.to_vec(), questions: questions.clone() })
    }

    pub fn is_empty(&self) -> bool {
        self.assumptions.is_empty() && self.questions.is_empty()
    }

    pub fn texts(&self) -> impl Iterator<Item = &String> {
        self.assumptions.iter().chain(self.questions.values())
    }

    pub fn uses_alpha(&self) -> bool {
        self.texts().any(|text| text.contains("alpha"))
    }

    pub fn has_questions_of(&self, other: &Declared) -> bool {
        self.questions.keys().eq(other.questions.keys())
    }

    pub fn read<F: Field>(&self, facilities: usize, numbers: &Numbers<F>) -> Checked<Inequalities<F>> {
        let mut assumptions: Vec<_> =
            self.texts().map(|text| inequality(text, facilities, numbers)).collect::<Checked<_>>()?;
        Ok(Inequalities { questions: assumptions.split_off(self.assumptions.len()), assumptions })
    }
}

impl<F: Field> Inequalities<F> {
    /// The assumptions, and then each question or its negation. `yes` has a binary digit for each.
    pub fn implied_by(&self, yes: usize) -> impl Iterator<Item = Inequality<F>> {
        let answer = move |(k, Inequality { terms, strict }): (usize, &Inequality<F>)| match yes >> k & 1 {
            1 => Inequality { terms: terms.clone(), strict: *strict },
            _ => Inequality {
                terms: terms.iter().map(|(place, own)| (*place, own.negated())).collect(),
                strict: !strict,
            },
        };
        self.assumptions.iter().cloned().chain(self.questions.iter().enumerate().map(answer))
    }
}

impl fmt::Display for Declared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.assumptions.is_empty() {
            write!(f, ", where every agent has {}", self.assumptions.join(" and "))?;
        }
        if !self.questions.is_empty() {
            let asked: Vec<&str> = self.questions.values().map(String::as_str).collect();
            write!(f, ", where each agent says whether {}", asked.join(" and whether "))?;
        }
        Ok(())
    }
}
