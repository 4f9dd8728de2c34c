//! The record of a checkpoint, which is attacked again before a search builds on it.

use crate::certify::Attacker;
use crate::failure::{Failure, Result};
use crate::opponent::Against;
use crate::search::task::Task;
use crate::stored_input;
use distortion_adversary::{Evidence, Opponent};
use distortion_exact::{Field, Ratio, Real};
use distortion_input::ProfileFile;
use distortion_model::{Profile, Setting};
use distortion_search::{Record, Returned, UnitName};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Serialize, Deserialize)]
pub struct Kept {
    unit: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    place: Vec<u64>,
    pub ratio: String,
    /// As `attack` reads them.
    profiles: Vec<Value>,
}

impl Kept {
    pub fn of((unit, record): &(UnitName, Record<Real>)) -> Kept {
        // Only a program of the command line has its search saved, and that returns no lottery.
        let assignment = match &record.answer {
            Some(Returned::Assignments(worst)) => worst.first(),
            _ => None,
        };
        let document = |profile| stored_input::profile(profile, assignment);
        Kept {
            unit: unit.number,
            place: unit.place.clone(),
            ratio: record.ratio.to_string(),
            profiles: record.profiles.iter().map(document).collect(),
        }
    }

    fn unit_name(&self) -> UnitName {
        UnitName { place: self.place.clone(), number: self.unit }
    }

    /// Whether it is plain from its text that this is not the record of the whole search.
    pub fn yields_to(&self, (unit, record): &(UnitName, Record<Real>)) -> bool {
        let is_lower = |own: Ratio<Real>| {
            are_comparable(&own, &record.ratio) && (&own, unit) < (&record.ratio, &self.unit_name())
        };
        self.ratio.parse().is_ok_and(is_lower)
    }

    /// Refuses a record that is not of the task's family, or whose ratio is not its profile's.
    pub fn read(&self, task: &Task) -> Result<(UnitName, Record<Real>)> {
        let refused = |why: String| {
            Err(Failure::bad_input(format!("its record {why}; restore it, or start again in another folder")))
        };
        let files: Vec<ProfileFile> =
            self.profiles.iter().map(|document| stored_input::read("its record", document)).try_collect()?;
        if files.len() != task.job.menu.len().max(1) {
            return refused("lacks a profile".into());
        }
        let assignment = files[0].assigned.clone();
        let profiles = files.into_iter().map(|file| file.profile).collect_vec();
        let is_program = matches!(task.against.opponent, Opponent::Program(_));
        if !is_of_family(task, &profiles) || assignment.is_some() != is_program {
            return refused(format!("is not of this search ({})", task.title()));
        }
        let against = assignment.clone().map_or_else(|| task.against.clone(), Against::given);
        let attacker = Attacker { against: &against, ..task.attacker() };
        let attacks = profiles.iter().map(|profile| attacker.attack(profile, Evidence::None));
        let ratios: Vec<Ratio<Real>> = attacks.map_ok(|found| found.ratio).try_collect()?;
        let found = ratios.into_iter().min().unwrap_or_else(Ratio::one);
        let ratio: Ratio<Real> = self.ratio.parse()?;
        if !are_comparable(&ratio, &found)
            || ratio > found
            || ratio < found && !profiles.iter().any(has_touching_facilities)
        {
            return refused(format!("states the ratio {ratio}, but its profile has ratio {found}"));
        }
        Ok((
            self.unit_name(),
            Record { ratio, profiles, answer: assignment.map(|own| Returned::Assignments(vec![own])) },
        ))
    }
}

fn are_comparable(a: &Ratio<Real>, b: &Ratio<Real>) -> bool {
    let root = |ratio: &Ratio<Real>| ratio.finite().and_then(|value| value.radicand());
    root(a).zip(root(b)).is_none_or(|(a, b)| a == b)
}

fn is_of_family(task: &Task, profiles: &[Profile<Real>]) -> bool {
    let (family, menu) = (&task.job.family, &task.job.menu);
    let alphas = if menu.is_empty() { std::slice::from_ref(&family.setting.alpha) } else { menu };
    let spelled = |setting: &Setting<Real>| {
        (setting.metric, setting.info, setting.approval_factor().map(Real::to_string))
    };
    // The algorithm chooses from a menu before it sees approvals, so all else must be alike.
    let first_sight = |Profile { names, roster, layout, .. }: &Profile<Real>| {
        let rankings = roster.groups.iter().map(|group| (*group.report.tiers(), group.count));
        let distances = layout.iter().flat_map(|layout| layout.numbers()).join(" ");
        (names.clone(), roster.capacities.clone(), distances, rankings.into_grouping_map().sum())
    };
    profiles.iter().map(first_sight).all_equal()
        && profiles.iter().zip(alphas).all(|(Profile { setting, roster, .. }, alpha)| {
            spelled(setting) == spelled(&Setting { alpha: alpha.clone(), ..family.setting.clone() })
                && (roster.problem, roster.facilities) == (family.problem, family.facilities)
                && roster.agents() <= family.agents
                && roster.capacities.iter().all(|&seats| seats >= family.min_capacity)
        })
}

/// Between facilities `eps` apart a search sees only a lower bound, which `attack` may exceed.
fn has_touching_facilities(profile: &Profile<Real>) -> bool {
    let mut pairs = (0..profile.names.len()).tuple_combinations();
    profile.layout.as_ref().is_some_and(|layout| pairs.any(|(x, y)| layout.distance(x, y).base().is_zero()))
}
