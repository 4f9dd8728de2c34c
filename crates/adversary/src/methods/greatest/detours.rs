//! A quick, loose bound that serves every assignment of one profile.
//!
//! An agent's distance to a facility is at most a sum of distances to alternatives, her own among them.
//! Her *detour* is the number of the others in that sum. None of them is above the alternative's cost, so
//! an assignment's ratio is at most 1 plus its detours.

use super::relaxation::{Bound, Length, Relaxation};
use distortion_model::{Assignment, Chain, Roster};
use std::ops::ControlFlow;

/// With more alternatives, or more dead ends on the way to them, there is no bound.
const MAX_LISTED: usize = 1000;

/// How many distances a sum has.
impl Length for u16 {
    fn infinite() -> u16 {
        u16::MAX
    }

    fn plus(&self, other: &u16) -> u16 {
        self.saturating_add(*other)
    }

    fn is_below(&self, other: &u16) -> bool {
        self < other
    }
}

/// For each alternative, group and facility, the longest detour of an agent of that group.
pub(super) struct Detours(Option<Vec<u16>>);

impl Detours {
    /// `chains` has each group's.
    pub fn of(chains: &[Chain], roster: &Roster) -> Detours {
        let (f, mut all, mut listed) = (roster.facilities, Vec::new(), 0);
        let mut relaxation = Relaxation::<u16>::default();
        let alternatives = roster.alternatives(roster.groups.iter().map(|group| group.count));
        let listing = alternatives.for_each_pareto_optimal(chains, &mut |alternative| {
            listed += 1;
            if let Some(alternative) = alternative {
                let points = || alternative.entries().map(|(group, best, _)| (group, best));
                let bound = |(group, best): (usize, usize)| Bound {
                    covers: chains[group].above(best).with(best),
                    length: 1,
                };
                relaxation.bounds.clear();
                relaxation.bounds.extend(points().map(bound));
                relaxation.run(points().map(|(group, best)| (&*chains[group], best)), f, None);
                let start = all.len();
                all.resize(start + chains.len() * f, 0);
                for (point, (group, _)) in points().enumerate() {
                    let longest = all[start + group * f..].iter_mut().zip(relaxation.distances(point));
                    for (longest, sum) in longest {
                        *longest = (*longest).max(if sum.is_finite() { sum - 1 } else { *sum });
                    }
                }
            }
            if listed > MAX_LISTED { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        Detours(listing.is_continue().then_some(all))
    }

    /// The assignment's ratio in social cost is no higher.
    pub fn bound(&self, assignment: &Assignment, roster: &Roster) -> Option<u64> {
        let f = roster.facilities;
        let ratio = |detours: &[u16]| {
            assignment.entries().try_fold(1, |sum, (group, x, count)| {
                let detour = Some(detours[group * f + x]).filter(Length::is_finite)?;
                count.checked_mul(detour.into())?.checked_add(sum)
            })
        };
        let mut each = self.0.as_ref()?.chunks_exact(roster.groups.len() * f);
        each.try_fold(1, |most, detours| Some(ratio(detours)?.max(most)))
    }
}
