//! What a rule must avoid: the seatings of a few agents that hold an unsafe cycle on some layout.

use crate::claim::upper_claim;
use crate::descent::{Visit, descend};
use crate::rule_file::table_rule;
use crate::traced_file::report_of;
use distortion_adversary::line::LineLayout;
use distortion_adversary::{Choice, Effort, LayoutSet, Tuning, real_methods};
use distortion_check::format::Method;
use distortion_check::upper::{Bound, Case, Cases, Move, cycles, end};
use distortion_control::{carried, poll};
use distortion_exact::{Field, Ordered, Ratio, Real};
use distortion_model::{Assignment, Family, Group, Objective, Report, Roster};
use itertools::Itertools;
use rayon::prelude::*;
use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;

pub const MAX_FACILITIES: usize = 4;
/// Relative to a layout's length. Floats only propose here: the finished rule is proved exactly.
const TOLERANCE: f64 = 1e-11;

/// In place of a report: an empty seat, which costs nothing and gains nothing.
pub const NOBODY: usize = u8::MAX as usize;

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

    /// The seatings of all its agents but one.
    fn parts(self) -> impl Iterator<Item = Seating> {
        self.seats().map(move |(x, _)| self.with(x, None))
    }

    fn with(mut self, x: usize, report: Option<usize>) -> Seating {
        self.0[x] = report.map(|number| number as u8);
        self
    }

    fn of(seats: impl Iterator<Item = (usize, usize)>) -> Seating {
        seats.fold(Seating::default(), |seating, (x, report)| seating.with(x, Some(report)))
    }
}

/// Without those that hold a smaller one, since a rule that avoids it avoids them too.
fn minimal(hazards: BTreeSet<Seating>) -> Vec<Seating> {
    fn holds_one(seating: Seating, hazards: &BTreeSet<Seating>) -> bool {
        seating.parts().any(|part| hazards.contains(&part) || (part.size() > 2 && holds_one(part, hazards)))
    }
    hazards.iter().copied().filter(|&hazard| !holds_one(hazard, &hazards)).collect()
}

/// The reports that some layout admits, ascending, and the hazards with reports numbered so.
pub fn on_the_line(family: &Family<Real>, bound: &Real) -> (Vec<Report>, Vec<Seating>) {
    let (setting, facilities) = (&family.setting, family.facilities);
    let line_layouts = real_methods().critical_layouts(setting, facilities);
    let orders =
        (0..facilities).permutations(facilities).filter(|order| !setting.info.order || order.is_sorted());
    let orders: Vec<Vec<usize>> = orders.collect();
    let admitted = line_layouts.iter().flat_map(LineLayout::reports).unique().cartesian_product(&orders);
    let reports: Vec<Report> =
        admitted.map(|(report, order)| report.relabelled(order)).ordered().dedup().collect();
    let in_every_order = |line_layout: &LineLayout<Real>| {
        let (found, own) = (on_layout(line_layout, family, bound.approx()), line_layout.reports());
        let renamed = |(seating, order): (&Seating, &Vec<usize>)| {
            let renumbered =
                |r: usize| own.get(r).map_or(NOBODY, |report| number(&reports, report.relabelled(order)));
            Seating::of(seating.seats().map(|(x, r)| (order[x], renumbered(r))))
        };
        found.iter().cartesian_product(&orders).map(renamed).collect::<Vec<Seating>>()
    };
    let hazards = line_layouts.par_iter().flat_map_iter(carried(in_every_order)).collect();
    (reports, minimal(hazards))
}

fn number(reports: &[Report], report: Report) -> usize {
    reports.partition_point(|known| *known < report)
}

/// The hazards of one layout that hold no smaller one, with reports numbered as in the layout.
fn on_layout(line_layout: &LineLayout<Real>, family: &Family<Real>, bound: f64) -> Vec<Seating> {
    let Family { problem, facilities, objective, .. } = *family;
    let threshold = TOLERANCE * line_layout.positions[facilities - 1].approx();
    let gains: Vec<Vec<f64>> = (line_layout.regions.iter())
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
            let own = gains.get(usize::from(seating.0[step.assigned]?));
            Some(own.map_or(0.0, |gains| gains[step.assigned * facilities + step.best]))
        };
        let trips =
            |step: &Move| {
                let own = line_layout.regions.get(usize::from(seating.0[step.assigned]?));
                let trip = |to: &Vec<Real>| [to[step.assigned].approx(), to[step.best].approx()];
                Some(own.map_or(vec![[0.0; 2]], |(_, region)| {
                    region.closest[step.best].iter().map(trip).collect()
                }))
            };
        let gain = match objective {
            Objective::Social => cycle.iter().map(gain).sum::<Option<f64>>(),
            Objective::Centrum(most) => {
                let trips: Option<Vec<_>> = cycle.iter().map(trips).collect();
                trips.map(|trips| centrum_gain(trips, most as usize, bound))
            }
        };
        gain.is_some_and(|gain| gain > threshold)
    };
    let (mut hazards, mut safe) = (Vec::new(), HashSet::from([Seating::default()]));
    for size in 1..=facilities {
        poll();
        let larger = safe.iter().flat_map(|&seating| {
            let free = seating.seats().last().map_or(0, |(x, _)| x + 1)..facilities;
            let nobody = Some(NOBODY)
                .filter(|_| !problem.fills_every_seat() && seating.seats().all(|seat| seat.1 != NOBODY));
            free.cartesian_product((0..gains.len()).chain(nobody))
                .map(move |(x, report)| seating.with(x, Some(report)))
        });
        let (bad, good): (HashSet<Seating>, HashSet<Seating>) =
            larger.filter(|seating| seating.parts().all(|part| safe.contains(&part))).partition(|&seating| {
                cycles.iter().any(|cycle| cycle.len() == size && is_unsafe(seating, cycle))
            });
        hazards.extend(bad);
        safe = good;
    }
    hazards
}

/// The most by which some of the `most` largest costs exceed the bound times as many of the largest best
/// costs. Each agent has a list of what she may pay, with her best cost.
fn centrum_gain(trips: Vec<Vec<[f64; 2]>>, most: usize, bound: f64) -> f64 {
    let gain = |trips: Vec<[f64; 2]>| {
        let [paid, best] =
            [0, 1].map(|side| trips.iter().map(|trip| trip[side]).ordered_by(|a, b| b.total_cmp(a)));
        let sums = paid.zip(best).take(most).scan(0.0, |sum, (paid, best)| {
            *sum += paid - bound * best;
            Some(*sum)
        });
        sums.fold(f64::MIN, f64::max)
    };
    trips.into_iter().multi_cartesian_product().map(gain).fold(f64::MIN, f64::max)
}

/// The cases that stay open for the rule with these costs. If all costs are 0, they are all the hazards.
pub fn by_cases(
    family: &Family<Real>,
    reports: &[Report],
    costs: &[i64],
    bound: &Real,
) -> Result<Vec<Seating>, String> {
    let (setting, facilities) = (&family.setting, family.facilities);
    let rule = table_rule(setting, facilities, reports.iter().copied().zip(costs.chunks_exact(facilities)));
    let claim = upper_claim(family, "table", bound);
    let cases = Bound::at_one_alpha(&claim)
        .and_then(|bound| Cases::new(&claim, Some(&rule), bound, Method::Cycles))
        .map_err(|why| why.to_string())?;
    let seating = |case: &Case| {
        let numbers = case.reports.iter().map(|&report| {
            let report = cases.report(report);
            number(reports, report_of(report, setting.info, facilities).relabelled(&case.columns))
        });
        Seating::of(
            case.moves
                .iter()
                .map(|step| step.assigned)
                .zip(numbers)
                .chain(end(&case.moves).map(|x| (x, NOBODY)))
                .map(|(x, report)| (case.columns[x], report)),
        )
    };
    let open_below = |root: &Case| {
        let mut open = Vec::new();
        let _: ControlFlow<()> = descend(&cases, Vec::new(), root, &mut |visit| {
            if let Visit::Open(case, ..) = visit {
                open.push(seating(case));
            }
            ControlFlow::Continue(())
        });
        open
    };
    Ok(minimal(cases.roots().par_iter().flat_map_iter(carried(open_below)).collect()))
}

/// The seatings whose own ratio is above the bound, by the adversary. It is for the sum.
pub fn by_adversary(family: &Family<Real>, reports: &[Report], bound: &Real) -> Result<Vec<Seating>, String> {
    let (facilities, record) = (family.facilities, Ratio::from(bound.clone()));
    let layouts = real_methods().free(
        &family.setting,
        facilities,
        &Vec::new(),
        false,
        family.objective,
        Tuning::default(),
    );
    let layouts = layouts.map_err(|why| why.to_string())?;
    let is_unsafe = |layouts: &mut LayoutSet<Real>, seating: Seating| {
        poll();
        let capacities = seating.0[..facilities].iter().map(|seat| seat.is_some().into()).collect();
        let groups = seating.seats().map(|(_, report)| Group { report: reports[report], count: 1 }).collect();
        let (roster, mut assignment) = (
            Roster { problem: family.problem, facilities: family.facilities, capacities, groups },
            Assignment::empty(seating.size(), facilities),
        );
        seating.seats().enumerate().for_each(|(agent, (x, _))| assignment[agent][x] = 1);
        let beaten = real_methods()
            .adversary(layouts, &roster.groups)
            .map(|mut adversary| adversary.beat(Choice::Fixed(&assignment), &roster, &record, Effort::Best));
        matches!(beaten, Some(Ok(Some(_))))
    };
    let (mut hazards, mut safe) = (Vec::new(), BTreeSet::from([Seating::default()]));
    for size in 1..=facilities {
        let extended = |&seating: &Seating| {
            let free = seating.seats().last().map_or(0, |(x, _)| x + 1)..facilities;
            free.cartesian_product(0..reports.len()).map(move |(x, report)| seating.with(x, Some(report)))
        };
        let larger = safe
            .iter()
            .flat_map(extended)
            .filter(|seating| seating.parts().all(|part| safe.contains(&part)))
            .collect_vec();
        let judge = carried(|some: &[Seating]| {
            let mut own = layouts.fork();
            some.iter().map(|&seating| (seating, size > 1 && is_unsafe(&mut own, seating))).collect_vec()
        });
        let judged: Vec<(Seating, bool)> = larger.par_chunks(1000).flat_map_iter(&judge).collect();
        hazards.extend(judged.iter().filter(|each| each.1).map(|each| each.0));
        safe = judged.iter().filter(|each| !each.1).map(|each| each.0).collect();
    }
    Ok(hazards)
}
