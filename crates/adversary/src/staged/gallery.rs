//! Stages, with the gains that have been worked out on them for the current record.

use crate::line::{Region, Scene};
use crate::lp::LpStage;
use crate::play::Target;
use crate::ranked::RankedStage;
use crate::{Stats, Technique};
use distortion_exact::{Field, Ratio};
use distortion_model::{Layout, Report};
use itertools::Itertools;
use std::borrow::Cow;
use std::sync::Arc;

/// Scenes, indexed by the reports that they admit.
pub(crate) struct SceneTable<F> {
    scenes: Vec<Scene<F>>,
    reports: Vec<Report>,
    /// For each report, a bit for each scene.
    admitting: Vec<Vec<u64>>,
    /// For each scene and report, where its region is in the scene's list.
    slots: Vec<u16>,
}

impl<F: Field> SceneTable<F> {
    pub fn new(scenes: Vec<Scene<F>>) -> Self {
        let reports: Vec<Report> = scenes.iter().flat_map(Scene::reports).unique().sorted().collect();
        let mut admitting = vec![vec![0; scenes.len().div_ceil(64)]; reports.len()];
        let mut slots = vec![0; scenes.len() * reports.len()];
        for (stage, scene) in scenes.iter().enumerate() {
            for (slot, (report, _)) in scene.regions.iter().enumerate() {
                let index = reports.partition_point(|known| known < report);
                admitting[index][stage / 64] |= 1 << (stage % 64);
                slots[stage * reports.len() + index] = slot as u16;
            }
        }
        SceneTable { scenes, reports, admitting, slots }
    }

    pub fn region(&self, stage: usize, report: usize) -> &Region<F> {
        &self.scenes[stage].regions[usize::from(self.slots[stage * self.reports.len() + report])].1
    }
}

#[derive(Clone)]
pub(crate) enum Stages<F> {
    Line(Arc<SceneTable<F>>),
    /// One known layout, with a small LP for each point.
    Lp(Box<LpStage<F>>),
    /// One known layout in a general metric, with rankings.
    Ranked(Box<RankedStage<F>>),
}

impl<F: Field> Stages<F> {
    /// The reports that some stage admits, ascending.
    pub fn reports(&self) -> &[Report] {
        match self {
            Stages::Line(table) => &table.reports,
            Stages::Lp(stage) => stage.reports(),
            Stages::Ranked(stage) => &stage.reports,
        }
    }

    fn len(&self) -> usize {
        if let Stages::Line(table) = self { table.scenes.len() } else { 1 }
    }

    /// The stages that admit all of these reports.
    pub fn admitting<'a>(&'a self, reports: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
        (0..self.len().div_ceil(64)).flat_map(move |word| {
            let bits = match self {
                Stages::Line(table) => {
                    reports.iter().fold(u64::MAX, |bits, &r| bits & table.admitting[r][word])
                }
                Stages::Lp(_) | Stages::Ranked(_) => 1,
            };
            let rest = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
            rest.take_while(|&bits| bits != 0).map(move |bits| word * 64 + bits.trailing_zeros() as usize)
        })
    }

    pub fn layout(&self, stage: usize) -> Layout<F> {
        match self {
            Stages::Line(table) => table.scenes[stage].layout(),
            Stages::Lp(stage) => stage.layout().clone(),
            Stages::Ranked(stage) => stage.layout.clone(),
        }
    }

    /// The distances from a point of the report's region with the greatest gain.
    pub fn best_point(
        &mut self,
        stage: usize,
        report: usize,
        target: Target<F>,
        best: usize,
        record: &Ratio<F>,
        stats: &mut Stats,
    ) -> Cow<'_, [F]> {
        let gain = |point: &[F]| record.gain(&target.paid(point), &point[best]);
        match self {
            Stages::Line(table) => {
                Cow::Borrowed(match table.region(stage, report).closest[best].as_slice() {
                    [left, right] if gain(right) > gain(left) => right,
                    points => &points[0],
                })
            }
            Stages::Lp(stage) => Cow::Owned(stage.best_point(report, target, best, record, stats)),
            Stages::Ranked(stage) => {
                stats.count(Technique::GreatestPlacements);
                Cow::Owned(stage.best_point(report, target, best, record))
            }
        }
    }
}

/// For one report on one stage, the gain of sending it to x when it should go to y, at `x·f + y`.
pub(crate) struct Gains<F> {
    pub exact: Vec<F>,
    /// The same, if they are integers small enough for any cycle's sum.
    pub machine: Option<Vec<i64>>,
    age: u64,
}

pub(crate) struct Gallery<F> {
    pub stages: Stages<F>,
    facilities: usize,
    record: Ratio<F>,
    age: u64,
    gains: Vec<Option<Box<Gains<F>>>>,
}

impl<F: Field> Gallery<F> {
    pub fn new(stages: Stages<F>, facilities: usize) -> Self {
        let gains = std::iter::repeat_with(|| None).take(stages.len() * stages.reports().len()).collect();
        Gallery { stages, facilities, record: Ratio::one(), age: 0, gains }
    }

    #[inline]
    pub fn gains(&mut self, stage: usize, report: usize, record: &Ratio<F>, stats: &mut Stats) -> &Gains<F> {
        if !record.is_spelled_as(&self.record) {
            (self.record, self.age) = (record.clone(), self.age + 1);
        }
        let Gallery { stages, facilities, age, gains, .. } = self;
        let slot = &mut gains[stage * stages.reports().len() + report];
        slot.take_if(|gains| gains.age != *age);
        slot.get_or_insert_with(|| {
            let gain = |(x, y): (usize, usize)| {
                let point = stages.best_point(stage, report, Target::Facility(x), y, record, stats);
                record.gain(&point[x], &point[y])
            };
            let exact: Vec<F> = (0..*facilities).cartesian_product(0..*facilities).map(gain).collect();
            let machine =
                exact.iter().map(|gain| gain.to_i64().filter(|g| g.unsigned_abs() < 1 << 56)).collect();
            Box::new(Gains { exact, machine, age: *age })
        })
    }
}
