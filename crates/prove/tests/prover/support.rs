//! Short ways to ask for a proof, and to attack a rule.

use distortion_adversary::{Evidence, Opponent, Tuning};
use distortion_attack::attack;
use distortion_check::format::{Certificate, TableRule};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{
    Family, Group, Info, Layout, Metric, Objective, Problem, Profile, Report, Roster, Setting, default_names,
};
use distortion_prove::{Outcome, Target, cost_tables, prove};
use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// From such as `line dist+app 3 2`: the metric, the information, the facilities and α. The
/// information may list `spare`, for one spare seat.
pub fn family(text: &str) -> Family<Real> {
    let (metric, info_text, facilities, alpha) = text.split(' ').collect_tuple().unwrap();
    let metric = if metric == "line" { Metric::Line } else { Metric::General };
    let info = Info::from_names(&info_text.split('+').collect_vec());
    let setting = Setting::new(metric, info, alpha.parse().unwrap());
    Family {
        setting,
        facilities: facilities.parse().unwrap(),
        agents: 1,
        min_capacity: 1,
        objective: Objective::Social,
        problem: Problem::Assignment { spare_seats: info_text.contains("spare").into(), augmentation: 1 },
    }
}

pub fn ratio(text: &str) -> Ratio<Real> {
    text.parse().unwrap()
}

pub fn just_below(bound: &str) -> String {
    format!("{bound}-1/1000")
}

/// The certificate, after it has been written out, read back and verified.
#[track_caller]
pub fn proved(family: &Family<Real>, target: Target, bound: &str) -> Certificate {
    let outcome = prove(family, target, &ratio(bound));
    let Outcome::Proved(certificate) = outcome else { panic!("{family:?} at {bound}: {outcome:?}") };
    let certificate = distortion_check::read(&serde_json::to_vec(&certificate).unwrap()).unwrap();
    let theorem = distortion_check::verify(&certificate).unwrap();
    assert!(theorem.contains(&format!("ratio at most {} in", ratio(bound))), "{theorem}");
    certificate
}

#[track_caller]
pub fn undecided(family: &Family<Real>, target: Target, bound: &str) -> String {
    match prove(family, target, &ratio(bound)) {
        Outcome::Undecided(why) => why,
        outcome => panic!("{family:?} at {bound}: {outcome:?}"),
    }
}

pub fn table_opponent(rule: &TableRule) -> Opponent {
    Opponent::Rule(Arc::new(cost_tables(rule).unwrap()))
}

pub fn attacked(profile: &Profile<Real>, opponent: &Opponent) -> Ratio<Real> {
    attack(profile, opponent, Objective::Social, Tuning::default(), Evidence::None).unwrap().ratio
}

#[track_caller]
pub fn assert_counterexamples(outcome: Outcome, opponent: &Opponent, bound: &str) {
    let Outcome::Suspects(suspects, _) = outcome else { panic!("at {bound}: {outcome:?}") };
    assert!(!suspects.is_empty());
    suspects.iter().for_each(|suspect| assert!(attacked(suspect, opponent) > ratio(bound), "{suspect:?}"));
}

/// The profile of two to four agents at random points of a line, which is a general metric too.
pub fn random_profile(family: &Family<Real>, random: &mut ChaCha8Rng) -> Profile<Real> {
    let (setting, facilities) = (family.setting.clone(), family.facilities);
    let mut positions: Vec<i64> =
        std::iter::repeat_with(|| 4 * random.random_range(0..7)).unique().take(facilities).collect();
    if setting.info.order {
        positions.sort();
    }
    let distances = |at: i64| positions.iter().map(|x| Real::int((x - at).abs()).into()).collect_vec();
    let (mut capacities, mut groups) = (vec![0; facilities], Vec::new());
    for _ in 0..random.random_range(2..5) {
        capacities[random.random_range(0..facilities)] += 1;
        groups.push(Group {
            report: Report::truthful(&setting, &distances(random.random_range(-8..32))),
            count: 1,
        });
    }
    (0..family.problem.spare_seats()).for_each(|_| capacities[random.random_range(0..facilities)] += 1);
    let layout = setting.info.dist.then(|| match setting.metric {
        Metric::Line => Layout::Line(distances(0)),
        Metric::General => Layout::General(positions.iter().map(|&x| distances(x)).collect()),
    });
    Profile {
        setting,
        names: default_names(facilities),
        roster: Roster::new(family.problem, capacities, groups),
        layout,
    }
}
