//! Examines units, on one thread.

use crate::generator::groups_of;
use crate::plan::{Plan, Unit};
use crate::{Job, Record};
use distortion_adversary::{Arena, Effort, Opponent, Outcome, Play, Refusal, Regimes, Stats, Technique};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Assignment, Group, Layout, Profile, Report, Roster, Setting, default_names};
use distortion_rules::{Distances, NoOutput, Rule, View};
use itertools::Itertools;
use std::any::Any;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// Past these, a worker forgets what it has built for a rule's regimes, which bounds its memory.
const MAX_REGIME_ARENAS: usize = 256;
const MAX_REGIMES: usize = 20_000;

/// What one unit came to.
pub(crate) struct Tally<F> {
    pub profiles: u64,
    /// Its first worst profile, if that is above the floor.
    pub record: Option<Record<F>>,
}

impl<F: Field> Tally<F> {
    pub fn new() -> Self {
        Tally { profiles: 0, record: None }
    }

    fn floor<'a>(&'a self, floor: Option<&'a Ratio<F>>) -> Option<&'a Ratio<F>> {
        self.record.as_ref().map(|record| &record.ratio).or(floor)
    }

    /// Counts a profile, and keeps it if it is the worst so far.
    fn note(&mut self, found: Option<Record<F>>, floor: Option<&Ratio<F>>) {
        self.profiles += 1;
        if let Some(found) = found.filter(|found| self.floor(floor).is_none_or(|floor| found.ratio > *floor))
        {
            self.record = Some(found);
        }
    }
}

pub(crate) struct Worker<'a, F> {
    plan: &'a Plan<F>,
    /// The ground last used, with working copies of its arenas.
    ground: (usize, Vec<Arena<F>>),
    regimes: Option<Regimes>,
    regime_arenas: HashMap<usize, Arena<F>>,
    stats: Stats,
}

impl<'a, F: Field> Worker<'a, F> {
    pub fn new(plan: &'a Plan<F>) -> Self {
        Worker {
            plan,
            ground: (usize::MAX, Vec::new()),
            regimes: None,
            regime_arenas: HashMap::new(),
            stats: Stats::default(),
        }
    }

    /// The counters so far, which it then starts afresh.
    pub fn take_stats(&mut self) -> Stats {
        for arena in self.ground.1.iter_mut().chain(self.regime_arenas.values_mut()) {
            self.stats.add(&std::mem::take(&mut arena.stats));
        }
        std::mem::take(&mut self.stats)
    }

    pub fn examine(&mut self, unit: &Unit, floor: Option<&Ratio<F>>) -> Result<Tally<F>, Refusal> {
        let (plan, job) = (self.plan, &self.plan.job);
        let (ground, multiset) = match unit {
            Unit::Reports { ground, multiset } => (*ground, multiset),
            Unit::Walk { number, steps } => return job.walk(*number, *steps, floor, &mut self.stats),
        };
        if self.ground.0 != ground {
            self.stats = self.take_stats();
            self.ground = (ground, plan.grounds[ground].arenas.iter().map(Arena::fork).collect());
        }
        let (ground, all) = (&plan.grounds[ground], &plan.capacities[multiset.len()]);
        let vectors = ground.symmetry.distinct_capacities(multiset, all);
        (vectors.len()..all.len()).for_each(|_| self.stats.count(Technique::Symmetry));
        let mut tally = Tally::new();
        let groups = groups_of(multiset, &ground.reports);
        match &job.opponent {
            Opponent::Rule(rule) if job.family.setting.info.dist => {
                for capacities in vectors {
                    let roster = Roster { capacities: capacities.clone(), groups: groups.clone() };
                    self.over_regimes(&**rule, &roster, floor, &mut tally)?;
                }
            }
            Opponent::Program(program) if !program.is_anonymous() => {
                for order in arrangements(multiset) {
                    let agents =
                        order.iter().map(|&k| Group { report: ground.reports[k], count: 1 }).collect();
                    job.judge(
                        &mut self.ground.1[0],
                        &job.family.setting,
                        agents,
                        &all.iter().collect_vec(),
                        floor,
                        &mut tally,
                    )?;
                }
            }
            _ if job.menu.is_empty() => {
                job.judge(&mut self.ground.1[0], &job.family.setting, groups, &vectors, floor, &mut tally)?
            }
            _ => {
                for capacities in vectors {
                    let found = self.over_menu(&groups, capacities, job.pruned(tally.floor(floor)))?;
                    tally.note(found, floor);
                }
            }
        }
        Ok(tally)
    }

    /// The least, over the menu, of the worst approvals that can follow these first reports.
    fn over_menu(
        &mut self,
        groups: &[Group],
        capacities: &Vec<u64>,
        floor: Option<&Ratio<F>>,
    ) -> Result<Option<Record<F>>, Refusal> {
        let job = &self.plan.job;
        let (all, first) = (Report::all(job.family.setting.info, capacities.len()), job.first_sight().info);
        let sequels = |group: &Group| {
            let reports = all.iter().copied().filter(|report| report.restricted(first) == group.report);
            reports.combinations_with_replacement(group.count as usize).collect_vec()
        };
        let sequels = groups.iter().map(sequels).collect_vec();
        let mut records: Vec<Record<F>> = Vec::new();
        for (setting, arena) in job.settings().iter().zip(&mut self.ground.1) {
            let mut tally = Tally::new();
            for reports in sequels.iter().multi_cartesian_product() {
                let agents = reports.into_iter().flatten().map(|&report| Group { report, count: 1 });
                job.judge(
                    arena,
                    setting,
                    Roster::new(Vec::new(), agents).groups,
                    &[capacities],
                    floor,
                    &mut tally,
                )?;
            }
            let Some(record) = tally.record else { return Ok(None) };
            records.push(record);
        }
        let ratio = records.iter().map(|record| record.ratio.clone()).min();
        let profiles = records.into_iter().flat_map(|record| record.profiles).collect();
        Ok(ratio.map(|ratio| Record { ratio, profiles, assignment: None }))
    }

    /// A rule that sees the distances, on every layout: within a regime its outputs are fixed, and
    /// the adversary picks the layout.
    fn over_regimes(
        &mut self,
        rule: &dyn Rule,
        roster: &Roster,
        floor: Option<&Ratio<F>>,
        tally: &mut Tally<F>,
    ) -> Result<(), Refusal> {
        let (job, f) = (&self.plan.job, roster.facilities());
        let setting = &job.family.setting;
        let forgets_regimes = self.regimes.take_if(|regimes| regimes.size() > MAX_REGIMES).is_some();
        if forgets_regimes || self.regime_arenas.len() > MAX_REGIME_ARENAS {
            self.stats = self.take_stats();
            self.regime_arenas.clear();
        }
        let regimes = self.regimes.get_or_insert_with(|| Regimes::new(setting.metric, f));
        let order = (0..f).filter(|_| setting.reveals_order()).collect_vec();
        let outputs = regimes
            .explore(|distances| rule.outputs(&View { roster, order: &order, distances: Some(distances) }));
        if let Some((_, Err(limit))) =
            outputs.iter().find(|(_, outputs)| matches!(outputs, Err(NoOutput::TooLarge(_))))
        {
            return Err(limit.clone().into());
        }
        let mut worst: Option<Record<F>> = None;
        for (regime, outputs) in
            outputs.iter().filter_map(|(regime, outputs)| Some((*regime, outputs.as_ref().ok()?)))
        {
            let arena = match self.regime_arenas.entry(regime) {
                _ if regime == 0 => &mut self.ground.1[0],
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(Arena::free(
                    setting,
                    f,
                    regimes.conditions(regime),
                    true,
                    job.family.objective,
                    job.tuning,
                )?),
            };
            let Some(mut adversary) = arena.adversary(&roster.groups) else { continue };
            let bar = worst.as_ref().map(|record| &record.ratio).or(job.pruned(tally.floor(floor)));
            let Some(Outcome { ratio, assignment: Some(table), .. }) =
                Opponent::worst_tie_break(&mut *adversary, roster, outputs, bar)?
            else {
                adversary.stats().count(Technique::Pruning);
                continue;
            };
            let hit =
                match adversary.beat(Play::Fixed(&table), &roster.capacities, &Ratio::one(), Effort::Best)? {
                    Some(_) => adversary.last_hit(),
                    None => adversary.any_hit(&table),
                };
            worst = Some(Record {
                ratio,
                profiles: vec![profile(setting, roster, Some(hit.layout()))],
                assignment: None,
            });
        }
        if outputs.iter().any(|(_, outputs)| outputs.is_ok()) {
            tally.note(worst, floor);
        }
        Ok(())
    }
}

/// The distinct orders of a sorted list.
fn arrangements(sorted: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(sorted.to_vec()), |last| {
        let pivot = last.windows(2).rposition(|pair| pair[0] < pair[1])?;
        let mut next = last.clone();
        next.swap(pivot, last.iter().rposition(|&k| k > last[pivot])?);
        next[pivot + 1..].reverse();
        Some(next)
    })
}

fn profile<F: Field>(setting: &Setting<F>, roster: &Roster, layout: Option<&Layout<F>>) -> Profile<F> {
    Profile {
        setting: setting.clone(),
        names: default_names(roster.facilities()),
        roster: roster.clone(),
        layout: layout.cloned(),
    }
}

impl<F: Field> Job<F> {
    fn pruned<'a>(&self, floor: Option<&'a Ratio<F>>) -> Option<&'a Ratio<F>> {
        floor.filter(|_| self.tuning.uses(Technique::Pruning))
    }

    /// Tries one list of groups with each capacity vector, and notes the results in `tally`.
    pub(crate) fn judge(
        &self,
        arena: &mut Arena<F>,
        setting: &Setting<F>,
        groups: Vec<Group>,
        vectors: &[&Vec<u64>],
        floor: Option<&Ratio<F>>,
        tally: &mut Tally<F>,
    ) -> Result<(), Refusal> {
        let mut roster = Roster { capacities: vec![0; self.family.facilities], groups: groups.clone() };
        let layout = arena.known_layout().cloned();
        let Some(mut adversary) = arena.adversary(&groups) else { return Ok(()) };
        let is_rule = matches!(self.opponent, Opponent::Rule(_));
        let order =
            is_rule.then(|| profile(setting, &roster, layout.as_ref()).order()).flatten().unwrap_or_default();
        for capacities in vectors {
            roster.capacities.clone_from(capacities);
            let answered = match &self.opponent {
                Opponent::Program(_) => {
                    let shown = profile(setting, &roster, layout.as_ref());
                    (&shown as &dyn Any)
                        .downcast_ref::<Profile<Real>>()
                        .map(|shown| self.opponent.consulted(shown))
                        .transpose()?
                }
                _ => None,
            };
            let view = View {
                roster: &roster,
                order: &order,
                distances: layout.as_ref().map(|l| l as &dyn Distances),
            };
            let opponent = answered.as_ref().unwrap_or(&self.opponent);
            let outcome = match opponent.ratio_above(&mut *adversary, &view, self.pruned(tally.floor(floor)))
            {
                Err(Refusal::OutsideDomain(_)) => continue,
                outcome => outcome?,
            };
            if outcome.is_none() {
                adversary.stats().count(Technique::Pruning);
            }
            let record = |outcome: Outcome<F>| {
                let joined = Roster::new(roster.capacities.clone(), groups.iter().copied());
                let assignment = outcome
                    .assignment
                    .filter(|_| answered.is_some())
                    .map(|table| regrouped(&table, &groups, &joined));
                Record {
                    ratio: outcome.ratio,
                    profiles: vec![profile(setting, &joined, layout.as_ref())],
                    assignment,
                }
            };
            tally.note(outcome.map(record), floor);
        }
        Ok(())
    }
}

/// An assignment of `groups`, whose reports may repeat, as one of the groups of `joined`.
fn regrouped(table: &Assignment, groups: &[Group], joined: &Roster) -> Assignment {
    let mut sum = Assignment::empty(joined.groups.len(), joined.facilities());
    for ((row, x, count), (k, group)) in
        table.entries().collect_vec().into_iter().cartesian_product(joined.groups.iter().enumerate())
    {
        sum[k][x] += if group.report == groups[row].report { count } else { 0 };
    }
    sum
}
