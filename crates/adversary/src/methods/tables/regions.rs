//! Where an agent with each report can be, on each of finitely many layouts.

use crate::choice::Target;
use crate::methods::greatest::ChainRegions;
use crate::methods::lp::LpRegions;
use crate::methods::tables::line::{LineLayout, Region};
use crate::{Stats, Technique};
use distortion_exact::{Field, Ordered, Ratio};
use distortion_model::{Layout, Report};
use itertools::Itertools;
use std::borrow::Cow;
use std::sync::Arc;

/// Layouts, indexed by the reports that they admit.
pub(crate) struct LineTable<F> {
    line_layouts: Vec<LineLayout<F>>,
    reports: Vec<Report>,
    /// For each report, a bit for each layout.
    admitting: Vec<Vec<u64>>,
    /// For each layout and report, where its region is in the layout's list.
    slots: Vec<u16>,
}

impl<F: Field> LineTable<F> {
    pub fn new(line_layouts: Vec<LineLayout<F>>) -> Self {
        let reports: Vec<Report> =
            line_layouts.iter().flat_map(LineLayout::reports).unique().ordered().collect();
        let mut admitting = vec![vec![0; line_layouts.len().div_ceil(64)]; reports.len()];
        let mut slots = vec![0; line_layouts.len() * reports.len()];
        for (layout, line_layout) in line_layouts.iter().enumerate() {
            for (slot, (report, _)) in line_layout.regions.iter().enumerate() {
                let index = reports.partition_point(|known| known < report);
                admitting[index][layout / 64] |= 1 << (layout % 64);
                slots[layout * reports.len() + index] = slot as u16;
            }
        }
        LineTable { line_layouts, reports, admitting, slots }
    }

    pub fn region(&self, layout: usize, report: usize) -> &Region<F> {
        &self.line_layouts[layout].regions[usize::from(self.slots[layout * self.reports.len() + report])].1
    }
}

#[derive(Clone)]
pub(crate) enum Regions<F> {
    Line(Arc<LineTable<F>>),
    /// One known layout, with a small LP for each point.
    Lp(Box<LpRegions<F>>),
    /// One known layout in a general metric, with rankings.
    Chains(Box<ChainRegions<F>>),
}

impl<F: Field> Regions<F> {
    /// The reports that some layout admits, ascending.
    pub fn reports(&self) -> &[Report] {
        match self {
            Regions::Line(table) => &table.reports,
            Regions::Lp(regions) => regions.reports(),
            Regions::Chains(regions) => &regions.reports,
        }
    }

    pub fn len(&self) -> usize {
        if let Regions::Line(table) = self { table.line_layouts.len() } else { 1 }
    }

    /// The layouts that admit all of these reports.
    pub fn admitting<'a>(&'a self, reports: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
        (0..self.len().div_ceil(64)).flat_map(move |word| {
            let bits = match self {
                Regions::Line(table) => {
                    reports.iter().fold(u64::MAX, |bits, &r| bits & table.admitting[r][word])
                }
                Regions::Lp(_) | Regions::Chains(_) => 1,
            };
            let rest = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
            rest.take_while(|&bits| bits != 0).map(move |bits| word * 64 + bits.trailing_zeros() as usize)
        })
    }

    pub fn layout(&self, layout: usize) -> Layout<F> {
        match self {
            Regions::Line(table) => table.line_layouts[layout].layout(),
            Regions::Lp(regions) => regions.layout().clone(),
            Regions::Chains(regions) => regions.layout.clone(),
        }
    }

    /// For each alternative, what `value` makes of the two costs of the point with the greatest gain.
    pub fn best_costs<T>(
        &mut self,
        (layout, report): (usize, usize),
        seat: usize,
        record: &Ratio<F>,
        stats: &mut Stats,
        value: impl Fn(&F, &F) -> T,
    ) -> Vec<T> {
        let worst = |costs: &mut dyn Iterator<Item = [&F; 2]>| {
            let better = |a: [&F; 2], b: [&F; 2]| record.gain(b[0], b[1]) > record.gain(a[0], a[1]);
            let [paid, best] = costs.reduce(|a, b| if better(a, b) { b } else { a }).expect("it has a point");
            value(paid, best)
        };
        match self {
            Regions::Line(table) => {
                let closest = table.region(layout, report).closest.iter().enumerate();
                closest.map(|(y, points)| worst(&mut points.iter().map(|to| [&to[seat], &to[y]]))).collect()
            }
            Regions::Chains(regions) => {
                stats.count(Technique::GreatestPlacements);
                let corners = regions.corners(report, seat).iter();
                corners.map(|own| worst(&mut own.iter().map(<[F; 2]>::each_ref))).collect()
            }
            Regions::Lp(regions) => (0..regions.layout().facilities())
                .map(|y| {
                    let point = regions.best_point(report, Target::Facility(seat), y, record, stats);
                    value(&point[seat], &point[y])
                })
                .collect(),
        }
    }

    /// For each alternative, the greatest gain.
    pub fn gains(
        &mut self,
        region: (usize, usize),
        seat: usize,
        record: &Ratio<F>,
        stats: &mut Stats,
    ) -> Vec<F> {
        self.best_costs(region, seat, record, stats, |paid, best| record.gain(paid, best))
    }

    /// The distances from a point of the report's region with the greatest gain.
    pub fn best_point(
        &mut self,
        layout: usize,
        report: usize,
        target: Target<F>,
        best: usize,
        record: &Ratio<F>,
        stats: &mut Stats,
    ) -> Cow<'_, [F]> {
        let gain = |point: &[F]| record.gain(&target.paid(point), &point[best]);
        match self {
            Regions::Line(table) => {
                Cow::Borrowed(match table.region(layout, report).closest[best].as_slice() {
                    [left, right] if gain(right) > gain(left) => right,
                    points => &points[0],
                })
            }
            Regions::Lp(regions) => Cow::Owned(regions.best_point(report, target, best, record, stats)),
            Regions::Chains(regions) => {
                stats.count(Technique::GreatestPlacements);
                Cow::Owned(regions.best_point(report, target, best, record))
            }
        }
    }
}
