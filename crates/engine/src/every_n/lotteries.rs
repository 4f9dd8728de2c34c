//! A lower bound for every lottery, from the worst small profiles and the families that grow out of them.

use super::known::Known;
use crate::Result;
use crate::growing::Growing;
use crate::search::task::Task;
use crate::upper_bound::small_search;
use distortion_control::{begin, check, current};
use distortion_exact::Real;
use distortion_model::Profile;
use distortion_search::{Job, growing_families};

/// The small profiles have up to so many agents more than facilities.
const MORE_AGENTS: u64 = 1;
const MOST_ENUMERATED_FACILITIES: usize = 3;
const WALK_STEPS: u64 = 250;

/// The worst profiles of a few small searches, and of a walk with more agents.
fn seeds(task: &Task) -> Result<Vec<Profile<Real>>> {
    let (f, mut seeds) = (task.job.family.facilities as u64, Vec::new());
    let is_enumerated = |agents: u64| agents == 2 || f <= MOST_ENUMERATED_FACILITIES as u64;
    for (agents, has_empty) in (2..=f + MORE_AGENTS).map(|agents| (agents, agents < f)).chain([(f, true)]) {
        let mut job = Job { steps: (!is_enumerated(agents)).then_some(WALK_STEPS), ..task.job.clone() };
        (job.family.agents, job.family.min_capacity) = (agents, u64::from(!has_empty));
        let record = small_search(&Task { job, ..task.clone() })?.and_then(|(position, _)| position.record);
        seeds.extend(record.into_iter().flat_map(|(_, record)| record.profiles));
        if check().is_err() {
            break;
        }
    }
    // Of equal bounds the first is kept, which should have no empty facility.
    seeds.sort_by_key(|own| own.roster.capacities.contains(&0));
    Ok(seeds)
}

pub(super) fn raise(task: &Task, known: &mut Known) -> Result<()> {
    let seeds = seeds(task)?;
    let certified = |work: &dyn Fn() -> Result<_>| current().past_time_limit().quiet().run(work);
    for seed in &seeds {
        known.raise(certified(&|| task.attacker().certify_in_full(seed).map(Into::into))?);
    }
    if !known.at_least().is_infinite() {
        begin("looking for families that grow with n", "steps");
        for (profile, growth) in growing_families(&task.job, &seeds) {
            let lower = certified(&|| Growing { profile: &profile, growth }.worst(task.attacker()))?;
            if lower.checked.is_ok() {
                known.raise(lower);
                break;
            }
        }
    }
    Ok(check()?)
}
