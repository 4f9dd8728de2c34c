use distortion_exact::{Field, Real};
use distortion_model::pareto::{count_pareto_optimal, for_each_pareto_optimal, is_pareto_optimal};
use distortion_model::tables::{all_tables, for_each_vertex};
use distortion_model::transport::{Transport, first_fit};
use distortion_model::{Assignment, FacilitySet, Report};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// Counts, capacities, and every table, from all orders of the seats.
fn problem(rng: &mut ChaCha8Rng) -> (Vec<u64>, Vec<u64>, BTreeSet<Assignment>) {
    let agents: Vec<usize> = (0..6).map(|_| rng.random_range(0..3)).collect();
    let seats: Vec<usize> = (0..6).map(|_| rng.random_range(0..4)).collect();
    let table = |order: Vec<&usize>| {
        let mut table = Assignment::empty(3, 4);
        agents.iter().zip(order).for_each(|(&group, &x)| table[group][x] += 1);
        table
    };
    let tally =
        |list: &[usize], size| (0..size).map(|k| list.iter().filter(|&&x| x == k).count() as u64).collect();
    (tally(&agents, 3), tally(&seats, 4), seats.iter().permutations(6).map(table).collect())
}

fn is_forest(table: &Assignment) -> bool {
    let mut tree: Vec<usize> = (0..7).collect();
    table.entries().all(|(row, column, _)| {
        let (a, b) = (tree[row], tree[3 + column]);
        tree.iter_mut().filter(|name| **name == a).for_each(|name| *name = b);
        a != b
    })
}

#[test]
fn tables_and_vertices_match_a_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let (counts, capacities, all) = problem(&mut rng);
        let allowed: Vec<FacilitySet> =
            (0..3).map(|_| (0..4).filter(|_| rng.random_bool(0.8)).collect()).collect();
        let within =
            all.iter().filter(|table| table.entries().all(|(group, x, _)| allowed[group].contains(x)));
        let listed = all_tables(&counts, &capacities, Some(&allowed), 1000).unwrap();
        assert_eq!(listed.iter().sorted().collect_vec(), within.collect_vec());
        assert!(all_tables(&counts, &capacities, None, all.len()).is_some());
        assert!(all_tables(&counts, &capacities, None, all.len() - 1).is_none());

        let mut vertices = Vec::new();
        let _: ControlFlow<()> = for_each_vertex(&counts, &capacities, &mut |table| {
            vertices.push(table.clone());
            ControlFlow::Continue(())
        });
        assert_eq!(
            vertices.iter().sorted().collect_vec(),
            all.iter().filter(|table| is_forest(table)).collect_vec()
        );
    }
}

#[test]
fn transport_finds_exactly_the_cheapest_tables() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..200 {
        let (counts, capacities, all) = problem(&mut rng);
        let prices: Vec<i64> = (0..12).map(|_| rng.random_range(-2..3)).collect();
        let cost = |table: &&Assignment| {
            table.entries().map(|(g, x, count)| prices[g * 4 + x] * count as i64).sum::<i64>()
        };
        let cheapest = all.iter().min_set_by_key(cost);
        let costs: Vec<Real> = prices.iter().map(|&price| Real::int(price)).collect();
        let transport = Transport { costs: &costs, compare: Real::cmp };
        let support = transport.optimal_support(&counts, &capacities);
        assert_eq!(
            all_tables(&counts, &capacities, Some(&support), 1000).unwrap().iter().sorted().collect_vec(),
            cheapest
        );

        let scaled = |list: &[u64]| list.iter().map(|count| count * 1_000_003).collect_vec();
        let mut large = first_fit(&scaled(&counts), &scaled(&capacities));
        transport.optimise(&mut large);
        assert_eq!(cost(&&large), 1_000_003 * cost(&cheapest[0]));
    }
}

/// Whether some other order of the agents' seats leaves nobody worse off, and someone better.
fn is_dominated(reports: &[Report], table: &Assignment) -> bool {
    let seats = table
        .entries()
        .flat_map(|(row, x, count)| std::iter::repeat_n((row, x), count as usize))
        .collect_vec();
    let place = |row: usize, x: usize| reports[row].ranking().position(|y| y == x);
    seats.iter().permutations(seats.len()).any(|others| {
        let changes =
            || seats.iter().zip(&others).map(|(&(row, x), other)| place(row, other.1).cmp(&place(row, x)));
        changes().all(|change| change.is_le()) && changes().any(|change| change.is_lt())
    })
}

#[test]
fn pareto_optimal_tables_match_a_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..40 {
        let (counts, capacities, all) = problem(&mut rng);
        let mut report =
            || Report::new((0..4).sorted_by_cached_key(|_| rng.random::<u8>()), FacilitySet::default());
        let reports = [report(), report(), report()];
        let expected = all.iter().filter(|table| !is_dominated(&reports, table)).cloned().collect_vec();
        let mut listed = Vec::new();
        let _ = for_each_pareto_optimal::<()>(&reports, &counts, &capacities, &mut |table| {
            listed.extend(table.cloned());
            ControlFlow::Continue(())
        });
        assert_eq!(listed.into_iter().sorted().collect_vec(), expected);
        assert!(all.iter().all(|table| is_pareto_optimal(&reports, table) == expected.contains(table)));
        assert!(count_pareto_optimal(&reports, &counts, &capacities, expected.len() - 1).is_none());
    }
}
