//! What a rule must avoid: the seatings of a few agents that hold an unsafe cycle on some layout.

use crate::rule_file::table_rule;
use crate::upper_claim;
use crate::walk::{Visit, walk};
use distortion_adversary::line::{Scene, critical_scenes};
use distortion_check::format::Method;
use distortion_check::upper::{Case, Cases, Move, cycles};
use distortion_exact::{Field, Real};
use distortion_model::{Metric, Report, Setting};
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::ControlFlow;

pub const MAX_FACILITIES: usize = 4;
/// Relative to a layout's length. Floats only propose here: the finished rule is proved exactly.
const TOLERANCE: f64 = 1e-11;

/// A set of reports, by their numbers. Four facilities have at most 96.
pub type ReportSet = u128;

/// For each facility, the number of the report of one agent seated there, if any.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Seating([Option<u8>; MAX_FACILITIES]);

impl Seating {
    /// Each (facility, report).
    pub fn seats(self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.0.into_iter().enumerate().filter_map(|(x, report)| Some((x, report?.into())))
    }

    pub fn size(self) -> usize {
        self.seats().count()
    }

    pub fn reports(self) -> ReportSet {
        self.seats().fold(0, |set, (_, report)| set | 1 << report)
    }

    fn with(mut self, x: usize, report: Option<usize>) -> Seating {
        self.0[x] = report.map(|number| number as u8);
        self
    }

    fn of(seats: impl Iterator<Item = (usize, usize)>) -> Seating {
        seats.fold(Seating::default(), |seating, (x, report)| seating.with(x, Some(report)))
    }
}

/// For each set of reports that a layout admits, the hazards on such layouts.
pub type Hazards = BTreeMap<ReportSet, BTreeSet<Seating>>;

/// `reports` is ascending, and numbers the reports.
pub fn of(
    setting: &Setting<Real>,
    facilities: usize,
    reports: &[Report],
    bound: &Real,
) -> Result<Hazards, String> {
    let number = |report: Report| reports.partition_point(|known| *known < report);
    if setting.metric == Metric::General {
        // Equidistant facilities admit every report.
        let hazards = in_general_metric(setting, facilities, reports, bound, number)?;
        return Ok(Hazards::from([((1 << reports.len()) - 1, hazards)]));
    }
    let scenes = critical_scenes(setting, facilities);
    let found: Vec<Vec<Seating>> = scenes.par_iter().map(|scene| in_scene(scene, bound.approx())).collect();
    let mut hazards = Hazards::new();
    for order in
        (0..facilities).permutations(facilities).filter(|order| !setting.info.order || order.is_sorted())
    {
        for (scene, found) in scenes.iter().zip(&found) {
            let numbers: Vec<usize> = scene.reports().iter().map(|r| number(r.relabelled(&order))).collect();
            let renamed =
                |seating: &Seating| Seating::of(seating.seats().map(|(x, r)| (order[x], numbers[r])));
            let admitted = numbers.iter().fold(0, |set, number| set | 1 << number);
            hazards.entry(admitted).or_default().extend(found.iter().map(renamed));
        }
    }
    Ok(hazards)
}

/// The hazards of one scene that hold no smaller one, with reports numbered as in the scene.
fn in_scene(scene: &Scene<Real>, bound: f64) -> Vec<Seating> {
    let facilities = scene.positions.len();
    let threshold = TOLERANCE * scene.positions[facilities - 1].approx();
    let gains: Vec<Vec<f64>> = (scene.regions.iter())
        .map(|(_, region)| {
            let gain = |(x, y): (usize, usize)| {
                region.closest[y]
                    .iter()
                    .map(|to| to[x].approx() - bound * to[y].approx())
                    .fold(f64::MIN, f64::max)
            };
            (0..facilities).cartesian_product(0..facilities).map(gain).collect()
        })
        .collect();
    let cycles = cycles(facilities);
    let is_unsafe = |seating: Seating, cycle: &[Move]| {
        let gain = |step: &Move| {
            Some(gains[usize::from(seating.0[step.assigned]?)][step.assigned * facilities + step.best])
        };
        cycle.iter().map(gain).sum::<Option<f64>>().is_some_and(|gain| gain > threshold)
    };
    let (mut hazards, mut safe) = (Vec::new(), HashSet::from([Seating::default()]));
    for size in 1..=facilities {
        let larger = safe.iter().flat_map(|&seating| {
            let free = seating.seats().last().map_or(0, |(x, _)| x + 1)..facilities;
            free.cartesian_product(0..gains.len()).map(move |(x, report)| seating.with(x, Some(report)))
        });
        let (bad, good): (HashSet<Seating>, HashSet<Seating>) = larger
            .filter(|seating| seating.seats().all(|(x, _)| safe.contains(&seating.with(x, None))))
            .partition(|&seating| {
                cycles.iter().any(|cycle| cycle.len() == size && is_unsafe(seating, cycle))
            });
        hazards.extend(bad);
        safe = good;
    }
    hazards
}

/// The cases that stay open for the rule to which every assignment is a tie.
fn in_general_metric(
    setting: &Setting<Real>,
    facilities: usize,
    reports: &[Report],
    bound: &Real,
    number: impl Fn(Report) -> usize + Sync,
) -> Result<BTreeSet<Seating>, String> {
    let indifferent =
        table_rule(setting, facilities, &[reports.iter().map(|&r| (r, vec![0; facilities])).collect()]);
    let claim = upper_claim(setting, facilities, "table", bound);
    let cases = Cases::new(&claim, Some(&indifferent), Method::Cycles).map_err(|why| why.to_string())?;
    let seating = |case: &Case| {
        let reports = case.reports.iter().map(|&report| cases.report(report));
        let numbers =
            reports.map(|r| number(Report::new(r.ranking.clone(), r.approves.iter().copied().collect())));
        Seating::of(case.moves.iter().map(|step| step.assigned).zip(numbers))
    };
    let open_below = |root: &Case| {
        let mut open = Vec::new();
        let _: ControlFlow<()> = walk(&cases, Vec::new(), root, &mut |visit| {
            if let Visit::Open(case, _) = visit {
                open.push(seating(case));
            }
            ControlFlow::Continue(())
        });
        open
    };
    Ok(cases.roots().par_iter().flat_map_iter(open_below).collect())
}
