use distortion_exact::{Field, Real};
use distortion_model::transport::Transport;
use distortion_model::{Allowed, Assignment, FacilitySet, Quota, Report};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// Counts, capacities, and every assignment, from all orders of the seats.
fn problem(rng: &mut ChaCha8Rng, spare: usize) -> (Vec<u64>, Vec<u64>, BTreeSet<Assignment>) {
    let agents: Vec<usize> = (0..6 - spare).map(|_| rng.random_range(0..3)).collect();
    let seats: Vec<usize> = (0..6).map(|_| rng.random_range(0..4)).collect();
    let assignment = |order: Vec<&usize>| {
        let mut assignment = Assignment::empty(3, 4);
        agents.iter().zip(order).for_each(|(&group, &x)| assignment[group][x] += 1);
        assignment
    };
    let tally =
        |list: &[usize], size| (0..size).map(|k| list.iter().filter(|&&x| x == k).count() as u64).collect();
    (tally(&agents, 3), tally(&seats, 4), seats.iter().permutations(6).map(assignment).collect())
}

fn is_forest(assignment: &Assignment) -> bool {
    let mut tree: Vec<usize> = (0..7).collect();
    assignment.entries().all(|(row, column, _)| {
        let (a, b) = (tree[row], tree[3 + column]);
        tree.iter_mut().filter(|name| **name == a).for_each(|name| *name = b);
        a != b
    })
}

#[test]
fn assignments_and_vertices_match_a_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let (counts, capacities, all) = problem(&mut rng, 0);
        let allowed = Allowed::new(counts.clone(), &capacities);
        let ties: Vec<FacilitySet> =
            (0..3).map(|_| (0..4).filter(|_| rng.random_bool(0.8)).collect()).collect();
        let within =
            all.iter().filter(|assignment| assignment.entries().all(|(group, x, _)| ties[group].contains(x)));
        let listed = allowed.all(Some(&ties), 1000).unwrap();
        assert_eq!(listed.iter().sorted().collect_vec(), within.collect_vec());
        assert!(allowed.all(None, all.len()).is_some());
        assert!(allowed.all(None, all.len() - 1).is_none());

        assert!(all.iter().all(|assignment| allowed.broken_quota(assignment).is_none()));
        let mut moved = allowed.first();
        let (group, x, _) = moved.entries().next().unwrap();
        moved[group][x] -= 1;
        assert_eq!(allowed.broken_quota(&moved), Some(Quota::Agents { group, count: counts[group] }));
        let facility = (x + 1) % 4;
        moved[group][facility] += 1;
        assert_eq!(
            allowed.broken_quota(&moved),
            Some(Quota::Seats { facility, capacity: capacities[facility] })
        );

        let mut vertices = Vec::new();
        let _: ControlFlow<()> =
            allowed.for_each_vertex(&|_| ControlFlow::Continue(true), &mut |assignment| {
                vertices.push(assignment.clone());
                ControlFlow::Continue(())
            });
        assert_eq!(
            vertices.iter().sorted().collect_vec(),
            all.iter().filter(|assignment| is_forest(assignment)).collect_vec()
        );
    }
}

#[test]
fn transport_finds_exactly_the_cheapest_assignments() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..200 {
        let (counts, capacities, all) = problem(&mut rng, 0);
        let allowed = Allowed::new(counts.clone(), &capacities);
        let prices: Vec<i64> = (0..12).map(|_| rng.random_range(-2..3)).collect();
        let cost = |assignment: &&Assignment| {
            assignment.entries().map(|(g, x, count)| prices[g * 4 + x] * count as i64).sum::<i64>()
        };
        let cheapest = all.iter().min_set_by_key(cost);
        let costs: Vec<Real> = prices.iter().map(|&price| Real::int(price)).collect();
        let transport = Transport { costs: &costs, compare: Real::cmp };
        let support = allowed.cheapest_ties(&costs, Real::cmp);
        assert_eq!(allowed.all(Some(&support), 1000).unwrap().iter().sorted().collect_vec(), cheapest);

        let scaled = |list: &[u64]| list.iter().map(|count| count * 1_000_003).collect_vec();
        let mut large = Allowed::new(scaled(&counts), &scaled(&capacities)).first();
        transport.optimise(&mut large);
        assert_eq!(cost(&&large), 1_000_003 * cost(&cheapest[0]));
    }
}

/// Whether some other choice of seats leaves nobody worse off, and someone better.
fn is_dominated(reports: &[Report], capacities: &[u64], assignment: &Assignment) -> bool {
    let seats = assignment
        .entries()
        .flat_map(|(row, x, count)| std::iter::repeat_n((row, x), count as usize))
        .collect_vec();
    let place = |row: usize, x: usize| reports[row].ranking().position(|y| y == x);
    let every_seat = (0..4).flat_map(|x| std::iter::repeat_n(x, capacities[x] as usize));
    every_seat.permutations(seats.len()).any(|others| {
        let changes =
            || seats.iter().zip(&others).map(|(&(row, x), other)| place(row, *other).cmp(&place(row, x)));
        changes().all(|change| change.is_le()) && changes().any(|change| change.is_lt())
    })
}

#[test]
fn pareto_optimal_assignments_match_a_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for round in 0..60 {
        let (counts, capacities, all) = problem(&mut rng, round % 3);
        let allowed = Allowed::new(counts.clone(), &capacities);
        let mut report =
            || Report::new((0..4).sorted_by_cached_key(|_| rng.random::<u8>()), FacilitySet::default());
        let reports = [report(), report(), report()];
        let chains = reports.map(|report| report.chain().unwrap());
        let expected = all
            .iter()
            .filter(|assignment| !is_dominated(&reports, &capacities, assignment))
            .cloned()
            .collect_vec();
        let mut listed = Vec::new();
        let _ = allowed.for_each_pareto_optimal::<()>(&chains, &mut |assignment| {
            listed.extend(assignment.cloned());
            ControlFlow::Continue(())
        });
        assert_eq!(listed.into_iter().sorted().collect_vec(), expected);
        assert!(
            all.iter().all(|assignment| allowed.may_be_pareto_optimal(&chains, assignment)
                == expected.contains(assignment))
        );
        assert!(allowed.count_pareto_optimal(&chains, expected.len() - 1).is_none());
    }
}

#[test]
fn with_spare_seats_listing_and_the_cheapest_match_a_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for round in 0..100 {
        let (counts, capacities, all) = problem(&mut rng, 1 + round % 3);
        let allowed = Allowed::new(counts, &capacities);
        assert_eq!(BTreeSet::from_iter(allowed.all(None, all.len()).unwrap()), all);
        assert!(all.iter().all(|assignment| allowed.contains(assignment)));
        let prices: Vec<i64> = (0..12).map(|_| rng.random_range(-2..3)).collect();
        let cheapest = all.iter().min_set_by_key(|assignment| {
            assignment.entries().map(|(g, x, count)| prices[g * 4 + x] * count as i64).sum::<i64>()
        });
        let ties =
            allowed.cheapest_ties(&prices.iter().map(|&price| Real::int(price)).collect_vec(), Real::cmp);
        assert_eq!(allowed.all(Some(&ties), 1000).unwrap().iter().sorted().collect_vec(), cheapest);
        assert!(cheapest.contains(&&allowed.one_within(&ties).unwrap()));
    }
}

#[test]
fn shortest_paths_equal_cancelling_cycles() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for round in 0..40 {
        let counts = (0..30).map(|_| rng.random_range(1..5)).collect_vec();
        let mut capacities = vec![0; 12];
        (0..counts.iter().sum::<u64>() + round % 3).for_each(|_| capacities[rng.random_range(0..12)] += 1);
        let costs = (0..30 * 12).map(|_| Real::int(rng.random_range(-5..9))).collect_vec();
        let total = |assignment: &Assignment| {
            let terms =
                assignment.entries().map(|(row, x, count)| costs[row * 12 + x].times(&Real::count(count)));
            terms.fold(Real::zero(), |sum, term| sum.plus(&term))
        };
        let allowed = Allowed::new(counts, &capacities);
        let cheapest = allowed.cheapest(&costs, Real::cmp);
        let mut improved = if round % 3 == 0 { allowed.first() } else { cheapest.clone() };
        Transport { costs: &costs, compare: Real::cmp }.optimise(&mut improved);
        assert!(allowed.contains(&cheapest) && total(&cheapest) == total(&improved));
    }
}
