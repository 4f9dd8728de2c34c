//! Profiles that a small group of relabellings leaves as they are.
//!
//! An algorithm must break every symmetry of a profile, and the adversary punishes whichever way
//! it does. So hard profiles tend to be symmetric, and a walk that changes one agent at a time
//! seldom reaches one. Here each step changes a whole orbit of agents.

use super::reports::{nudged, random_report};
use distortion_model::{Group, Info, Problem, Report, Roster};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

/// The image of each point.
type Permutation = Vec<usize>;

fn product(first: &Permutation, then: &Permutation) -> Permutation {
    first.iter().map(|&x| then[x]).collect()
}

/// The group that some permutations of `points` points generate.
fn generated(points: usize, generators: &[Permutation]) -> Vec<Permutation> {
    let (mut elements, mut next): (Vec<Permutation>, usize) = (vec![(0..points).collect()], 0);
    while let Some(element) = elements.get(next).cloned() {
        for new in generators.iter().map(|generator| product(&element, generator)) {
            if !elements.contains(&new) {
                elements.push(new);
            }
        }
        next += 1;
    }
    elements
}

/// A product of cyclic and dihedral groups with this many elements, each factor on points of its own.
fn random_group(order: usize, rng: &mut ChaCha8Rng) -> Vec<Permutation> {
    let (mut left, mut factors) = (order, Vec::new());
    while let Some(&size) = (2..=left).filter(|size| left % size == 0).collect_vec().choose(rng) {
        let is_dihedral = size % 2 == 0 && size > 4 && rng.random();
        factors.push((if is_dihedral { size / 2 } else { size }, is_dihedral));
        left /= size;
    }
    let (points, mut start, mut generators) = (factors.iter().map(|factor| factor.0).sum(), 0, Vec::new());
    for (corners, is_dihedral) in factors {
        let on_corners = |image: &dyn Fn(usize) -> usize| {
            (0..points)
                .map(|x| {
                    if (start..start + corners).contains(&x) { start + image(x - start) % corners } else { x }
                })
                .collect()
        };
        generators.push(on_corners(&|corner| corner + 1));
        generators.extend(is_dihedral.then(|| on_corners(&|corner| corners - corner)));
        start += corners;
    }
    generated(points, &generators)
}

/// How each element relabels the facilities. Each orbit of facilities is the cosets of a subgroup.
fn random_action(group: &[Permutation], facilities: usize, rng: &mut ChaCha8Rng) -> Vec<Permutation> {
    let mut action = vec![Vec::new(); group.len()];
    while action[0].len() < facilities {
        let (start, mut generators) = (action[0].len(), Vec::new());
        let mut subgroup = generated(group[0].len(), &generators);
        while start + group.len() / subgroup.len() > facilities
            || subgroup.len() < group.len() && rng.random()
        {
            generators.extend(group.choose(rng).cloned());
            subgroup = generated(group[0].len(), &generators);
        }
        let coset = |element: &Permutation| subgroup.iter().map(|inner| product(inner, element)).min();
        let cosets = group.iter().filter_map(coset).unique().collect_vec();
        for (element, images) in group.iter().zip(&mut action) {
            let image = |first: &Permutation| coset(&product(first, element));
            images.extend(
                cosets
                    .iter()
                    .filter_map(|first| cosets.iter().position(|other| Some(other) == image(first).as_ref()))
                    .map(|k| start + k),
            );
        }
    }
    action
}

#[derive(Clone)]
pub(super) struct Orbits {
    relabellings: Vec<Permutation>,
    /// One of each orbit of agents.
    reports: Vec<Report>,
    /// Of the agents whom no whole orbit is left for.
    others: Vec<Report>,
    seats: u64,
}

impl Orbits {
    /// Every facility has this many `seats`.
    pub fn random(info: Info, facilities: usize, seats: u64, rng: &mut ChaCha8Rng) -> Orbits {
        // Every report is that of `seats` agents, so there are as many reports as facilities.
        let fitting = (2..=facilities).filter(|order| facilities % order <= 1).collect_vec();
        let order = *fitting.choose(rng).expect("the number of facilities fits");
        let relabellings = random_action(&random_group(order, rng), facilities, rng);
        let mut reports = |count: usize| (0..count).map(|_| random_report(info, facilities, rng)).collect();
        Orbits {
            relabellings,
            reports: reports(facilities / order),
            others: reports(facilities % order),
            seats,
        }
    }

    pub fn neighbour(&self, rng: &mut ChaCha8Rng) -> Orbits {
        let mut next = self.clone();
        let index = rng.random_range(0..next.reports.len() + next.others.len());
        let report = next.reports.iter_mut().chain(&mut next.others).nth(index).expect("it is in range");
        *report = nudged(report, rng);
        next
    }

    pub fn roster(&self) -> Roster {
        let orbits = self
            .reports
            .iter()
            .cartesian_product(&self.relabellings)
            .map(|(report, names)| report.relabelled(names));
        let groups =
            orbits.chain(self.others.iter().copied()).map(|report| Group { report, count: self.seats });
        Roster::new(Problem::default(), vec![self.seats; self.relabellings[0].len()], groups)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn the_relabellings_are_a_group_and_the_agents_fill_the_seats() {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for facilities in (2..=12).cycle().take(100) {
            let orbits = Orbits::random(Info::from_names(&["ord"]), facilities, 2, &mut rng);
            let all = &orbits.relabellings;
            assert!(all.iter().all(|names| names.iter().copied().sorted().eq(0..facilities)));
            assert!(all.iter().cartesian_product(all).all(|(a, b)| all.contains(&product(a, b))));
            assert_eq!(orbits.roster().counts().iter().sum::<u64>(), 2 * facilities as u64);
        }
    }
}
