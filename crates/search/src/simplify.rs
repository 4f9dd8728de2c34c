//! Makes a witness small and readable. Each change is kept only if a new attack gives the same ratio.

use crate::layouts::{general_from_pairs, line_from_gaps};
use crate::{Job, Record};
use distortion_adversary::{Attack, AttackError, Evidence, Opponent, plainer_layouts};
use distortion_attack::Attackable;
use distortion_attack::attack;
use distortion_exact::{Eps, Field, Germ, Real};
use distortion_model::{Layout, Profile, Roster, joined_groups};
use itertools::{Itertools, iproduct};

/// How many layouts of small whole numbers are tried in place of the one found.
const SMALL_LAYOUTS: usize = 64;

pub(crate) fn simplified(job: &Job<Real>, mut record: Record<Real>) -> Record<Real> {
    // A program's answer belongs to one profile, and a menu's profiles must stay alike.
    if record.profiles.len() > 1 || matches!(job.opponent, Opponent::Program(_)) {
        return record;
    }
    let keeps_ratio = |profile: &Profile<Real>| {
        distortion_control::check().is_ok()
            && attack(profile, &job.opponent, job.family.objective, job.tuning, Evidence::None)
                .is_ok_and(|found| found.ratio == record.ratio)
    };
    let mut profile = record.profiles[0].clone();
    // Enumeration meets the fewest agents first.
    while job.steps.is_some() || job.tries_layouts() {
        let mut smaller = smaller_rosters(job, &profile.roster)
            .into_iter()
            .map(|roster| Profile { roster, ..profile.clone() });
        let Some(next) = smaller.find(keeps_ratio) else { break };
        profile = next;
    }
    if let Some(layout) = &profile.layout {
        let mut plainer = candidate_layouts(layout)
            .into_iter()
            .map(|layout| Profile { layout: Some(layout), ..profile.clone() });
        profile = plainer.find(keeps_ratio).unwrap_or(profile);
    }
    record.profiles = vec![profile];
    record
}

/// With half or one of a group's agents gone, and as many seats.
fn smaller_rosters(job: &Job<Real>, roster: &Roster) -> Vec<Roster> {
    let without = |(halved, group, x): (bool, usize, usize)| {
        let Roster { mut capacities, mut groups, .. } = roster.clone();
        let free = capacities.get(x).map_or(u64::MAX, |seats| seats - job.family.min_capacity);
        let most = groups[group].count.min(free);
        let leaving = if halved { most / 2 } else { most.min(1) };
        groups[group].count -= leaving;
        capacities.get_mut(x).into_iter().for_each(|seats| *seats -= leaving);
        Some(Roster { capacities, groups: joined_groups(groups), ..*roster })
            .filter(|roster| leaving > 0 && roster.agents() >= job.least_agents())
    };
    iproduct!([true, false], 0..roster.groups.len(), 0..roster.facilities)
        .filter_map(without)
        .unique()
        .collect()
}

/// Small whole numbers first, then the layout's own limit in lowest terms with as little `eps` as may do.
fn candidate_layouts(layout: &Layout<Real>) -> Vec<Layout<Real>> {
    let f = layout.facilities();
    let is_sorted_line = matches!(layout, Layout::Line(at) if at.is_sorted());
    let lengths = if matches!(layout, Layout::Line(_)) { f - 1 } else { f * (f - 1) / 2 };
    let built = |lengths: &[Eps<Real>]| {
        if is_sorted_line { line_from_gaps(lengths) } else { general_from_pairs(f, lengths) }
    };
    let with_largest = |most: i64| {
        std::iter::repeat_n(1..=most, lengths).multi_cartesian_product().filter(move |l| l.contains(&most))
    };
    let small = (1..=8).flat_map(with_largest).take(SMALL_LAYOUTS);
    let small =
        small.map(|lengths| built(&lengths.into_iter().map(|length| Real::int(length).into()).collect_vec()));
    let mut candidates = small
        .filter(|small| matches!(small, Layout::Line(_)) == matches!(layout, Layout::Line(_)))
        .filter(Layout::is_metric)
        .collect_vec();
    candidates.extend(plainer_layouts(&in_lowest_terms(layout)));
    candidates
}

/// The layout in the unit of length that spells its limit shortest.
fn in_lowest_terms<F: Attackable>(layout: &Layout<F>) -> Layout<F> {
    let spelled =
        |layout: &Layout<F>| layout.numbers().iter().map(|x| x.base().to_string().len()).sum::<usize>();
    let in_unit = |unit: F| {
        let mut numbers =
            [F::one()].into_iter().chain(layout.numbers().iter().map(|x| x.base().over(&unit))).collect_vec();
        F::make_integral(&mut numbers);
        layout.map(|x| Eps::new(x.base().over(&unit).times(&numbers[0]), x.drift()))
    };
    let units = layout.distances().into_iter().flatten().map(|d| d.base()).filter(F::is_positive);
    units.map(in_unit).min_by_key(spelled).unwrap_or_else(|| layout.clone())
}

/// The attack on a curve's record at the current α, on the plainest layout that keeps its ratio.
pub fn plainest_attack(
    record: &Record<Germ>,
    job: &Job<Germ>,
    evidence: Evidence,
) -> Result<(Profile<Germ>, Attack<Germ>), AttackError> {
    let profile = &record.profiles[0];
    let attacked = |profile: &Profile<Germ>, evidence| {
        Germ::methods().attack(profile, &job.opponent, job.family.objective, job.tuning, evidence)
    };
    let keeps_ratio = |plainer: &Profile<Germ>| {
        attacked(plainer, Evidence::None).is_ok_and(|found| found.ratio >= record.ratio)
    };
    let lowest = profile.layout.as_ref().map(in_lowest_terms);
    let plainest = lowest
        .iter()
        .flat_map(plainer_layouts)
        .map(|layout| Profile { layout: Some(layout), ..profile.clone() })
        .find(keeps_ratio)
        .unwrap_or_else(|| profile.clone());
    attacked(&plainest, evidence).map(|found| (plainest, found))
}
