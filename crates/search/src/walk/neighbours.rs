//! Small changes to a profile and its layout.
//!
//! Some put the layout exactly on a wall between two shapes of a report's region, which is how a
//! walk reaches irrational values.

use super::reports::{nudged, random_report};
use crate::Job;
use crate::layouts::{self, line_from_gaps, random_length, shortest_paths};
use distortion_adversary::Opponent;
use distortion_adversary::line::walls;
use distortion_attack::Attackable;
use distortion_exact::{Eps, dot};
use distortion_model::{Group, Layout, Metric, Report, Roster, Spot};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

/// Against every algorithm, work grows fast with the groups, and on the line the known worst cases
/// have few. Rankings in a general metric have no such limit.
const MAX_GROUPS: usize = 4;
const MAX_DIGITS: usize = 24;

#[derive(Clone)]
pub(super) struct State<F> {
    /// Without `dist` it only serves to draw reports that go together.
    pub layout: Layout<F>,
    pub roster: Roster,
}

pub(super) struct Walker<'a, F> {
    pub job: &'a Job<F>,
    pub rng: ChaCha8Rng,
}

impl<F: Attackable> Walker<'_, F> {
    pub fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count as u64) as usize
    }

    pub fn start(&mut self) -> State<F> {
        let family = &self.job.family;
        let layout = layouts::random(family.setting.metric, family.facilities, &mut self.rng);
        let mut capacities = vec![family.min_capacity; family.facilities];
        let least = self.job.least_agents();
        let most = if self.rng.random() { family.agents } else { family.agents.min(least + 2) };
        let seats = self.rng.random_range(least..=most) + family.problem.spare_seats();
        while let spare @ 1.. = seats - capacities.iter().sum::<u64>() {
            capacities[self.below(family.facilities)] += self.rng.random_range(1..=spare.div_ceil(2));
        }
        State { layout, roster: Roster::new(family.problem, capacities, []) }
    }

    /// The same layout and seats, with new groups: two, or up to one for each facility.
    pub fn redrawn(&mut self, state: &State<F>) -> State<F> {
        let Roster { problem, capacities, .. } = &state.roster;
        let (agents, f) = (capacities.iter().sum::<u64>() - problem.spare_seats(), capacities.len() as u64);
        // On a known layout, many random approval sets would seldom all be possible.
        let counts = match self.job.walks_freely() && !self.job.family.setting.info.dist {
            true => (0..f).map(|group| (agents + group) / f).collect(),
            false => {
                Some(self.rng.random_range(0..agents)).map_or(Vec::new(), |first| vec![first, agents - first])
            }
        };
        let groups = counts.into_iter().map(|count| Group { report: self.report(&state.layout), count });
        State { layout: state.layout.clone(), roster: Roster::new(*problem, capacities.clone(), groups) }
    }

    pub fn report(&mut self, layout: &Layout<F>) -> Report {
        let (setting, f) = (&self.job.family.setting, layout.facilities());
        let Layout::Line(at) = layout else {
            let (report, answers) =
                (random_report(setting.info, f, &mut self.rng), setting.possible_answers(f));
            return report.answering(if answers.len() > 1 {
                answers[self.below(answers.len())]
            } else {
                answers.first().copied().unwrap_or(0)
            });
        };
        // On a facility, between two, or beyond one.
        let (from, to) = (&at[self.below(f)], &at[self.below(f)]);
        let share = F::int(self.rng.random_range(-24..=12)).over(&F::int(24));
        let spot = Spot::At(from.plus(&to.minus(from).scaled(&share)));
        Report::truthful(setting, &layout.distances_from(&spot))
    }

    pub fn neighbour(&mut self, state: &State<F>) -> Option<State<F>> {
        let family = &self.job.family;
        let State { mut layout, roster: Roster { problem, mut capacities, mut groups, .. } } = state.clone();
        let (group, other) = (self.below(groups.len()), self.below(groups.len()));
        let (from, to) = (self.below(capacities.len()), self.below(capacities.len()));
        let spare = capacities[from] - family.min_capacity;
        let mut up_to = |most: u64| {
            (most > 0).then(|| if self.rng.random() { 1 } else { self.rng.random_range(1..=most) })
        };
        let (agents, seats) = (up_to(groups[group].count)?, up_to(spare));
        match self.below(if family.setting.info.dist { 10 } else { 7 }) {
            1 if self.job.walks_freely() => {
                groups[group].report =
                    nudged(&groups[group].report, &mut self.rng).restricted(family.setting.info)
            }
            6 if self.job.walks_freely() && !family.setting.info.dist => {
                groups[group].count -= agents;
                groups.push(Group {
                    report: nudged(&groups[other].report, &mut self.rng).restricted(family.setting.info),
                    count: agents,
                });
            }
            0 | 1 => groups[group].report = self.report(&layout),
            2 => {
                groups[group].count -= agents;
                let report = if group == other { self.report(&layout) } else { groups[other].report };
                groups.push(Group { report, count: agents });
            }
            3 => {
                capacities[from] -= seats?;
                capacities[to] += seats?;
            }
            4 if state.roster.agents() < family.agents => {
                groups[group].count += 1;
                capacities[to] += 1;
            }
            4 | 5 => {
                let leaving = agents.min(seats?);
                groups[group].count -= leaving;
                capacities[from] -= leaving;
            }
            6 if !family.setting.info.dist => {
                layout = layouts::random(family.setting.metric, family.facilities, &mut self.rng);
                groups[group].report = self.report(&layout);
            }
            _ => layout = self.moved(&layout, &state.roster.reports())?,
        }
        let roster = Roster::new(problem, capacities, groups);
        let most_groups = match self.job.opponent {
            _ if self.job.walks_freely() => usize::MAX,
            Opponent::Rule(_) => 2 * family.facilities,
            _ => MAX_GROUPS,
        };
        (roster.agents() >= self.job.least_agents() && roster.groups.len() <= most_groups)
            .then_some(State { layout, roster })
    }

    pub fn moved(&mut self, layout: &Layout<F>, reports: &[Report]) -> Option<Layout<F>> {
        let (setting, f) = (&self.job.family.setting, layout.facilities());
        let drift = F::int(self.rng.random_range(-1..=1));
        let factor = F::int(self.rng.random_range(8..=18)).over(&F::int(12));
        let moved = if setting.metric == Metric::Line {
            let mut gaps = (1..f).map(|x| layout.distance(x - 1, x)).collect_vec();
            let (gap, style) = (self.below(f - 1), self.below(5));
            gaps[gap] = match (style, walls(setting, f, reports).choose(&mut self.rng)) {
                (0 | 1, Some(wall)) if !wall[gap].is_zero() => {
                    let excess = dot(wall, &gaps.iter().map(Eps::base).collect_vec());
                    Eps::new(gaps[gap].base().minus(&excess.over(&wall[gap])), drift)
                }
                (2, _) => gaps[self.below(f - 1)].clone(),
                (3, _) => random_length(&mut self.rng),
                _ => gaps[gap].scaled(&factor),
            };
            gaps.iter().all(|gap| gap.base().is_positive()).then(|| line_from_gaps(&gaps))?
        } else {
            let mut matrix = layout.distances();
            let [x, y, u, v] = [0; 4].map(|_| self.below(f));
            let (one, alpha) = (F::one(), &setting.alpha);
            let proportions = [
                one.clone(),
                alpha.clone(),
                alpha.plus(&one).over(&F::int(2)),
                alpha.plus(&one).over(&F::int(2).times(alpha)),
                factor,
            ];
            let distance = Eps::new(matrix[u][v].base().times(proportions.choose(&mut self.rng)?), drift);
            (x != y && u != v).then(|| (matrix[x][y], matrix[y][x]) = (distance.clone(), distance))?;
            shortest_paths(matrix)
        };
        moved.numbers().iter().all(|number| number.to_string().len() <= MAX_DIGITS).then_some(moved)
    }
}
