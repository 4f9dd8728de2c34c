//! The one question that every method answers.

use crate::{Choice, LimitPlacement, Refusal, Stats, Tuning};
use distortion_exact::{Field, Ratio};
use distortion_model::{Assignment, FacilitySet, Roster};

/// How hard [`Adversary::beat`] tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Any ratio above the record will do.
    First,
    /// The supremum.
    Best,
}

/// A ratio above the record, if there is one.
pub(crate) type Beaten<F> = Result<Option<Ratio<F>>, Refusal>;

/// An adversary for one consistent list of groups. Every roster that it is given has those groups.
pub trait Adversary<F: Field> {
    /// A ratio above `record` ≥ 1 that placements attain or approach against `choice`.
    fn beat(&mut self, choice: Choice<F>, roster: &Roster, record: &Ratio<F>, effort: Effort) -> Beaten<F>;

    /// The placement behind the ratio that `beat` returned last.
    fn last_placement(&self) -> LimitPlacement<F>;

    /// At most `most` of the placements found so far, the last used first.
    fn recent_placements(&self, most: usize) -> Vec<LimitPlacement<F>>;

    /// The highest ratio so far, if this adversary knows it without going through its placements.
    fn highest_ratio(&self) -> Option<Ratio<F>> {
        None
    }

    /// Any placement, with both assignments equal to `assignment`.
    fn any_placement(&mut self, assignment: &Assignment) -> LimitPlacement<F>;

    /// A guess at the best assignment. It affects only speed.
    fn likely_best(&mut self, roster: &Roster) -> Assignment;

    /// An assignment within `ties` that can be beaten, or none, if this adversary can tell without
    /// trying each in turn.
    fn weak_tie(
        &mut self,
        _ties: &[FacilitySet],
        _roster: &Roster,
        _record: &Ratio<F>,
    ) -> Option<Result<Option<Assignment>, Refusal>> {
        None
    }

    /// For the sum on one known layout. The gain is then concave in the assignment.
    fn independent_agents(&mut self) -> Option<&mut dyn IndependentAgents<F>> {
        None
    }

    /// Whether it works by greatest placements, where each alternative is a problem of its own.
    fn uses_greatest_placements(&self) -> bool {
        false
    }

    fn tuning(&self) -> Tuning;

    fn stats(&mut self) -> &mut Stats;
}

/// Where each agent has a best point of her own, for each seat and alternative.
pub trait IndependentAgents<F> {
    /// For each alternative, the distances from her best point to the seat and to it, in the layout's unit.
    fn best_costs(&mut self, group: usize, seat: usize, record: &Ratio<F>) -> Vec<[F; 2]>;

    /// For each of these groups with an alternative, her best point for every seat.
    fn best_points(&mut self, trips: &[(usize, usize)], record: &Ratio<F>) -> LimitPlacement<F>;
}

/// A ratio of at least `goal` > 1, if the adversary can reach one.
pub(crate) fn reach<F: Field>(
    adversary: &mut dyn Adversary<F>,
    choice: Choice<F>,
    roster: &Roster,
    goal: &Ratio<F>,
) -> Beaten<F> {
    // Where each ratio on the way up takes a listing of alternatives, it starts just below the goal.
    let just_below = |goal: F| goal.times(&F::int(63)).plus(&F::one()).over(&F::int(64)).into();
    let mut reached =
        goal.finite().filter(|_| adversary.uses_greatest_placements()).map_or_else(Ratio::one, just_below);
    while reached < *goal {
        let Some(higher) = adversary.beat(choice, roster, &reached, Effort::First)? else { return Ok(None) };
        reached = higher;
    }
    Ok(Some(reached))
}
