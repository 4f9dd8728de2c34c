//! Version 2 against a brute force that seats single agents in every possible way.

use crate::support::{assert_checkers_agree, check};
use distortion_check::Reason;
use distortion_check::format::FORMAT_2;
use distortion_exact::{Eps, Field, NumberReader, Ratio, Real};
use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

struct Instance {
    capacities: Vec<usize>,
    /// For each group, a ranking and how many of its first facilities are approved.
    reports: Vec<(Vec<usize>, usize)>,
    /// Each agent's group, ascending.
    groups: Vec<usize>,
}

impl Instance {
    fn new(random: &mut ChaCha8Rng, agents: &[(Vec<usize>, usize)]) -> Instance {
        let mut capacities = vec![0; agents[0].0.len()];
        for _ in agents {
            let x = random.random_range(0..capacities.len());
            capacities[x] += 1;
        }
        let reports = agents.iter().unique().cloned().collect_vec();
        let groups = agents.iter().flat_map(|agent| reports.iter().position(|report| report == agent));
        Instance { capacities, groups: groups.sorted().collect(), reports }
    }

    fn rank(&self, agent: usize, x: usize) -> usize {
        self.reports[self.groups[agent]].0.iter().position(|&y| y == x).unwrap()
    }

    /// A facility for each agent, in every way.
    fn assignments(&self) -> Vec<Vec<usize>> {
        let seats = self.capacities.iter().enumerate().flat_map(|(x, &seats)| vec![x; seats]);
        seats.permutations(self.groups.len()).unique().collect()
    }

    /// One assignment for each table: that in which a group takes its seats from best to worst.
    fn tables(&self) -> Vec<Vec<usize>> {
        let key = |agent: usize, seats: &[usize]| (self.groups[agent], self.rank(agent, seats[agent]));
        let is_sorted = |seats: &Vec<usize>| (0..seats.len()).map(|agent| key(agent, seats)).is_sorted();
        self.assignments().into_iter().filter(is_sorted).collect()
    }

    fn has_cycle(&self, seats: &[usize]) -> bool {
        let envies = |(&a, &b): (&usize, &usize)| self.rank(a, seats[b]) < self.rank(a, seats[a]);
        let mut cycles = (2..=self.capacities.len()).flat_map(|length| (0..seats.len()).permutations(length));
        cycles.any(|cycle| cycle.iter().circular_tuple_windows().all(envies))
    }

    /// With `app` if some approval set is not empty.
    fn certificate(&self, metric: &str, placements: Vec<Value>) -> Value {
        let app = self.reports[0].1 > 0;
        let names = |facilities: &[usize]| facilities.iter().map(usize::to_string).collect_vec();
        let group = |(index, (ranking, approved)): (usize, &(Vec<usize>, usize))| {
            let count = self.groups.iter().filter(|&&group| group == index).count();
            match app {
                true => {
                    json!({"count": count, "ranking": names(ranking), "approves": names(&ranking[..*approved])})
                }
                false => json!({"count": count, "ranking": names(ranking)}),
            }
        };
        let facility = |(x, seats): (usize, &usize)| json!({"name": x.to_string(), "capacity": seats});
        let mut claim = json!({
            "kind": "lower", "bound": "1", "metric": metric, "info": ["ord"],
            "facilities": self.capacities.len(), "objective": "social", "against": "any",
        });
        if app {
            (claim["info"], claim["alpha"]) = (json!(["ord", "app"]), json!("1"));
        }
        json!({"format": FORMAT_2, "claim": claim, "witnesses": [{
            "facilities": self.capacities.iter().enumerate().map(facility).collect_vec(),
            "agents": self.reports.iter().enumerate().map(group).collect_vec(),
            "placements": placements,
        }]})
    }

    /// A placement that answers this table alone, with ratio 1.
    fn answer(&self, seats: &[usize]) -> Value {
        let all = 0..self.capacities.len();
        let point = |(agent, &group): (usize, &usize)| {
            let to = |x| if self.rank(agent, x) < self.reports[group].1 { "1" } else { "2" };
            let (distances, seat) = (all.clone().map(to).collect_vec(), seats[agent].to_string());
            json!({"group": group, "count": 1, "distances": distances, "assigned": seat, "best": seat})
        };
        let row = |x| all.clone().map(|y| if x == y { "0" } else { "1" }).collect_vec();
        let points = self.groups.iter().enumerate().map(point).collect_vec();
        json!({"distances": all.clone().map(row).collect_vec(), "agents": points})
    }
}

#[test]
fn exactly_the_tables_without_a_cycle_need_an_answer() {
    let (mut random, mut certificates, mut with_cycle) = (ChaCha8Rng::seed_from_u64(7), Vec::new(), 0);
    for _ in 0..400 {
        let mut ranking = (0..random.random_range(2..=5)).collect_vec();
        let mut agent = |_| {
            if random.random_bool(0.6) {
                ranking.shuffle(&mut random);
            }
            (ranking.clone(), random.random_range(1..=2))
        };
        let agents = (0..6).map(&mut agent).collect_vec();
        let size = random.random_range(2..=6);
        let instance = Instance::new(&mut random, &agents[..size]);
        let (others, optimal): (Vec<_>, Vec<_>) =
            instance.tables().into_iter().partition(|seats| instance.has_cycle(seats));
        with_cycle += others.len();
        let answers = optimal.iter().map(|seats| instance.answer(seats)).collect_vec();
        let complete = instance.certificate("general", answers.clone());
        assert_eq!(check(&complete).err(), None, "{complete}");
        certificates.push(complete);
        for left_out in 0..answers.len() {
            let partial =
                instance.certificate("general", [&answers[..left_out], &answers[left_out + 1..]].concat());
            assert_eq!(check(&partial).map_err(|e| e.reason), Err(Reason::MissingAssignment), "{partial}");
            certificates.push(partial);
        }
    }
    assert!(with_cycle > 1000 && certificates.len() > 1000, "{with_cycle} {}", certificates.len());
    assert_checkers_agree(&certificates);
}

/// Places on the line, with clusters that make costs vanish. The last two lists take the checkers
/// off their fastest arithmetic.
const PLACES: [&[&str]; 4] = [
    &["0", "1", "2", "3", "4", "7/2", "2+eps", "1-2*eps"],
    &["0", "eps", "eps^2", "2*eps", "1", "1+eps"],
    &["0", "1", "sqrt(2)", "99/70", "1+sqrt(2)", "sqrt(2)-eps", "3"],
    &["0", "1", "1+1/(10^50)^2", "1/3^50", "2", "2+eps"],
];

/// Each agent's distances, and the placement's entry in a certificate.
struct Drawn {
    distances: Vec<Vec<Eps<Real>>>,
    best: Vec<usize>,
    written: Value,
}

fn cost(distances: &[Vec<Eps<Real>>], seats: &[usize], centrum: usize) -> Eps<Real> {
    let trips = distances.iter().zip(seats).map(|(to, &x)| &to[x]).sorted().rev();
    trips.take(centrum).fold(Eps::zero(), |sum, trip| sum.plus(trip))
}

fn draw(random: &mut ChaCha8Rng, centrum: usize) -> (Instance, Vec<Drawn>) {
    let places = *PLACES.choose(random).unwrap();
    let facilities = random.random_range(2..=4);
    let positions = places.sample(random, facilities).collect_vec();
    let number = |text: &str| NumberReader::<Real>::new(None).with_eps(text).unwrap();
    let from = |at: &str| positions.iter().map(|x| number(x).minus(&number(at)).abs()).collect_vec();
    let ranking = |at: &str| (0..facilities).sorted_by_key(|&x| from(at)[x].clone()).collect_vec();
    let size = random.random_range(2..=5);
    let agents = (0..size).map(|_| (ranking(places.choose(random).unwrap()), 0)).collect_vec();
    let instance = Instance::new(random, &agents);
    let placement = |_| {
        let mut place = |&group: &usize| {
            let fits =
                |at: &&&str| instance.reports[group].0.iter().map(|&x| from(at)[x].clone()).is_sorted();
            **places.iter().filter(fits).collect_vec().choose(random).unwrap()
        };
        let at = instance.groups.iter().map(&mut place).collect_vec();
        let distances = at.iter().map(|at| from(at)).collect_vec();
        let best =
            instance.assignments().into_iter().min_by_key(|seats| cost(&distances, seats, centrum)).unwrap();
        // Neighbours merge into one point, and the groups are listed out of order.
        let points =
            (0..size).map(|agent| (instance.groups[agent], at[agent], best[agent])).dedup_with_count();
        let points = points.sorted_by_key(|(_, point)| point.0 % 2).map(
            |(count, (group, at, best))| json!({"group": group, "count": count, "at": at, "best": best.to_string()}),
        );
        Drawn { written: json!({"positions": positions, "agents": points.collect_vec()}), distances, best }
    };
    let drawn = (0..4).map(placement).collect();
    (instance, drawn)
}

/// The certificate with the true bound, which holds, and with larger ones, which fail.
fn at_and_above(mut certificate: Value, ratio: &Ratio<Real>, reason: Reason) -> Vec<Value> {
    let above = ratio.finite().map(|ratio| [format!("{ratio}+1/10^9"), "inf".into()]);
    let with_bound = |(index, bound): (usize, String)| {
        certificate["claim"]["bound"] = json!(bound);
        assert_eq!(
            check(&certificate).err().map(|e| e.reason),
            (index > 0).then_some(reason),
            "{certificate}"
        );
        certificate.clone()
    };
    [ratio.to_string()].into_iter().chain(above.into_iter().flatten()).enumerate().map(with_bound).collect()
}

#[test]
fn shared_placements_prove_the_least_ratio_over_all_tables() {
    let (mut random, mut certificates, mut ratios) = (ChaCha8Rng::seed_from_u64(8), Vec::new(), Vec::new());
    for _ in 0..600 {
        let objectives = [("social", 5), ("max", 1), ("centrum:2", 2), ("centrum:3", 3)];
        let (objective, centrum) = *objectives.choose(&mut random).unwrap();
        let (instance, drawn) = draw(&mut random, centrum);
        let ratio = |one: &Drawn, seats: &[usize]| {
            Ratio::limit(&cost(&one.distances, seats, centrum), &cost(&one.distances, &one.best, centrum))
        };
        let worst = |seats: &Vec<usize>| drawn.iter().map(|one| ratio(one, seats)).max().unwrap();
        let least = instance.tables().iter().map(worst).min().unwrap();
        let mut certificate =
            instance.certificate("line", drawn.into_iter().map(|one| one.written).collect());
        certificate["claim"]["objective"] = json!(objective);
        certificates.extend(at_and_above(certificate, &least, Reason::MissingAssignment));
        ratios.push(least);
    }
    assert!(ratios.iter().filter(|r| **r > Ratio::one()).count() > 50);
    assert_checkers_agree(&certificates);
}

#[test]
fn weights_prove_the_least_expected_ratio_over_all_tables() {
    let (mut random, mut certificates) = (ChaCha8Rng::seed_from_u64(9), Vec::new());
    for _ in 0..150 {
        let (instance, mut drawn) = draw(&mut random, 5);
        (1..).zip(&mut drawn).for_each(|(weight, one)| one.written["weight"] = json!(format!("{weight}")));
        let weighted = |seats: &dyn Fn(&Drawn) -> Vec<usize>| {
            let costs =
                (1..).zip(&drawn).map(|(k, one)| cost(&one.distances, &seats(one), 5).scaled(&Real::int(k)));
            costs.fold(Eps::zero(), |sum, cost| sum.plus(&cost))
        };
        // Shuffling a group over its points makes every assignment with one table equally likely.
        let table =
            |seats: &Vec<usize>| instance.groups.iter().copied().zip(seats.clone()).sorted().collect_vec();
        let ratio = |alike: Vec<Vec<usize>>| {
            let paid = alike.iter().fold(Eps::zero(), |sum, seats| sum.plus(&weighted(&|_| seats.clone())));
            Ratio::limit(&paid, &weighted(&|one| one.best.clone()).scaled(&Real::int(alike.len() as i64)))
        };
        let least =
            instance.assignments().into_iter().into_group_map_by(table).into_values().map(ratio).min();
        let mut certificate =
            instance.certificate("line", drawn.into_iter().map(|one| one.written).collect());
        certificate["claim"]["against"] = json!("any-randomized");
        certificates.extend(at_and_above(certificate, &least.unwrap(), Reason::BelowBound));
    }
    assert_checkers_agree(&certificates);
}
