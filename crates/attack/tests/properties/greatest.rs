//! Rankings in a general metric: each fast method against the LP, on arbitrary reports.

use crate::world::placed_ratio;
use crate::{OBJECTIVES, rounds};
use distortion_adversary::{
    Attack, AttackError, Choice, Effort, Evidence, Opponent, Technique, Tuning, real_methods,
};
use distortion_attack::attack;
use distortion_exact::{Eps, Field, Ratio, Real};
use distortion_model::*;
use itertools::{Itertools, iproduct};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const ALPHAS: [&str; 8] = ["1", "1.000001", "5/4", "2", "1+sqrt(2)", "3", "7", "10000"];

fn layout(f: usize, rng: &mut ChaCha8Rng) -> Layout<Real> {
    let (mut d, has_eps) = (vec![vec![Eps::zero(); f]; f], rng.random_bool(0.3));
    for (x, y) in (0..f).tuple_combinations() {
        let drift = if has_eps { rng.random_range(-1..=1) } else { 0 };
        d[x][y] = Eps::new(Real::int(rng.random_range(1..5)), Real::int(drift));
        d[y][x] = d[x][y].clone();
    }
    for (via, x, y) in iproduct!(0..f, 0..f, 0..f) {
        d[x][y] = d[x][via].plus(&d[via][y]).min(d[x][y].clone());
    }
    Layout::General(d)
}

/// Rankings that often agree at the top, which is what makes a profile hard.
pub fn profile((f, groups, n): (usize, usize, u64), dist: bool, rng: &mut ChaCha8Rng) -> Profile<Real> {
    let info =
        Info { dist, order: false, ranks: Ranks::All, app: rng.random(), declared: Default::default() };
    let setting = Setting::new(Metric::General, info, ALPHAS.choose(rng).unwrap().parse().unwrap());
    let mut report = || {
        let ranking = (0..f).sorted_by_cached_key(|x| x + rng.random_range(0..2 * f)).collect_vec();
        Report::new(ranking.clone(), ranking[..rng.random_range(1..=f)].iter().copied().collect())
            .restricted(info)
    };
    let reports = (0..groups).map(|_| report()).collect_vec();
    let mut capacities = vec![0; f];
    (0..n).for_each(|k| {
        capacities[if rng.random_bool(0.7) { k as usize % f } else { rng.random_range(0..f) }] += 1
    });
    let agents =
        (0..n as usize).map(|k| Group { report: *reports.get(k).or(reports.choose(rng)).unwrap(), count: 1 });
    let roster = Roster::new(Problem::default(), capacities, agents.collect_vec());
    Profile { setting, names: default_names(f), roster, layout: dist.then(|| layout(f, rng)) }
}

/// Mostly a good assignment, since a poor one has ratio `inf`.
pub fn given(roster: &Roster, rng: &mut ChaCha8Rng) -> Opponent {
    let mut order = (0..roster.groups.len()).collect_vec();
    order.shuffle(rng);
    let mut reports = roster.reports();
    if rng.random_bool(0.3) {
        reports.shuffle(rng);
    }
    Opponent::Given(vec![roster.allowed().in_turn(&roster.chains().unwrap(), &order)])
}

fn attacked(
    profile: &Profile<Real>,
    opponent: &Opponent,
    objective: Objective,
    tuning: Tuning,
) -> Option<Attack<Real>> {
    match attack(profile, opponent, objective, tuning, Evidence::UpTo(30)) {
        Err(AttackError::Inconsistent(_)) => None,
        found => Some(found.unwrap()),
    }
}

/// Checks that a technique changes no ratio and that the placements fit, and returns its uses.
pub fn compare(
    technique: Technique,
    profile: &Profile<Real>,
    opponent: &Opponent,
    objective: Objective,
) -> u64 {
    let off = Tuning::default().without(technique);
    let off = if technique == Technique::GreatestPlacements {
        off.without(Technique::ParetoOptimal).without(Technique::BiasedMetrics)
    } else {
        off
    };
    let [fast, plain] = [Tuning::default(), off].map(|tuning| attacked(profile, opponent, objective, tuning));
    assert_eq!(
        fast.as_ref().map(|f| &f.ratio),
        plain.as_ref().map(|p| &p.ratio),
        "{objective} on {profile:?}"
    );
    let Some(fast) = fast else { return 0 };
    for (_, placement) in &fast.placements {
        assert!(placement.fits(profile), "{profile:?}\n{placement:?}");
        assert!(
            fast.lottery.is_some()
                || matches!(opponent, Opponent::Lottery(_))
                || placed_ratio(profile, placement, objective) >= fast.ratio,
            "{profile:?}"
        );
    }
    fast.stats.uses(technique)
}

#[test]
fn greatest_placements_equal_the_lp() {
    let (mut rng, mut uses) = (ChaCha8Rng::seed_from_u64(11), 0);
    for round in 0..rounds(240) {
        let size =
            *[(2, 3, 4), (3, 3, 3), (3, 2, 5), (4, 4, 4), (4, 3, 3), (5, 3, 3)].choose(&mut rng).unwrap();
        let profile = profile(size, round % 4 == 3, &mut rng);
        let (opponent, objective) = match round % 7 {
            0 => (Opponent::AnyRandomized, Objective::Social),
            1 => (Opponent::RandomSerialDictatorship, Objective::Social),
            2 | 3 => (Opponent::Any, OBJECTIVES[round % 3]),
            _ => (given(&profile.roster, &mut rng), OBJECTIVES[round % 3]),
        };
        uses += compare(Technique::GreatestPlacements, &profile, &opponent, objective);
    }
    assert!(uses > 0);
}

#[test]
fn only_pareto_optimal_assignments_matter_and_machine_integers_change_nothing() {
    let (mut rng, mut uses) = (ChaCha8Rng::seed_from_u64(12), [0, 0]);
    for round in 0..rounds(60) {
        let size = *[(5, 5, 5), (6, 6, 6), (4, 4, 7), (5, 2, 9)].choose(&mut rng).unwrap();
        let profile = profile(size, round % 5 == 4, &mut rng);
        let opponent =
            if round % 4 == 0 && size.2 < 6 { Opponent::Any } else { given(&profile.roster, &mut rng) };
        for (technique, uses) in
            [Technique::ParetoOptimal, Technique::MachineIntegers].into_iter().zip(&mut uses)
        {
            *uses += compare(technique, &profile, &opponent, OBJECTIVES[round % 2]);
        }
    }
    assert!(uses.iter().all(|&uses| uses > 0));
}

#[test]
fn splitting_layouts_equals_listing_alternatives() {
    let (mut rng, mut uses) = (ChaCha8Rng::seed_from_u64(13), 0);
    for round in 0..rounds(30) {
        let size = *[(2, 3, 50), (3, 4, 20), (3, 3, 200), (4, 3, 14), (4, 2, 100)].choose(&mut rng).unwrap();
        let profile = profile(size, false, &mut rng);
        let opponent = match round % 5 {
            0 if size.2 <= 20 => Opponent::RandomSerialDictatorship,
            _ => given(&profile.roster, &mut rng),
        };
        uses += compare(Technique::LayoutSplitting, &profile, &opponent, Objective::Social);
    }
    assert!(uses > 0);
}

#[test]
fn counts_too_large_for_machine_integers_give_the_same_ratio() {
    let mut rng = ChaCha8Rng::seed_from_u64(14);
    for _ in 0..rounds(20) {
        let mut profile = profile((6, 3, 6), false, &mut rng);
        let Opponent::Given(mut assignments) = given(&profile.roster, &mut rng) else { unreachable!() };
        let ratio = |profile: &Profile<Real>, assignments: &[Assignment]| {
            attacked(profile, &Opponent::Given(assignments.to_vec()), Objective::Social, Tuning::default())
                .unwrap()
                .ratio
        };
        let (expected, factor) = (ratio(&profile, &assignments), 100_000_000_003);
        profile.roster.capacities.iter_mut().for_each(|seats| *seats *= factor);
        for (row, group) in profile.roster.groups.iter_mut().enumerate() {
            group.count *= factor;
            assignments[0][row].iter_mut().for_each(|count| *count *= factor);
        }
        assert_eq!(ratio(&profile, &assignments), expected, "{profile:?}");
    }
}

/// The cost of `assignment` when each group's points take its seats down its ranking.
fn shared_ratio(placement: &Placement<Real>, roster: &Roster, assignment: &Assignment) -> Ratio<Real> {
    let mut agents = Vec::new();
    for (index, group) in roster.groups.iter().enumerate() {
        let seats =
            group.report.ranking().flat_map(|x| std::iter::repeat_n(x, assignment[index][x] as usize));
        let points = placement.agents.iter().filter(|agent| agent.group == index);
        let singles = points.flat_map(|agent| std::iter::repeat_n(agent, agent.count as usize));
        agents.extend(singles.zip(seats).map(|(agent, x)| Placed {
            count: 1,
            assigned: Some(x),
            ..agent.clone()
        }));
    }
    Placement { layout: placement.layout.clone(), agents }.ratio(Objective::Social)
}

#[test]
fn shared_placements_answer_every_pareto_optimal_assignment() {
    let (mut rng, mut shared) = (ChaCha8Rng::seed_from_u64(15), 0);
    for _ in 0..rounds(6) {
        let mut profile = profile((6, 6, 6), false, &mut rng);
        profile.setting.alpha = Real::int(2);
        let (roster, evidence) = (&profile.roster, Evidence::Shared { all: 10, pareto_optimal: 10_000 });
        let found = attack(&profile, &Opponent::Any, Objective::Social, Tuning::default(), evidence).unwrap();
        assert!(found.is_complete && found.placements.iter().all(|(_, placement)| placement.fits(&profile)));
        if found.placements.last().unwrap().1.agents[0].assigned.is_some() {
            continue;
        }
        shared += 1;
        let assignments = roster.allowed().all(None, 10_000).unwrap();
        for assignment in assignments.iter().filter(|assignment| {
            roster.allowed().may_be_pareto_optimal(&roster.chains().unwrap(), assignment)
        }) {
            assert!(
                found.placements[1..].iter().any(|(_, p)| shared_ratio(p, roster, assignment) >= found.ratio)
            );
        }
    }
    assert!(shared > 0);
}

#[test]
fn stopped_work_gives_a_lower_bound_and_says_so() {
    let (mut rng, control) = (ChaCha8Rng::seed_from_u64(16), distortion_control::Control::default());
    control.interrupt();
    for round in 0..rounds(20) {
        let profile = profile((4, 4, 4), false, &mut rng);
        let opponent = [
            Opponent::Any,
            Opponent::AnyRandomized,
            Opponent::RandomSerialDictatorship,
            given(&profile.roster, &mut rng),
        ];
        let run = || attacked(&profile, &opponent[round % 4], Objective::Social, Tuning::default()).unwrap();
        let (whole, stopped) = (run(), control.run(run));
        assert!(whole.is_finished && !stopped.is_finished && stopped.ratio <= whole.ratio);
        assert!(stopped.placements.iter().all(|(_, placement)| placement.fits(&profile)));
        // The first bound on every lottery has no one placement.
        assert!(!stopped.placements.is_empty() || round % 4 == 1);
    }
}

#[test]
fn large_lps_start_from_a_proposal_and_keep_their_value() {
    let mut rng = ChaCha8Rng::seed_from_u64(17);
    let profile = profile((8, 3, 3), false, &mut rng);
    let (opponent, by_lps) =
        (given(&profile.roster, &mut rng), Tuning::default().without(Technique::GreatestPlacements));
    let [proposed, warm] = [by_lps, by_lps.without(Technique::Proposals)]
        .map(|tuning| attacked(&profile, &opponent, Objective::Social, tuning).unwrap());
    assert_eq!(proposed.ratio, warm.ratio);
    assert!(proposed.stats.uses(Technique::Proposals) > 0 && warm.stats.uses(Technique::Proposals) == 0);
}

#[test]
fn a_climb_changes_no_ratio() {
    let mut rng = ChaCha8Rng::seed_from_u64(18);
    for _ in 0..rounds(2) {
        // Agents who seldom agree keep the alternatives few.
        let mut profile = profile((12, 12, 12), false, &mut rng);
        profile.roster.capacities.fill(1);
        profile.setting.alpha = Real::int(2);
        for (x, group) in profile.roster.groups.iter_mut().enumerate() {
            let ranking = [x.max(2)].into_iter().chain(group.report.ranking()).unique().collect_vec();
            group.report = Report::new(
                ranking.clone(),
                ranking[..group.report.approves().len().min(2)].iter().copied().collect(),
            );
        }
        let order = (0..profile.roster.groups.len()).collect_vec();
        let assignment = profile.roster.allowed().in_turn(&profile.roster.chains().unwrap(), &order);
        compare(Technique::LikelyFirst, &profile, &Opponent::Given(vec![assignment]), Objective::Social);
    }
}

/// One adversary serves every capacity vector of a search.
#[test]
fn a_placement_found_for_other_capacities_is_not_replayed() {
    let setting = Setting::new(Metric::General, Info::from_names(&["ord"]), Real::one());
    let groups = [[0, 1], [1, 0]]
        .map(|ranking| Group { report: Report::new(ranking, FacilitySet::default()), count: 1 });
    let assignment = |seats: [usize; 2]| {
        let mut assignment = Assignment::empty(2, 2);
        seats.iter().enumerate().for_each(|(group, &x)| assignment[group][x] = 1);
        assignment
    };
    for tuning in [Tuning::default(), Tuning::lp()] {
        let mut layout_set =
            real_methods().free(&setting, 2, &Vec::new(), false, Objective::Social, tuning).unwrap();
        let mut adversary = real_methods().adversary(&mut layout_set, &groups).unwrap();
        let mut beat = |seats, capacities: &[u64]| {
            let roster = Roster::new(Problem::default(), capacities.to_vec(), groups);
            adversary.beat(Choice::Fixed(&assignment(seats)), &roster, &Ratio::one(), Effort::First).unwrap()
        };
        assert!(beat([1, 0], &[1, 1]).is_some());
        assert_eq!(beat([0, 0], &[2, 0]), None, "there is no other assignment");
    }
}
