//! Who is attacked, and the ratio of each opponent on one profile.

mod any;
mod candidates;
mod lottery;
mod outcome;
mod random_dictatorship;
mod tie_breaks;

pub use outcome::Outcome;

use crate::{Adversary, Choice, Refusal};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Assignment, Profile, Roster};
use distortion_rules::{Rule, Ties, View};
use outcome::{Interim, Judged, ratio_of};
use std::sync::Arc;
use tie_breaks::{worst_of, worst_within};

/// An algorithm outside this process.
pub trait Program: Send + Sync {
    /// Every assignment that it may return, at least one. Each must seat every agent and fill
    /// every seat. The error says what went wrong, and on which profile.
    fn assignments(&self, profile: &Profile<Real>) -> Result<Vec<Assignment>, String>;

    /// Whether it has declared that relabelling the facilities, or mirroring the line, does the
    /// same to its outputs.
    fn is_symmetric(&self) -> bool;

    /// Whether it has declared that the order of the agents does not matter. If not, the search
    /// gives it every order, as a roster with one group for each agent, so reports may repeat.
    fn is_anonymous(&self) -> bool;
}

#[derive(Clone)]
pub enum Opponent {
    /// Every deterministic algorithm.
    Any,
    /// Every lottery over assignments.
    AnyRandomized,
    RandomSerialDictatorship,
    Rule(Arc<dyn Rule>),
    /// The worst of these assignments.
    Given(Vec<Assignment>),
    Program(Arc<dyn Program>),
}

impl Opponent {
    /// The opponent's exact ratio on the viewed profile, unless that is at most `floor`.
    /// A program must have been asked already, and replaced by its assignments.
    pub fn ratio_above<F: Field>(
        &self,
        adversary: &mut dyn Adversary<F>,
        view: &View,
        floor: Option<&Ratio<F>>,
    ) -> Judged<F> {
        self.ratio_with_interim(adversary, view, floor, None)
    }

    pub(crate) fn ratio_with_interim<F: Field>(
        &self,
        adversary: &mut dyn Adversary<F>,
        view: &View,
        floor: Option<&Ratio<F>>,
        interim: Interim<F>,
    ) -> Judged<F> {
        let roster = view.roster;
        match self {
            Opponent::Any => any::best_assignment(adversary, roster, floor, interim),
            Opponent::AnyRandomized => lottery::best_lottery(adversary, roster, floor, interim),
            Opponent::RandomSerialDictatorship => {
                let chances = random_dictatorship::chances(roster)?;
                let outcome = |ratio| Outcome {
                    ratio,
                    assignment: None,
                    lottery: Some(chances.clone()),
                    mixture: Vec::new(),
                };
                interim.into_iter().for_each(|interim| *interim = Some(outcome(Ratio::one())));
                Ok(ratio_of(adversary, Choice::Lottery(&chances), roster, floor)?.map(outcome))
            }
            Opponent::Rule(rule) => {
                let outputs = rule.outputs(view)?;
                for (interim, ties) in interim.into_iter().zip(&outputs) {
                    *interim = Some(Outcome::fixed(Ratio::one(), roster.allowed().nearest_within(ties)));
                }
                Opponent::worst_tie_break(adversary, roster, &outputs, floor)
            }
            Opponent::Given(assignments) => {
                for (interim, assignment) in interim.into_iter().zip(assignments) {
                    *interim = Some(Outcome::fixed(Ratio::one(), assignment.clone()));
                }
                worst_of(adversary, roster, assignments, floor)
            }
            Opponent::Program(_) => {
                Err(Refusal::Program("a program cannot be asked about every alpha at once".into()))
            }
        }
    }

    /// The worst ratio over a rule's outputs, unless that is at most `floor`.
    pub fn worst_tie_break<F: Field>(
        adversary: &mut dyn Adversary<F>,
        roster: &Roster,
        outputs: &[Ties],
        floor: Option<&Ratio<F>>,
    ) -> Judged<F> {
        let mut worst: Option<Outcome<F>> = None;
        for ties in outputs {
            let floor = worst.as_ref().map(|outcome| &outcome.ratio).or(floor);
            worst = worst_within(adversary, roster, ties, floor)?.or(worst);
        }
        Ok(worst)
    }

    /// Whether profiles that differ by a relabelling have the same ratio.
    pub fn is_symmetric(&self) -> bool {
        match self {
            Opponent::Rule(rule) => rule.is_symmetric(),
            Opponent::Program(program) => program.is_symmetric(),
            _ => true,
        }
    }

    /// For a program, its assignments on `profile`; any other opponent stays as it is.
    pub fn consulted(&self, profile: &Profile<Real>) -> Result<Opponent, Refusal> {
        match self {
            Opponent::Program(program) => {
                program.assignments(profile).map(Opponent::Given).map_err(Refusal::Program)
            }
            other => Ok(other.clone()),
        }
    }
}
