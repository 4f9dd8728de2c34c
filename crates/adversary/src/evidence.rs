//! The placements that prove a ratio as a lower bound.

use crate::adversary::reach;
use crate::limit::Part;
use crate::replay::{Points, Seats};
use crate::{Adversary, Choice, ForAll, Opponent, Outcome, Refusal, Stats};
use distortion_control as control;
use distortion_exact::{Eps, Field, Ordered, Ratio};
use distortion_model::transport::EpsCost;
use distortion_model::{Assignment, Chain, Metric, Objective, Placed, Placement, Profile, Roster};
use std::ops::ControlFlow;

/// In a general metric a placement is large, so past this many assignments they share placements.
const MAX_OWN_PLACEMENTS: usize = 200;

/// How much of a proof to gather.
#[derive(Clone, Copy)]
pub enum Evidence {
    /// No placement.
    None,
    /// Against `Any`, an answer to every assignment if there are at most this many.
    UpTo(usize),
    /// The same, but only to the vertices. For the sum on a known layout, a mixture of their answers answers
    /// every other assignment.
    Vertices(usize),
    /// The same for up to `all` assignments. Else, with rankings, placements that between them
    /// answer all Pareto-optimal assignments, if there are at most `pareto_optimal`.
    Shared { all: usize, pareto_optimal: usize },
}

/// The first answers the opponent's own choice. Against `AnyRandomized` each has a weight.
pub(crate) type Placements<F> = Vec<(Option<F>, Placement<F>)>;

/// A ratio, with its evidence.
pub struct Attack<F> {
    pub ratio: Ratio<F>,
    pub lottery: Option<Vec<Vec<F>>>,
    /// The first answers the opponent's own choice. Against `AnyRandomized` each has a weight. There
    /// is none if a stop left no time for it.
    pub placements: Vec<(Option<F>, Placement<F>)>,
    /// Against `Any`, what stands in for a placement for each outcome.
    pub for_all: Option<ForAll>,
    /// Whether those prove the ratio as a lower bound.
    pub is_complete: bool,
    /// If not, the work was stopped, and the ratio is only a lower bound.
    pub is_finished: bool,
    /// After a stop against `Any`, the exact ratio of the best assignment so far.
    pub at_most: Option<Ratio<F>>,
    pub stats: Stats,
}

impl<F> Attack<F> {
    /// Of unfinished work.
    pub fn without_evidence(ratio: Ratio<F>) -> Self {
        let (placements, stats) = (Vec::new(), Stats::default());
        Attack {
            ratio,
            lottery: None,
            placements,
            for_all: None,
            is_complete: false,
            is_finished: false,
            at_most: None,
            stats,
        }
    }
}

/// The placements, and whether they prove the ratio.
pub(crate) fn gather<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    (opponent, objective): (&Opponent, Objective),
    outcome: &Outcome<F>,
    evidence: Evidence,
) -> Result<(Placements<F>, bool), Refusal> {
    let (roster, goal) = (&profile.roster, &outcome.ratio);
    let allowed = roster.allowed();
    let (assignments, pareto_optimal) = match evidence {
        Evidence::None => return Ok((Vec::new(), false)),
        Evidence::UpTo(assignments) | Evidence::Vertices(assignments) => (assignments, None),
        Evidence::Shared { all: assignments, pareto_optimal } => (
            assignments,
            roster
                .strict_chains()
                .filter(|_| profile.setting.info.ord())
                .map(|chains| (chains, pareto_optimal)),
        ),
    };
    let Some(own) = &outcome.assignment else {
        return Ok((against_chance(adversary, profile, opponent, outcome)?, true));
    };
    let mut placements = vec![answer(adversary, profile, own, goal)?];
    let is_large = pareto_optimal.is_some() && profile.setting.metric == Metric::General;
    let is_complete = if !matches!(opponent, Opponent::Any) {
        true
    } else if let Some(all) = match evidence {
        Evidence::Vertices(most) => vertices(roster, most),
        _ => allowed.all(None, if is_large { MAX_OWN_PLACEMENTS } else { assignments }),
    } {
        for assignment in all.iter().filter(|assignment| *assignment != own) {
            placements.push(answer(adversary, profile, assignment, goal)?);
        }
        true
    } else if let Some((chains, most)) = pareto_optimal
        && allowed.count_pareto_optimal(&chains, most).is_some()
    {
        let mut shared = Shared::new(profile, &chains, objective);
        shared.cover(goal, &mut |assignment| answer(adversary, profile, assignment, goal))?;
        placements.extend(shared.into_placements());
        true
    } else {
        false
    };
    Ok((placements.into_iter().map(|placement| (None, placement)).collect(), is_complete))
}

fn vertices(roster: &Roster, most: usize) -> Option<Vec<Assignment>> {
    let mut all = Vec::new();
    let listed = roster.allowed().for_each_vertex(&|_| ControlFlow::Continue(true), &mut |vertex| {
        all.push(vertex.clone());
        if all.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    listed.is_continue().then_some(all)
}

/// A placement with a ratio of at least `goal` against `assignment`.
pub(crate) fn answer<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    assignment: &Assignment,
    goal: &Ratio<F>,
) -> Result<Placement<F>, Refusal> {
    if *goal == Ratio::one() {
        return Ok(plain_answer(adversary, profile, assignment));
    }
    reach(adversary, Choice::Fixed(assignment), &profile.roster, goal)?
        .expect("no choice is below the least ratio");
    Ok(adversary.last_placement().placement(profile))
}

fn against_chance<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    opponent: &Opponent,
    outcome: &Outcome<F>,
) -> Result<Placements<F>, Refusal> {
    let is_weighted = matches!(opponent, Opponent::AnyRandomized);
    Ok(match &outcome.lottery {
        _ if outcome.ratio == Ratio::one() => {
            vec![(is_weighted.then(F::one), plain_answer_to_chance(adversary, profile))]
        }
        Some(chances) if !is_weighted => {
            reach(adversary, Choice::Lottery(chances), &profile.roster, &outcome.ratio)?
                .expect("that is its ratio");
            vec![(None, adversary.last_placement().placement(profile))]
        }
        _ => outcome
            .mixture
            .iter()
            .map(|(weight, limit)| (Some(weight.clone()), limit.placement(profile)))
            .collect(),
    })
}

/// A placement that shows the ratio 1 of an assignment, which with augmentation may be no alternative.
pub(crate) fn plain_answer<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    assignment: &Assignment,
) -> Placement<F> {
    let placement = adversary.any_placement(assignment).placement(profile);
    if profile.roster.problem.augmentation() > 1 {
        with_optimal_alternative(placement, &profile.roster)
    } else {
        placement
    }
}

/// A placement that shows the ratio 1 of every lottery.
pub(crate) fn plain_answer_to_chance<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
) -> Placement<F> {
    let placement = adversary.any_placement(&profile.roster.allowed().first()).placement(profile);
    let mut placement = with_optimal_alternative(placement, &profile.roster);
    placement.agents.iter_mut().for_each(|agent| agent.assigned = None);
    placement
}

/// The same points with an assignment of least sum as the alternative.
fn with_optimal_alternative<F: Field>(placement: Placement<F>, roster: &Roster) -> Placement<F> {
    let Placement { layout, agents } = placement;
    let costs: Vec<EpsCost<F>> =
        agents.iter().flat_map(|agent| layout.distances_from(&agent.spot)).map(EpsCost).collect();
    let assignment =
        roster.alternatives(agents.iter().map(|agent| agent.count)).cheapest(&costs, |a, b| a.0.cmp(&b.0));
    let agents =
        assignment.entries().map(|(k, best, count)| Placed { count, best, ..agents[k].clone() }).collect();
    Placement { layout, agents }
}

/// Placements that each answer many assignments, the last used first.
pub(crate) struct Shared<'a, F> {
    profile: &'a Profile<F>,
    chains: &'a [Chain],
    objective: Objective,
    placements: Vec<(Points<F>, Placement<F>)>,
}

impl<'a, F: Field> Shared<'a, F> {
    pub fn new(profile: &'a Profile<F>, chains: &'a [Chain], objective: Objective) -> Self {
        Shared { profile, chains, objective, placements: Vec::new() }
    }

    /// Its points are put in the order in which they take the seats of its own assignment.
    pub fn add(&mut self, mut placement: Placement<F>) {
        let part = |agent: &Placed<F>| Part {
            group: agent.group,
            count: agent.count,
            distances: placement.layout.distances_from(&agent.spot).iter().map(Eps::base).collect(),
            assigned: agent.assigned,
            best: agent.best,
        };
        let agents = std::mem::take(&mut placement.agents).into_iter().map(|agent| (part(&agent), agent));
        let sorted = agents.ordered_by_key(|(part, _)| part.seating_order(self.chains));
        let (parts, agents): (Vec<Part<F>>, Vec<Placed<F>>) = sorted.unzip();
        placement.agents = agents.into_iter().map(|agent| Placed { assigned: None, ..agent }).collect();
        self.placements.insert(0, (Points::new(parts, self.objective), placement));
    }

    /// Where both costs vanish in the limit, `eps` decides, so that counts as no answer.
    fn answers(&mut self, seats: &Seats, goal: &Ratio<F>) -> bool {
        let reaches = |(points, _): &(Points<F>, Placement<F>)| {
            let paid = points.paid(seats, self.objective);
            paid.is_positive() && !goal.gain(&paid, &points.best).is_negative()
        };
        let index = self.placements.iter().position(reaches);
        index.inspect(|&index| self.placements[..=index].rotate_right(1)).is_some()
    }

    fn for_each_assignment(
        &mut self,
        visit: &mut dyn FnMut(&mut Self, &Assignment, &Seats) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let (allowed, chains) = (self.profile.roster.allowed(), self.chains);
        let listing = allowed.for_each_pareto_optimal(chains, &mut |assignment| {
            let visited = assignment
                .map_or(Ok(()), |assignment| visit(self, assignment, &Seats::of(assignment, chains)));
            visited.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        listing.break_value().map_or(Ok(()), Err)
    }

    /// Adds an answer to each Pareto-optimal assignment that has none yet.
    fn cover(
        &mut self,
        goal: &Ratio<F>,
        answer: &mut dyn FnMut(&Assignment) -> Result<Placement<F>, Refusal>,
    ) -> Result<(), Refusal> {
        self.for_each_assignment(&mut |shared, assignment, seats| {
            if !shared.answers(seats, goal) {
                shared.add(answer(assignment)?);
            }
            Ok(control::check()?)
        })
    }

    /// The ratio that these placements force on every Pareto-optimal assignment; it may be below 1.
    pub fn forced_ratio(&mut self) -> Ratio<F> {
        let mut forced = Ratio::infinite();
        let listed = self.for_each_assignment(&mut |shared, _, seats| {
            if !shared.answers(seats, &forced) {
                let ratio =
                    |(points, _): &(Points<F>, Placement<F>)| match points.paid(seats, shared.objective) {
                        paid if paid.is_zero() => Ratio::from(paid),
                        paid => Ratio::new(paid, points.best.clone()),
                    };
                forced = shared.placements.iter().map(ratio).max().unwrap_or_else(|| F::zero().into());
            }
            Ok(())
        });
        listed.map_or_else(|_| Ratio::one(), |()| forced)
    }

    pub fn into_placements(self) -> impl Iterator<Item = Placement<F>> {
        self.placements.into_iter().map(|(_, placement)| placement)
    }
}
