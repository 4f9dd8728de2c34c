//! The stochastic search: short seeded walks over profiles and layouts.
//!
//! A walk takes any step that does not lower the exact ratio by more than a shrinking allowance.
//! Some steps put the layout exactly on a wall between two shapes of a report's region, which is
//! how it reaches irrational values. Walks share nothing, so threads cannot change the result.

use crate::layouts::{self, line_from_gaps, random_length, shortest_paths};
use crate::worker::Tally;
use crate::{Job, Record};
use distortion_adversary::line::walls;
use distortion_adversary::{Arena, Opponent, Refusal, Stats};
use distortion_exact::{Eps, Field, Ratio, dot};
use distortion_model::tables::all_tables;
use distortion_model::{Group, Layout, Metric, Objective, Report, Roster, Spot};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

/// Against every algorithm, work grows fast with the groups, and the known worst cases have few.
const MAX_GROUPS: usize = 4;
/// Steps to profiles with more assignments are not taken, unless only vertices need trying.
const MAX_ASSIGNMENTS: usize = 2000;
const MAX_DIGITS: usize = 24;

#[derive(Clone)]
struct State<F> {
    /// Without `dist` it only serves to draw reports that go together.
    layout: Layout<F>,
    roster: Roster,
}

struct Walker<'a, F> {
    job: &'a Job<F>,
    rng: ChaCha8Rng,
}

impl<F: Field> Job<F> {
    /// Its first draw is the walk's first layout.
    pub(crate) fn walk_generator(&self, number: u64) -> ChaCha8Rng {
        layouts::generator(self.seed, 0, number)
    }

    pub(crate) fn walk(
        &self,
        number: u64,
        steps: u64,
        floor: Option<&Ratio<F>>,
        stats: &mut Stats,
    ) -> Result<Tally<F>, Refusal> {
        let mut walker = Walker { job: self, rng: self.walk_generator(number) };
        let mut state = walker.start();
        let (mut current, mut tally): (Option<Ratio<F>>, Tally<F>) = (None, Tally::new());
        for step in 0..steps {
            let next =
                if current.is_some() { walker.neighbour(&state) } else { Some(walker.redrawn(&state)) };
            let Some(next) = next else { continue };
            let allowance =
                F::count(1 + walker.rng.random_range(0..=200 * (steps - step) / steps)).over(&F::int(1000));
            let bar = current.as_ref().and_then(Ratio::finite).map(|ratio| ratio.minus(&allowance));
            tally.profiles += 1;
            let found = match self.value(&next, bar.filter(|bar| *bar >= F::one()).map(Ratio::from), stats) {
                Err(Refusal::Abandoned) => break,
                found => found?,
            };
            let Some(found) = found else { continue };
            (state, current) = (next, Some(found.ratio.clone()));
            if tally
                .record
                .as_ref()
                .map(|record| &record.ratio)
                .or(floor)
                .is_none_or(|best| found.ratio > *best)
            {
                tally.record = Some(found);
            }
            if current.as_ref().is_some_and(Ratio::is_infinite) {
                break;
            }
        }
        Ok(tally)
    }

    /// `None` also for a state that is inconsistent, outside the rule's domain or too large.
    fn value(
        &self,
        state: &State<F>,
        bar: Option<Ratio<F>>,
        stats: &mut Stats,
    ) -> Result<Option<Record<F>>, Refusal> {
        let (setting, objective, roster) = (&self.family.setting, self.family.objective, &state.roster);
        let lists_tables =
            matches!(self.opponent, Opponent::Any) && !(setting.info.dist && objective == Objective::Social);
        if lists_tables && all_tables(&roster.counts(), &roster.capacities, None, MAX_ASSIGNMENTS).is_none() {
            return Ok(None);
        }
        let mut arena = match setting.info.dist {
            true => Arena::on_layout(setting, &state.layout, &roster.reports(), objective, self.tuning),
            false => Arena::free(setting, roster.facilities(), &Vec::new(), false, objective, self.tuning)?,
        };
        let mut tally = Tally::new();
        let judged = self.judge(
            &mut arena,
            setting,
            roster.groups.clone(),
            &[&roster.capacities],
            bar.as_ref(),
            &mut tally,
        );
        stats.add(&arena.stats);
        match judged {
            Ok(()) | Err(Refusal::TooLarge(_)) => Ok(tally.record),
            Err(refusal) => Err(refusal),
        }
    }
}

impl<F: Field> Walker<'_, F> {
    fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count as u64) as usize
    }

    fn start(&mut self) -> State<F> {
        let family = &self.job.family;
        let layout = layouts::random(family.setting.metric, family.facilities, &mut self.rng);
        let mut capacities = vec![family.min_capacity; family.facilities];
        let least = self.job.least_agents();
        let most = if self.rng.random() { family.agents } else { family.agents.min(least + 2) };
        let agents = self.rng.random_range(least..=most);
        while let spare @ 1.. = agents - capacities.iter().sum::<u64>() {
            capacities[self.below(family.facilities)] += self.rng.random_range(1..=spare.div_ceil(2));
        }
        State { layout, roster: Roster { capacities, groups: Vec::new() } }
    }

    /// The same layout and seats, with one or two new groups.
    fn redrawn(&mut self, state: &State<F>) -> State<F> {
        let agents = state.roster.agents();
        let counts = Some(self.rng.random_range(0..agents)).map_or([0; 2], |first| [first, agents - first]);
        let groups = counts.map(|count| Group { report: self.report(&state.layout), count });
        State { layout: state.layout.clone(), roster: Roster::new(state.roster.capacities.clone(), groups) }
    }

    fn report(&mut self, layout: &Layout<F>) -> Report {
        let (setting, f) = (&self.job.family.setting, layout.facilities());
        let Layout::Line(at) = layout else {
            let mut ranking = (0..f).collect_vec();
            ranking.shuffle(&mut self.rng);
            let approves = ranking[..=self.below(f)].iter().copied().collect();
            return Report::new(ranking, approves).restricted(setting.info);
        };
        // On a facility, between two, or beyond one.
        let (from, to) = (&at[self.below(f)], &at[self.below(f)]);
        let share = F::int(self.rng.random_range(-24..=12)).over(&F::int(24));
        let spot = Spot::At(from.plus(&to.minus(from).scaled(&share)));
        Report::truthful(setting, &layout.distances_from(&spot))
    }

    fn neighbour(&mut self, state: &State<F>) -> Option<State<F>> {
        let family = &self.job.family;
        let State { mut layout, roster: Roster { mut capacities, mut groups } } = state.clone();
        let (group, other) = (self.below(groups.len()), self.below(groups.len()));
        let (from, to) = (self.below(capacities.len()), self.below(capacities.len()));
        let spare = capacities[from] - family.min_capacity;
        let mut up_to = |most: u64| {
            (most > 0).then(|| if self.rng.random() { 1 } else { self.rng.random_range(1..=most) })
        };
        let (agents, seats) = (up_to(groups[group].count)?, up_to(spare));
        match self.below(if family.setting.info.dist { 10 } else { 7 }) {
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
        let roster = Roster::new(capacities, groups);
        let most_groups =
            if matches!(self.job.opponent, Opponent::Rule(_)) { 2 * family.facilities } else { MAX_GROUPS };
        (roster.agents() >= self.job.least_agents() && roster.groups.len() <= most_groups)
            .then_some(State { layout, roster })
    }

    fn moved(&mut self, layout: &Layout<F>, reports: &[Report]) -> Option<Layout<F>> {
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
            let mut table = layout.table();
            let [x, y, u, v] = [0; 4].map(|_| self.below(f));
            let (one, alpha) = (F::one(), &setting.alpha);
            let proportions = [
                one.clone(),
                alpha.clone(),
                alpha.plus(&one).over(&F::int(2)),
                alpha.plus(&one).over(&F::int(2).times(alpha)),
                factor,
            ];
            let distance = Eps::new(table[u][v].base().times(proportions.choose(&mut self.rng)?), drift);
            (x != y && u != v).then(|| (table[x][y], table[y][x]) = (distance.clone(), distance))?;
            shortest_paths(table)
        };
        moved.numbers().iter().all(|number| number.to_string().len() <= MAX_DIGITS).then_some(moved)
    }
}
