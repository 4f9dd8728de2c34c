//! Chooses the adversary for a setting, and keeps what it can reuse from profile to profile.

use crate::line::{Need, Scene, scenes_for};
use crate::lp::{Frame, Joint, LpStage};
use crate::ranked::{Masters, Ranked, RankedStage};
use crate::staged::{Gallery, SceneTable, Staged, Stages, Viewpoint};
use crate::{Adversary, Conditions, Refusal, Stats, Technique, Tuning, abandon};
use distortion_exact::{Eps, Field};
use distortion_model::{Group, Layout, Metric, Objective, Report, Setting};
use itertools::Itertools;
use std::sync::Arc;

/// Past this, one table for all reports is too large, and each profile gets its own.
const MAX_SHARED_FACILITIES: usize = 4;
/// Past this, a profile's own table is given up for the LP.
const MAX_FACES: usize = 50_000;
/// Without `order` or `dist`, every order of the facilities is tried.
const MAX_UNORDERED_FACILITIES: usize = 8;
/// Where the layout is part of an LP.
const MAX_LP_FACILITIES: usize = 12;

/// An order of the facilities, as the place of each, and the gallery that serves it.
type Order = (Vec<usize>, usize);

/// The layouts that an adversary may use, and its tables for them.
pub struct Arena<F> {
    setting: Setting<F>,
    facilities: usize,
    objective: Objective,
    tuning: Tuning,
    known: Option<Layout<F>>,
    conditions: Conditions,
    /// Whether the galleries hold only the last profile's reports.
    is_tailored: bool,
    orders: Vec<Order>,
    galleries: Vec<Gallery<F>>,
    frames: Vec<Frame<F>>,
    masters: Box<Masters<F>>,
    pub stats: Stats,
}

impl<F: Field> Arena<F> {
    fn empty(setting: &Setting<F>, facilities: usize, objective: Objective, tuning: Tuning) -> Self {
        Arena {
            setting: setting.clone(),
            facilities,
            objective,
            tuning,
            known: None,
            conditions: Vec::new(),
            is_tailored: false,
            orders: Vec::new(),
            galleries: Vec::new(),
            frames: Vec::new(),
            masters: Box::default(),
            stats: Stats::default(),
        }
    }

    /// One layout, for profiles made of `reports`. Not all of its facilities coincide in the limit.
    pub fn on_layout(
        setting: &Setting<F>,
        layout: &Layout<F>,
        reports: &[Report],
        objective: Objective,
        tuning: Tuning,
    ) -> Self {
        let f = layout.facilities();
        let frame = Frame::known(layout, false);
        let (places, stages) = match (layout, &frame.places) {
            (Layout::Line(at), Some(places)) if tuning.uses(Technique::LineTables) => {
                let sorted: Vec<Eps<F>> = at.iter().cloned().sorted().collect();
                let reports: Vec<Report> = reports.iter().map(|report| report.relabelled(places)).collect();
                (places.clone(), line_stages(vec![Scene::at(setting, &sorted, &reports)]))
            }
            _ if is_ranked(setting, tuning) => (
                (0..f).collect(),
                Stages::Ranked(Box::new(RankedStage::new(layout, &setting.alpha, reports))),
            ),
            _ => (
                (0..f).collect(),
                Stages::Lp(Box::new(LpStage::new(layout, &setting.alpha, reports, tuning))),
            ),
        };
        Arena {
            known: Some(layout.clone()),
            orders: vec![(places, 0)],
            galleries: vec![Gallery::new(stages, f)],
            frames: vec![frame],
            ..Arena::empty(setting, f, objective, tuning)
        }
    }

    /// The layout of a scene that is at hand, for profiles made of its reports.
    pub fn on_scene(setting: &Setting<F>, scene: &Scene<F>, objective: Objective, tuning: Tuning) -> Self {
        let (layout, f) = (scene.layout(), scene.positions.len());
        if objective != Objective::Social || !tuning.uses(Technique::LineTables) {
            return Arena::on_layout(setting, &layout, &scene.reports(), objective, tuning);
        }
        Arena {
            known: Some(layout),
            orders: vec![((0..f).collect(), 0)],
            galleries: vec![Gallery::new(line_stages(vec![scene.clone()]), f)],
            ..Arena::empty(setting, f, objective, tuning)
        }
    }

    /// Every layout that meets `conditions`, in index order if the setting reveals an order.
    /// With `shared`, tables are made once for all profiles, if they are small enough.
    pub fn free(
        setting: &Setting<F>,
        facilities: usize,
        conditions: &Conditions,
        shared: bool,
        objective: Objective,
        tuning: Tuning,
    ) -> Result<Self, Refusal> {
        check_facilities(setting, facilities, tuning)?;
        let mut arena =
            Arena { conditions: conditions.clone(), ..Arena::empty(setting, facilities, objective, tuning) };
        if is_ranked(setting, tuning) && conditions.is_empty() {
            return Ok(arena);
        } else if setting.metric == Metric::General {
            arena.frames = vec![Frame::general(facilities).restricted(conditions)];
            return Ok(arena);
        }
        let unmirrored = (0..facilities).permutations(facilities).filter(|places| places[0] < places[1]);
        let orders = unmirrored.take(if setting.reveals_order() { 1 } else { usize::MAX });
        arena.orders = orders.map(|places| (places, 0)).collect();
        if !tuning.uses(Technique::LineTables) {
            arena.frames =
                arena.orders.iter().map(|(places, _)| Frame::line(places).restricted(conditions)).collect();
        } else if shared && facilities <= MAX_SHARED_FACILITIES {
            let reports = Report::all(setting.info, facilities);
            let scenes = scenes_for(setting, facilities, &reports, Need::SomeReports, conditions, usize::MAX);
            arena.galleries = vec![Gallery::new(line_stages(scenes.unwrap_or_default()), facilities)];
        } else {
            arena.is_tailored = true;
        }
        Ok(arena)
    }

    /// Another arena like this one, which shares its tables and none of its working memory.
    pub fn fork(&self) -> Self {
        let gallery = |gallery: &Gallery<F>| Gallery::new(gallery.stages.clone(), self.facilities);
        Arena {
            known: self.known.clone(),
            conditions: self.conditions.clone(),
            is_tailored: self.is_tailored,
            orders: self.orders.clone(),
            galleries: self.galleries.iter().map(gallery).collect(),
            frames: self.frames.clone(),
            ..Arena::empty(&self.setting, self.facilities, self.objective, self.tuning)
        }
    }

    pub fn known_layout(&self) -> Option<&Layout<F>> {
        self.known.as_ref()
    }

    /// The reports that the known layout admits.
    pub fn reports_on_layout(&self) -> Vec<Report> {
        let (places, gallery) = &self.orders[0];
        let names: Vec<usize> = (0..places.len()).sorted_by_key(|&x| places[x]).collect();
        self.galleries[*gallery].stages.reports().iter().map(|report| report.relabelled(&names)).collect()
    }

    /// Builds a gallery for each order that admits all of `groups`; none at all if one is too large.
    fn tailor(&mut self, groups: &[Group]) -> Option<()> {
        self.galleries.clear();
        for (places, gallery) in &mut self.orders {
            let reports: Vec<Report> = groups.iter().map(|group| group.report.relabelled(places)).collect();
            *gallery = usize::MAX;
            // Once abandoned, no adversary answers, so the orders left out mislead nobody.
            if reports.iter().all(Report::suits_index_order) && abandon::check().is_ok() {
                let scenes = scenes_for(
                    &self.setting,
                    self.facilities,
                    &reports,
                    Need::AllReports,
                    &self.conditions,
                    MAX_FACES,
                );
                let Some(scenes) = scenes else {
                    self.galleries.clear();
                    return None;
                };
                *gallery = self.galleries.len();
                self.galleries.push(Gallery::new(line_stages(scenes), self.facilities));
            }
        }
        Some(())
    }

    /// Whether some layout admits all of these reports together.
    pub fn admits(&mut self, reports: &[Report]) -> bool {
        if self.known.is_none() && self.conditions.is_empty() && self.setting.metric == Metric::General {
            // Equidistant facilities admit every report.
            return true;
        }
        let groups: Vec<Group> = reports.iter().map(|&report| Group { report, count: 1 }).collect();
        if self.is_tailored || self.galleries.is_empty() {
            return self.adversary(&groups).is_some();
        }
        self.orders.iter().any(|order| viewpoint(&self.galleries, order, &groups, 1).is_some())
    }

    /// The adversary for these groups; `None` if they are inconsistent.
    pub fn adversary<'a>(&'a mut self, groups: &'a [Group]) -> Option<Box<dyn Adversary<F> + 'a>> {
        let has_tables =
            if self.is_tailored { self.tailor(groups).is_some() } else { !self.galleries.is_empty() };
        let is_sum =
            self.objective.for_agents(groups.iter().map(|group| group.count).sum()) == Objective::Social;
        let Arena { known, galleries, frames, masters, stats, tuning, orders, .. } = self;
        let (known, tuning) = (known.as_ref(), *tuning);
        let is_free_line = known.is_none() && tuning.uses(Technique::LineTables) && !orders.is_empty();
        let frame = |places: &[usize]| Frame::line(places).restricted(&self.conditions);
        if has_tables {
            let views: Vec<Viewpoint> =
                orders.iter().filter_map(|o| viewpoint(galleries, o, groups, usize::MAX)).collect();
            if views.is_empty() {
                return None;
            } else if is_sum {
                return Some(Box::new(Staged { galleries, views, groups, known, tuning, stats, last: None }));
            } else if is_free_line {
                *frames = views.iter().map(|view| frame(view.places)).collect();
            }
        } else if is_free_line {
            let suits =
                |places: &&Vec<usize>| groups.iter().all(|g| g.report.relabelled(places).suits_index_order());
            *frames = orders.iter().map(|order| &order.0).filter(suits).map(|places| frame(places)).collect();
        }
        if is_ranked(&self.setting, tuning) && self.conditions.is_empty() {
            return Some(Box::new(Ranked::new(
                groups,
                (&self.setting, self.objective),
                known,
                masters,
                tuning,
                stats,
            )));
        }
        let joint = Joint::new(frames, known, groups, (&self.setting.alpha, self.objective), tuning, stats)?;
        Some(Box::new(joint))
    }
}

/// Refuses more facilities than any adversary for this setting takes.
pub fn check_facilities<F: Field>(
    setting: &Setting<F>,
    facilities: usize,
    tuning: Tuning,
) -> Result<(), Refusal> {
    let (most, what, advice) = match setting.metric {
        Metric::Line if !setting.reveals_order() => {
            (MAX_UNORDERED_FACILITIES, "a line in unknown order", "add order or dist to `info`")
        }
        Metric::Line if !setting.info.dist => {
            (MAX_LP_FACILITIES, "a line without distances", "add dist to `info`")
        }
        Metric::General if !setting.info.ord => {
            (MAX_LP_FACILITIES, "a general metric without rankings", "add ord to `info`")
        }
        Metric::General if !is_ranked(setting, tuning) => {
            (MAX_LP_FACILITIES, "the LP adversary in a general metric", "use the default adversary")
        }
        _ => return Ok(()),
    };
    match facilities <= most {
        true => Ok(()),
        false => {
            Err(Refusal::TooLarge(format!("{what} takes at most {most} facilities; use fewer, or {advice}")))
        }
    }
}

/// Whether greatest placements serve in place of LPs.
fn is_ranked<F>(setting: &Setting<F>, tuning: Tuning) -> bool {
    setting.metric == Metric::General && setting.info.ord && tuning.uses(Technique::GreatestPlacements)
}

fn line_stages<F: Field>(scenes: Vec<Scene<F>>) -> Stages<F> {
    Stages::Line(Arc::new(SceneTable::new(scenes)))
}

/// One order's view of the groups, with at most `limit` stages; `None` if it has none.
fn viewpoint<'a, F: Field>(
    galleries: &[Gallery<F>],
    order: &'a Order,
    groups: &[Group],
    limit: usize,
) -> Option<Viewpoint<'a>> {
    let (places, gallery) = (order.0.as_slice(), order.1);
    let all = &galleries.get(gallery)?.stages;
    let number = |group: &Group| all.reports().binary_search(&group.report.relabelled(places)).ok();
    let reports: Vec<usize> = groups.iter().map(number).collect::<Option<_>>()?;
    let stages: Vec<usize> = all.admitting(&reports).take(limit).collect();
    (!stages.is_empty()).then_some(Viewpoint { gallery, places, reports, stages })
}
