//! The best that any deterministic rule can do in an election, for every number of agents.
//!
//! A profile is bad if each candidate has a layout on which she is bad. With one layout for each, the worst
//! counts balance several quotients, so their ratio need not be rational. It is then enclosed.

use super::descent::{Ended, descend};
use super::root::{RootCase, WholeRow};
use super::written::Written;
use crate::claim::upper_claim;
use crate::traced_file::report_of;
use crate::trees::too_large;
use distortion_check::counts::Cases;
use distortion_check::format::{Certificate, FORMAT_5};
use distortion_check::parts::Game;
use distortion_control::{advance, begin, update};
use distortion_exact::{Field, Real};
use distortion_model::{Family, Group, Roster};
use distortion_simplex::{Feasible, Form};
use itertools::Itertools;

/// A bound that is not the ratio of a profile is at most one over this above the supremum.
const PRECISION: i64 = 1_000_000;
const HALVINGS: usize = 30;
/// Counts that are not whole at a smaller size are rounded to about this many agents.
const AGENTS: i64 = 1_000_000_000;

pub enum Attempt {
    /// The checker has not seen it yet.
    Closed(Box<Certificate>),
    /// The worst counts that were found above the bound, and the next bound to try.
    Open { roster: Roster, next: Real },
}

/// The error says why the method does not take this family.
pub fn attempt(family: &Family<Real>, bound: &Real) -> Result<Attempt, String> {
    begin("proving", "cases");
    update(|progress| progress.detail = format!("bound {bound}"));
    let claim = Certificate::of_claim(FORMAT_5, upper_claim(family, "any", bound));
    let cases_with = |kept: &[Vec<usize>]| {
        Game::of(&claim)
            .and_then(|game| Cases::against_any(&game, bound, kept))
            .map_err(|why| why.to_string())
    };
    let all = cases_with(&vec![Vec::new(); family.facilities])?;
    let (layouts, forms) =
        (all.layouts.len(), all.forms.coefficients.into_iter().map(WholeRow::new).collect_vec());
    let kept = forms.chunks(layouts).take(family.facilities).map(needed).collect_vec();
    let (cases, mut written) = (cases_with(&kept)?, Written::default());
    for &root in &cases.roots {
        match descend(&RootCase::new(&cases, &forms, root), bound) {
            Ended::Closed(words) => {
                advance(words.len() as u64);
                written.push(words)?
            }
            Ended::TooLarge => return Err(too_large()),
            Ended::Open { rows, point } => {
                let chosen = rows.iter().map(|(form, _)| (form / layouts, form % layouts)).collect_vec();
                let (point, next) = worst_counts(&cases, &chosen, bound, point);
                let report =
                    |number: usize| report_of(&cases.reports[number], family.setting.info, family.facilities);
                let groups = whole(&point).map(|(number, count)| Group { report: report(number), count });
                return Ok(Attempt::Open { roster: Roster::election(family.facilities, groups), next });
            }
        }
    }
    Ok(Attempt::Closed(written.certificate(&claim, bound, kept)))
}

fn solved(rows: impl IntoIterator<Item = (Vec<Real>, bool)>, reports: usize) -> Option<Form<Real>> {
    let mut system = Feasible::<Real, Real>::new(reports);
    for (row, is_strict) in rows {
        let row = WholeRow::new(row).coefficients;
        system.require(&|k| row[k].clone(), is_strict);
    }
    system.solve().ok()
}

/// Gains of which one is positive whenever any is.
fn needed(gains: &[WholeRow]) -> Vec<usize> {
    let mut kept = (0..gains.len()).collect_vec();
    for tried in 0..gains.len() {
        let not_positive = |&k: &usize| (gains[k].coefficients.iter().map(Real::negated).collect(), false);
        let others = kept.iter().filter(|&&k| k != tried).map(not_positive);
        let own = &gains[tried].coefficients;
        if solved(others.chain([(own.clone(), true)]), own.len()).is_none() {
            kept.retain(|&k| k != tried);
        }
    }
    kept
}

/// For a layout for each winner, the counts that make the least of their ratios about greatest, and a simple
/// bound on that. At `point` it is above `bound`.
fn worst_counts(
    cases: &Cases,
    chosen: &[(usize, usize)],
    bound: &Real,
    mut point: Form<Real>,
) -> (Form<Real>, Real) {
    let reaching = |ratio: &Real, is_strict: bool| {
        let rows = chosen.iter().flat_map(|&(winner, layout)| {
            let layout = &cases.layouts[layout];
            let gain = |to: &[Real]| to[winner].minus(&ratio.times(&to[layout.alternative.unwrap_or(0)]));
            let (gains, paid) = layout.points.iter().map(|(_, to)| (gain(to), to[winner].clone())).unzip();
            [(gains, is_strict), (paid, true)]
        });
        solved(rows, cases.reports.len())
    };
    let (mut low, mut step) = (bound.floor(), Real::one());
    // Plurality has 2f − 1 with first choices, so only an election without rankings goes on for ever.
    while let Some(worse) =
        reaching(&low.plus(&step), true).filter(|_| low < Real::count(2 * chosen.len() as u64))
    {
        (low, point) = (low.plus(&step), worse);
    }
    for _ in 0..HALVINGS {
        step = step.over(&Real::int(2));
        if let Some(worse) = reaching(&low.plus(&step), true) {
            (low, point) = (low.plus(&step), worse);
        }
    }
    let (high, slack) = (low.plus(&step), Real::fraction(1, 2 * PRECISION));
    let exact = simplest(&low, &high);
    match reaching(&exact, false)
        .filter(|_| exact.surd_parts()[2] < Real::int(1000) && reaching(&exact, true).is_none())
    {
        Some(attaining) => (attaining, exact),
        None => (point, simplest(&high, &high.plus(&slack))),
    }
}

/// The fraction of least denominator from `low` to `high`, which are positive.
fn simplest(low: &Real, high: &Real) -> Real {
    let whole = low.floor();
    match whole.plus(&Real::one()) {
        _ if whole == *low => whole,
        next if next <= *high => next,
        _ => {
            whole.plus(&Real::one().over(&simplest(
                &Real::one().over(&high.minus(&whole)),
                &Real::one().over(&low.minus(&whole)),
            )))
        }
    }
}

fn whole(point: &Form<Real>) -> impl Iterator<Item = (usize, u64)> {
    let mut counts = point.iter().map(|(_, count)| count.clone()).collect_vec();
    Real::make_integral(&mut counts);
    let total = counts.iter().fold(Real::zero(), |sum, count| sum.plus(count));
    let is_small = counts.iter().all(|count| count.to_i64().is_some()) && total <= Real::int(AGENTS);
    let factor = if is_small { Real::one() } else { Real::int(AGENTS).over(&total) };
    let rounded = move |count: Real| count.times(&factor).floor().to_i64().map_or(0, |count| count as u64);
    point.iter().map(|(report, _)| *report).zip(counts.into_iter().map(rounded))
}
