//! Ties, spare seats and elections in a general metric: each fast method against the LP, on
//! arbitrary reports.

use crate::greatest::{compare, profile};
use crate::world::placed_ratio;
use crate::{OBJECTIVES, rounds};
use distortion_adversary::{Choice, Effort, Election, Evidence, Opponent, Technique, Tuning, real_methods};
use distortion_attack::attack;
use distortion_control::Control;
use distortion_exact::{Field, Ratio, Real};
use distortion_model::*;
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

/// Joins some neighbours of each ranking into tiers.
fn add_ties(profile: &mut Profile<Real>, rng: &mut ChaCha8Rng) {
    profile.setting.info.ranks = Ranks::Tiers;
    let groups = profile.roster.groups.clone();
    let tied = groups.into_iter().map(|Group { report, count }| {
        let ranking = report.ranking().collect_vec();
        let tiers = ranking.chunk_by(|_, _| rng.random_bool(0.3)).map(|tier| tier.iter().copied().collect());
        Group { report: Report::with_tiers(Tiers::new(tiers, ranking.len()), report.approves()), count }
    });
    profile.roster = profile.roster.with_groups(joined_groups(tied));
}

fn add_seats(profile: &mut Profile<Real>, rng: &mut ChaCha8Rng) {
    let (spare_seats, augmentation) = *[(0, 1), (1, 1), (3, 1), (0, 2), (1, 2)].choose(rng).unwrap();
    profile.roster.problem = Problem::Assignment { spare_seats, augmentation };
    (0..spare_seats).for_each(|_| profile.roster.capacities[rng.random_range(0..profile.names.len())] += 1);
}

fn serial_dictatorship() -> Opponent {
    Opponent::Rule(distortion_rules::named("serial-dictatorship").unwrap())
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn with_ties_and_empty_seats_each_technique_equals_the_lp() {
    let (mut rng, mut uses) = (ChaCha8Rng::seed_from_u64(21), [0; 3]);
    let techniques = [Technique::GreatestPlacements, Technique::ParetoOptimal, Technique::LayoutSplitting];
    for round in 0..rounds(45) {
        let sizes: [&[_]; 3] = [
            &[(3, 3, 3), (3, 2, 5), (4, 3, 3), (5, 2, 3)],
            &[(4, 4, 4), (4, 3, 5)],
            &[(3, 3, 12), (4, 2, 7)],
        ];
        let size = *sizes[round % 3].choose(&mut rng).unwrap();
        let mut profile = profile(size, round % 3 < 2 && round % 5 == 4, &mut rng);
        add_seats(&mut profile, &mut rng);
        if rng.random() {
            add_ties(&mut profile, &mut rng);
        }
        let (opponent, objective) = match (size.2, rng.random_range(0..4)) {
            (6.., _) => (serial_dictatorship(), Objective::Social),
            (..=4, 0) => (Opponent::AnyRandomized, Objective::Social),
            (_, 1) => (Opponent::Any, *OBJECTIVES.choose(&mut rng).unwrap()),
            _ => (serial_dictatorship(), *OBJECTIVES.choose(&mut rng).unwrap()),
        };
        uses[round % 3] += compare(techniques[round % 3], &profile, &opponent, objective);
    }
    assert!(uses.iter().all(|&uses| uses > 0), "{uses:?}");
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn in_an_election_biased_metrics_and_greatest_placements_equal_the_lp() {
    let (mut rng, mut uses) = (ChaCha8Rng::seed_from_u64(22), [0; 2]);
    for round in 0..rounds(200) {
        let size = *[(2, 2, 5), (3, 4, 30), (4, 6, 12), (5, 5, 5), (5, 7, 200)].choose(&mut rng).unwrap();
        let mut profile = profile(size, round % 7 == 6, &mut rng);
        profile.roster.problem = Problem::Winner;
        profile.roster.capacities.clear();
        if rng.random() {
            add_ties(&mut profile, &mut rng);
        }
        let (opponent, objective) = match round % 5 {
            0 => (Opponent::AnyRandomized, Objective::Social),
            1 => (
                Opponent::Lottery(vec![
                    vec![Real::fraction(1, size.0 as i64); size.0];
                    profile.roster.groups.len()
                ]),
                Objective::Social,
            ),
            2 if size.2 == 5 => (Opponent::Any, Objective::Centrum(2)),
            _ => (Opponent::Any, Objective::Social),
        };
        for (technique, uses) in
            [Technique::BiasedMetrics, Technique::GreatestPlacements].into_iter().zip(&mut uses)
        {
            *uses += compare(technique, &profile, &opponent, objective);
        }
    }
    assert!(uses[0] > 0);
}

fn in_any_model(round: usize, rng: &mut ChaCha8Rng) -> Profile<Real> {
    let mut profile = profile(*[(3, 3, 5), (4, 3, 4), (3, 2, 7), (4, 4, 4)].choose(rng).unwrap(), false, rng);
    profile.setting.info.app = false;
    let groups = profile.roster.groups.clone();
    let ranked =
        groups.iter().map(|own| Group { report: own.report.restricted(profile.setting.info), ..*own });
    profile.roster = profile.roster.with_groups(joined_groups(ranked));
    if round.is_multiple_of(2) {
        add_seats(&mut profile, rng);
    } else {
        profile.roster = Roster::election(profile.names.len(), profile.roster.groups);
    }
    if rng.random() {
        add_ties(&mut profile, rng);
    }
    profile
}

#[test]
fn work_that_is_stopped_at_once_gives_a_true_lower_bound_that_is_often_exact() {
    let (mut rng, mut exact) = (ChaCha8Rng::seed_from_u64(23), [0; 3]);
    for round in 0..rounds(150) {
        let profile = in_any_model(round, &mut rng);
        let given = Opponent::Given(vec![profile.roster.allowed().first()]);
        let opponent = [given, Opponent::Any, Opponent::AnyRandomized][round % 3].clone();
        let run =
            || attack(&profile, &opponent, Objective::Social, Tuning::default(), Evidence::UpTo(0)).unwrap();
        let (stopped, whole) = (Control::new(Some(Duration::ZERO)).run(run), run());
        assert!(!stopped.is_finished && stopped.ratio <= whole.ratio, "{profile:?}");
        for (_, placement) in stopped.placements.iter().filter(|_| stopped.ratio > Ratio::one()) {
            assert!(placed_ratio(&profile, placement, Objective::Social) >= stopped.ratio, "{profile:?}");
        }
        exact[round % 3] += usize::from(stopped.ratio > Ratio::one() && stopped.ratio == whole.ratio);
    }
    assert!(exact.iter().all(|&count| count > 1), "{exact:?}");
}

#[test]
fn a_rating_rises_to_the_ratio_of_the_lp_and_always_has_its_placement() {
    let mut rng = ChaCha8Rng::seed_from_u64(24);
    for _ in 0..rounds(20) {
        let profile = in_any_model(1, &mut rng);
        let election = Election::of(&profile, Objective::Social, Tuning::default()).unwrap();
        for mut rating in election.first_ratings() {
            loop {
                assert_eq!(
                    placed_ratio(&profile, &election.placement(&rating), Objective::Social),
                    rating.ratio
                );
                if rating.is_finished() {
                    break;
                }
                election.advance(&mut rating).unwrap();
            }
            let winner = Opponent::Given(vec![profile.roster.all_to(rating.winner)]);
            let by_lp = attack(&profile, &winner, Objective::Social, Tuning::plain_lp(), Evidence::None);
            assert_eq!(rating.ratio, by_lp.unwrap().ratio, "{profile:?}");
        }
    }
}

#[test]
fn detours_dismiss_only_what_cannot_beat_the_record() {
    let (mut rng, mut dismissed, mut beaten) = (ChaCha8Rng::seed_from_u64(31), 0, 0);
    for round in 0..rounds(150) {
        let size = *[(3, 3, 3), (4, 4, 4), (5, 5, 5), (4, 3, 5)].choose(&mut rng).unwrap();
        let mut profile = profile(size, false, &mut rng);
        match round % 4 {
            0 => add_ties(&mut profile, &mut rng),
            1 if size.0 < 5 => add_seats(&mut profile, &mut rng),
            _ => {}
        }
        let (Profile { setting, roster, .. }, record) = (&profile, Real::count(2 * size.2 + 1).into());
        let (allowed, Some(chains)) = (roster.allowed(), roster.chains()) else { continue };
        let in_turn = |_| {
            let order = (0..chains.len()).sorted_by_cached_key(|_| rng.random::<u32>()).collect_vec();
            allowed.in_turn(&chains, &order)
        };
        let tried = (0..4).map(in_turn).chain([allowed.first()]).collect_vec();
        let [fast, plain] =
            [Tuning::default(), Tuning::default().without(Technique::Detours)].map(|tuning| {
                let layouts =
                    real_methods().free(setting, size.0, &Vec::new(), false, Objective::Social, tuning);
                let mut layouts = layouts.unwrap();
                let mut adversary = real_methods().adversary(&mut layouts, &roster.groups)?;
                let beat =
                    |one: &Assignment| adversary.beat(Choice::Fixed(one), roster, &record, Effort::Best);
                let ratios = tried.iter().map(beat).map(Result::unwrap).collect_vec();
                dismissed += adversary.stats().uses(Technique::Detours);
                Some(ratios)
            });
        assert_eq!(fast, plain, "{profile:?}");
        beaten += plain.into_iter().flatten().flatten().filter(|ratio| !ratio.is_infinite()).count();
    }
    assert!(dismissed > 50 && beaten > 0, "{dismissed} dismissed, {beaten} beaten");
}
