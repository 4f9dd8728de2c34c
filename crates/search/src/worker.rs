//! Examines units, on one thread.

use crate::generator::groups_of;
use crate::plan::{Plan, Unit};
use crate::{Job, Record};
use distortion_adversary::{
    Choice, ComparisonTree, Effort, LayoutSet, Opponent, Outcome, Refusal, Returned, Stats, Technique,
};
use distortion_attack::Attackable;
use distortion_control::check;
use distortion_exact::{Ratio, Real};
use distortion_model::{Assignment, Group, Layout, Profile, Roster, Setting, default_names, joined_groups};
use distortion_rules::{Distances, NoOutput, Rule, View};
use itertools::Itertools;
use std::any::Any;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// Past these, a worker forgets what it has built for a rule's branches, which bounds its memory.
const MAX_BRANCH_LAYOUT_SETS: usize = 256;
const MAX_BRANCHES: usize = 20_000;

/// What one unit came to.
pub(crate) struct Tally<F> {
    pub profiles: u64,
    /// Its first worst profile, if that is above the floor.
    pub record: Option<Record<F>>,
}

impl<F: Attackable> Tally<F> {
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
    /// The subfamily last used, with working copies of its sets of layouts.
    subfamily: (usize, Vec<LayoutSet<F>>),
    comparisons: Option<ComparisonTree>,
    branch_layouts: HashMap<usize, LayoutSet<F>>,
    stats: Stats,
}

impl<'a, F: Attackable> Worker<'a, F> {
    pub fn new(plan: &'a Plan<F>) -> Self {
        Worker {
            plan,
            subfamily: (usize::MAX, Vec::new()),
            comparisons: None,
            branch_layouts: HashMap::new(),
            stats: Stats::default(),
        }
    }

    /// The counters so far, which it then starts afresh.
    pub fn take_stats(&mut self) -> Stats {
        for layout_set in self.subfamily.1.iter_mut().chain(self.branch_layouts.values_mut()) {
            self.stats.add(&std::mem::take(&mut layout_set.stats));
        }
        std::mem::take(&mut self.stats)
    }

    pub fn examine(&mut self, unit: &Unit, floor: Option<&Ratio<F>>) -> Result<Tally<F>, Refusal> {
        let (plan, job) = (self.plan, &self.plan.job);
        let (subfamily, multiset) = match unit {
            Unit::Reports { subfamily, multiset } => (*subfamily, multiset),
            Unit::Walk { number, steps } => return job.walk(*number, *steps, floor, &mut self.stats),
        };
        if self.subfamily.0 != subfamily {
            self.stats = self.take_stats();
            self.subfamily =
                (subfamily, plan.subfamilies[subfamily].layout_sets.iter().map(LayoutSet::fork).collect());
        }
        let (subfamily, all) = (&plan.subfamilies[subfamily], &plan.capacities[multiset.len()]);
        let vectors = subfamily.symmetry.distinct_capacities(multiset, all);
        (vectors.len()..all.len()).for_each(|_| self.stats.count(Technique::Symmetry));
        let mut tally = Tally::new();
        let groups = groups_of(multiset, &subfamily.reports);
        match &job.opponent {
            Opponent::Rule(rule) if job.family.setting.info.dist => {
                for capacities in vectors {
                    let roster = Roster {
                        problem: job.family.problem,
                        facilities: job.family.facilities,
                        capacities: capacities.clone(),
                        groups: groups.clone(),
                    };
                    self.over_branches(&**rule, &roster, floor, &mut tally)?;
                }
            }
            Opponent::Program(program) if !program.is_anonymous() => {
                for order in arrangements(multiset) {
                    check()?;
                    let agents =
                        order.iter().map(|&k| Group { report: subfamily.reports[k], count: 1 }).collect();
                    job.judge(
                        &mut self.subfamily.1[0],
                        &job.family.setting,
                        agents,
                        &all.iter().collect_vec(),
                        floor,
                        &mut tally,
                    )?;
                }
            }
            _ if job.menu.is_empty() => {
                job.judge(&mut self.subfamily.1[0], &job.family.setting, groups, &vectors, floor, &mut tally)?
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
        let (all, first) = (job.family.setting.reports(capacities.len()), job.first_sight().info);
        let sequels = |group: &Group| {
            let reports = all.iter().copied().filter(|report| report.restricted(first) == group.report);
            reports.combinations_with_replacement(group.count as usize).collect_vec()
        };
        let sequels = groups.iter().map(sequels).collect_vec();
        let mut records: Vec<Record<F>> = Vec::new();
        for (setting, layout_set) in job.settings().iter().zip(&mut self.subfamily.1) {
            let mut tally = Tally::new();
            for reports in sequels.iter().multi_cartesian_product() {
                check()?;
                let agents = reports.into_iter().flatten().map(|&report| Group { report, count: 1 });
                job.judge(layout_set, setting, joined_groups(agents), &[capacities], floor, &mut tally)?;
            }
            let Some(record) = tally.record else { return Ok(None) };
            records.push(record);
        }
        let ratio = records.iter().map(|record| record.ratio.clone()).min();
        let profiles = records.into_iter().flat_map(|record| record.profiles).collect();
        Ok(ratio.map(|ratio| Record { ratio, profiles, answer: None }))
    }

    /// A rule that sees the distances, on every layout: within a branch its outputs are fixed, and
    /// the adversary picks the layout.
    fn over_branches(
        &mut self,
        rule: &dyn Rule,
        roster: &Roster,
        floor: Option<&Ratio<F>>,
        tally: &mut Tally<F>,
    ) -> Result<(), Refusal> {
        let (job, f) = (&self.plan.job, roster.facilities);
        let setting = &job.family.setting;
        let forgets_branches =
            self.comparisons.take_if(|comparisons| comparisons.size() > MAX_BRANCHES).is_some();
        if forgets_branches || self.branch_layouts.len() > MAX_BRANCH_LAYOUT_SETS {
            self.stats = self.take_stats();
            self.branch_layouts.clear();
        }
        let comparisons = self.comparisons.get_or_insert_with(|| ComparisonTree::new(setting.metric, f));
        let order = (0..f).filter(|_| setting.reveals_order()).collect_vec();
        let outputs = comparisons
            .explore(|distances| rule.outputs(&View { roster, order: &order, distances: Some(distances) }));
        if let Some((_, Err(limit))) =
            outputs.iter().find(|(_, outputs)| matches!(outputs, Err(NoOutput::TooLarge(_))))
        {
            return Err(limit.clone().into());
        }
        let mut worst: Option<Record<F>> = None;
        for (branch, outputs) in
            outputs.iter().filter_map(|(branch, outputs)| Some((*branch, outputs.as_ref().ok()?)))
        {
            let layout_set = match self.branch_layouts.entry(branch) {
                _ if branch == 0 => &mut self.subfamily.1[0],
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(F::methods().free(
                    setting,
                    f,
                    comparisons.conditions(branch),
                    true,
                    job.family.objective,
                    job.tuning,
                )?),
            };
            let Some(mut adversary) = F::methods().adversary(layout_set, &roster.groups) else { continue };
            let bar = worst.as_ref().map(|record| &record.ratio).or(job.pruned(tally.floor(floor)));
            let Some(Outcome { ratio, assignment: Some(assignment), .. }) =
                F::methods().worst_tie_break(&mut *adversary, roster, outputs, bar)?
            else {
                adversary.stats().count(Technique::Pruning);
                continue;
            };
            let limit =
                match adversary.beat(Choice::Fixed(&assignment), roster, &Ratio::one(), Effort::Best)? {
                    Some(_) => adversary.last_placement(),
                    None => adversary.any_placement(&assignment),
                };
            worst = Some(Record {
                ratio,
                profiles: vec![profile(setting, roster, Some(limit.layout()))],
                answer: None,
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

fn profile<F: Attackable>(setting: &Setting<F>, roster: &Roster, layout: Option<&Layout<F>>) -> Profile<F> {
    Profile {
        setting: setting.clone(),
        names: default_names(roster.facilities),
        roster: roster.clone(),
        layout: layout.cloned(),
    }
}

impl<F: Attackable> Job<F> {
    fn pruned<'a>(&self, floor: Option<&'a Ratio<F>>) -> Option<&'a Ratio<F>> {
        floor.filter(|_| self.tuning.uses(Technique::Pruning))
    }

    /// Tries one list of groups with each capacity vector, and notes the results in `tally`.
    pub(crate) fn judge(
        &self,
        layout_set: &mut LayoutSet<F>,
        setting: &Setting<F>,
        groups: Vec<Group>,
        vectors: &[&Vec<u64>],
        floor: Option<&Ratio<F>>,
        tally: &mut Tally<F>,
    ) -> Result<(), Refusal> {
        let mut roster = Roster {
            problem: self.family.problem,
            facilities: self.family.facilities,
            capacities: Vec::new(),
            groups: groups.clone(),
        };
        let layout = layout_set.known_layout().cloned();
        let Some(mut adversary) = F::methods().adversary(layout_set, &groups) else { return Ok(()) };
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
                        .map(|shown| self.opponent.consulted(shown, self.family.objective))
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
            let outcome = match F::methods().ratio_above(
                opponent,
                &mut *adversary,
                &view,
                self.pruned(tally.floor(floor)),
            ) {
                Err(Refusal::OutsideDomain(_)) => continue,
                outcome => outcome?,
            };
            if outcome.is_none() {
                adversary.stats().count(Technique::Pruning);
            }
            let record = |outcome: Outcome<F>| {
                let joined = roster.with_groups(joined_groups(groups.iter().copied()));
                let answer = match &answered {
                    Some(Opponent::Lottery(chances)) => {
                        let row =
                            |group: &Group| groups.iter().position(|shown| shown.report == group.report);
                        Some(Returned::Lottery(
                            joined.groups.iter().flat_map(row).map(|k| chances[k].clone()).collect(),
                        ))
                    }
                    Some(_) => outcome
                        .assignment
                        .map(|own| Returned::Assignments(vec![regrouped(&own, &groups, &joined)])),
                    None => None,
                };
                Record {
                    ratio: outcome.ratio,
                    profiles: vec![profile(setting, &joined, layout.as_ref())],
                    answer,
                }
            };
            tally.note(outcome.map(record), floor);
        }
        Ok(())
    }
}

/// An assignment of `groups`, whose reports may repeat, as one of the groups of `joined`.
fn regrouped(assignment: &Assignment, groups: &[Group], joined: &Roster) -> Assignment {
    let mut sum = Assignment::empty(joined.groups.len(), joined.facilities);
    for ((row, x, count), (k, group)) in
        assignment.entries().collect_vec().into_iter().cartesian_product(joined.groups.iter().enumerate())
    {
        sum[k][x] += if group.report == groups[row].report { count } else { 0 };
    }
    sum
}
