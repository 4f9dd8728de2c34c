//! What an opponent does on one profile, and its ratio.

use crate::adversary::Beaten;
use crate::{Adversary, Choice, Effort, LimitPlacement, Refusal};
use distortion_exact::{Field, Ratio};
use distortion_model::{Assignment, Roster};

/// A ratio above the floor that was asked about, and what the opponent did.
pub struct Outcome<F> {
    pub ratio: Ratio<F>,
    /// Against `Any` its best assignment, against a rule its worst.
    pub assignment: Option<Assignment>,
    pub lottery: Option<Vec<Vec<F>>>,
    /// Against `AnyRandomized`, weighted placements under which no assignment does better.
    pub(crate) mixture: Vec<(F, LimitPlacement<F>)>,
}

impl<F: Field> Outcome<F> {
    /// With the lottery that gives everyone each seat with the same chance.
    pub(crate) fn lottery(ratio: Ratio<F>, roster: &Roster) -> Self {
        Outcome { ratio, assignment: None, lottery: Some(uniform_chances(roster)), mixture: Vec::new() }
    }

    pub(crate) fn fixed(ratio: Ratio<F>, assignment: Assignment) -> Self {
        Outcome { ratio, assignment: Some(assignment), lottery: None, mixture: Vec::new() }
    }
}

pub(super) fn uniform_chances<F: Field>(roster: &Roster) -> Vec<Vec<F>> {
    let allowed = roster.allowed();
    let seats = F::count(allowed.capacities().iter().sum());
    vec![allowed.capacities().iter().map(|&own| F::count(own).over(&seats)).collect(); allowed.groups()]
}

pub(super) type Judged<F> = Result<Option<Outcome<F>>, Refusal>;

/// Where to keep what is known so far, in case the work is stopped: against `Any` the best
/// assignment, against `AnyRandomized` the ratio that is forced, and else what it returns.
pub(crate) type Interim<'a, F> = Option<&'a mut Option<Outcome<F>>>;

/// The ratio of one choice, unless it is at most `floor`.
pub(super) fn ratio_of<F: Field>(
    adversary: &mut dyn Adversary<F>,
    choice: Choice<F>,
    roster: &Roster,
    floor: Option<&Ratio<F>>,
) -> Beaten<F> {
    match floor {
        Some(floor) => adversary.beat(choice, roster, floor, Effort::Best),
        None => Ok(adversary.beat(choice, roster, &Ratio::one(), Effort::Best)?.or(Some(Ratio::one()))),
    }
}
