//! The stochastic search: short seeded walks over profiles and layouts.
//!
//! A walk takes any step that does not lower the exact ratio by more than a shrinking allowance.
//! With rankings and no `dist` in a general metric, walks take turns at three kinds of step: small
//! changes, changes that keep a symmetry, and joining the hard profiles of smaller families. Against
//! a rule, every other walk grows a profile facility by facility.
//! Walks share nothing, so threads cannot change the result.

mod ballots;
mod composed;
mod grown;
mod neighbours;
mod reports;
mod symmetric;

use crate::worker::Tally;
use crate::{Job, Record, layouts};
use distortion_adversary::{Opponent, Refusal, Stats};
use distortion_attack::Attackable;
use distortion_control::{advance, check, promptly};
use distortion_exact::Ratio;
use distortion_model::{Group, Layout, Metric, Objective, Roster, RowForm};
use itertools::Itertools;
use neighbours::{State, Walker};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use symmetric::Orbits;

/// Steps to profiles with more assignments are not taken, unless only vertices need trying.
const MAX_ASSIGNMENTS: usize = 2000;
/// The same for the Pareto-optimal alternatives, in a general metric with many facilities.
const MAX_PARETO_OPTIMAL: usize = 50_000;
const FEW_FACILITIES: usize = 4;
/// A symmetric walk draws another group of relabellings after this many steps.
const STEPS_PER_GROUP: u64 = 50;
const JOINS_PER_FACILITY: usize = 4;
const LEVEL_STEPS_PER_AGENT: u64 = 4;

/// One walk, with the worst profile that it has met.
struct Walk<'a, F> {
    job: &'a Job<F>,
    floor: Option<&'a Ratio<F>>,
    tally: Tally<F>,
    steps_left: u64,
    stats: &'a mut Stats,
}

impl<F: Attackable> Job<F> {
    /// Its first draw is the walk's first layout.
    pub(crate) fn walk_generator(&self, number: u64) -> ChaCha8Rng {
        layouts::generator(self.seed, 0, number)
    }

    /// Whether this is a stochastic search in which a profile may have any number of distinct reports.
    pub(crate) fn walks_freely(&self) -> bool {
        self.steps.is_some()
            && self.family.setting.metric == Metric::General
            && self.family.setting.info.is_ranked()
            && self.family.setting.row_form() < RowForm::Linear
    }

    pub(crate) fn walk(
        &self,
        number: u64,
        steps: u64,
        floor: Option<&Ratio<F>>,
        stats: &mut Stats,
    ) -> Result<Tally<F>, Refusal> {
        let (family, mut rng) = (&self.family, self.walk_generator(number));
        let mut walk = Walk { job: self, floor, tally: Tally::new(), steps_left: steps, stats };
        let seats = family.min_capacity.max(1);
        let has_kinds = self.walks_freely()
            && !family.setting.info.dist
            && family.setting.info.ord()
            && family.problem.fills_every_seat()
            && seats * family.facilities as u64 <= family.agents;
        // A rule for one number of facilities cannot be asked about the smaller profiles.
        let grows = matches!(&self.opponent, Opponent::Rule(rule) if rule.needs().facilities.is_none());
        let kind = match (has_kinds, grows) {
            (false, _) => 0,
            (true, true) if number.is_multiple_of(2) => 3,
            (true, _) => number % 3,
        };
        let walked = match kind {
            0 if family.problem.is_election() => walk.by_ballots(rng),
            0 => walk.by_small_changes(rng),
            1 => walk.by_orbits(seats, &mut rng),
            2 => walk.by_joining(seats, &mut rng),
            _ => walk.by_growing(seats, &mut rng),
        };
        match walked {
            Ok(()) | Err(Refusal::Stopped(_)) => Ok(walk.tally),
            Err(refusal) => Err(refusal),
        }
    }

    /// Whether a profile takes little enough work to be a step.
    fn is_quick(&self, roster: &Roster) -> bool {
        if roster.problem.is_election() {
            return true;
        }
        let allowed = roster.allowed();
        let is_concave = self.family.setting.info.dist && self.family.objective == Objective::Social;
        let lists_assignments = matches!(self.opponent, Opponent::Any) && !is_concave;
        let Some(chains) = self.walks_freely().then(|| roster.chains()).flatten() else {
            return !lists_assignments || allowed.has_at_most(None, MAX_ASSIGNMENTS);
        };
        if roster.facilities <= FEW_FACILITIES {
            return !lists_assignments || allowed.count_pareto_optimal(&chains, MAX_ASSIGNMENTS).is_some();
        }
        // Alternatives tell apart the agents of a group who have different seats.
        let assignment = allowed.in_turn(&chains, &(0..chains.len()).collect_vec());
        let (chains, counts): (Vec<_>, Vec<u64>) =
            assignment.entries().map(|(group, _, count)| (chains[group], count)).unzip();
        roster.alternatives(counts).count_pareto_optimal(&chains, MAX_PARETO_OPTIMAL).is_some()
    }

    /// `None` also for a profile that is inconsistent, outside the rule's domain or too large.
    fn value(
        &self,
        roster: &Roster,
        layout: Option<&Layout<F>>,
        bar: Option<&Ratio<F>>,
        stats: &mut Stats,
    ) -> Result<Option<Record<F>>, Refusal> {
        check()?;
        // A stop within a step must not cost the walk its record.
        promptly(|| self.value_to_the_end(roster, layout, bar, stats))?
    }

    fn value_to_the_end(
        &self,
        roster: &Roster,
        layout: Option<&Layout<F>>,
        bar: Option<&Ratio<F>>,
        stats: &mut Stats,
    ) -> Result<Option<Record<F>>, Refusal> {
        let (setting, objective) = (&self.family.setting, self.family.objective);
        if !self.is_quick(roster) {
            return Ok(None);
        }
        let mut layout_set = match layout {
            Some(layout) => {
                F::methods().on_layout(setting, layout, &roster.reports(), objective, self.tuning)
            }
            None => {
                F::methods().free(setting, roster.facilities, &Vec::new(), false, objective, self.tuning)?
            }
        };
        let mut tally = Tally::new();
        let judged = self.judge(
            &mut layout_set,
            setting,
            roster.groups.clone(),
            &[&roster.capacities],
            bar,
            &mut tally,
        );
        stats.add(&layout_set.stats);
        match judged {
            Ok(()) | Err(Refusal::TooLarge(_)) => Ok(tally.record),
            Err(refusal) => Err(refusal),
        }
    }
}

/// What a step must beat, when this share of the walk, in steps left and in all, is still to come.
fn bar<F: Attackable>(
    current: Option<&Ratio<F>>,
    (left, all): (u64, u64),
    rng: &mut ChaCha8Rng,
) -> Option<Ratio<F>> {
    let allowance = F::count(1 + rng.random_range(0..=200 * left / all)).over(&F::int(1000));
    let bar = current.and_then(Ratio::finite).map(|ratio| ratio.minus(&allowance));
    bar.filter(|bar| *bar >= F::one()).map(Ratio::from)
}

/// The bar under which a step along a level stretch is taken too.
fn just_below<F: Attackable>(ratio: &Ratio<F>) -> Option<Ratio<F>> {
    ratio.finite().map(|ratio| ratio.minus(&F::one().over(&F::int(1_000_000))).max(F::one()).into())
}

impl<F: Attackable> Walk<'_, F> {
    /// The ratio of a profile of the family, unless it is within `bar`.
    fn step(
        &mut self,
        roster: &Roster,
        layout: Option<&Layout<F>>,
        bar: Option<&Ratio<F>>,
    ) -> Result<Option<Ratio<F>>, Refusal> {
        self.tally.profiles += 1;
        advance(1);
        let Some(found) = self.job.value(roster, layout, bar, self.stats)? else { return Ok(None) };
        let ratio = found.ratio.clone();
        if self
            .tally
            .record
            .as_ref()
            .map(|record| &record.ratio)
            .or(self.floor)
            .is_none_or(|best| ratio > *best)
        {
            self.tally.record = Some(found);
        }
        if ratio.is_infinite() {
            self.steps_left = 0;
        }
        Ok(Some(ratio))
    }

    /// Uses up a step, and says how many there were.
    fn take_step(&mut self) -> Option<u64> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(self.steps_left + 1)
    }

    fn by_small_changes(&mut self, rng: ChaCha8Rng) -> Result<(), Refusal> {
        let (mut walker, steps) = (Walker { job: self.job, rng }, self.steps_left);
        let (mut state, mut current): (State<F>, Option<Ratio<F>>) = (walker.start(), None);
        while let Some(left) = self.take_step() {
            let next =
                if current.is_some() { walker.neighbour(&state) } else { Some(walker.redrawn(&state)) };
            let Some(next) = next else { continue };
            let bar = bar(current.as_ref(), (left, steps), &mut walker.rng);
            let layout = self.job.family.setting.info.dist.then_some(&next.layout);
            if let Some(ratio) = self.step(&next.roster, layout, bar.as_ref())? {
                (state, current) = (next, Some(ratio));
            }
        }
        Ok(())
    }

    /// It takes no step that lowers the ratio.
    fn by_ballots(&mut self, rng: ChaCha8Rng) -> Result<(), Refusal> {
        let (mut walker, steps) = (Walker { job: self.job, rng }, self.steps_left);
        let mut current: Option<(State<F>, Ratio<F>)> = None;
        // With few agents a walk soon has seen all around it, and does better to start again.
        let (patience, mut last_rise) = (self.job.family.agents.saturating_mul(LEVEL_STEPS_PER_AGENT), steps);
        while let Some(left) = self.take_step() {
            current.take_if(|_| last_rise - left > patience);
            let next = match &current {
                Some((state, ratio)) if *ratio > Ratio::one() => {
                    walker.next_election(state, left as f64 / steps as f64)
                }
                _ => Some(walker.election()),
            };
            let Some(next) = next else { continue };
            let bar = current.as_ref().and_then(|(_, ratio)| just_below(ratio));
            let layout = self.job.family.setting.info.dist.then_some(&next.layout);
            if let Some(ratio) = self.step(&next.roster, layout, bar.as_ref())? {
                if current.is_none_or(|(_, old)| ratio > old) {
                    last_rise = left;
                }
                current = Some((next, ratio));
            }
        }
        Ok(())
    }

    fn by_orbits(&mut self, seats: u64, rng: &mut ChaCha8Rng) -> Result<(), Refusal> {
        let family = &self.job.family;
        let mut current: Option<(Orbits, Ratio<F>)> = None;
        while let Some(left) = self.take_step() {
            current.take_if(|_| left % STEPS_PER_GROUP == 0);
            let next = match &current {
                Some((orbits, _)) => orbits.neighbour(rng),
                None => Orbits::random(family.setting.info, family.facilities, seats, rng),
            };
            let bar =
                bar(current.as_ref().map(|(_, ratio)| ratio), (left % STEPS_PER_GROUP, STEPS_PER_GROUP), rng);
            if let Some(ratio) = self.step(&next.roster(), None, bar.as_ref())? {
                current = Some((next, ratio));
            }
        }
        Ok(())
    }

    fn by_joining(&mut self, seats: u64, rng: &mut ChaCha8Rng) -> Result<(), Refusal> {
        while self.steps_left > 0 {
            self.composed(self.job.family.facilities, seats, rng)?;
        }
        Ok(())
    }

    /// At each size it tries some ways to add a facility, and then changes the hardest while that does no harm.
    fn by_growing(&mut self, seats: u64, rng: &mut ChaCha8Rng) -> Result<(), Refusal> {
        let (facilities, steps) = (self.job.family.facilities, self.steps_left);
        let mut best = self.composed(1, seats, rng)?;
        let weights: u64 = (2..=facilities as u64).map(|size| size * size).sum();
        for size in 2..=facilities {
            let (smaller, mut ratio) = (best.clone(), None);
            let tries =
                if size == facilities { self.steps_left } else { steps * (size * size) as u64 / weights };
            best = grown::grown(&smaller, seats, rng);
            for attempt in 0..tries {
                let Some(_) = self.take_step() else { break };
                let next = match 2 * attempt < tries {
                    true => grown::grown(&smaller, seats, rng),
                    false => grown::with_one_nudged(best.clone(), rng),
                };
                let bar = ratio.as_ref().and_then(just_below);
                let found = match size == facilities {
                    true => self.step(&next, None, bar.as_ref())?,
                    false => {
                        self.job.value(&next, None, bar.as_ref(), self.stats)?.map(|record| record.ratio)
                    }
                };
                if found.is_some() && found >= ratio {
                    (best, ratio) = (next, found);
                }
            }
        }
        Ok(())
    }

    /// The hardest of some joins of two hard profiles, which are made in the same way.
    fn composed(&mut self, facilities: usize, seats: u64, rng: &mut ChaCha8Rng) -> Result<Roster, Refusal> {
        let family = &self.job.family;
        if facilities == 1 {
            let report = reports::random_report(family.setting.info, 1, rng);
            return Ok(Roster::new(family.problem, vec![seats], [Group { report, count: seats }]));
        }
        let size = if rng.random_ratio(3, 4) { facilities / 2 } else { rng.random_range(1..=facilities / 2) };
        let first = self.composed(size, seats, rng)?;
        let second = if 2 * size == facilities {
            first.clone()
        } else {
            self.composed(facilities - size, seats, rng)?
        };
        // A rule may not be defined on a smaller family, and what is hard for all is hard for it.
        let is_rule = matches!(self.job.opponent, Opponent::Rule(_) | Opponent::Program(_));
        let smaller = Job {
            opponent: if is_rule { Opponent::Any } else { self.job.opponent.clone() },
            ..self.job.clone()
        };
        let (mut best, mut ratio) = (composed::joined(&first, &second, rng), None);
        for attempt in 0..JOINS_PER_FACILITY * facilities {
            let Some(_) = self.take_step() else { break };
            let next = match attempt % 4 {
                3 => grown::with_one_nudged(best.clone(), rng),
                _ => composed::joined(&first, &second, rng),
            };
            let found = match facilities == family.facilities {
                true => self.step(&next, None, ratio.as_ref())?,
                false => smaller.value(&next, None, ratio.as_ref(), self.stats)?.map(|record| record.ratio),
            };
            if found > ratio {
                (best, ratio) = (next, found);
            }
        }
        Ok(best)
    }
}
