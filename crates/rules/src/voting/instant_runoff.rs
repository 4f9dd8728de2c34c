//! Instant runoff.

use crate::{Needs, NoOutput, Rule, Ties, View};
use distortion_exact::{Field, Real};
use distortion_model::{FacilitySet, Roster};
use itertools::Itertools;
use std::collections::HashSet;

pub struct InstantRunoff;

impl Rule for InstantRunoff {
    fn name(&self) -> &str {
        "instant-runoff"
    }

    fn summary(&self) -> &str {
        "one with the fewest first places among those left leaves, again and again"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let (mut winners, mut seen) = (FacilitySet::default(), HashSet::new());
        let mut pending = vec![FacilitySet::all(view.roster.facilities)];
        while let Some(left) = pending.pop() {
            if left.len() == 1 {
                winners = winners.union(left);
            } else if !left.without(winners).is_empty() && seen.insert(left) {
                super::check_states(self.name(), seen.len())?;
                let places = first_places(view.roster, left);
                let last = left.iter().min_set_by_key(|&x| &places[x]);
                // Those with no first place pass none on, so they all leave before any other.
                let together = if places[last[0]].is_zero() { last.len() } else { 1 };
                pending.extend(
                    last.chunks(together).map(|leaving| left.without(leaving.iter().copied().collect())),
                );
            }
        }
        Ok(view.highest(|x| winners.contains(x)))
    }
}

fn first_places(roster: &Roster, left: FacilitySet) -> Vec<Real> {
    distortion_control::poll();
    let mut places = vec![Real::zero(); roster.facilities];
    for group in &roster.groups {
        let first = group.report.tiers().sets().map(|tier| tier.within(left)).find(|tier| !tier.is_empty());
        let first = first.expect("someone is left");
        let share = Real::count(group.count).over(&Real::count(first.len() as u64));
        first.iter().for_each(|x| places[x] = places[x].plus(&share));
    }
    places
}
