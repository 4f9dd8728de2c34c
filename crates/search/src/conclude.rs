//! After a search: how much its value covers, and its plainest witness.

use crate::driver::lenient;
use crate::simplify::simplified;
use crate::{Job, Position, Record, Search, Shard};
use distortion_adversary::{Opponent, Stats};
use distortion_control::{begin, check, promptly};
use distortion_exact::{Ratio, Real};
use distortion_model::{Family, Ranks};

/// Why a value is, or may not be, the true maximum over its family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// Every profile, and every layout that matters, was tried.
    Complete,
    /// Nothing is above `inf`.
    Unbounded,
    /// Layouts were sampled, but the search described here found nothing above the value.
    MetFromAbove(&'static str),
    SampledLayouts,
    Stochastic,
    /// Stopped early, or one shard of several.
    Partial,
}

impl Coverage {
    pub fn is_exhaustive(&self) -> bool {
        matches!(self, Coverage::Complete | Coverage::Unbounded | Coverage::MetFromAbove(_))
    }
}

pub struct Conclusion {
    pub record: Record<Real>,
    pub coverage: Coverage,
}

/// `is_whole` says whether the search behind `record` ran through all of its units.
pub fn conclude(job: &Job<Real>, record: Record<Real>, is_whole: bool) -> Conclusion {
    let coverage = if record.ratio.is_infinite() {
        Coverage::Unbounded
    } else if !is_whole {
        Coverage::Partial
    } else if job.steps.is_some() {
        Coverage::Stochastic
    } else if !job.tries_layouts() || job.family.facilities == 2 {
        Coverage::Complete
    } else {
        begin("looking for an upper bound that meets the record", "");
        let meets =
            |(_, other): &(&str, Job<Real>)| matches!(finished(other, Some(&record.ratio)), Some(None));
        ceilings(job)
            .into_iter()
            .find(meets)
            .map_or(Coverage::SampledLayouts, |(why, _)| Coverage::MetFromAbove(why))
    };
    begin("simplifying the worst profile", "");
    let smaller = if is_whole { with_fewer_facilities(job, &record.ratio) } else { None };
    let mut record = smaller.unwrap_or(record);
    // Enumeration meets the fewest agents first, so without a layout its record is plain already.
    if job.steps.is_some() || job.family.setting.info.dist {
        record = lenient().run(|| promptly(|| simplified(job, record.clone()))).unwrap_or(record);
    }
    Conclusion { record, coverage }
}

/// The record of a side search, if it finishes.
fn finished(job: &Job<Real>, ceiling: Option<&Ratio<Real>>) -> Option<Option<Record<Real>>> {
    let mut position = Position::default();
    check().ok()?;
    let search = Search::new(job.clone()).ok().filter(|search| search.check_size(Shard::WHOLE).is_ok())?;
    let stop =
        search.run_above(ceiling, Shard::WHOLE, &mut position, &mut Stats::default(), &mut |_| {}).ok()?;
    stop.is_none().then(|| position.record.map(|(_, record)| record))
}

/// Exhaustive searches whose values are at least the job's: an algorithm that sees the distances
/// may ignore them, or follow any one rule.
fn ceilings(job: &Job<Real>) -> Vec<(&'static str, Job<Real>)> {
    if !matches!(job.opponent, Opponent::Any | Opponent::AnyRandomized) {
        return Vec::new();
    }
    let family = &job.family;
    let blind = Job {
        family: Family { setting: family.setting.without_distances(), ..family.clone() },
        ..job.clone()
    };
    let mut ceilings = vec![("the same family without dist", blind)];
    let has_only_approvals = family.setting.info.app
        && !family.setting.info.is_ranked()
        && job.menu.is_empty()
        && !family.problem.is_election();
    if let Some(rule) =
        distortion_rules::named("virtual-min-match").filter(|_| has_only_approvals && family.facilities == 3)
    {
        ceilings.push((
            "the same family against virtual-min-match",
            Job { opponent: Opponent::Rule(rule), ..job.clone() },
        ));
    }
    ceilings
}

/// An empty facility far away changes nothing for `any`, so where empty ones are allowed, a
/// profile with fewer facilities and the same ratio is a witness too. A declared inequality may be about the last.
fn with_fewer_facilities(job: &Job<Real>, ratio: &Ratio<Real>) -> Option<Record<Real>> {
    let applies = job.family.min_capacity == 0
        && job.family.setting.info.declared.is_empty()
        && job.steps.is_none()
        && job.family.problem.fills_every_seat()
        && !matches!(job.family.setting.info.ranks, Ranks::Top(_))
        && matches!(job.opponent, Opponent::Any | Opponent::AnyRandomized);
    (2..job.family.facilities).filter(|_| applies).find_map(|facilities| {
        let smaller = Job { family: Family { facilities, ..job.family.clone() }, ..job.clone() };
        finished(&smaller, None)?.filter(|record| record.ratio == *ratio)
    })
}
