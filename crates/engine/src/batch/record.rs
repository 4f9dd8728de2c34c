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
use distortion_search::{Record, Returned};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Serialize, Deserialize)]
pub struct Kept {
    unit: u64,
    ratio: String,
    /// As `attack` reads them.
    profiles: Vec<Value>,
}

impl Kept {
    pub fn of((unit, record): &(u64, Record<Real>)) -> Kept {
        // Only a program of the command line has its search saved, and that returns no lottery.
        let assignment = match &record.answer {
            Some(Returned::Assignments(worst)) => worst.first(),
            _ => None,
        };
        let document = |profile| stored_input::profile(profile, assignment);
        Kept {
            unit: *unit,
            ratio: record.ratio.to_string(),
            profiles: record.profiles.iter().map(document).collect(),
        }
    }

    /// Refuses a record that is not of the task's family, or whose ratio is not its profile's.
    pub fn read(&self, task: &Task) -> Result<(u64, Record<Real>)> {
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
        let root = |ratio: &Ratio<Real>| ratio.finite().and_then(|value| value.radicand());
        let is_comparable = root(&ratio).zip(root(&found)).is_none_or(|(a, b)| a == b);
        if !is_comparable || ratio > found || ratio < found && !profiles.iter().any(has_touching_facilities) {
            return refused(format!("states the ratio {ratio}, but its profile has ratio {found}"));
        }
        Ok((
            self.unit,
            Record { ratio, profiles, answer: assignment.map(|own| Returned::Assignments(vec![own])) },
        ))
    }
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
