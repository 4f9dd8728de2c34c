//! Looks for a table rule that meets a bound.
//!
//! The reports of a profile narrow down its layout, so a rule may need several tables. A table
//! answers for a layout if the reports that both admit lie in no earlier table, and must then avoid
//! that layout's hazards. The search starts from the largest sets of reports that a layout admits,
//! puts smaller sets in front of any that has no table, and at last drops and merges what it can.

mod costs;
mod hazards;

use crate::rule_file::table_rule;
use costs::Demands;
use distortion_check::format::TableRule;
use distortion_exact::Real;
use distortion_model::{Metric, Report, Setting};
use hazards::{Hazards, ReportSet, Seating};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The work allowed for finding a rule, and then for shortening it, in cells of LP tableaux.
const SEARCH_BUDGET: usize = 400_000_000;
const SHORTENING_BUDGET: usize = 20_000_000;

/// `setting` has no `dist`. The rule is a proposal, still to be proved.
pub fn synthesise(setting: &Setting<Real>, facilities: usize, bound: &Real) -> Result<TableRule, String> {
    let limit =
        if setting.metric == Metric::Line && setting.info.order { hazards::MAX_FACILITIES } else { 3 };
    if !(2..=limit).contains(&facilities) {
        return Err(format!("rules are synthesised for 2 to {limit} facilities in this setting"));
    }
    let reports = Report::all(setting.info, facilities);
    let hazards = hazards::of(setting, facilities, &reports, bound)?;
    let mut planner = Planner { facilities, hazards, solved: HashMap::new(), budget: SEARCH_BUDGET };
    let sets = planner.feasible_sets()?;
    planner.budget = SHORTENING_BUDGET;
    let sets = planner.shortened(sets);
    let table = |index: usize| {
        let duty = planner.duty(&sets, index);
        let costs = planner.demands(&duty).simplified(planner.solved.get(&duty)?.as_ref()?);
        let rows = members(duty.reports).map(|number| reports[number]);
        Some(rows.zip(costs.chunks_exact(facilities).map(<[i64]>::to_vec)).collect::<BTreeMap<_, _>>())
    };
    let tables: Option<Vec<_>> = (0..sets.len()).map(table).collect();
    Ok(table_rule(setting, facilities, &tables.ok_or("a table was lost while the rule was shortened")?))
}

fn members(set: ReportSet) -> impl Iterator<Item = usize> {
    (0..ReportSet::BITS as usize).filter(move |number| set >> number & 1 == 1)
}

fn lies_in_one(set: ReportSet, sets: &[ReportSet]) -> bool {
    sets.iter().any(|larger| set & !larger == 0)
}

fn maximal(sets: impl Iterator<Item = ReportSet>) -> Vec<ReportSet> {
    let mut kept = Vec::new();
    for set in sets.sorted_by_key(|set| (set.count_zeros(), *set)) {
        if !lies_in_one(set, &kept) {
            kept.push(set);
        }
    }
    kept
}

/// What one table must do.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Duty {
    reports: ReportSet,
    /// The layouts that it answers for, by the reports that they admit.
    layouts: Vec<ReportSet>,
}

struct Planner {
    facilities: usize,
    hazards: Hazards,
    solved: HashMap<Duty, Option<Vec<i64>>>,
    budget: usize,
}

impl Planner {
    fn duty(&self, sets: &[ReportSet], index: usize) -> Duty {
        let reaches = |admitted: &ReportSet| !lies_in_one(admitted & sets[index], &sets[..index]);
        Duty { reports: sets[index], layouts: self.hazards.keys().copied().filter(reaches).collect() }
    }

    fn demands(&self, duty: &Duty) -> Demands {
        let all = duty.layouts.iter().flat_map(|admitted| &self.hazards[admitted]).copied();
        let own: BTreeSet<Seating> = all.filter(|hazard| hazard.reports() & !duty.reports == 0).collect();
        Demands::new(&members(duty.reports).collect_vec(), self.facilities, own.into_iter())
    }

    fn has_table(&mut self, sets: &[ReportSet], index: usize) -> bool {
        let duty = self.duty(sets, index);
        if !self.solved.contains_key(&duty) {
            let costs = self.demands(&duty).solve(&mut self.budget);
            self.solved.insert(duty.clone(), costs);
        }
        self.solved[&duty].is_some()
    }

    /// Sets of reports, smallest first, each of which has a table.
    fn feasible_sets(&mut self) -> Result<Vec<ReportSet>, String> {
        let everything = vec![self.hazards.keys().fold(0, |all, admitted| all | admitted)];
        if self.has_table(&everything, 0) {
            return Ok(everything);
        }
        let mut sets = maximal(self.hazards.keys().copied());
        loop {
            sets.sort_by_key(|set| (set.count_ones(), *set));
            let Some(index) = (0..sets.len()).find(|&index| !self.has_table(&sets, index)) else {
                return Ok(sets);
            };
            let shared = self.duty(&sets, index).layouts.into_iter().map(|admitted| admitted & sets[index]);
            let smaller = maximal(shared.filter(|&shared| shared != sets[index]));
            if smaller.is_empty() || self.budget == 0 {
                return Err("the search found no tables of virtual costs that do".into());
            }
            sets.extend(smaller);
        }
    }

    /// Fewer sets that do as well: one is dropped, or merged into a later one, while that works.
    fn shortened(&mut self, mut sets: Vec<ReportSet>) -> Vec<ReportSet> {
        let mut index = 0;
        while index < sets.len() {
            let without = [&sets[..index], &sets[index + 1..]].concat();
            let by_likeness =
                (index..without.len()).sorted_by_key(|&k| (sets[index] & !without[k]).count_ones());
            let merged = by_likeness.map(|k| {
                let mut merged = without.clone();
                merged[k] |= sets[index];
                (k, merged)
            });
            let shorter = merged.collect_vec().into_iter().find(|(k, merged)| {
                let mut changed = [*k].into_iter().chain(index..merged.len());
                self.budget > 0 && changed.all(|index| self.has_table(merged, index))
            });
            match shorter {
                Some((_, shorter)) => sets = shorter,
                None => index += 1,
            }
        }
        sets
    }
}
