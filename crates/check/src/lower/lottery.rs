//! A lower bound for every lottery, by Yao's principle: a weighting of placements under which
//! every assignment does badly. The agents of a group are shuffled over that group's points.

use crate::format;
use crate::game::Game;
use crate::lower::placement::Placement;
use crate::lower::threshold::{Threshold, Work};
use crate::model::assignments::Assignment;
use crate::model::pareto;
use crate::model::profile::Profile;
use crate::reading::numbers::{Numbers, weighted_sum};
use crate::rejection::{Checked, ensure};
use distortion_exact::{Eps, Field, Ratio};

pub fn check<F: Field>(
    game: &Game,
    alpha: &F,
    bound: &Ratio<F>,
    profile: &Profile<F>,
    placements: &[format::Placement],
    numbers: &Numbers<F>,
) -> Checked {
    // The weighted cost of sending one agent of a group to a facility, and of the best assignments.
    let mut fares = vec![vec![Eps::zero(); profile.capacities.len()]; profile.counts.len()];
    let (mut best, mut some_weight) = (Eps::zero(), false);
    let mut add = |written| {
        let placement = Placement::read(game, alpha, profile, written, numbers)?;
        let weight = numbers.plain(written.weight.as_deref().unwrap_or_default())?;
        ensure!(!weight.is_negative(), Weights, "its weight {weight} is negative");
        some_weight |= weight.is_positive();
        for agents in &placement.agents {
            let share = weight.times(&F::count(agents.count)).over(&F::count(profile.counts[agents.group]));
            for (fare, distance) in fares[agents.group].iter_mut().zip(&agents.distances) {
                *fare = weighted_sum([(F::one(), &*fare), (share.clone(), distance)])?;
            }
        }
        best = weighted_sum([(F::one(), &best), (weight, &placement.cost(None, &placement.best)?)])?;
        Ok(())
    };
    for (index, written) in placements.iter().enumerate() {
        add(written).map_err(|rejection| rejection.within(format_args!("placement {index}")))?;
    }
    ensure!(some_weight, Weights, "no placement has a positive weight");
    let reaches_bound = |assignment: &Assignment| {
        let cells = assignment.iter().flatten().zip(fares.iter().flatten()).filter(|(count, _)| **count > 0);
        let ratio = Ratio::limit(&weighted_sum(cells.map(|(&count, fare)| (F::count(count), fare)))?, &best);
        ensure!(
            ratio >= *bound,
            BelowBound,
            "the assignment {assignment:?} has ratio {ratio}, below the bound {bound}"
        );
        Ok(())
    };
    if !game.pareto_only {
        return profile.for_each_assignment(reaches_bound);
    }
    let (threshold, mut work) = (Threshold::new(fares.iter(), &best, bound), Work::default());
    pareto::for_each(profile, |seats| {
        work.add(seats.len(), &threshold)?;
        let trips = seats.iter().map(|seats| (seats.group, seats.facility, seats.count));
        // The slower test words the rejection.
        if threshold.is_met(trips, None)? {
            Ok(())
        } else {
            reaches_bound(&pareto::assignment(profile, seats))
        }
    })
}
