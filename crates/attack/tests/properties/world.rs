//! Random concrete instances, from which consistent profiles are read off.

use distortion_adversary::{Attack, Evidence, Opponent, Tuning};
use distortion_attack::attack;
use distortion_exact::{Eps, Field, Ratio, Real};
use distortion_model::*;
use distortion_rules::RULES;
use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

pub struct World {
    pub setting: Setting<Real>,
    pub layout: Layout<Real>,
    /// Each agent's distances.
    pub agents: Vec<Vec<Eps<Real>>>,
    pub problem: Problem,
    /// The facility of each seat.
    pub seats: Vec<usize>,
    /// Where one allowed outcome sends each agent.
    pub given: Vec<usize>,
}

/// Small coordinates make ties and boundary cases common.
pub fn worlds(seed: u64, metric: Metric, count: usize) -> impl Iterator<Item = World> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || {
        let (f, n) = *[(2, 3), (3, 2), (3, 3), (3, 3), (3, 4), (4, 3)].choose(&mut rng).unwrap();
        let alpha = ["1", "1.000001", "3/2", "2", "1+sqrt(2)", "3", "10000"]
            .choose(&mut rng)
            .unwrap()
            .parse()
            .unwrap();
        let [dist, order, ord, app] = [0.5, 0.5, 0.6, 0.7].map(|chance| rng.random_bool(chance));
        let info = Info {
            dist,
            order: order && !dist && metric == Metric::Line,
            ranks: if ord { Ranks::All } else { Ranks::None },
            app,
            declared: Declared::default(),
        };
        let has_eps = rng.random_bool(0.3);
        let mut number = |range: std::ops::Range<i64>| {
            Eps::new(
                Real::int(rng.random_range(range)),
                Real::int(if has_eps { rng.random_range(-1..=1) } else { 0 }),
            )
        };
        let (layout, agents) = match metric {
            Metric::Line => {
                let at = (0..f).map(|_| number(0..5).scaled(&Real::int(4))).sorted().collect_vec();
                let layout = Layout::Line(at);
                let agents = (0..n).map(|_| layout.distances_from(&Spot::At(number(-6..22)))).collect();
                (layout, agents)
            }
            Metric::General => {
                let mut d = vec![vec![Eps::zero(); f + n]; f + n];
                for (x, y) in (0..f + n).tuple_combinations() {
                    d[x][y] = number(0..9).abs();
                    d[y][x] = d[x][y].clone();
                }
                for (via, x, y) in iproduct!(0..f + n, 0..f + n, 0..f + n) {
                    d[x][y] = d[x][via].plus(&d[via][y]).min(d[x][y].clone());
                }
                let mut rows = d.into_iter().map(|row| row[..f].to_vec()).collect_vec();
                let agents = rows.split_off(f);
                (Layout::General(rows), agents)
            }
        };
        let seats = (0..n).map(|_| rng.random_range(0..f)).collect_vec();
        World {
            setting: Setting::new(metric, info, alpha),
            layout,
            agents,
            problem: Problem::default(),
            given: seats.clone(),
            seats,
        }
    })
    .filter(|world| world.layout.is_metric())
    .take(count)
}

impl World {
    /// The same points, with ties or short lists, and with spare seats, augmentation or one winner.
    pub fn in_another_model(mut self, rng: &mut ChaCha8Rng) -> World {
        let (f, n) = (self.layout.facilities(), self.agents.len());
        self.setting.info.ranks =
            *[Ranks::None, Ranks::All, Ranks::Tiers, Ranks::Top(1), Ranks::Top(f.max(3) - 2)]
                .choose(rng)
                .unwrap();
        if rng.random_bool(0.35) {
            (self.problem, self.given) = (Problem::Winner, vec![rng.random_range(0..f); n]);
            return self;
        }
        let (spare_seats, augmentation) = *[(0, 1), (1, 1), (2, 1), (0, 2), (1, 2)].choose(rng).unwrap();
        self.problem = Problem::Assignment { spare_seats, augmentation };
        self.seats.extend((0..spare_seats).map(|_| rng.random_range(0..f)));
        self.given = self.seats.repeat(augmentation as usize).sample(rng, n).copied().collect();
        self
    }

    pub fn profile(&self) -> Profile<Real> {
        self.revealing(self.setting.info)
    }

    pub fn revealing(&self, info: Info) -> Profile<Real> {
        let (setting, f) = (Setting { info, ..self.setting.clone() }, self.layout.facilities());
        let capacity = |x| self.seats.iter().filter(|&&seat| seat == x).count() as u64;
        let groups = self.agents.iter().map(|d| Group { report: Report::truthful(&setting, d), count: 1 });
        let roster = match self.problem {
            Problem::Winner => Roster::election(f, groups),
            problem => Roster::new(problem, (0..f).map(capacity).collect(), groups),
        };
        Profile { setting, names: default_names(f), roster, layout: info.dist.then(|| self.layout.clone()) }
    }

    /// The given outcome.
    pub fn assignment(&self) -> Assignment {
        let reports = self.profile().roster.reports();
        let mut assignment = Assignment::empty(reports.len(), self.layout.facilities());
        for (d, &x) in self.agents.iter().zip(&self.given) {
            assignment
                [reports.iter().position(|report| *report == Report::truthful(&self.setting, d)).unwrap()]
                [x] += 1;
        }
        assignment
    }

    /// The true ratio of that assignment here, by brute force.
    pub fn ratio(&self, objective: Objective) -> Ratio<Real> {
        let cost = |seats: Vec<usize>| {
            objective.cost(self.agents.iter().zip(seats).map(|(d, x)| (d[x].clone(), 1)).collect())
        };
        let n = self.agents.len();
        let best = match self.problem {
            Problem::Winner => (0..self.layout.facilities()).map(|x| cost(vec![x; n])).min(),
            _ => self.seats.iter().copied().permutations(n).map(cost).min(),
        };
        Ratio::limit(&cost(self.given.clone()), &best.unwrap())
    }
}

/// The registry's rules that the profile has the information for.
pub fn rules_for(profile: &Profile<Real>) -> Vec<Opponent> {
    let suited = RULES.iter().filter(|rule| {
        rule.needs()
            .unmet(profile.setting.metric, profile.setting.info, profile.roster.problem, profile.names.len())
            .is_none()
    });
    let opponents = suited.map(|&rule| Opponent::Rule(Arc::new(rule)));
    opponents
        .filter(|rule| attack(profile, rule, Objective::Social, Tuning::default(), Evidence::None).is_ok())
        .collect()
}

pub fn attacked(
    profile: &Profile<Real>,
    opponent: &Opponent,
    objective: Objective,
    tuning: Tuning,
) -> Attack<Real> {
    attack(profile, opponent, objective, tuning, Evidence::UpTo(100))
        .unwrap_or_else(|error| panic!("{error:?} on {profile:?}"))
}

pub fn ratio(profile: &Profile<Real>, opponent: &Opponent) -> Ratio<Real> {
    attack(profile, opponent, Objective::Social, Tuning::default(), Evidence::None).unwrap().ratio
}

/// With augmentation, a quotient below 1 counts as 1.
pub fn placed_ratio(
    profile: &Profile<Real>,
    placement: &Placement<Real>,
    objective: Objective,
) -> Ratio<Real> {
    let least =
        if profile.roster.problem.augmentation() > 1 { Ratio::one() } else { placement.ratio(objective) };
    placement.ratio(objective).max(least)
}
