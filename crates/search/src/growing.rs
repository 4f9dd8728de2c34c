//! Looks for a family of profiles whose ratio tends to more than that of small ones, as n grows.
//!
//! Each count is a share of n plus a constant. A family is judged by one large member, so it only proposes.

use crate::{Job, layouts};
use distortion_adversary::Evidence;
use distortion_attack::attack;
use distortion_control::{advance, carried, check, current, promptly};
use distortion_exact::{Ordered, Real};
use distortion_model::{Group, Growth, Profile, Report, Roster};
use itertools::{Itertools, iproduct};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::time::Duration;

/// The agents of one share, in the member that is judged.
const SHARE: u64 = 1 << 28;
/// A seed's agents become so many shares each, so that they can be moved a little.
const SHARES_OF_AN_AGENT: u64 = 256;
const STEPS: u64 = 2000;
const BATCH: usize = 8;
const RANDOM_STARTS: usize = 3;
/// With more, a checker cannot list the vertices.
const MAX_CELLS: usize = 18;
/// A gain below this may be only that of a constant, which vanishes in the limit.
const NOTICEABLE: f64 = 1e-6;
/// A family that takes longer to judge is passed over.
const PATIENCE: Duration = Duration::from_secs(2);
const MAX_FACILITIES_FOR_NEW_REPORTS: usize = 5;

#[derive(Clone)]
struct Judged {
    profile: Profile<Real>,
    ratio: f64,
}

/// Some agents who are added, or removed, with their seats.
type Change = (Report, usize, i64);

fn changed(profile: &Profile<Real>, changes: &[Change]) -> Option<Profile<Real>> {
    let mut roster: Roster = profile.roster.clone();
    // Shares and constants must not borrow from each other.
    let add = |count: &mut u64, more: i64| {
        let sum = count.checked_add_signed(more).filter(|sum| sum % SHARE < SHARE / 2)?;
        *count = sum;
        Some(())
    };
    for &(report, x, more) in changes {
        roster.groups.extend((!roster.reports().contains(&report)).then_some(Group { report, count: 0 }));
        add(&mut roster.groups.iter_mut().find(|own| own.report == report)?.count, more)?;
        roster.capacities.get_mut(x).map_or(Some(()), |seats| add(seats, more))?;
    }
    roster.groups.retain(|own| own.count > 0);
    let is_emptied =
        roster.capacities.iter().zip(&profile.roster.capacities).any(|(&new, &old)| new == 0 && old > 0);
    let is_small = roster.problem.is_election() || roster.groups.len() * roster.facilities <= MAX_CELLS;
    (!is_emptied && is_small && roster.agents() >= SHARE).then(|| Profile { roster, ..profile.clone() })
}

/// The seed with all its counts as shares, and the seed beside one share of agents with each report and seat.
fn starts(seed: &Profile<Real>) -> Vec<Profile<Real>> {
    let (mut shares, roster) = (seed.clone(), &seed.roster);
    let counts =
        shares.roster.groups.iter_mut().map(|own| &mut own.count).chain(&mut shares.roster.capacities);
    counts.for_each(|count| *count *= SHARE * SHARES_OF_AN_AGENT);
    let grown = iproduct!(roster.reports(), 0..roster.capacities.len().max(1));
    let grown = grown.filter_map(|(report, x)| changed(seed, &[(report, x, SHARE as i64)]));
    grown.chain(changed(&shares, &[]).filter(|_| roster.problem.spare_seats() == 0)).collect()
}

impl Job<Real> {
    /// Elections with as many ballots as candidates. Their best shares are seldom near a small profile.
    fn random_elections(&self, seed: &Profile<Real>) -> Vec<Profile<Real>> {
        let (mut rng, f) = (layouts::generator(self.seed, 8, 0), self.family.facilities);
        if !seed.roster.problem.is_election() || f > MAX_FACILITIES_FOR_NEW_REPORTS {
            return Vec::new();
        }
        let all = self.family.setting.reports(f);
        let election = |_| {
            let reports = all.sample(&mut rng, f).copied().collect_vec();
            let group = |report| Group { report, count: SHARE * rng.random_range(1..=SHARES_OF_AN_AGENT) };
            let groups = reports.into_iter().map(group).collect();
            Profile { roster: Roster { groups, ..seed.roster.clone() }, ..seed.clone() }
        };
        (0..self.steps.unwrap_or(STEPS)).map(election).collect()
    }

    /// Those that are consistent and quick to judge.
    fn judged(&self, profiles: Vec<Profile<Real>>) -> Vec<Judged> {
        let judge = |profile: Profile<Real>| {
            let work = || {
                promptly(|| {
                    attack(&profile, &self.opponent, self.family.objective, self.tuning, Evidence::None)
                })
            };
            let ratio = check()
                .ok()
                .and_then(|()| current().part(Some(PATIENCE)).quiet().run(work).ok()?.ok())?
                .ratio;
            Some(Judged { ratio: ratio.approx().unwrap_or(f64::INFINITY), profile })
        };
        advance(profiles.len() as u64);
        profiles.into_par_iter().with_max_len(1).filter_map(carried(judge)).collect()
    }

    /// Moves agents between reports and seats, by amounts of every size, while that raises the ratio.
    fn climbed(&self, mut best: Judged, number: u64, steps: u64) -> Judged {
        let (mut rng, f) = (layouts::generator(self.seed, 7, number), self.family.facilities);
        let all = (f <= MAX_FACILITIES_FOR_NEW_REPORTS).then(|| self.family.setting.reports(f));
        for _ in (0..steps).step_by(BATCH).take_while(|_| check().is_ok()) {
            let (own, roster) = (best.profile.roster.reports(), &best.profile.roster);
            let neighbour = |_| {
                let amount = if rng.random_bool(0.25) {
                    1
                } else {
                    (SHARE as i64) << rng.random_range(0..=(roster.agents() / SHARE).ilog2())
                };
                let pool = all.as_ref().filter(|_| rng.random_bool(0.3)).unwrap_or(&own);
                let more = (*pool.choose(&mut rng)?, rng.random_range(0..f), amount);
                let fewer = (
                    *own.choose(&mut rng)?,
                    if rng.random() { more.1 } else { rng.random_range(0..f) },
                    -amount,
                );
                changed(
                    &best.profile,
                    [&[more][..], &[fewer], &[more, fewer], &[more, fewer]].choose(&mut rng)?,
                )
            };
            let neighbours = (0..20 * BATCH).filter_map(neighbour).take(BATCH).collect();
            let judged = self.judged(neighbours);
            if judged.is_empty() && all.is_none() {
                break;
            }
            best = judged
                .into_iter()
                .fold(best, |best, next| if next.ratio > best.ratio + NOTICEABLE { next } else { best });
        }
        best
    }
}

/// Families that grow out of the seeds, the best first, each as one member. Its n is the number of agents.
pub fn growing_families(job: &Job<Real>, seeds: &[Profile<Real>]) -> Vec<(Profile<Real>, Growth)> {
    // Of ratios that are about equal, the earlier stays ahead.
    let best_first = |all: Vec<Judged>| {
        all.into_iter().ordered_by_key(|own| -(own.ratio / (10.0 * NOTICEABLE)).round() as i64).collect_vec()
    };
    let mut found = best_first(job.judged(seeds.iter().flat_map(starts).collect()));
    let random =
        best_first(job.judged(seeds.iter().take(1).flat_map(|seed| job.random_elections(seed)).collect()));
    let has_shares = |own: &&Judged| own.profile.roster.agents() >= 2 * SHARE;
    let chosen =
        found.iter().find(|own| !has_shares(own)).into_iter().chain(found.iter().filter(has_shares).take(2));
    let chosen = chosen
        .chain(random.iter().take(RANDOM_STARTS))
        .filter(|own| own.ratio.is_finite())
        .cloned()
        .collect_vec();
    let steps = job.steps.unwrap_or(STEPS) / chosen.len().max(1) as u64;
    found.extend(chosen.into_iter().zip(0..).map(|(start, number)| job.climbed(start, number, steps)));
    let member = |Judged { profile, .. }| {
        let n = profile.roster.agents();
        (profile, Growth { n, denominator: n / SHARE })
    };
    best_first(found).into_iter().map(member).collect()
}
