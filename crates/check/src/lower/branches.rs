//! A lower bound for every assignment on a known layout, by a tree of sets of assignments.
//! `docs/reference/branches.md` defines it, and shows why it is sound.

use crate::format::{Branches, Node};
use crate::model::profile::Profile;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use distortion_control::poll;
use distortion_exact::{Field, Ratio, Real};
use std::collections::HashMap;

/// A gain, and then the sum of the two distances, which decides where gains are equal.
type Gain = [Real; 2];

/// Some agents of a group, and a bit for each facility that they may have.
#[derive(Clone, Copy)]
struct Subgroup {
    group: usize,
    count: u64,
    facilities: u64,
}

struct Leaves<'a> {
    profile: &'a Profile<'a, Real>,
    numbers: &'a Numbers<Real>,
    /// For each group and alternative that has a point, the greatest gain at each seat.
    gains: HashMap<(usize, usize), Vec<Gain>>,
}

pub fn check(
    alpha: &Real,
    bound: &Ratio<Real>,
    profile: &Profile<Real>,
    branches: &Branches,
    numbers: &Numbers<Real>,
) -> Checked {
    let (Some(space), Some(bound)) = (&profile.space, bound.finite()) else {
        reject!(Field, "`branches` needs `dist` and a finite bound")
    };
    let mut gains: HashMap<(usize, usize), Vec<Gain>> = HashMap::new();
    for (index, point) in branches.points.iter().enumerate() {
        poll();
        let mut add = || {
            ensure!(point.group < profile.reports.len(), Field, "there is no group {}", point.group);
            let distances = space.distances_from(point.at.as_deref(), point.distances.as_deref(), numbers)?;
            profile.is_true(point.group, alpha, &distances)?;
            let best = profile.names.index(&point.best)?;
            let gain = |to: Real| {
                [to.minus(&bound.times(&distances[best].base())), to.plus(&distances[best].base())]
            };
            let own: Vec<Gain> = distances.iter().map(|to| gain(to.base())).collect();
            let known = gains.entry((point.group, best)).or_insert_with(|| own.clone());
            known.iter_mut().zip(own).for_each(|(known, own)| *known = own.max(known.clone()));
            Ok(())
        };
        add().map_err(|rejection: crate::Rejection| rejection.within(format_args!("point {index}")))?;
    }
    let facilities = profile.seats.iter().enumerate().map(|(x, &seats)| u64::from(seats > 0) << x).sum();
    let all = profile.counts.iter().enumerate().map(|(group, &count)| Subgroup { group, count, facilities });
    let (leaves, mut pending) = (Leaves { profile, numbers, gains }, vec![all.collect::<Vec<_>>()]);
    for (index, node) in branches.tree.iter().enumerate() {
        poll();
        let Some(subgroups) = pending.pop() else { reject!(Cases, "the tree goes on after its last case") };
        let checked = match node {
            Node { split: Some(split), shares: None, prices: None } => {
                cases(&subgroups, split).map(|both| pending.extend(both))
            }
            // No ratio is below 1.
            Node { split: None, shares: Some(_), prices: Some(_) } if bound <= Real::one() => Ok(()),
            Node { split: None, shares: Some(shares), prices: Some(prices) } => {
                leaves.check(&subgroups, shares, prices)
            }
            _ => reject!(Field, "node {index} needs either `split`, or `shares` and `prices`"),
        };
        checked.map_err(|rejection| rejection.within(format_args!("node {index}")))?;
        ensure!(
            pending.len() <= MAX_PENDING,
            TooLarge,
            "over {MAX_PENDING} cases of the tree are open at once"
        );
    }
    ensure!(pending.is_empty(), Cases, "the tree ends before its last case");
    Ok(())
}

const MAX_PENDING: usize = 10_000;

/// The second case, and then the first.
fn cases(subgroups: &[Subgroup], split: &[u64]) -> Checked<[Vec<Subgroup>; 2]> {
    let &[index, x, count] = split else { reject!(Field, "`split` has three numbers") };
    let fits = |own: &&Subgroup| {
        x < 64 && own.facilities >> x & 1 == 1 && own.facilities != 1 << x && (1..=own.count).contains(&count)
    };
    let Some(&whole) = subgroups.get(index as usize).filter(fits) else {
        reject!(Field, "its split does not fit a subgroup")
    };
    Ok([(whole.count - count + 1, whole.facilities ^ 1 << x), (count, 1 << x)].map(|(count, facilities)| {
        let mut all = subgroups.to_vec();
        all[index as usize].count -= count;
        match all.iter_mut().find(|own| own.group == whole.group && own.facilities == facilities) {
            Some(same) => same.count += count,
            None => all.push(Subgroup { count, facilities, ..whole }),
        }
        all.retain(|own| own.count > 0);
        all
    }))
}

impl Leaves<'_> {
    /// Words such as `3:1:5/2`: for each limit an index below it, and then a positive number. The indices ascend.
    fn entries<const N: usize>(&self, text: &str, limits: [usize; N]) -> Checked<Vec<([usize; N], Real)>> {
        let entry = |word: &str| {
            let (mut parts, mut indices) = (word.splitn(N + 1, ':'), [0; N]);
            for (index, limit) in indices.iter_mut().zip(limits) {
                let part = parts.next().unwrap_or_default();
                let own = part.parse().ok().filter(|own: &usize| *own < limit && own.to_string() == part);
                let Some(own) = own else {
                    reject!(Field, "`{word:.60}` has no index below {limit} in its place")
                };
                *index = own;
            }
            let value = self.numbers.plain(parts.next().unwrap_or_default())?;
            ensure!(value.is_positive(), Multipliers, "`{word:.60}` is not positive");
            Ok((indices, value))
        };
        let entries: Vec<_> =
            text.split(' ').filter(|_| !text.is_empty()).map(entry).collect::<Checked<_>>()?;
        ensure!(entries.is_sorted_by(|a, b| a.0 < b.0), Field, "its indices do not ascend");
        Ok(entries)
    }

    fn check(&self, subgroups: &[Subgroup], shares: &str, prices: &str) -> Checked {
        let (Profile { capacities, seats, .. }, f) = (self.profile, self.profile.seats.len());
        let (shares, mut price) = (self.entries(shares, [subgroups.len(), f])?, vec![Real::zero(); f]);
        self.entries(prices, [f])?.into_iter().for_each(|([x], own)| price[x] = own);
        let (mut placed, mut loads) = (vec![Real::zero(); subgroups.len()], vec![Real::zero(); f]);
        let mut terms: Vec<Vec<(&Real, &[Gain])>> = vec![Vec::new(); subgroups.len()];
        for ([subgroup, best], amount) in &shares {
            ensure!(amount.radicand().is_none(), Field, "the amount {amount} is not rational");
            let Some(gains) = self.gains.get(&(subgroups[*subgroup].group, *best)) else {
                reject!(MissingAssignment, "a share has no point")
            };
            terms[*subgroup].push((amount, gains));
            (placed[*subgroup], loads[*best]) =
                (sum(&placed[*subgroup], amount)?, sum(&loads[*best], amount)?);
        }
        let fits = placed.iter().zip(subgroups).all(|(sum, own)| *sum == Real::count(own.count))
            && loads.iter().zip(capacities).all(|(sum, &capacity)| *sum <= Real::count(capacity));
        ensure!(fits || shares.is_empty(), Capacity, "its shares do not meet the counts and capacities");
        let (mut total, mut travels) = (Real::zero(), false);
        for (own, terms) in subgroups.iter().zip(&terms) {
            let mut least: Option<(Real, bool)> = None;
            for x in (0..f).filter(|x| own.facilities >> x & 1 == 1) {
                let charge = price[x].times(&Real::count(own.count));
                let gain = terms
                    .iter()
                    .try_fold(charge, |gain, (amount, gains)| sum(&gain, &gains[x][0].times(amount)))?;
                let own = (gain, terms.iter().any(|(_, gains)| gains[x][1].is_positive()));
                least = least.into_iter().chain([own]).min();
            }
            let (gain, always_travels) = least.expect("a subgroup has a facility");
            (total, travels) = (sum(&total, &gain)?, travels || always_travels);
        }
        for (price, &seats) in price.iter().zip(seats) {
            total = sum(&total, &price.times(&Real::count(seats)).negated())?;
        }
        ensure!(total.is_positive() || total.is_zero() && travels, BelowBound, "its margin is {total}");
        Ok(())
    }
}

fn sum(a: &Real, b: &Real) -> Checked<Real> {
    let sum = a.plus(b);
    ensure!(!sum.is_oversized(), TooLarge, "a sum is past the limits on numbers");
    Ok(sum)
}
