//! A lower bound that takes one pass over the profile, so that stopped work has something to say.
//!
//! All facilities are 2 apart. An agent whose alternative is in her first tier stands on it. Any other
//! is 1 from her alternative and from all that she prefers to it, and 3 from the rest. That fits every
//! ranking, and nobody is nearer to another facility than to her alternative.

use crate::choice::{Choice, Class, Target};
use crate::limit::{LimitPlacement, Part};
use crate::methods::greatest::chain_of;
use distortion_exact::{Eps, Field, Order, Ordered, Ratio, Real};
use distortion_model::{Assignment, Layout, Metric, Objective, Profile, Roster, RowForm, Tiers};
use itertools::Itertools;
use std::cmp::Reverse;

const WIDEST_ROWS: RowForm = RowForm::Order;

/// Whether the adversary is free to use that layout and those points.
pub(crate) fn applies<F: Field>(Profile { setting, layout, .. }: &Profile<F>) -> bool {
    setting.metric == Metric::General && layout.is_none() && setting.row_form() <= WIDEST_ROWS
}

fn distances(tiers: &Tiers, best: usize) -> impl Fn(usize) -> u64 + use<> {
    let preferred = tiers.above(best);
    move |x| match (preferred.is_empty(), x == best || preferred.contains(x)) {
        (true, true) => 0,
        (true, false) => 2,
        (false, true) => 1,
        (false, false) => 3,
    }
}

/// The two candidates that are in the most first tiers, each with the cost of every candidate when it
/// is the alternative.
pub(crate) fn election_costs(roster: &Roster) -> Vec<(usize, Vec<u64>)> {
    let mut fans = vec![0; roster.facilities];
    for group in &roster.groups {
        let tiers = chain_of(&group.report);
        tiers.order().take(tiers.next_tier(0)).for_each(|x| fans[x] += group.count);
    }
    let with_costs = |best: usize| {
        let mut costs = vec![0; fans.len()];
        for group in &roster.groups {
            let distance = distances(&chain_of(&group.report), best);
            costs.iter_mut().enumerate().for_each(|(x, cost)| *cost += group.count * distance(x));
        }
        (best, costs)
    };
    (0..fans.len()).ordered_by_key(|&x| Reverse(fans[x])).take(2).map(with_costs).collect()
}

/// The first bound on one assignment, or 1 where it does not apply.
pub fn first_bound(profile: &Profile<Real>, assignment: &Assignment, objective: Objective) -> Ratio<Real> {
    let bound = applies(profile)
        .then(|| FirstBound::against(Choice::Fixed(assignment), &profile.roster).ratio(objective));
    bound.map_or_else(Ratio::one, |bound| bound.max(Ratio::one()))
}

/// One choice against one alternative.
pub(crate) struct FirstBound<'a, F> {
    roster: &'a Roster,
    /// Some agents, and their alternative.
    seated: Vec<(Class<'a, F>, usize)>,
}

impl<'a, F: Field> FirstBound<'a, F> {
    pub fn against(choice: Choice<'a, F>, roster: &'a Roster) -> Self {
        let classes = choice.classes(&roster.groups);
        if !roster.problem.is_election() {
            return FirstBound { roster, seated: first_choices_seated(classes, roster) };
        }
        let ratio = |(best, costs): &(usize, Vec<u64>)| {
            let costs = costs.iter().map(|&cost| F::count(cost)).collect_vec();
            Ratio::new(classes[0].target.paid(&costs), costs[*best].clone())
        };
        let (best, _) =
            election_costs(roster).into_iter().max_by_key(ratio).expect("there are two candidates");
        FirstBound { roster, seated: classes.into_iter().map(|class| (class, best)).collect() }
    }

    fn distances(&self, group: usize, best: usize) -> impl Fn(usize) -> u64 + use<F> {
        distances(&chain_of(&self.roster.groups[group].report), best)
    }

    pub fn ratio(&self, objective: Objective) -> Ratio<F> {
        let f = self.roster.facilities;
        let trip = |(Class { group, count, target }, best): &(Class<F>, usize)| {
            let distance = self.distances(*group, *best);
            let paid = match target {
                Target::Facility(x) => F::count(distance(*x)),
                chances => chances.paid(&(0..f).map(|x| F::count(distance(x))).collect_vec()),
            };
            ([paid, F::count(distance(*best))], *count)
        };
        let trips = self.seated.iter().map(trip).collect_vec();
        let cost = |k: usize| objective.plain_cost(trips.iter().map(|(both, count)| (&both[k], *count)));
        Ratio::new(cost(0), cost(1))
    }

    pub fn placement(&self) -> LimitPlacement<F> {
        let f = self.roster.facilities;
        let part = |&(Class { group, count, target }, best): &(Class<F>, usize)| {
            let distances = (0..f).map(self.distances(group, best)).map(F::count).collect();
            Part { group, count, distances, assigned: target.facility(), best }
        };
        let row = |x: usize| (0..f).map(|y| Eps::from(F::int(if x == y { 0 } else { 2 }))).collect();
        let parts = self.seated.iter().map(part).ordered_by_key(|part| part.group).collect();
        LimitPlacement { layout: Layout::General((0..f).map(row).collect()), parts }
    }
}

/// Agents take a seat at their first choice while there is one, those who were refused it first. The
/// others take the best seat that is left.
fn first_choices_seated<'a, F: Field>(
    mut classes: Vec<Class<'a, F>>,
    roster: &Roster,
) -> Vec<(Class<'a, F>, usize)> {
    let tiers = |class: &Class<F>| chain_of(&roster.groups[class.group].report);
    classes.order_by_key(|class| class.target.facility() == tiers(class).order().next());
    let (mut free, mut seated) = (roster.capacities.clone(), Vec::new());
    for places in [1, usize::MAX] {
        for class in &mut classes {
            for x in tiers(class).order().take(places) {
                let count = class.count.min(free[x]);
                (class.count, free[x]) = (class.count - count, free[x] - count);
                seated.extend((count > 0).then_some((Class { count, ..*class }, x)));
            }
        }
    }
    seated
}

/// What the sum's ratio is at least, for every assignment or for every lottery.
///
/// In an election the two most popular candidates are the alternative in turn. In an assignment the
/// alternative fills each facility with agents who rank it first, so it pays at most 1 for each agent
/// beyond the capacity. It prefers those whom the algorithm sends elsewhere, and each of them pays 2.
pub(crate) fn against_everyone<F: Field>(roster: &Roster, is_lottery: bool) -> Ratio<F> {
    let (mut paid, mut best) = (F::zero(), 0);
    if roster.problem.is_election() {
        let both = election_costs(roster);
        let sum = |x: usize| both.iter().map(|(_, costs)| costs[x]).sum::<u64>();
        paid = F::count((0..roster.facilities).map(sum).min().unwrap_or(0));
        best = both.iter().map(|(best, costs)| costs[*best]).sum();
    } else {
        let mut fans = vec![0; roster.facilities];
        roster.groups.iter().for_each(|group| fans[chain_of(&group.report).nearest()] += group.count);
        for (&fans, &seats) in fans.iter().zip(&roster.capacities).filter(|(fans, seats)| fans > seats) {
            let refused = fans.saturating_sub(seats * roster.problem.augmentation());
            // Under a lottery, the least lucky are refused at least as often as the average.
            let moved = match is_lottery {
                true => F::count(seats).times(&F::count(refused)).over(&F::count(fans)),
                false => F::count(seats.min(refused)),
            };
            paid = paid.plus(&F::count(fans - seats)).plus(&moved).plus(&moved);
            best += fans - seats;
        }
    }
    Ratio::new(paid, F::count(best)).max(Ratio::one())
}
