//! Chooses the adversary for a setting, and keeps what it can reuse from profile to profile.

use crate::methods::greatest::{ChainRegions, GreatestAdversary, Masters};
use crate::methods::lp::{LayoutCone, LpAdversary, LpRegions};
use crate::methods::reach::{check_facilities, has_best_points, uses_greatest_placements};
use crate::methods::tables::line::{LineLayout, Need, layouts_for};
use crate::methods::tables::{FacilityOrder, GainTable, LineTable, Regions, TableAdversary};
use crate::{Adversary, Refusal, Stats, Technique, Tuning};
use distortion_control as control;
use distortion_exact::{Eps, Field, Ordered};
use distortion_model::{Group, Layout, Metric, Objective, Report, RowForm, Setting};
use distortion_rules::Conditions;
use itertools::Itertools;
use std::sync::Arc;

/// Past this, one table for all reports is too large, and each profile gets its own.
const MAX_SHARED_FACILITIES: usize = 4;
/// Past this, a profile's own table is given up for the LP.
const MAX_CONES: usize = 50_000;

/// An order of the facilities, as the place of each, and the table that serves it.
type Order = (Vec<usize>, usize);

/// The layouts that an adversary may use, and its tables for them.
pub struct LayoutSet<F> {
    setting: Setting<F>,
    facilities: usize,
    objective: Objective,
    tuning: Tuning,
    known: Option<Layout<F>>,
    conditions: Conditions,
    /// Whether the tables hold only the last profile's reports.
    is_tailored: bool,
    orders: Vec<Order>,
    gain_tables: Vec<GainTable<F>>,
    layout_cones: Vec<LayoutCone<F>>,
    masters: Box<Masters<F>>,
    pub stats: Stats,
}

impl<F: Field> LayoutSet<F> {
    fn empty(setting: &Setting<F>, facilities: usize, objective: Objective, tuning: Tuning) -> Self {
        LayoutSet {
            setting: setting.clone(),
            facilities,
            objective,
            tuning,
            known: None,
            conditions: Vec::new(),
            is_tailored: false,
            orders: Vec::new(),
            gain_tables: Vec::new(),
            layout_cones: Vec::new(),
            masters: Box::default(),
            stats: Stats::default(),
        }
    }

    pub(crate) fn on_layout(
        setting: &Setting<F>,
        layout: &Layout<F>,
        reports: &[Report],
        objective: Objective,
        tuning: Tuning,
    ) -> Self {
        let f = layout.facilities();
        let layout_cone = LayoutCone::known(layout, false);
        let (places, regions) = match (layout, &layout_cone.places) {
            (Layout::Line(at), Some(places)) if tuning.uses(Technique::LineTables) => {
                let sorted: Vec<Eps<F>> = at.iter().cloned().ordered().collect();
                let reports: Vec<Report> = reports.iter().map(|report| report.relabelled(places)).collect();
                (places.clone(), line_regions(vec![LineLayout::at(setting, &sorted, &reports)]))
            }
            _ if has_best_points(setting, tuning) => (
                (0..f).collect(),
                Regions::Chains(Box::new(ChainRegions::new(layout, &setting.alpha, reports))),
            ),
            _ => ((0..f).collect(), Regions::Lp(Box::new(LpRegions::new(layout, setting, reports, tuning)))),
        };
        LayoutSet {
            known: Some(layout.clone()),
            orders: vec![(places, 0)],
            gain_tables: vec![GainTable::new(regions, f)],
            layout_cones: vec![layout_cone],
            ..LayoutSet::empty(setting, f, objective, tuning)
        }
    }

    pub(crate) fn on_line_layout(
        setting: &Setting<F>,
        line_layout: &LineLayout<F>,
        objective: Objective,
        tuning: Tuning,
    ) -> Self {
        let (layout, f) = (line_layout.layout(), line_layout.positions.len());
        if objective != Objective::Social || !tuning.uses(Technique::LineTables) {
            return LayoutSet::on_layout(setting, &layout, &line_layout.reports(), objective, tuning);
        }
        LayoutSet {
            known: Some(layout),
            orders: vec![((0..f).collect(), 0)],
            gain_tables: vec![GainTable::new(line_regions(vec![line_layout.clone()]), f)],
            ..LayoutSet::empty(setting, f, objective, tuning)
        }
    }

    pub(crate) fn free(
        setting: &Setting<F>,
        facilities: usize,
        conditions: &Conditions,
        shared: bool,
        objective: Objective,
        tuning: Tuning,
    ) -> Result<Self, Refusal> {
        check_facilities(setting, facilities, tuning)?;
        let mut layout_set = LayoutSet {
            conditions: conditions.clone(),
            ..LayoutSet::empty(setting, facilities, objective, tuning)
        };
        if uses_greatest_placements(setting, tuning) && conditions.is_empty() {
            return Ok(layout_set);
        } else if setting.metric == Metric::General {
            layout_set.layout_cones = vec![LayoutCone::general(facilities).restricted(conditions)];
            return Ok(layout_set);
        }
        let unmirrored = (0..facilities).permutations(facilities).filter(|places| places[0] < places[1]);
        let orders = unmirrored.take(if setting.reveals_order() { 1 } else { usize::MAX });
        layout_set.orders = orders.map(|places| (places, 0)).collect();
        if !tuning.uses(Technique::LineTables) {
            layout_set.layout_cones = layout_set
                .orders
                .iter()
                .map(|(places, _)| LayoutCone::line(places).restricted(conditions))
                .collect();
        } else if shared && facilities <= MAX_SHARED_FACILITIES {
            let reports = setting.reports(facilities);
            let line_layouts =
                layouts_for(setting, facilities, &reports, Need::SomeReports, conditions, usize::MAX);
            layout_set.gain_tables =
                vec![GainTable::new(line_regions(line_layouts.unwrap_or_default()), facilities)];
        } else {
            layout_set.is_tailored = true;
        }
        Ok(layout_set)
    }

    /// Another set of layouts like this one, which shares its tables and none of its working memory.
    pub fn fork(&self) -> Self {
        let gain_table =
            |gain_table: &GainTable<F>| GainTable::new(gain_table.regions.clone(), self.facilities);
        LayoutSet {
            known: self.known.clone(),
            conditions: self.conditions.clone(),
            is_tailored: self.is_tailored,
            orders: self.orders.clone(),
            gain_tables: self.gain_tables.iter().map(gain_table).collect(),
            layout_cones: self.layout_cones.clone(),
            ..LayoutSet::empty(&self.setting, self.facilities, self.objective, self.tuning)
        }
    }

    pub fn known_layout(&self) -> Option<&Layout<F>> {
        self.known.as_ref()
    }

    /// The reports that the known layout admits.
    pub fn reports_on_layout(&self) -> Vec<Report> {
        let (places, gain_table) = &self.orders[0];
        let names: Vec<usize> = (0..places.len()).ordered_by_key(|&x| places[x]).collect();
        self.gain_tables[*gain_table]
            .regions
            .reports()
            .iter()
            .map(|report| report.relabelled(&names))
            .collect()
    }

    /// Builds a table for each order that admits all of `groups`; none at all if one is too large.
    fn tailor(&mut self, groups: &[Group]) -> Option<()> {
        self.gain_tables.clear();
        for (places, gain_table) in &mut self.orders {
            let reports: Vec<Report> = groups.iter().map(|group| group.report.relabelled(places)).collect();
            *gain_table = usize::MAX;
            // Once stopped, no adversary answers, so the orders left out mislead nobody.
            if reports.iter().all(Report::suits_index_order) && control::check().is_ok() {
                let line_layouts = layouts_for(
                    &self.setting,
                    self.facilities,
                    &reports,
                    Need::AllReports,
                    &self.conditions,
                    MAX_CONES,
                );
                let Some(line_layouts) = line_layouts else {
                    self.gain_tables.clear();
                    return None;
                };
                *gain_table = self.gain_tables.len();
                self.gain_tables.push(GainTable::new(line_regions(line_layouts), self.facilities));
            }
        }
        Some(())
    }

    pub(crate) fn admits(&mut self, reports: &[Report]) -> bool {
        let is_free =
            self.known.is_none() && self.conditions.is_empty() && self.setting.metric == Metric::General;
        if is_free && self.setting.row_form() <= RowForm::Thresholds {
            // Equidistant facilities admit every report.
            return true;
        }
        let groups: Vec<Group> = reports.iter().map(|&report| Group { report, count: 1 }).collect();
        if self.is_tailored || self.gain_tables.is_empty() {
            return self.adversary(&groups).is_some();
        }
        self.orders.iter().any(|order| facility_order(&self.gain_tables, order, &groups, 1).is_some())
    }

    pub(crate) fn adversary<'a>(&'a mut self, groups: &'a [Group]) -> Option<Box<dyn Adversary<F> + 'a>> {
        let has_tables =
            if self.is_tailored { self.tailor(groups).is_some() } else { !self.gain_tables.is_empty() };
        let is_sum =
            self.objective.for_agents(groups.iter().map(|group| group.count).sum()) == Objective::Social;
        let LayoutSet { known, gain_tables, layout_cones, masters, stats, tuning, orders, .. } = self;
        let (known, tuning) = (known.as_ref(), *tuning);
        let is_free_line = known.is_none() && tuning.uses(Technique::LineTables) && !orders.is_empty();
        let layout_cone = |places: &[usize]| LayoutCone::line(places).restricted(&self.conditions);
        if has_tables {
            let fitting: Vec<FacilityOrder> =
                orders.iter().filter_map(|o| facility_order(gain_tables, o, groups, usize::MAX)).collect();
            if fitting.is_empty() {
                return None;
            } else if is_sum {
                return Some(Box::new(TableAdversary {
                    gain_tables,
                    orders: fitting,
                    groups,
                    known,
                    tuning,
                    stats,
                    last: None,
                }));
            } else if is_free_line {
                *layout_cones = fitting.iter().map(|order| layout_cone(order.places)).collect();
            }
        } else if is_free_line {
            let suits =
                |places: &&Vec<usize>| groups.iter().all(|g| g.report.relabelled(places).suits_index_order());
            *layout_cones =
                orders.iter().map(|order| &order.0).filter(suits).map(|places| layout_cone(places)).collect();
        }
        if uses_greatest_placements(&self.setting, tuning) && self.conditions.is_empty() {
            return Some(Box::new(GreatestAdversary::new(
                (groups, self.facilities),
                (&self.setting, self.objective),
                known,
                masters,
                tuning,
                stats,
            )));
        }
        let adversary =
            LpAdversary::new(layout_cones, known, groups, (&self.setting, self.objective), tuning, stats)?;
        Some(Box::new(adversary))
    }
}

fn line_regions<F: Field>(line_layouts: Vec<LineLayout<F>>) -> Regions<F> {
    Regions::Line(Arc::new(LineTable::new(line_layouts)))
}

/// One order's order of the groups, with at most `limit` layouts; `None` if it has none.
fn facility_order<'a, F: Field>(
    gain_tables: &[GainTable<F>],
    order: &'a Order,
    groups: &[Group],
    limit: usize,
) -> Option<FacilityOrder<'a>> {
    let (places, gain_table) = (order.0.as_slice(), order.1);
    let all = &gain_tables.get(gain_table)?.regions;
    let number = |group: &Group| all.reports().binary_search(&group.report.relabelled(places)).ok();
    let reports: Vec<usize> = groups.iter().map(number).collect::<Option<_>>()?;
    let layouts: Vec<usize> = all.admitting(&reports).take(limit).collect();
    (!layouts.is_empty()).then_some(FacilityOrder { gain_table, places, reports, layouts })
}
