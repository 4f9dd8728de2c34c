//! Seeded properties of the adversary.

mod any_rows;
mod greatest;
mod other_models;
mod towns;
mod world;

use distortion_adversary::{AttackError, Evidence, Opponent, Technique, Tuning};
use distortion_attack::attack;
use distortion_exact::Real;
use distortion_model::*;
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use world::{World, attacked, placed_ratio, ratio, rules_for, worlds};

const OBJECTIVES: [Objective; 3] = [Objective::Social, Objective::Centrum(1), Objective::Centrum(2)];

/// `ROUNDS=50 cargo test` tries fifty times as many instances.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

/// The paper's model, and then as many instances of the others.
fn both_metrics(seed: u64, count: usize) -> impl Iterator<Item = World> {
    let both = move |seed| {
        worlds(seed, Metric::Line, rounds(count)).chain(worlds(seed, Metric::General, rounds(count / 2)))
    };
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    both(seed).chain(both(seed + 100).map(move |world| world.in_another_model(&mut rng)))
}

#[test]
fn the_fast_path_equals_the_plain_lp() {
    let (mut assignments, mut proposals) = (0, 0);
    for world in both_metrics(1, 60) {
        let profile = world.profile();
        for opponent in [Opponent::Any, Opponent::Given(vec![world.assignment()])] {
            let [fast, plain] = [Tuning::default(), Tuning::plain_lp()]
                .map(|tuning| attacked(&profile, &opponent, Objective::Social, tuning));
            assert_eq!(fast.ratio, plain.ratio, "{profile:?}");
            assert!(profile.setting.metric == Metric::General || fast.stats.lps == 0);
            assignments += fast.stats.uses(Technique::LineTables);
            proposals += plain.stats.lps - plain.stats.failed_proposals;
        }
    }
    assert!(assignments > 0 && proposals > 0);
}

#[test]
fn tables_and_lps_agree_on_arbitrary_reports_consistent_or_not() {
    let (mut rng, mut clashes) = (ChaCha8Rng::seed_from_u64(2), 0);
    for world in worlds(2, Metric::Line, rounds(300)) {
        let mut profile = world.profile();
        let reports = Report::all(profile.setting.info, profile.names.len());
        profile.roster.groups[0].report = *reports.choose(&mut rng).unwrap();
        profile.roster = Roster::new(world.problem, profile.roster.capacities, profile.roster.groups);
        let outcome =
            |tuning| match attack(&profile, &Opponent::Any, Objective::Social, tuning, Evidence::None) {
                Err(AttackError::Inconsistent(groups)) => Err(groups),
                other => Ok(other.unwrap().ratio),
            };
        let fast = outcome(Tuning::default());
        assert_eq!(fast, outcome(Tuning::default().without(Technique::LineTables)), "{profile:?}");
        clashes += usize::from(fast.is_err());
    }
    assert!(clashes > 20);
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn no_technique_changes_a_ratio() {
    for (index, world) in both_metrics(3, 40).enumerate() {
        let (profile, objective) = (world.profile(), OBJECTIVES[index % 3]);
        let expected = attacked(&profile, &Opponent::Any, objective, Tuning::default()).ratio;
        for (technique, name, _) in
            Technique::ALL.into_iter().filter(|t| t.0 != Technique::WarmStart || index % 10 == 0)
        {
            let found = attack(
                &profile,
                &Opponent::Any,
                objective,
                Tuning::default().without(technique),
                Evidence::None,
            );
            assert_eq!(found.unwrap().ratio, expected, "without {name}: {profile:?}");
        }
    }
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn a_concrete_placement_never_beats_the_adversary_and_its_own_placements_fit() {
    for (index, world) in both_metrics(4, 160).enumerate() {
        let (profile, objective) = (world.profile(), OBJECTIVES[index % 3]);
        let [given, any] = [Opponent::Given(vec![world.assignment()]), Opponent::Any]
            .map(|o| attacked(&profile, &o, objective, Tuning::default()));
        assert!(world.ratio(objective) <= given.ratio, "{profile:?}");
        for found in [given, any] {
            assert_eq!(placed_ratio(&profile, &found.placements[0].1, objective), found.ratio, "{profile:?}");
            for (_, placement) in &found.placements {
                assert!(
                    placement.fits(&profile) && placed_ratio(&profile, placement, objective) >= found.ratio,
                    "{profile:?}\n{placement:?}"
                );
            }
        }
    }
}

#[test]
fn relabelling_mirroring_and_scaling_change_nothing() {
    for world in both_metrics(5, 120) {
        let f = world.layout.facilities();
        // The list is the order, so with `order` only the mirror image is a relabelling.
        let old: Vec<usize> =
            if world.setting.info.order { (0..f).rev().collect() } else { (1..f).chain([0]).collect() };
        let factor = Real::fraction(if world.setting.metric == Metric::Line { -7 } else { 7 }, 3);
        let renamed =
            |seats: &[usize]| seats.iter().map(|seat| old.iter().position(|x| x == seat).unwrap()).collect();
        let changed = World {
            setting: world.setting.clone(),
            layout: world.layout.select(&old).map(|x| x.scaled(&factor)),
            agents: Vec::new(),
            seats: renamed(&world.seats),
            given: renamed(&world.given),
            problem: world.problem,
        };
        let (before, mut after) = (world.profile(), changed.profile());
        let new: Vec<usize> = (0..f).sorted_by_key(|&x| old[x]).collect();
        after.roster.groups = before
            .roster
            .groups
            .iter()
            .rev()
            .map(|g| Group { report: g.report.relabelled(&new), ..*g })
            .collect();
        for opponent in rules_for(&before).into_iter().chain([Opponent::Any]) {
            assert_eq!(ratio(&before, &opponent), ratio(&after, &opponent), "{before:?}");
        }
    }
}

#[test]
fn more_information_never_hurts_and_the_line_is_easier() {
    for world in both_metrics(6, 100) {
        let (info, profile) = (world.setting.info, world.profile());
        let known = ratio(&profile, &Opponent::Any);
        let blind = profile.setting.without_distances().info;
        for less in [
            Info { ranks: Ranks::None, ..info },
            Info { app: false, ..info },
            blind,
            Info { order: false, ..blind },
        ] {
            assert!(known <= ratio(&world.revealing(less), &Opponent::Any), "{less} in {profile:?}");
        }
        let setting = Setting {
            metric: Metric::General,
            info: Info { order: false, ..info },
            ..profile.setting.clone()
        };
        let general = Profile {
            setting,
            layout: profile.layout.as_ref().map(|l| Layout::General(l.distances())),
            ..profile.clone()
        };
        assert!(known <= ratio(&general, &Opponent::Any), "{profile:?}");
    }
}

#[test]
fn lotteries_beat_any_and_any_beats_every_rule() {
    let mut rules = 0;
    for world in both_metrics(7, 140) {
        let profile = world.profile();
        let (any, lottery) = (
            ratio(&profile, &Opponent::Any),
            attacked(&profile, &Opponent::AnyRandomized, Objective::Social, Tuning::default()),
        );
        assert!(
            lottery.ratio <= any && lottery.placements.iter().all(|(_, p)| p.fits(&profile)),
            "{profile:?}"
        );
        assert!(
            profile.roster.problem != Problem::default()
                || !profile.setting.info.ord()
                || lottery.ratio <= ratio(&profile, &Opponent::RandomSerialDictatorship)
        );
        for rule in rules_for(&profile) {
            assert!(any <= ratio(&profile, &rule), "{profile:?}");
            rules += 1;
        }
    }
    assert!(rules > 100);
}

#[test]
fn centrum_n_is_the_sum() {
    for world in both_metrics(8, 40) {
        let (profile, n) = (world.profile(), world.agents.len() as u64);
        let centrum = attacked(&profile, &Opponent::Any, Objective::Centrum(n), Tuning::default());
        assert_eq!(centrum.ratio, ratio(&profile, &Opponent::Any));
        assert_eq!(placed_ratio(&profile, &centrum.placements[0].1, Objective::Centrum(n)), centrum.ratio);
    }
}

/// The world's profile with more agents in its groups.
fn crowded(world: &World, more: usize, rng: &mut ChaCha8Rng) -> Profile<Real> {
    let mut profile = world.profile();
    let Roster { capacities, groups, .. } = &mut profile.roster;
    for _ in 0..more {
        let (x, group) = (rng.random_range(0..capacities.len()), rng.random_range(0..groups.len()));
        capacities[x] += 1;
        groups[group].count += 1;
    }
    profile
}

/// Checks that a technique changes no ratio, and returns how often it was used.
fn uses_without_harm(technique: Technique, profile: &Profile<Real>, opponent: &Opponent) -> u64 {
    let [with, without] = [Tuning::default(), Tuning::default().without(technique)]
        .map(|tuning| attack(profile, opponent, Objective::Social, tuning, Evidence::None).unwrap());
    assert_eq!(with.ratio, without.ratio, "{profile:?}");
    with.stats.uses(technique)
}

#[test]
fn vertices_equal_listing_every_table() {
    let (mut rng, mut by_any, mut by_ties) = (ChaCha8Rng::seed_from_u64(9), 0, 0);
    let suited = worlds(9, Metric::Line, usize::MAX).filter(|world| {
        let info = world.setting.info;
        info.dist
            && info.ord()
            && info.app
            && world.layout.facilities() == 3
            && world.profile().roster.groups.len() == 3
    });
    for world in suited.take(rounds(25)) {
        let profile = crowded(&world, 24, &mut rng);
        by_any += uses_without_harm(Technique::Vertices, &profile, &Opponent::Any);
        // Only a rule with hundreds of tie-breaks reaches the integer program.
        let profile = crowded(&world, 60, &mut rng);
        for rule in rules_for(&profile) {
            by_ties += uses_without_harm(Technique::Vertices, &profile, &rule);
        }
    }
    assert!(by_any > 0 && by_ties > 0, "{by_any} and {by_ties}");
}

#[test]
fn tables_equal_lps_on_larger_groups() {
    let mut rng = ChaCha8Rng::seed_from_u64(10);
    let small = worlds(10, Metric::Line, rounds(40)).filter(|world| world.layout.facilities() < 4);
    let uses = small
        .map(|world| uses_without_harm(Technique::LineTables, &crowded(&world, 3, &mut rng), &Opponent::Any));
    assert!(uses.sum::<u64>() > 0);
}
