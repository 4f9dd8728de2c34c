//! The generator, the driver, the stochastic search and curves.

mod curves;
mod generator;
mod results;
mod sizes;

use distortion_adversary::{Opponent, Stats};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Family, Info, Metric, Objective, Problem, Setting};
use distortion_search::{Job, Position, Search, Shard};

/// On the line, or in a general metric if `kinds` lists `general`. It may list `winner` or `spare` too.
fn job_over<F: Field>(
    kinds: &str,
    alpha: F,
    (facilities, agents, min_capacity): (usize, u64, u64),
    against: &str,
) -> Job<F> {
    let metric = if kinds.contains("general") { Metric::General } else { Metric::Line };
    let info = Info::from_names(&kinds.split('+').collect::<Vec<_>>());
    let problem = match kinds.contains("winner") {
        true => Problem::Winner,
        false => Problem::Assignment { spare_seats: kinds.contains("spare").into(), augmentation: 1 },
    };
    let family = Family {
        setting: Setting::new(metric, info, alpha),
        facilities,
        agents,
        min_capacity,
        objective: Objective::Social,
        problem,
    };
    let opponent = match against {
        "any" => Opponent::Any,
        "any-randomized" => Opponent::AnyRandomized,
        name => Opponent::Rule(distortion_rules::named(name).unwrap()),
    };
    Job::new(family, opponent)
}

fn job(kinds: &str, alpha: &str, size: (usize, u64, u64), against: &str) -> Job<Real> {
    job_over(kinds, alpha.parse().unwrap(), size, against)
}

fn run(job: &Job<Real>, shard: Shard) -> (Position, Stats) {
    let (mut position, mut stats) = (Position::default(), Stats::default());
    Search::new(job.clone()).unwrap().run(shard, &mut position, &mut stats, &mut |_| {}).unwrap();
    (position, stats)
}

fn value(job: &Job<Real>) -> Ratio<Real> {
    run(job, Shard::WHOLE).0.ratio().unwrap().clone()
}
