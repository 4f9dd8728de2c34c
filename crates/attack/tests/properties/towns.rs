//! The methods for real sizes, on profiles that are just large enough to reach them.

use crate::rounds;
use crate::world::{World, rules_for};
use distortion_adversary::{Evidence, Opponent, Technique, Tuning};
use distortion_attack::attack;
use distortion_exact::{Eps, Real};
use distortion_model::{Info, Layout, Metric, Objective, Problem, Profile, Setting};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Everyone walks along a grid of streets, of which the line has one.
fn town(
    rng: &mut ChaCha8Rng,
    metric: Metric,
    info: &str,
    (f, n): (usize, usize),
    problem: Problem,
) -> Profile<Real> {
    let mut place =
        || (rng.random_range(0..40i64), if metric == Metric::Line { 0 } else { rng.random_range(0..40i64) });
    let sites = std::iter::repeat_with(&mut place).unique().take(f).sorted().collect_vec();
    let number = |whole: i64| Eps::from(Real::from(whole));
    let distances =
        |(a, b): (i64, i64)| sites.iter().map(|(c, d)| number((a - c).abs() + (b - d).abs())).collect_vec();
    let layout = match metric {
        Metric::Line => Layout::Line(sites.iter().map(|site| number(site.0)).collect()),
        Metric::General => Layout::General(sites.iter().copied().map(distances).collect()),
    };
    let agents = std::iter::repeat_with(place).take(n).map(distances).collect();
    let setting = Setting::new(metric, Info::from_names(&info.split('+').collect_vec()), Real::from(2i64));
    let seats = (0..n + problem.spare_seats() as usize).map(|k| k % f).collect();
    World { setting, layout, agents, problem, seats, given: Vec::new() }.profile()
}

fn towns(seed: u64, count: usize, size: (usize, usize)) -> impl Iterator<Item = Profile<Real>> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..rounds(count)).map(move |k| {
        let (spare_seats, augmentation) = [(0, 1), (0, 1), (1, 1), (0, 1), (0, 2)][k % 5];
        let (metric, info) =
            ([Metric::Line, Metric::General][k % 2], ["dist+app", "dist+app", "dist+top:1+app"][k % 3]);
        town(&mut rng, metric, info, size, Problem::Assignment { spare_seats, augmentation })
    })
}

/// How often the technique was used, which changes no ratio.
fn uses(technique: Technique, profile: &Profile<Real>, opponent: &Opponent) -> u64 {
    let with = attack(profile, opponent, Objective::Social, Tuning::default(), Evidence::UpTo(0)).unwrap();
    let without =
        attack(profile, opponent, Objective::Social, Tuning::default().without(technique), Evidence::None);
    assert_eq!(with.ratio, without.unwrap().ratio, "{profile:?}");
    assert!(with.placements[0].1.fits(profile), "{profile:?}");
    with.stats.uses(technique)
}

#[test]
fn branching_equals_listing() {
    let quick_to_list = towns(1, 30, (4, 18)).filter(|town| town.roster.allowed().has_at_most(None, 150_000));
    let branched = quick_to_list.filter(|town| uses(Technique::Branching, town, &Opponent::Any) > 0);
    assert!(branched.count() > 3);
}

#[test]
fn the_program_for_tie_breaks_equals_listing() {
    let by_rules =
        |town| rules_for(&town).iter().map(|rule| uses(Technique::Vertices, &town, rule)).sum::<u64>();
    assert!(towns(2, 15, (4, 14)).map(by_rules).sum::<u64>() > 3);
}

#[test]
fn flows_equal_cutting_planes() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for info in ["ord", "tiers", "top:3"].into_iter().cycle().take(rounds(9)) {
        let election = town(&mut rng, Metric::General, info, (11, 12), Problem::Winner);
        let winner = Opponent::Given(vec![election.roster.all_to(rng.random_range(0..11))]);
        assert!(uses(Technique::Flows, &election, &winner) > 0);
    }
}
