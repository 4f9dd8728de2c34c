//! The exact worst case, over every number of agents, of a rule that compares counts.
//!
//! It goes through the checker's root cases with a record. A case that holds at some counts shows a larger
//! ratio, which becomes the record. Multipliers that close a case at one record close it at every larger one.

pub mod any;
mod descent;
mod root;
mod worst;
mod written;

pub use worst::Worst;

use crate::claim::upper_claim;
use crate::trees::too_large;
use descent::{Ended, Word};
use distortion_check::counts::{Cases, Root};
use distortion_check::format::{Certificate, FORMAT_5, TracedRule};
use distortion_check::parts::Game;
use distortion_control::{advance, begin, carried, update};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::Family;
use rayon::prelude::*;
use root::{RootCase, WholeRow};
use std::sync::{Mutex, PoisonError};
use written::Written;

/// Root cases are closed so many at a time from one record, so the outcome depends on no thread's speed.
const BATCH: usize = 16;

pub enum Outcome {
    /// The checker has not seen it yet. There is a worst case unless the bound is the one that was given.
    Closed {
        proof: Box<Certificate>,
        worst: Option<Worst>,
    },
    /// It exceeds the bound that was given, or its ratio is `inf`.
    Open(Worst),
    /// At these counts a traced rule's seats are no assignment.
    NoAssignment(Worst),
    Undecided(String),
}

pub struct Prover<'a> {
    family: &'a Family<Real>,
    /// The claim, with no proof yet.
    certificate: Certificate,
    cases: Cases,
    forms: Vec<WholeRow>,
    so_far: Mutex<Option<Worst>>,
}

impl<'a> Prover<'a> {
    /// The error says why the method does not take this rule or family.
    pub fn new(family: &'a Family<Real>, rule: &str, traced: Option<&TracedRule>) -> Result<Self, String> {
        begin("listing the layouts", "");
        let certificate = Certificate::of_claim(FORMAT_5, upper_claim(family, rule, &Real::one()));
        let certificate = Certificate { traced: traced.cloned(), ..certificate };
        let cases = Game::of(&certificate).and_then(|game| Cases::of(&game, &family.setting.alpha));
        let cases = cases.map_err(|rejection| rejection.to_string())?;
        let forms = cases.forms.coefficients.iter().cloned().map(WholeRow::new).collect();
        Ok(Prover { family, certificate, cases, forms, so_far: Mutex::new(None) })
    }

    /// The worst case that was found before a stop.
    pub fn so_far(&self) -> Option<Worst> {
        self.so_far.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Proves `bound`, or without one the least bound that holds.
    pub fn prove(&self, bound: Option<&Real>) -> Outcome {
        begin("proving", "cases");
        let (mut record, mut worst) = (bound.cloned().unwrap_or_else(Real::one), None);
        let mut written = Written::default();
        for batch in self.cases.roots.chunks(BATCH) {
            let detail =
                format!("tree {} of {}, record {record}", written.trees.len() + 1, self.cases.roots.len());
            update(|progress| progress.detail = detail);
            let closed: Vec<_> =
                batch.par_iter().map(carried(|&root| self.close(root, &record, bound.is_none()))).collect();
            for closed in closed {
                let (words, raised) = match closed {
                    Ok(closed) => closed,
                    Err(outcome) => return *outcome,
                };
                if let Some(ratio) =
                    raised.as_ref().and_then(|own| own.ratio.finite()).filter(|ratio| *ratio > record)
                {
                    (record, worst) = (ratio, raised);
                }
                if let Err(why) = written.push(words) {
                    return Outcome::Undecided(why);
                }
            }
        }
        Outcome::Closed { proof: written.certificate(&self.certificate, &record, Vec::new()), worst }
    }

    /// The tree of a root case, and the worst case that it has raised the record to.
    fn close(
        &self,
        root: Root,
        record: &Real,
        may_raise: bool,
    ) -> Result<(Vec<Word>, Option<Worst>), Box<Outcome>> {
        let (case, mut record, mut raised) =
            (RootCase::new(&self.cases, &self.forms, root), record.clone(), None);
        loop {
            let (rows, point) = match descent::descend(&case, &record) {
                Ended::Closed(words) => {
                    advance(words.len() as u64);
                    return Ok((words, raised));
                }
                Ended::TooLarge => return Err(Outcome::Undecided(too_large()).into()),
                Ended::Open { rows, point } => (rows, point),
            };
            let is_failure = matches!(root, Root::Counts(_));
            let worst = match may_raise && !is_failure {
                true => Worst::within(&case, &rows, &point, self.family),
                false => Worst::at(&case, &rows, &point, &record, self.family),
            };
            let Some(worst) = worst else {
                return Err(Outcome::Undecided("its worst case needs too many agents".into()).into());
            };
            if is_failure {
                return Err(Outcome::NoAssignment(worst).into());
            }
            let mut so_far = self.so_far.lock().unwrap_or_else(PoisonError::into_inner);
            if so_far.as_ref().map_or(Ratio::one(), |known| known.ratio.clone()) < worst.ratio {
                *so_far = Some(worst.clone());
            }
            match worst.ratio.finite().filter(|_| may_raise) {
                Some(ratio) => (record, raised) = (ratio, Some(worst)),
                None => return Err(Outcome::Open(worst).into()),
            }
        }
    }
}
