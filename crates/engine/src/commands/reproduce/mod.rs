//! Searches for each of some published bounds, and tries to prove the value found.

mod text;
mod theorems;

pub use theorems::Scope;

use crate::files::{create_folder, write_json};
use crate::search::task::Task;
use crate::upper_bound::{Verdict, attempt};
use crate::wording::VERSION;
use crate::{Answer, ConfigInput, Failure, Options, Result, Status};
use distortion_adversary::Stats;
use distortion_control::{Stop, advance, begin, carried, check, current, update};
use distortion_exact::Real;
use distortion_model::Profile;
use distortion_results::findings::ClaimResult;
use distortion_results::printed::{self, with_format};
use distortion_results::verified::{Stamp, Tight, Verified};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::Value;
use std::path::Path;
use text::{Shown, Theorem};

/// Without `full`, proofs are tried only up to this many facilities.
const QUICK_FACILITIES: usize = 3;

/// Each config has a `published` bound.
pub struct Request {
    pub claims: Vec<ConfigInput>,
    /// The names of those that are theorems of the paper.
    pub theorems: Vec<(String, Scope)>,
    /// Statements that fail as printed.
    pub corrections: Vec<ConfigInput>,
    /// Whether to try the slower proofs too.
    pub full: bool,
    pub options: Options,
}

pub struct Reproduced {
    claims: Vec<ExaminedClaim>,
    corrections: Vec<ExaminedClaim>,
    theorems: Vec<Theorem>,
    /// The stop, and how many claims it left unexamined.
    unfinished: Option<(Stop, usize)>,
    full: bool,
    stats: Stats,
}

struct ExaminedClaim {
    claim: ClaimResult,
    profile: Profile<Real>,
    lower: Option<Verified>,
    upper: Option<Verified>,
    tight: Option<Tight>,
    stats: Stats,
}

/// The published bound is only compared with the result; the proof is of the value found.
fn examine(task: &Task, full: bool) -> Result<ExaminedClaim> {
    let mut stats = Stats::default();
    let searched = task.search(&mut stats)?;
    let (family, found) = (&task.job.family, &searched.certified.ratio);
    stats.add(
        &task.attacker().confirm(&searched.profile, found).map_err(|failure| failure.within(&task.name))?,
    );
    let bound = task
        .published
        .as_ref()
        .ok_or_else(|| Failure::fault(format!("{} has no published bound", task.name)))?;
    let published = bound.at(&family.setting.alpha)?;
    let holds = if bound.is_upper {
        *found <= published && searched.result.coverage.is_exhaustive()
    } else {
        *found >= published
    };
    let is_tried = !found.is_infinite() && (full || family.facilities <= QUICK_FACILITIES);
    let upper = match is_tried.then(|| attempt(task, found)).transpose()? {
        Some(Verdict::Proved(verified)) => Some(*verified),
        _ => None,
    };
    let lower = searched.certified.checked.ok();
    let tight = lower.as_ref().zip(upper.as_ref()).and_then(|(lower, upper)| Tight::of(lower, upper));
    let alpha = family.setting.approval_factor().map(|alpha| format!("@{alpha}")).unwrap_or_default();
    let claim = ClaimResult {
        id: format!("{}{alpha}", task.name),
        published,
        found: found.clone(),
        holds,
        tight: Stamp::tight(tight.as_ref()),
        result: searched.result,
    };
    Ok(ExaminedClaim { claim, profile: searched.profile, lower, upper, tight, stats })
}

fn theorem(
    inputs: &[ConfigInput],
    tasks: &[Task],
    rows: &[ExaminedClaim],
    (name, scope): &(String, Scope),
) -> Result<Option<Theorem>> {
    let own = rows.iter().filter(|row| row.claim.id.split('@').next() == Some(name)).collect_vec();
    let (input, task) =
        (inputs.iter().find(|input| input.name() == name), tasks.iter().find(|task| task.name == *name));
    let (Some(input), Some(task), Some(first)) = (input, task, own.first()) else { return Ok(None) };
    let Some(published) = &task.published else { return Ok(None) };
    let whole = match published.is_upper || scope.every_alpha {
        true => {
            let worst = own
                .iter()
                .map(|row| row.profile.clone())
                .unique_by(|profile| format!("{:?}", profile.roster))
                .collect_vec();
            match check()
                .map_err(Failure::from)
                .and_then(|()| current().quiet().run(|| theorems::certify(input, task, *scope, &worst)))
            {
                Err(failure) if failure.stop().is_some() => None,
                whole => whole?,
            }
        }
        false => first.lower.clone().filter(|_| first.claim.holds),
    };
    let certified = own
        .iter()
        .filter(|row| row.claim.holds && if published.is_upper { &row.upper } else { &row.lower }.is_some());
    let alphas =
        certified.flat_map(|row| row.claim.result.finding.game.alpha.as_ref().map(Real::to_string)).collect();
    advance(1);
    Ok(Some(Theorem {
        id: name.clone(),
        published: crate::search::task::published(published),
        whole,
        is_repaired: scope.is_repaired,
        alphas,
        facilities: task.job.family.facilities,
    }))
}

pub fn run(Request { claims: inputs, theorems, corrections, full, options }: Request) -> Result<Reproduced> {
    let (claim_tasks, corrections) =
        (Task::of_configs(&inputs, &options)?, Task::of_configs(&corrections, &options)?);
    let tasks = claim_tasks.iter().chain(&corrections).collect_vec();
    begin("reproducing", "claims");
    let examine = |task: &&Task| {
        check()?;
        update(|progress| progress.detail.clone_from(&task.name));
        let row = current().quiet().run(|| examine(task, full));
        // Work that met a stop may be short of a proof, or of a profile.
        check()?;
        advance(1);
        update(|progress| progress.set_share(progress.done as f64, tasks.len() as f64));
        Ok(row)
    };
    let mut rows: Vec<Result<Result<ExaminedClaim>, Stop>> =
        tasks.par_iter().with_max_len(1).map(carried(examine)).collect();
    let corrections: Vec<ExaminedClaim> =
        rows.split_off(claim_tasks.len()).into_iter().flatten().try_collect()?;
    let (claims, stops): (Vec<Result<ExaminedClaim>>, Vec<Stop>) = rows.into_iter().partition_result();
    let (claims, mut stats): (Vec<ExaminedClaim>, _) = (claims.into_iter().try_collect()?, Stats::default());
    claims.iter().chain(&corrections).for_each(|row| stats.add(&row.stats));
    begin("certifying whole theorems", "theorems");
    let certify = carried(|stated| theorem(&inputs, &claim_tasks, &claims, stated));
    let theorems: Vec<Option<Theorem>> =
        theorems.par_iter().with_max_len(1).map(certify).collect::<Result<_>>()?;
    Ok(Reproduced {
        theorems: theorems.into_iter().flatten().collect(),
        claims,
        corrections,
        unfinished: stops.first().map(|stop| (*stop, stops.len())),
        full,
        stats,
    })
}

fn shown(rows: &[ExaminedClaim]) -> Vec<Shown<'_>> {
    rows.iter()
        .map(|row| Shown { claim: &row.claim, lower: row.lower.as_ref(), tight: row.tight.as_ref() })
        .collect()
}

impl Reproduced {
    /// Every claim at every α, with its worst instance.
    pub fn details(&self) -> String {
        self.warning() + &text::details(&shown(&self.claims), &shown(&self.corrections), &self.theorems)
    }

    fn warning(&self) -> String {
        let warning =
            |(stop, left)| format!("INCOMPLETE: the run {stop}, with {left} more claims to examine.\n");
        self.unfinished.map(warning).unwrap_or_default()
    }

    pub fn write_certificates(&self, folder: &Path) -> Result<()> {
        create_folder(folder)?;
        for row in self.claims.iter().chain(&self.corrections) {
            let stem = row
                .claim
                .id
                .replace('@', "-at-")
                .replace('/', "_")
                .replace('+', "-plus-")
                .replace(['(', ')'], "");
            for (side, verified) in [("lower", &row.lower), ("upper", &row.upper)] {
                let path = folder.join(format!("{stem}.{side}.json"));
                verified.iter().try_for_each(|verified| write_json(&path, verified.certificate()))?;
            }
        }
        for Theorem { id, whole, .. } in &self.theorems {
            whole.iter().try_for_each(|whole| {
                write_json(&folder.join(format!("{id}.theorem.json")), whole.certificate())
            })?;
        }
        Ok(())
    }
}

impl Answer for Reproduced {
    fn text(&self) -> String {
        self.warning()
            + &text::overview(&shown(&self.claims), &shown(&self.corrections), &self.theorems, self.full)
    }

    fn json(&self) -> Value {
        let [claims, corrections] =
            [&self.claims, &self.corrections].map(|rows| rows.iter().map(|row| &row.claim).collect());
        let theorems = self.theorems.iter().map(|each| printed::Theorem {
            id: &each.id,
            source: &each.published.source,
            in_full: each.whole.is_some(),
            repaired: each.is_repaired,
            certified: each.statement(),
        });
        let stopped = self.unfinished.map(|(stop, _)| stop).into();
        with_format(
            Some(VERSION),
            &printed::Reproduction { claims, corrections, theorems: theorems.collect(), stopped },
        )
    }

    fn status(&self) -> Status {
        Status::of_claim(self.unfinished.is_none() && self.claims.iter().all(|row| row.claim.holds))
    }

    fn stats(&self) -> Option<&Stats> {
        Some(&self.stats)
    }
}
