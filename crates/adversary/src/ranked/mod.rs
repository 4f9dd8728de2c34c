//! The adversary for rankings in a general metric, with or without approvals, which needs no large LP.
//!
//! | file | job |
//! |---|---|
//! | `alternatives` | lists the alternative assignments worth trying |
//! | `one_alternative`, `problem` | states the problem of one alternative |
//! | `master`, `cuts`, `relaxation` | solves it |
//! | `replay` | an old placement against a new assignment |
//! | `agent`, `known` | one agent's best point on a known layout |
//! | `splitting` | for many agents, a search over layouts in place of alternatives |

mod agent;
mod alternatives;
mod attempt;
mod cuts;
mod known;
mod master;
mod one_alternative;
mod problem;
mod relaxation;
pub(crate) mod replay;
mod splitting;

pub(crate) use alternatives::has_few_agents;
pub(crate) use known::RankedStage;
pub(crate) use one_alternative::Masters;

use crate::line::Face;
use crate::play::{Beaten, Class, Part, Target, check_centrum_size};
use crate::{Adversary, Effort, Hit, Play, Refusal, Stats, Technique, Tuning, abandon};
use agent::Agent;
use alternatives::Alternatives;
use attempt::{Attempt, Found};
use distortion_exact::{Eps, Field, Ratio};
use distortion_model::{Assignment, Group, Layout, Objective, Setting};
use itertools::Itertools;
use one_alternative::Buffers;
use replay::Seats;
use splitting::{Splitting, all_layouts};
use std::ops::ControlFlow;

const MAX_REPLAYED: usize = 256;
/// Past this, the cone of layouts has too many edges to split.
const MAX_SPLIT_FACILITIES: usize = 4;
/// Approvals now and then need very many splits, on long numbers. With few classes, listing the
/// alternatives takes over after these.
const SPLITS_WITH_APPROVALS: u64 = 300;
const FEW_CLASSES: usize = 8;
/// From this many classes on, a climb costs little beside the listing.
const CLIMBED_CLASSES: usize = 11;

pub(crate) struct Ranked<'a, F> {
    groups: &'a [Group],
    facilities: usize,
    setting: &'a Setting<F>,
    alpha: Option<Ratio<F>>,
    objective: Objective,
    /// With its limit in whole numbers, row by row.
    known: Option<(&'a Layout<F>, Vec<F>)>,
    layouts: Option<Face<F>>,
    masters: &'a mut Masters<F>,
    /// The placements found for `capacities`, the last used last.
    found: Vec<Found<F>>,
    capacities: Vec<u64>,
    /// The assignment that the last of them was replayed against, if it was not found for that.
    replayed: Option<Seats>,
    tuning: Tuning,
    stats: &'a mut Stats,
}

impl<'a, F: Field> Ranked<'a, F> {
    /// A `known` layout admits every group.
    pub fn new(
        groups: &'a [Group],
        (setting, objective): (&'a Setting<F>, Objective),
        known: Option<&'a Layout<F>>,
        masters: &'a mut Masters<F>,
        tuning: Tuning,
        stats: &'a mut Stats,
    ) -> Self {
        let in_whole_numbers = |layout: &'a Layout<F>| {
            let mut limit = layout.table().iter().flatten().map(Eps::base).collect_vec();
            F::make_integral(&mut limit);
            (layout, limit)
        };
        Ranked {
            groups,
            facilities: groups[0].report.ranking_bytes().len(),
            setting,
            alpha: setting.approval_factor().cloned().map(Ratio::from),
            objective: objective.for_agents(groups.iter().map(|group| group.count).sum()),
            known: known.map(in_whole_numbers),
            layouts: None,
            masters,
            found: Vec::new(),
            capacities: Vec::new(),
            replayed: None,
            tuning,
            stats,
        }
    }

    fn replay(&mut self, table: &Assignment, record: &Ratio<F>) -> Option<Ratio<F>> {
        let seats = Seats::of(table, self.groups);
        let beats = |(index, found): (usize, &Found<F>)| {
            Some((index, found.points.beat(&seats, self.objective, record)?))
        };
        let (index, ratio) = self.found.iter().enumerate().rev().find_map(beats)?;
        self.found[index..].rotate_left(1);
        self.replayed = Some(seats);
        self.stats.count(Technique::Replay);
        Some(ratio)
    }

    /// The alternative of the last placement, for these classes.
    fn last_alternative(&self, classes: &[Class<F>]) -> Option<Assignment> {
        let mut left = self.found.last()?.points.parts.iter().map(|part| (part.best, part.count));
        let (mut table, mut seat) = (Assignment::empty(classes.len(), self.facilities), (0, 0));
        for (row, class) in classes.iter().enumerate() {
            let mut unseated = class.count;
            while unseated > 0 {
                seat = if seat.1 == 0 { left.next()? } else { seat };
                let count = unseated.min(seat.1);
                table[row][seat.0] += count;
                (unseated, seat.1) = (unseated - count, seat.1 - count);
            }
        }
        Some(table)
    }

    /// Tries alternatives one by one.
    fn by_alternatives(
        &mut self,
        attempt: &mut Attempt<'_, F>,
        capacities: &[u64],
        on_vertices: bool,
    ) -> Result<(), Refusal> {
        let classes = attempt.classes;
        let alternatives = Alternatives {
            reports: classes.iter().map(|class| self.groups[class.group].report).collect(),
            counts: classes.iter().map(|class| class.count).collect(),
            capacities,
        };
        let (tuning, likely) = (self.tuning, self.last_alternative(classes));
        let mut buffers = Buffers::default();
        let climbs =
            classes.len() >= CLIMBED_CLASSES && self.known.is_none() && tuning.uses(Technique::LikelyFirst);
        let mut visit = |alternative: &Assignment, is_exhaustive: bool| {
            self.try_alternative(attempt, alternative, is_exhaustive, &mut buffers)
        };
        let mut try_all = || {
            if let Some(likely) = likely.as_ref().filter(|_| tuning.uses(Technique::LikelyFirst)) {
                visit(likely, !climbs)?;
            }
            if climbs {
                alternatives.climb(&mut |alternative| visit(alternative, false))?;
            }
            alternatives.list(on_vertices, tuning, &mut |alternative| visit(alternative, true))
        };
        try_all().break_value().unwrap_or(Ok(()))
    }

    /// Tries only the alternatives that some layout recommends.
    fn by_layouts(&mut self, attempt: &mut Attempt<'_, F>, capacities: &[u64]) -> Result<(), Refusal> {
        let (groups, alpha, classes) = (self.groups, &self.setting.alpha, attempt.classes);
        let layouts = self.layouts.get_or_insert_with(|| all_layouts(groups, alpha, self.facilities)).clone();
        let (mut splitting, mut buffers) =
            (Splitting::new(layouts, groups, classes, capacities, alpha), Buffers::default());
        if self.alpha.is_some() && classes.len() <= FEW_CLASSES {
            splitting.splits_left = SPLITS_WITH_APPROVALS;
        }
        while let Some(alternative) = splitting.alternative_above(&attempt.record, self.stats)? {
            match self.try_alternative(attempt, alternative, true, &mut buffers) {
                ControlFlow::Break(ended) => return ended,
                ControlFlow::Continue(is_raised) => assert!(is_raised, "both methods find the same gain"),
            }
        }
        if splitting.splits_left == 0 { self.by_alternatives(attempt, capacities, true) } else { Ok(()) }
    }

    /// Whether there are so many alternatives that layouts are fewer.
    fn splits_layouts(&self, has_few_agents: bool) -> bool {
        self.tuning.uses(Technique::LayoutSplitting)
            && self.known.is_none()
            && self.objective == Objective::Social
            && self.facilities <= MAX_SPLIT_FACILITIES
            && !has_few_agents
    }

    fn hit(&self, between: &[F], parts: Vec<Part<F>>) -> Hit<F> {
        let rows = between.chunks_exact(self.facilities).enumerate();
        let row = |(x, row): (usize, &[F])| {
            row.iter().enumerate().map(|(y, d)| Eps::new(d.clone(), F::int((x != y).into()))).collect()
        };
        let hit = Hit { layout: Layout::General(rows.map(row).collect()), parts };
        match &self.known {
            Some((layout, _)) => hit.scaled_to(layout),
            None => hit.in_whole_numbers(),
        }
    }
}

impl<F: Field> Adversary<F> for Ranked<'_, F> {
    fn beat(&mut self, play: Play<F>, capacities: &[u64], record: &Ratio<F>, effort: Effort) -> Beaten<F> {
        check_centrum_size(self.objective, capacities)?;
        abandon::check()?;
        if self.capacities != capacities {
            (self.capacities, self.found) = (capacities.to_vec(), Vec::new());
        }
        self.found.drain(..self.found.len().saturating_sub(MAX_REPLAYED));
        let mut replayed: Option<Ratio<F>> = None;
        while let Play::Fixed(table) = play
            && self.tuning.uses(Technique::Replay)
            && let Some(ratio) = self.replay(table, replayed.as_ref().unwrap_or(record))
        {
            if effort == Effort::First {
                return Ok(Some(ratio));
            }
            replayed = Some(ratio);
        }
        let classes = play.classes(self.groups);
        let mut attempt = Attempt::new(&classes, replayed.as_ref().unwrap_or(record), effort);
        let has_few_agents = has_few_agents(classes.len(), capacities);
        let ended = match self.splits_layouts(has_few_agents) {
            _ if attempt.is_over() => Ok(()),
            true => self.by_layouts(&mut attempt, capacities),
            false => self.by_alternatives(
                &mut attempt,
                capacities,
                !has_few_agents && !matches!(self.objective, Objective::Centrum(2..)),
            ),
        };
        if attempt.improvements > 0 {
            (self.replayed, replayed) = (None, Some(attempt.record));
        }
        ended.map(|()| replayed)
    }

    fn last_hit(&self) -> Hit<F> {
        let Found { points, between } = self.found.last().expect("a hit follows a beaten record");
        let Some(seats) = &self.replayed else { return self.hit(between, points.parts.clone()) };
        let reseated =
            |(part, x, count): (&Part<F>, usize, u64)| Part { count, assigned: Some(x), ..part.clone() };
        self.hit(between, seats.dealt_to(&points.parts).map(reseated).collect())
    }

    fn recent_hits(&self, most: usize) -> Vec<Hit<F>> {
        let recent = self.found.iter().rev().take(most);
        recent.map(|found| self.hit(&found.between, found.points.parts.clone())).collect()
    }

    fn any_hit(&mut self, table: &Assignment) -> Hit<F> {
        let (f, alpha) = (self.facilities, &self.setting.alpha);
        let equidistant = || (0..f * f).map(|k| F::int((k / f != k % f).into())).collect();
        let between: Vec<F> = self.known.as_ref().map_or_else(equidistant, |known| known.1.clone());
        let part = |(group, x, count): (usize, usize, u64)| {
            let agent = Agent::new(&self.groups[group].report, alpha, x, &|x, y| between[x * f + y].clone());
            let agent = agent.unwrap_or_else(|_| unreachable!("the layout admits every group"));
            let distances = agent.distances(&agent.optimum(Target::Facility(x), &Ratio::one()).0);
            Part { group, count, distances, assigned: Some(x), best: x }
        };
        self.hit(&between, table.entries().map(part).collect())
    }

    fn likely_best(&mut self, capacities: &[u64]) -> Assignment {
        crate::opponent::by_rank(self.groups, capacities)
    }

    fn is_ranked(&self) -> bool {
        true
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn stats(&mut self) -> &mut Stats {
        self.stats
    }
}
