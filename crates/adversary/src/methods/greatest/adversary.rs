//! Beats a record by old placements, by listing alternatives, by splitting layouts, or by biased metrics.

use super::agent::{Agent, chain_of};
use super::alternatives::{Alternatives, has_few_agents};
use super::attempt::{Attempt, Found};
use super::biased::{Rival, fits_biased_metrics};
use super::detours::Detours;
use super::one_alternative::{Buffers, Masters, Solver};
use super::splitting::{Splitting, all_layouts};
use crate::adversary::Beaten;
use crate::choice::{Class, Target};
use crate::limit::{Part, is_too_late_for};
use crate::open_cone::OpenCone;
use crate::refusal::check_centrum_size;
use crate::replay::Seats;
use crate::{Adversary, Choice, Effort, LimitPlacement, Refusal, Stats, Technique, Tuning};
use distortion_control as control;
use distortion_exact::{Eps, Field, Ratio};
use distortion_model::{Assignment, Chain, Group, Layout, Objective, Roster, Setting};
use itertools::Itertools;
use std::ops::ControlFlow;

const MAX_REPLAYED: usize = 256;
const MAX_REPLAYED_DISTANCES: usize = 1_000_000;
/// Past this, the cone of layouts has too many edges to split.
const MAX_SPLIT_FACILITIES: usize = 4;
/// Thresholds now and then need very many splits, on long numbers. With few classes, listing the
/// alternatives takes over after these.
const SPLITS_WITH_THRESHOLDS: u64 = 300;
const FEW_CLASSES: usize = 8;
/// From this many classes on, a climb costs little beside the listing.
const CLIMBED_CLASSES: usize = 11;

pub(crate) struct GreatestAdversary<'a, F> {
    groups: &'a [Group],
    chains: Vec<Chain>,
    setting: &'a Setting<F>,
    known: Option<&'a Layout<F>>,
    layouts: Option<OpenCone<F>>,
    rivals: Option<Vec<Rival>>,
    solver: Solver<'a, F>,
    /// Those that the solver's placements were found for.
    capacities: Vec<u64>,
    /// For those capacities, once they are needed.
    detours: Option<Detours>,
    /// The assignment that the last placement was replayed against, if it was not found for that.
    replayed: Option<Seats>,
    /// The highest ratio that biased metrics have had, with or without a placement.
    highest: Option<Ratio<F>>,
}

impl<'a, F: Field> GreatestAdversary<'a, F> {
    /// A `known` layout admits every group.
    pub fn new(
        (groups, facilities): (&'a [Group], usize),
        (setting, objective): (&'a Setting<F>, Objective),
        known: Option<&'a Layout<F>>,
        masters: &'a mut Masters<F>,
        tuning: Tuning,
        stats: &'a mut Stats,
    ) -> Self {
        let in_whole_numbers = |layout: &'a Layout<F>| {
            let mut limit = layout.distances().iter().flatten().map(Eps::base).collect_vec();
            F::make_integral(&mut limit);
            limit
        };
        let solver = Solver {
            facilities,
            alpha: setting.approval_factor().cloned().map(Ratio::from),
            objective: objective.for_agents(groups.iter().map(|group| group.count).sum()),
            known: known.map(in_whole_numbers),
            masters,
            found: Vec::new(),
            tuning,
            stats,
        };
        let chains = groups.iter().map(|group| chain_of(&group.report)).collect();
        GreatestAdversary {
            groups,
            chains,
            setting,
            known,
            layouts: None,
            rivals: None,
            solver,
            capacities: Vec::new(),
            detours: None,
            replayed: None,
            highest: None,
        }
    }

    fn replay(&mut self, assignment: &Assignment, record: &Ratio<F>) -> Option<Ratio<F>> {
        let seats = Seats::of(assignment, &self.chains);
        let beats = |(index, found): (usize, &Found<F>)| {
            Some((index, found.points.beat(&seats, self.solver.objective, record)?))
        };
        let (index, ratio) = self.solver.found.iter().enumerate().rev().find_map(beats)?;
        self.solver.found[index..].rotate_left(1);
        self.replayed = Some(seats);
        self.solver.stats.count(Technique::Replay);
        Some(ratio)
    }

    fn is_dismissed_by_detours(
        &mut self,
        assignment: &Assignment,
        roster: &Roster,
        record: &Ratio<F>,
    ) -> bool {
        // A detour is 0 or at least 2, so under a low record the bound seldom helps.
        let pays_off = self.solver.tuning.uses(Technique::Detours)
            && self.solver.objective == Objective::Social
            && has_few_agents(self.groups.len(), roster)
            && *record > F::count(2 * roster.agents()).into()
            && !self.uses_biased_metrics(roster);
        pays_off && {
            let detours = self.detours.get_or_insert_with(|| Detours::of(&self.chains, roster));
            detours.bound(assignment, roster).is_some_and(|bound| Ratio::from(F::count(bound)) <= *record)
        }
    }

    /// The alternative of the last placement, for these classes.
    fn last_alternative(&self, classes: &[Class<F>]) -> Option<Assignment> {
        let mut left = self.solver.found.last()?.points.parts.iter().map(|part| (part.best, part.count));
        let (mut assignment, mut seat) = (Assignment::empty(classes.len(), self.solver.facilities), (0, 0));
        for (row, class) in classes.iter().enumerate() {
            let mut unseated = class.count;
            while unseated > 0 {
                seat = if seat.1 == 0 { left.next()? } else { seat };
                let count = unseated.min(seat.1);
                assignment[row][seat.0] += count;
                (unseated, seat.1) = (unseated - count, seat.1 - count);
            }
        }
        Some(assignment)
    }

    /// Tries alternatives one by one.
    fn by_alternatives(
        &mut self,
        attempt: &mut Attempt<'_, F>,
        roster: &Roster,
        on_vertices: bool,
    ) -> Result<(), Refusal> {
        let classes = attempt.classes;
        let alternatives = Alternatives {
            chains: classes.iter().map(|class| self.chains[class.group]).collect(),
            allowed: roster.alternatives(classes.iter().map(|class| class.count)),
        };
        let (tuning, likely) = (self.solver.tuning, self.last_alternative(classes));
        let mut buffers = Buffers::new(&self.chains);
        let climbs =
            classes.len() >= CLIMBED_CLASSES && self.known.is_none() && tuning.uses(Technique::LikelyFirst);
        let mut visit = |alternative: &Assignment, is_exhaustive: bool| {
            self.solver.try_alternative(attempt, alternative, is_exhaustive, &mut buffers)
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
    fn by_layouts(&mut self, attempt: &mut Attempt<'_, F>, roster: &Roster) -> Result<(), Refusal> {
        let (chains, alpha, classes) = (&self.chains, &self.setting.alpha, attempt.classes);
        let layouts =
            self.layouts.get_or_insert_with(|| all_layouts(chains, alpha, self.solver.facilities)).clone();
        let (mut splitting, mut buffers) =
            (Splitting::new(layouts, chains, classes, roster, alpha), Buffers::new(&self.chains));
        if self.solver.alpha.is_some() && classes.len() <= FEW_CLASSES {
            splitting.splits_left = SPLITS_WITH_THRESHOLDS;
        }
        while let Some(alternative) = splitting.alternative_above(&attempt.record, self.solver.stats)? {
            match self.solver.try_alternative(attempt, alternative, true, &mut buffers) {
                ControlFlow::Break(ended) => return ended,
                ControlFlow::Continue(is_raised) => assert!(is_raised, "both methods find the same gain"),
            }
        }
        if splitting.splits_left == 0 { self.by_alternatives(attempt, roster, true) } else { Ok(()) }
    }

    fn uses_biased_metrics(&self, roster: &Roster) -> bool {
        fits_biased_metrics(self.setting, roster, self.known, self.solver.objective, self.solver.tuning)
    }

    /// Tries each candidate as the alternative, the likely best first. Only the worst gets a placement.
    fn by_biased_metrics(&mut self, attempt: &mut Attempt<'_, F>) -> Result<(), Refusal> {
        let (chains, Solver { facilities, found, stats, tuning, .. }) = (&self.chains, &mut self.solver);
        let rivals = self.rivals.get_or_insert_with(|| Rival::all(chains, self.groups, *facilities));
        let (mut record, mut worst, winner) =
            (attempt.record.clone(), None, attempt.classes[0].target.facility());
        for rival in rivals.iter_mut().filter(|rival| winner != Some(rival.facility)) {
            stats.count(Technique::BiasedMetrics);
            match rival.worst_biases(chains, attempt.classes, (&record, attempt.effort), (*tuning, stats)) {
                Ok(Some((ratio, biases))) => (record, worst) = (ratio, Some((&*rival, biases))),
                Ok(None) => continue,
                Err(_) => break,
            }
            self.highest = self.highest.take().max(Some(record.clone()));
            if record.is_infinite() || attempt.effort == Effort::First {
                break;
            }
        }
        if let Some((rival, biases)) = worst.filter(|_| !is_too_late_for(chains.len() * *facilities)) {
            let (parts, between) = rival.placement(chains, attempt.classes, &biases);
            attempt.note(found, parts, between, Objective::Social, chains);
        }
        // A stop leaves the worst biases so far.
        Ok(control::check()?)
    }

    /// Whether there are so many alternatives that layouts are fewer.
    fn splits_layouts(&self, has_few_agents: bool) -> bool {
        self.solver.tuning.uses(Technique::LayoutSplitting)
            && self.known.is_none()
            && self.solver.objective == Objective::Social
            && self.solver.facilities <= MAX_SPLIT_FACILITIES
            && !has_few_agents
    }

    fn limit(&self, between: &[F], parts: Vec<Part<F>>) -> LimitPlacement<F> {
        let limit = LimitPlacement::general(between, parts);
        match self.known {
            Some(layout) => limit.scaled_to(layout),
            None => limit.in_whole_numbers(),
        }
    }
}

impl<F: Field> Adversary<F> for GreatestAdversary<'_, F> {
    fn beat(&mut self, choice: Choice<F>, roster: &Roster, record: &Ratio<F>, effort: Effort) -> Beaten<F> {
        check_centrum_size(self.solver.objective, roster)?;
        control::check()?;
        if self.capacities != roster.capacities {
            (self.capacities, self.solver.found) = (roster.capacities.clone(), Vec::new());
            self.detours = None;
        }
        if matches!(choice, Choice::Fixed(assignment) if self.is_dismissed_by_detours(assignment, roster, record))
        {
            self.solver.stats.count(Technique::Detours);
            return Ok(None);
        }
        let kept = MAX_REPLAYED.min(MAX_REPLAYED_DISTANCES / (self.groups.len() * self.solver.facilities));
        self.solver.found.drain(..self.solver.found.len().saturating_sub(kept.max(1)));
        let mut replayed: Option<Ratio<F>> = None;
        while let Choice::Fixed(assignment) = choice
            && self.solver.tuning.uses(Technique::Replay)
            && let Some(ratio) = self.replay(assignment, replayed.as_ref().unwrap_or(record))
        {
            if effort == Effort::First {
                return Ok(Some(ratio));
            }
            replayed = Some(ratio);
        }
        let classes = choice.classes(self.groups);
        let mut attempt = Attempt::new(&classes, replayed.as_ref().unwrap_or(record), effort);
        let has_few_agents = has_few_agents(classes.len(), roster);
        let ended = match self.splits_layouts(has_few_agents) {
            _ if attempt.is_over() => Ok(()),
            _ if self.uses_biased_metrics(roster) => self.by_biased_metrics(&mut attempt),
            true => self.by_layouts(&mut attempt, roster),
            false => self.by_alternatives(
                &mut attempt,
                roster,
                !has_few_agents && !self.solver.objective.singles_out_agents(),
            ),
        };
        if attempt.improvements > 0 {
            (self.replayed, replayed) = (None, Some(attempt.record));
        }
        ended.map(|()| replayed)
    }

    fn last_placement(&self) -> LimitPlacement<F> {
        let Found { points, between } =
            self.solver.found.last().expect("a placement follows a beaten record");
        let Some(seats) = &self.replayed else { return self.limit(between, points.parts.clone()) };
        let reseated =
            |(part, x, count): (&Part<F>, usize, u64)| Part { count, assigned: Some(x), ..part.clone() };
        self.limit(between, seats.dealt_to(&points.parts).map(reseated).collect())
    }

    fn recent_placements(&self, most: usize) -> Vec<LimitPlacement<F>> {
        let recent = self.solver.found.iter().rev().take(most);
        recent.map(|found| self.limit(&found.between, found.points.parts.clone())).collect()
    }

    fn highest_ratio(&self) -> Option<Ratio<F>> {
        self.highest.clone()
    }

    fn any_placement(&mut self, assignment: &Assignment) -> LimitPlacement<F> {
        let (f, alpha) = (self.solver.facilities, &self.setting.alpha);
        let equidistant = || (0..f * f).map(|k| F::int((k / f != k % f).into())).collect();
        let between: Vec<F> = self.solver.known.clone().unwrap_or_else(equidistant);
        let part = |(group, x, count): (usize, usize, u64)| {
            let agent = Agent::new(&self.chains[group], alpha, x, &|x, y| between[x * f + y].clone());
            let agent = agent.unwrap_or_else(|_| unreachable!("the layout admits every group"));
            let distances = agent.distances(&agent.optimum(Target::Facility(x), &Ratio::one()).0);
            Part { group, count, distances, assigned: Some(x), best: x }
        };
        self.limit(&between, assignment.entries().map(part).collect())
    }

    fn likely_best(&mut self, roster: &Roster) -> Assignment {
        crate::choice::likely_best(roster)
    }

    fn uses_greatest_placements(&self) -> bool {
        true
    }

    fn tuning(&self) -> Tuning {
        self.solver.tuning
    }

    fn stats(&mut self) -> &mut Stats {
        self.solver.stats
    }
}
