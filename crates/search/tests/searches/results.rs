use crate::{job, run, value};
use distortion_adversary::{Evidence, Opponent, Stats, Technique, Tuning};
use distortion_attack::attack;
use distortion_exact::{Ratio, Real};
use distortion_model::{FacilitySet, Objective, Profile};
use distortion_rules::{Distances, Needs, NoOutput, Rule, Ties, View};
use distortion_search::{Division, Job, Position, Program, Search, Shard, conclude};
use std::sync::Arc;

fn exactly(text: &str) -> Ratio<Real> {
    text.parse().unwrap()
}

fn assorted() -> Vec<Job<Real>> {
    let mut centrum = job("ord+app", "3", (3, 3, 1), "any");
    centrum.family.objective = Objective::Centrum(2);
    vec![
        job("ord+app", "2", (3, 4, 1), "any"),
        job("general+ord", "1", (3, 3, 1), "any"),
        job("dist+app", "2", (3, 2, 0), "any"),
        job("dist+ord+app", "3", (2, 14, 7), "any"),
        job("dist+app", "3/2", (3, 2, 0), "virtual-min-match"),
        job("order+ord+app", "1+sqrt(2)", (3, 3, 1), "monotone-match"),
        job("ord", "1", (3, 3, 1), "any-randomized"),
        centrum,
        job("general+winner+ord", "1", (3, 4, 0), "any"),
        job("general+ord", "1", (3, 9, 3), "any"),
        job("general+ord", "1", (3, 3, 1), "serial-dictatorship"),
    ]
}

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn each_technique_is_used_and_changes_no_result() {
    let mut used = Stats::default();
    for job in assorted() {
        let (expected, stats) = run(&job, Shard::WHOLE);
        used.add(&stats);
        for (technique, name, _) in Technique::ALL {
            if technique == Technique::WarmStart && job.family.objective != Objective::Social {
                continue;
            }
            let (found, stats) =
                run(&Job { tuning: Tuning::default().without(technique), ..job.clone() }, Shard::WHOLE);
            assert_eq!(found.ratio(), expected.ratio(), "without {name}: {:?}", job.family);
            assert!(technique == Technique::Pruning || stats.uses(technique) == 0, "{name} is not off");
        }
    }
    for (technique, name, _) in Technique::ALL {
        // Only large profiles reach these, and the adversary's own tests have those.
        let needs_size = matches!(technique, Technique::Proposals | Technique::Flows | Technique::Branching);
        assert!(used.uses(technique) > 0 || needs_size, "{name} was never used");
    }
}

#[test]
fn threads_and_shards_change_nothing() {
    let walks = Job { steps: Some(1000), ..job("dist+ord+app", "2", (5, 9, 0), "any") };
    let free_walks = Job { steps: Some(750), ..job("general+ord", "1", (5, 5, 1), "any") };
    for job in assorted().into_iter().chain([walks, free_walks]) {
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| run(&job, Shard::WHOLE).0)
        };
        let whole = on(1);
        assert_eq!(format!("{whole:?}"), format!("{:?}", on(5)));
        let mut joined = Position { profiles: 0, record: None, ..whole.clone() };
        (0..3).for_each(|index| joined.join(run(&job, Shard { index, count: 3 }).0));
        assert_eq!(format!("{whole:?}"), format!("{joined:?}"));
    }
}

#[test]
fn windows_give_every_unit_to_one_shard() {
    for (job, count) in
        [(job("ord+app", "3", (3, 7, 1), "any"), 7), (job("general+ord+winner", "1", (3, 20, 0), "any"), 5)]
    {
        let (whole, mut joined) = (run(&job, Shard::WHOLE).0, Position::default());
        for index in 0..count {
            let part = run(&job, Shard { index, count }).0;
            assert!(matches!(part.division, Division::Windows(_)));
            assert!(part.profiles * count < 2 * whole.profiles && part.units * count < 2 * whole.units);
            joined.units += part.units;
            joined.join(part);
        }
        let outcome = |own: Position| (own.units, own.profiles, format!("{:?}", own.record.unwrap().1));
        assert_eq!(outcome(whole), outcome(joined));
    }
}

#[test]
fn progress_from_another_order_starts_again() {
    let job = job("ord+app", "2", (3, 3, 1), "any");
    let mut foreign = Position { units: 100, digest: 1, profiles: 100, ..Position::default() };
    Search::new(job.clone())
        .unwrap()
        .run(Shard::WHOLE, &mut foreign, &mut Stats::default(), &mut |_| {})
        .unwrap();
    assert_eq!(format!("{foreign:?}"), format!("{:?}", run(&job, Shard::WHOLE).0));
}

#[test]
fn progress_from_another_order_keeps_its_record() {
    let worst = run(&job("general+ord", "1", (4, 4, 1), "any"), Shard::WHOLE).0;
    let short = Job { steps: Some(1), ..job("general+ord", "1", (4, 4, 1), "any") };
    assert!(value(&short) < exactly("5"));
    let mut resumed = Position { units: 1, ..worst };
    Search::new(short).unwrap().run(Shard::WHOLE, &mut resumed, &mut Stats::default(), &mut |_| {}).unwrap();
    assert_eq!((resumed.ratio(), resumed.profiles), (Some(&exactly("5")), 1));
}

#[test]
fn general_searches_equal_those_of_the_lp_adversary() {
    let mut searches = vec![
        job("general+ord+app", "5/2", (3, 4, 1), "any"),
        job("general+ord", "1", (3, 5, 0), "any"),
        job("general+ord+app", "1+sqrt(2)", (3, 3, 1), "serial-dictatorship"),
        job("general+dist+ord+app", "3", (3, 2, 0), "any"),
    ];
    searches.push(searches[0].clone());
    (searches[4].family.agents, searches[4].family.objective) = (3, Objective::Centrum(1));
    for job in searches {
        let job = Job { random_layouts: 1, ..job };
        let by_lps = Job { tuning: job.tuning.without(Technique::GreatestPlacements), ..job.clone() };
        assert_eq!(value(&job), value(&by_lps), "{:?}", job.family);
    }
}

#[test]
fn short_walks_on_general_layouts_find_a_consistent_profile() {
    let finds = |&seed: &u64| {
        let job = Job { seed, steps: Some(30), ..job("general+dist+ord+app", "3", (5, 8, 0), "any") };
        run(&job, Shard::WHOLE).0.record.is_some()
    };
    assert!((0..10).filter(finds).count() >= 9);
}

#[test]
fn the_stochastic_search_finds_7_among_eight_facilities() {
    let job = Job { steps: Some(750), ..job("general+ord", "1", (8, 8, 1), "any") };
    let record = run(&job, Shard { index: 2, count: 3 }).0.record.unwrap().1;
    assert!(record.ratio >= exactly("7"), "{}", record.ratio);
}

/// `two-priority-match`, but the over-demanded facility first takes the fans who approve both.
struct SwappedPriorities;

impl Rule for SwappedPriorities {
    fn name(&self) -> &str {
        "swapped-priorities"
    }

    fn summary(&self) -> &str {
        "broken on purpose"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord", "app"])
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let mut roster = view.roster.clone();
        for group in &mut roster.groups {
            let approves: FacilitySet =
                group.report.ranking().take(3 - group.report.approves().len()).collect();
            group.report = distortion_model::Report::new(group.report.ranking(), approves);
        }
        distortion_rules::named("two-priority-match").unwrap().outputs(&View { roster: &roster, ..*view })
    }
}

#[test]
fn a_broken_rule_is_caught() {
    let sound = job("ord+app", "1+sqrt(2)", (2, 3, 1), "two-priority-match");
    assert_eq!(value(&sound), exactly("2*sqrt(2)-1"));
    // One fan on the facility is sent away for one at the midpoint: 3/2 against 1/2.
    assert_eq!(value(&Job { opponent: Opponent::Rule(Arc::new(SwappedPriorities)), ..sound }), exactly("3"));
}

/// A rule asked layout by layout, as a program is.
struct Asked(Arc<dyn Rule>);

impl Program for Asked {
    fn answer(&self, profile: &Profile<Real>) -> Result<distortion_search::Returned, String> {
        let (roster, order) = (&profile.roster, profile.order().unwrap_or_default());
        let view = View {
            roster,
            order: &order,
            distances: profile.layout.as_ref().map(|layout| layout as &dyn Distances),
        };
        let outputs = self.0.outputs(&view).map_err(|why| format!("{why:?}"))?;
        Ok(distortion_search::Returned::Assignments(
            outputs.iter().flat_map(|ties| roster.allowed().all(Some(ties), 1000).unwrap()).collect(),
        ))
    }

    fn is_symmetric(&self) -> bool {
        true
    }

    fn is_anonymous(&self) -> bool {
        true
    }
}

#[test]
fn a_rules_branches_cover_every_layout_and_their_witness_is_real() {
    let cases = [
        ("dist+app", "virtual-min-match"),
        ("general+dist+app", "virtual-min-match"),
        ("dist+ord+app", "general-match"),
        ("dist+ord", "first-choice-match"),
    ];
    for ((kinds, rule), alpha) in cases.into_iter().zip(["3/2", "2", "5/2", "1"]) {
        let covered = job(kinds, alpha, (3, 3, 1), rule);
        let record = run(&covered, Shard::WHOLE).0.record.unwrap().1;
        let again = attack(
            &record.profiles[0],
            &covered.opponent,
            Objective::Social,
            Tuning::default(),
            Evidence::None,
        );
        assert_eq!(again.unwrap().ratio, record.ratio);
        let asked = Opponent::Program(Arc::new(Asked(distortion_rules::named(rule).unwrap())));
        assert!(value(&Job { opponent: asked, ..covered }) <= record.ratio, "{rule}");
    }
}

#[test]
fn a_sampled_value_is_exhaustive_only_if_an_upper_bound_meets_it() {
    let is_exhaustive = |job: Job<Real>, record| conclude(&job, record, true).coverage.is_exhaustive();
    let full = job("dist+ord+app", "2", (3, 2, 0), "any");
    let record = |job: &Job<Real>| run(job, Shard::WHOLE).0.record.unwrap().1;
    assert!(is_exhaustive(full.clone(), record(&full)));
    let lesser = distortion_search::Record { ratio: exactly("2"), ..record(&full) };
    assert!(!is_exhaustive(full, lesser));
}

#[test]
fn a_menu_of_one_is_that_alpha_and_a_larger_menu_is_never_worse() {
    for (kinds, against) in [
        ("ord+app", "any"),
        ("dist+app", "any"),
        ("app", "any"),
        ("general+ord+app", "any"),
        ("ord+app", "any-randomized"),
    ] {
        let fixed = |alpha: &str| Job { random_layouts: 0, ..job(kinds, alpha, (3, 3, 1), against) };
        let with_menu = |menu: &[&str]| {
            value(&Job { menu: menu.iter().map(|alpha| alpha.parse().unwrap()).collect(), ..fixed("1") })
        };
        assert_eq!(with_menu(&["2"]), value(&fixed("2")), "{kinds}");
        assert!(with_menu(&["2", "4"]) <= with_menu(&["2"]).min(with_menu(&["4"])), "{kinds}");
    }
}

#[test]
fn the_stochastic_search_finds_the_published_bounds_for_nine_seeds_in_ten() {
    let bounds = [
        ("dist+app", "1+sqrt(2)", (3, 6, 0), "1+sqrt(2)"),
        ("dist+ord+app", "3", (3, 6, 0), "2"),
        ("ord+app", "3", (4, 4, 1), "3"),
    ];
    for (kinds, alpha, size, published) in bounds {
        let finds = |&seed: &u64| {
            value(&Job { seed, steps: Some(2000), ..job(kinds, alpha, size, "any") }) == exactly(published)
        };
        assert!((0..10).filter(finds).count() >= 9, "{published}");
    }
}
