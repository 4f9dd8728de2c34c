//! Who is attacked, and the ratio of each opponent on one profile.

mod any;
mod candidates;
mod lottery;
mod outcome;
mod random_order;
mod tie_breaks;

pub use outcome::Outcome;

use crate::{Adversary, Choice, Refusal};
use distortion_control as control;
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Assignment, Objective, Profile, Roster};
use distortion_rules::traced::Traced;
use distortion_rules::{NoOutput, Rule, Ties, View};
use outcome::{Interim, Judged, ratio_of};
use std::sync::Arc;
use tie_breaks::{worst_of, worst_until_stopped, worst_within};

/// What a program returns on one profile.
#[derive(Clone, Debug, PartialEq)]
pub enum Returned {
    /// Every assignment that it may return, at least one. Each is allowed.
    Assignments(Vec<Assignment>),
    /// The chance that an agent of each group goes to each facility, under a lottery over allowed assignments.
    Lottery(Vec<Vec<Real>>),
}

impl From<Returned> for Opponent {
    fn from(returned: Returned) -> Opponent {
        match returned {
            Returned::Assignments(assignments) => Opponent::Given(assignments),
            Returned::Lottery(chances) => Opponent::Lottery(chances),
        }
    }
}

/// An algorithm of the user's.
pub trait Program: Send + Sync {
    /// The error says what went wrong, and on which profile.
    fn answer(&self, profile: &Profile<Real>) -> Result<Returned, String>;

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
    RandomDictatorship,
    /// The chance that an agent of each group goes to each facility.
    Lottery(Vec<Vec<Real>>),
    Rule(Arc<dyn Rule>),
    Traced(Arc<Traced>),
    /// The worst of these assignments.
    Given(Vec<Assignment>),
    Program(Arc<dyn Program>),
}

impl Opponent {
    pub(crate) fn ratio_with_interim<F: Field>(
        &self,
        adversary: &mut dyn Adversary<F>,
        view: &View,
        floor: Option<&Ratio<F>>,
        interim: Interim<F>,
    ) -> Judged<F> {
        let roster = view.roster;
        let for_everyone = |chances: Vec<F>| vec![chances; roster.groups.len()];
        match self {
            Opponent::Any => any::best_assignment(adversary, roster, floor, interim),
            Opponent::AnyRandomized => lottery::best_lottery(adversary, roster, floor, interim),
            Opponent::RandomSerialDictatorship => {
                of_lottery(adversary, roster, random_order::chances(roster)?, floor, interim)
            }
            Opponent::RandomDictatorship => of_lottery(
                adversary,
                roster,
                for_everyone(random_order::first_choice_chances(roster)),
                floor,
                interim,
            ),
            Opponent::Lottery(chances) => {
                let chances =
                    chances.iter().map(|row| row.iter().cloned().map(F::from_real).collect()).collect();
                of_lottery(adversary, roster, chances, floor, interim)
            }
            Opponent::Rule(rule) => match rule.outputs(view) {
                Err(NoOutput::TooLarge(limit)) if control::current().lifts_limits() => {
                    worst_until_stopped(adversary, &**rule, view, interim)
                        .unwrap_or(Err(Refusal::TooLarge(limit)))
                }
                outputs => {
                    let outputs = outputs?;
                    for (interim, ties) in interim.into_iter().zip(&outputs) {
                        *interim = roster
                            .allowed()
                            .one_within(ties)
                            .map(|output| Outcome::fixed(Ratio::one(), output));
                    }
                    Opponent::worst_tie_break(adversary, roster, &outputs, floor)
                }
            },
            Opponent::Given(assignments) => {
                for (interim, assignment) in interim.into_iter().zip(assignments) {
                    *interim = Some(Outcome::fixed(Ratio::one(), assignment.clone()));
                }
                worst_of(adversary, roster, assignments, floor)
            }
            Opponent::Traced(rule) => {
                let outputs = rule.outputs(roster).map_err(|why| {
                    Refusal::Program(format!("the traced rule fails on a profile: {why}; trace it again"))
                })?;
                Opponent::Given(outputs).ratio_with_interim(adversary, view, floor, interim)
            }
            Opponent::Program(_) => {
                Err(Refusal::Program("a program cannot be asked about every alpha at once".into()))
            }
        }
    }

    pub(crate) fn worst_tie_break<F: Field>(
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

    /// Whether it is judged by an expected cost.
    pub fn is_random(&self) -> bool {
        use Opponent::*;
        matches!(self, AnyRandomized | RandomSerialDictatorship | RandomDictatorship | Lottery(_))
    }

    /// Whether profiles that differ by a relabelling have the same ratio.
    pub fn is_symmetric(&self) -> bool {
        match self {
            Opponent::Rule(rule) => rule.is_symmetric(),
            Opponent::Program(program) => program.is_symmetric(),
            Opponent::Traced(_) => false,
            _ => true,
        }
    }

    /// For a program, its answer on `profile`; any other opponent stays as it is.
    pub fn consulted(&self, profile: &Profile<Real>, objective: Objective) -> Result<Opponent, Refusal> {
        let Opponent::Program(program) = self else { return Ok(self.clone()) };
        match program.answer(profile).map_err(Refusal::Program)? {
            Returned::Lottery(_) if objective != Objective::Social => Err(Refusal::Program(format!(
                "the rule returned a lottery, which is judged by expected social cost only; drop the objective {objective}"
            ))),
            returned => Ok(returned.into()),
        }
    }
}

fn of_lottery<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    chances: Vec<Vec<F>>,
    floor: Option<&Ratio<F>>,
    interim: Interim<F>,
) -> Judged<F> {
    let outcome =
        |ratio| Outcome { ratio, assignment: None, lottery: Some(chances.clone()), mixture: Vec::new() };
    interim.into_iter().for_each(|interim| *interim = Some(outcome(Ratio::one())));
    Ok(ratio_of(adversary, Choice::Lottery(&chances), roster, floor)?.map(outcome))
}
