use crate::{job, run};
use distortion_adversary::{Evidence, Opponent, Technique, Tuning};
use distortion_attack::attack;
use distortion_model::{Group, Objective, Problem, Profile, Report, Roster, default_names};
use distortion_search::Shard;
use itertools::Itertools;
use std::collections::BTreeSet;

/// Lists every labelled profile, names its class by its least relabelling, and asks the LP whether
/// it is consistent.
#[test]
fn the_count_of_profiles_matches_a_brute_force() {
    let families = [
        ("ord+app", "3", (3, 3, 1)),
        ("ord+app", "1", (3, 2, 0)),
        ("general+ord+app", "3", (3, 3, 1)),
        ("order+ord+app", "2", (3, 3, 0)),
        ("app", "2", (3, 4, 0)),
        ("ord", "1", (4, 2, 0)),
        ("order+app", "3/2", (3, 4, 1)),
        ("ord", "1", (3, 4, 0)),
        ("dist+ord+app", "3", (2, 4, 1)),
        ("top:1+app", "2", (3, 3, 1)),
        ("general+top:2", "1", (4, 2, 0)),
        ("spare+ord+app", "2", (3, 3, 1)),
        ("winner+ord", "1", (4, 3, 0)),
        ("general+winner+top:1+app", "2", (3, 3, 0)),
    ];
    for (kinds, alpha, (f, most, least)) in families {
        let job = job(kinds, alpha, (f, most, least), "any");
        let mut setting = job.family.setting.clone();
        let relabellings = match (setting.info.dist, setting.info.order) {
            (true, _) => vec![(0..f).collect_vec()],
            (_, true) => vec![(0..f).collect(), (0..f).rev().collect()],
            _ => (0..f).permutations(f).collect(),
        };
        setting = setting.without_distances();
        let mut classes = BTreeSet::new();
        for n in 1 + u64::from(job.family.problem.fills_every_seat())..=most {
            let seats = n + job.family.problem.spare_seats();
            let vectors = match job.family.problem {
                Problem::Winner => vec![vec![0; f]],
                _ => std::iter::repeat_n(least..=seats, f)
                    .multi_cartesian_product()
                    .filter(|c| c.iter().sum::<u64>() == seats)
                    .collect(),
            };
            for reports in Report::all(setting.info, f).into_iter().combinations_with_replacement(n as usize)
            {
                for capacities in &vectors {
                    let image = |names: &Vec<usize>| {
                        let seats = (0..f).sorted_by_key(|&x| names[x]).map(|x| capacities[x]).collect_vec();
                        (reports.iter().map(|report| report.relabelled(names)).sorted().collect_vec(), seats)
                    };
                    classes.insert(relabellings.iter().map(image).min().unwrap());
                }
            }
        }
        let is_consistent = |reports: &Vec<Report>| {
            let all_at_first = (0..f).map(|x| if x == 0 { reports.len() as u64 } else { 0 }).collect();
            let roster = Roster::new(
                Problem::default(),
                all_at_first,
                reports.iter().map(|&report| Group { report, count: 1 }),
            );
            let profile = Profile { setting: setting.clone(), names: default_names(f), roster, layout: None };
            attack(
                &profile,
                &Opponent::Any,
                Objective::Social,
                Tuning::default().without(Technique::LineTables),
                Evidence::None,
            )
            .is_ok()
        };
        let by_reports = classes.into_iter().map(|(reports, _)| reports).dedup_with_count();
        let expected: usize =
            by_reports.filter(|(_, reports)| is_consistent(reports)).map(|(count, _)| count).sum();
        assert_eq!(run(&job, Shard::WHOLE).0.profiles, expected as u64, "{kinds}");
    }
}
