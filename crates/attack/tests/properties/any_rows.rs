//! Rows that no ranking or approval gives: every method honours them, or leaves the profile to another.

use crate::world::{World, attacked, placed_ratio};
use crate::{OBJECTIVES, both_metrics};
use distortion_adversary::{AttackError, Evidence, Opponent, Tuning};
use distortion_attack::attack;
use distortion_exact::{Eps, Field, Real};
use distortion_model::{Objective, Ranks, Row};
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn follows_from_the_ranking(row: &Row<Real>) -> bool {
    let tail = |start: usize| row.terms[start..].iter().fold(Real::zero(), |sum, term| sum.plus(&term.1));
    !(0..row.terms.len()).any(|start| tail(start).is_negative())
}

/// A row with a term for every place of a ranking, which all the agents meet.
fn true_row(world: &World, rng: &mut ChaCha8Rng) -> Option<Row<Real>> {
    let sorted = |distances: &Vec<Eps<Real>>| distances.iter().cloned().sorted().collect_vec();
    let draw = |_| {
        let is_strict = rng.random();
        Row::new((0..world.layout.facilities()).map(|k| (k, Real::int(rng.random_range(-4..=4)))), is_strict)
    };
    (0..60)
        .map(draw)
        .find(|row| !follows_from_the_ranking(row) && world.agents.iter().all(|d| row.holds(&sorted(d))))
}

#[test]
fn every_method_honours_any_linear_row() {
    let (mut rng, mut lowered) = (ChaCha8Rng::seed_from_u64(30), 0);
    for (index, mut world) in both_metrics(30, 40).enumerate() {
        world.setting.info.ranks = Ranks::All;
        let (objective, given) = (OBJECTIVES[index % 5 % 3], Opponent::Given(vec![world.assignment()]));
        let without = attacked(&world.profile(), &given, objective, Tuning::default()).ratio;
        world.setting.assumed.extend(true_row(&world, &mut rng));
        let profile = world.profile();
        let [fast, plain] = [Tuning::default(), Tuning::plain_lp()]
            .map(|tuning| attacked(&profile, &given, objective, tuning));
        assert_eq!(fast.ratio, plain.ratio, "{profile:?}");
        assert!(world.ratio(objective) <= fast.ratio && fast.ratio <= without, "{profile:?}");
        let placement = &fast.placements[0].1;
        assert!(placement.fits(&profile), "{profile:?}");
        assert_eq!(placed_ratio(&profile, placement, objective), fast.ratio, "{profile:?}");
        lowered += usize::from(fast.ratio < without);
    }
    assert!(lowered > 10, "{lowered}");
}

#[test]
fn a_row_that_nobody_can_meet_is_a_clash() {
    for mut world in both_metrics(31, 6) {
        world.setting.info.ranks = Ranks::All;
        world.setting.assumed = vec![Row::new([(0, Real::one()), (1, Real::int(-1))], true)];
        let found =
            attack(&world.profile(), &Opponent::Any, Objective::Social, Tuning::default(), Evidence::None);
        assert!(matches!(found, Err(AttackError::Inconsistent(groups)) if groups.len() == 1));
    }
}
