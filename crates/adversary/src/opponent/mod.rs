//! Who is attacked, and the ratio of each opponent on one profile.

mod any;
mod candidates;
mod lottery;
mod random_dictatorship;

pub(crate) use any::by_rank;

use crate::{Adversary, Effort, Hit, Play, Refusal, Technique, abandon};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::tables::{all_tables, for_each_table, has_at_most};
use distortion_model::{Assignment, Profile, Roster};
use distortion_rules::{Rule, Ties, View};
use std::ops::ControlFlow;
use std::sync::Arc;

/// A rule's tie-breaks are listed up to this many, unless an integer program can do better.
const MAX_TIE_BREAKS: usize = 200_000;
const FEW_TIE_BREAKS: usize = 200;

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

/// A ratio above the floor that was asked about, and what the opponent did.
pub struct Outcome<F> {
    pub ratio: Ratio<F>,
    /// Against `Any` its best assignment, against a rule its worst.
    pub assignment: Option<Assignment>,
    pub lottery: Option<Vec<Vec<F>>>,
    /// Against `AnyRandomized`, weighted placements under which no assignment does better.
    pub(crate) mixture: Vec<(F, Hit<F>)>,
}

impl<F> Outcome<F> {
    fn fixed(ratio: Ratio<F>, assignment: Assignment) -> Self {
        Outcome { ratio, assignment: Some(assignment), lottery: None, mixture: Vec::new() }
    }
}

type Judged<F> = Result<Option<Outcome<F>>, Refusal>;

/// Where to keep what is known so far, in case the work is abandoned: against `Any` the best
/// assignment, against `AnyRandomized` the ratio that is forced, and else what it returns.
pub(crate) type Interim<'a, F> = Option<&'a mut Option<Outcome<F>>>;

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
                Ok(ratio_of(adversary, Play::Lottery(&chances), roster, floor)?.map(outcome))
            }
            Opponent::Rule(rule) => {
                let outputs = rule.outputs(view)?;
                for (interim, ties) in interim.into_iter().zip(&outputs) {
                    *interim = Some(Outcome::fixed(Ratio::one(), any::within(roster, ties)));
                }
                Opponent::worst_tie_break(adversary, roster, &outputs, floor)
            }
            Opponent::Given(tables) => {
                for (interim, table) in interim.into_iter().zip(tables) {
                    *interim = Some(Outcome::fixed(Ratio::one(), table.clone()));
                }
                worst_of(adversary, roster, tables, floor)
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

/// The ratio of one play, unless it is at most `floor`.
fn ratio_of<F: Field>(
    adversary: &mut dyn Adversary<F>,
    play: Play<F>,
    roster: &Roster,
    floor: Option<&Ratio<F>>,
) -> crate::play::Beaten<F> {
    match floor {
        Some(floor) => adversary.beat(play, &roster.capacities, floor, Effort::Best),
        None => {
            Ok(adversary.beat(play, &roster.capacities, &Ratio::one(), Effort::Best)?.or(Some(Ratio::one())))
        }
    }
}

fn worst_of<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    tables: &[Assignment],
    floor: Option<&Ratio<F>>,
) -> Judged<F> {
    let mut worst: Option<Outcome<F>> = None;
    for table in tables {
        let floor = worst.as_ref().map(|outcome| &outcome.ratio).or(floor);
        if let Some(ratio) = ratio_of(adversary, Play::Fixed(table), roster, floor)? {
            worst = Some(Outcome::fixed(ratio, table.clone()));
        }
    }
    Ok(worst)
}

fn worst_within<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    ties: &Ties,
    floor: Option<&Ratio<F>>,
) -> Judged<F> {
    if let Some(tables) = all_tables(&roster.counts(), &roster.capacities, Some(ties), FEW_TIE_BREAKS) {
        return worst_of(adversary, roster, &tables, floor);
    }
    let mut worst = worst_of(adversary, roster, &[any::within(roster, ties)], floor)?;
    while adversary.tuning().uses(Technique::Vertices) {
        let record =
            worst.as_ref().map(|outcome| &outcome.ratio).or(floor).cloned().unwrap_or_else(Ratio::one);
        let Some(weak) = adversary.weak_tie(ties, &roster.capacities, &record) else { break };
        let Some(table) = weak? else {
            adversary.stats().count(Technique::Vertices);
            return Ok(worst);
        };
        worst = worst_of(adversary, roster, &[table], Some(&record))?;
    }
    let (counts, seats) = (roster.counts(), &roster.capacities);
    if !abandon::has_time_limit() && !has_at_most(&counts, seats, Some(ties), MAX_TIE_BREAKS, &mut |_| {}) {
        return Err(Refusal::TooLarge(format!(
            "the rule has more than {MAX_TIE_BREAKS} tie-breaks here; use smaller counts"
        )));
    }
    let listing = for_each_table(&counts, seats, Some(ties), &mut |table| {
        let floor = worst.as_ref().map(|outcome| &outcome.ratio).or(floor);
        match worst_of(adversary, roster, std::slice::from_ref(table), floor) {
            Ok(worse) => worst = worse.or(worst.take()),
            Err(refusal) => return ControlFlow::Break(refusal),
        }
        ControlFlow::Continue(())
    });
    listing.break_value().map_or(Ok(worst), Err)
}
