//! From an open case to the worst profiles in it.

use super::root::{RootCase, RuleRow, WholeRow};
use crate::traced_file::report_of;
use distortion_adversary::{Part, placement_near};
use distortion_check::counts::Root;
use distortion_exact::{Eps, Field, Ordered, Ratio, Real};
use distortion_model::{
    Family, Group, Layout, Metric, Placement, Profile, Report, Roster, default_names, joined_groups,
};
use distortion_simplex::{Feasible, Form};
use itertools::Itertools;

/// No count of a worst case is above this, so that those of its family's members add up.
const MAX_COUNT: i64 = 1 << 40;

/// Some agents at one point: `count` of them, and `growth` more with each step.
#[derive(Clone)]
struct Agents {
    column: usize,
    report: Report,
    part: Part<Real>,
    growth: u64,
}

/// A profile with this ratio; or, if its counts grow, profiles whose ratios tend to it.
#[derive(Clone)]
pub struct Worst {
    pub ratio: Ratio<Real>,
    family: Family<Real>,
    between: Vec<Vec<Eps<Real>>>,
    agents: Vec<Agents>,
}

fn ratio_at(case: &RootCase, point: &Form<Real>) -> Ratio<Real> {
    let (mut paid, mut best) = (Real::zero(), Real::zero());
    for (column, count) in point.iter().map(|(column, count)| (&case.columns[*column], count)) {
        paid = paid.plus(&column.distances[column.seat].times(count));
        best = best.plus(&column.distances[column.best].times(count));
    }
    Ratio::new(paid, best)
}

/// Few agents who meet the rule's `rows`, the `others`, and in an assignment have alternatives that fit.
fn solved(
    case: &RootCase,
    rows: impl Iterator<Item = RuleRow>,
    others: &[(&[Real], bool)],
) -> Option<Form<Real>> {
    let (mut system, first_rows) =
        (Feasible::<Real, Real>::new(case.columns.len()), case.first_rows(&Real::one()));
    let fitting = first_rows[1..].iter().map(|row| (&row.coefficients[..], false));
    fitting
        .chain(others.iter().copied())
        .for_each(|(row, is_strict)| system.require(&|k| row[k].clone(), is_strict));
    rows.for_each(|row| case.require(&mut system, row));
    system.solve().ok()
}

fn gains(case: &RootCase, ratio: &Ratio<Real>) -> Vec<Real> {
    WholeRow::new(
        case.columns
            .iter()
            .map(|own| ratio.gain(&own.distances[own.seat], &own.distances[own.best]))
            .collect(),
    )
    .coefficients
}

/// The least whole multiple of a point, if it has one that is not too large.
fn whole(point: &Form<Real>) -> Option<Vec<(usize, u64)>> {
    let mut counts = point.iter().map(|(_, count)| count.over(&point[0].1)).collect_vec();
    Real::make_integral(&mut counts);
    let count = |count: &Real| count.to_i64().filter(|&count| count <= MAX_COUNT).map(|count| count as u64);
    point.iter().zip(&counts).map(|((column, _), own)| Some((*column, count(own)?))).collect()
}

/// A point of the closure of `rows` with the greatest ratio, from one that meets them.
fn greatest(case: &RootCase, rows: &[RuleRow], point: &Form<Real>) -> Form<Real> {
    let mut point = point.clone();
    let closure = || rows.iter().map(|&(form, _)| (form, false));
    while let Some(worse) = solved(case, closure(), &[(&gains(case, &ratio_at(case, &point)), true)]) {
        point = worse;
    }
    point
}

impl Worst {
    /// One profile that meets `rows`, as `point` does, and has a ratio above `record`.
    pub(super) fn at(
        case: &RootCase,
        rows: &[RuleRow],
        point: &Form<Real>,
        record: &Real,
        family: &Family<Real>,
    ) -> Option<Worst> {
        if let Some(counts) = whole(point) {
            return Some(Worst::new(case, ratio_at(case, point), &counts, &[], family));
        }
        // The point has a square root, so a member of a family takes its place.
        let mut worst = Worst::within(case, rows, point, family)?;
        let meets = |steps: &u64| {
            let point =
                worst.agents.iter().map(|own| (own.column, Real::count(own.after(*steps)))).collect_vec();
            let holds =
                |&(form, is_strict): &RuleRow| case.value(form, &point).sign() as i8 >= i8::from(is_strict);
            (rows.iter().all(holds) && ratio_at(case, &point) > record.clone().into())
                .then(|| (*steps, ratio_at(case, &point)))
        };
        let (steps, ratio) = (0..22).find_map(|power| meets(&(1 << power)))?;
        worst
            .agents
            .iter_mut()
            .for_each(|agents| (agents.part.count, agents.growth) = (agents.after(steps), 0));
        Some(Worst { ratio, ..worst })
    }

    /// The supremum over the counts that meet `rows`, as `point` does.
    pub(super) fn within(
        case: &RootCase,
        rows: &[RuleRow],
        point: &Form<Real>,
        family: &Family<Real>,
    ) -> Option<Worst> {
        let limit = greatest(case, rows, point);
        let ratio = ratio_at(case, &limit);
        let paid = WholeRow::new(case.columns.iter().map(|own| own.distances[own.seat].clone()).collect());
        let attaining =
            solved(case, rows.iter().copied(), &[(&gains(case, &ratio), false), (&paid.coefficients, true)]);
        if let Some(counts) = attaining.as_ref().and_then(whole) {
            return Some(Worst::new(case, ratio, &counts, &[], family));
        }
        // Only the rows that are 0 in the limit depend on the few agents who are added to it.
        let at_zero = rows.iter().copied().filter(|&(form, _)| case.value(form, &limit).is_zero());
        let added = whole(&solved(case, at_zero, &[])?)?;
        let (counts, growth) =
            if added.is_empty() { (whole(&limit)?, added) } else { (added, whole(&limit)?) };
        Some(Worst::new(case, ratio, &counts, &growth, family))
    }

    fn new(
        case: &RootCase,
        ratio: Ratio<Real>,
        counts: &[(usize, u64)],
        growth: &[(usize, u64)],
        family: &Family<Real>,
    ) -> Worst {
        let of = |list: &[(usize, u64)], column: usize| {
            list.iter().find(|own| own.0 == column).map_or(0, |own| own.1)
        };
        let agents = counts.iter().chain(growth).map(|(column, _)| *column).ordered().dedup().map(|column| {
            let own = &case.columns[column];
            let (count, distances) = (of(counts, column), own.distances.to_vec());
            Agents {
                column,
                report: report_of(&case.cases.reports[own.report], family.setting.info, family.facilities),
                part: Part { group: own.report, count, distances, assigned: Some(own.seat), best: own.best },
                growth: of(growth, column),
            }
        });
        let between = match case.root {
            Root::Assignment { layout } | Root::Election { layout, .. } | Root::Filled { layout, .. } => {
                case.cases.layouts[layout].between.clone()
            }
            Root::Counts(_) => Vec::new(),
        };
        Worst { ratio, family: family.clone(), between, agents: agents.collect() }
    }

    pub fn is_limit(&self) -> bool {
        self.agents.iter().any(|agents| agents.growth > 0)
    }

    /// The counts and capacities after some steps. Only for many need the rule give this outcome.
    pub fn roster(&self, steps: u64) -> Roster {
        let Family { problem, facilities, .. } = self.family;
        let groups = joined_groups(
            self.agents.iter().map(|own| Group { report: own.report, count: own.after(steps) }),
        );
        let load =
            |x: usize| self.agents.iter().filter(|own| own.part.best == x).map(|own| own.after(steps)).sum();
        let capacities = problem.seats(0).iter().flat_map(|_| 0..facilities).map(load).collect();
        Roster { problem, facilities, capacities, groups }
    }

    /// The profile after one step or more, and its placement, whose points are the same after any number.
    pub fn member(&self, steps: u64) -> (Profile<Real>, Placement<Real>) {
        let (setting, roster) = (self.family.setting.clone(), self.roster(steps));
        let part = |own: &Agents| {
            let group = roster.groups.iter().position(|group| group.report == own.report);
            Part { group: group.expect("no count is 0"), count: own.after(steps), ..own.part.clone() }
        };
        let parts = self.agents.iter().map(part).collect();
        let layout = match setting.metric {
            Metric::General => Layout::General(self.between.clone()),
            Metric::Line => Layout::Line(
                self.between.iter().rev().max_by_key(|row| row.iter().max()).cloned().unwrap_or_default(),
            ),
        };
        let mut profile = Profile { setting, names: default_names(roster.facilities), roster, layout: None };
        let placement = placement_near(&profile, layout, parts);
        profile.layout = profile.setting.info.dist.then(|| placement.layout.clone());
        (profile, placement)
    }
}

impl Agents {
    fn after(&self, steps: u64) -> u64 {
        self.part.count + steps * self.growth
    }
}
