//! One known layout, where each agent's best point is an LP of its own.

use super::layout_cone::{LayoutCone, cells_on};
use super::system::{System, scaled};
use crate::choice::Target;
use crate::{Stats, Tuning};
use distortion_exact::{Field, Order, Ratio};
use distortion_model::{Layout, Report, Setting};
use distortion_simplex::{Cone, Form, evaluate};

/// The variable that scales the layout.
const UNIT: usize = 0;

/// One agent in one cell.
#[derive(Clone)]
struct CellCone<F> {
    system: System<F>,
    cone: Cone<F>,
    distances: Vec<Form<F>>,
    /// Its distances at some point, with the layout at scale 1.
    inner: Vec<F>,
}

#[derive(Clone)]
pub(crate) struct LpRegions<F> {
    layout: Layout<F>,
    reports: Vec<Report>,
    cell_cones: Vec<Vec<CellCone<F>>>,
    tuning: Tuning,
}

fn distances_at<F: Field>(distances: &[Form<F>], point: &[F]) -> Vec<F> {
    distances.iter().map(|distance| evaluate(distance, point).over(&point[UNIT])).collect()
}

impl<F: Field> Target<'_, F> {
    /// What an agent pays, as a form.
    pub(super) fn paid_form(&self, distances: &[Form<F>]) -> Form<F> {
        match self {
            Target::Facility(x) => distances[*x].clone(),
            Target::Chances(chances) => {
                distances.iter().zip(*chances).flat_map(|(d, p)| scaled(d, p)).collect()
            }
        }
    }
}

impl<F: Field> LpRegions<F> {
    pub fn new(layout: &Layout<F>, setting: &Setting<F>, candidates: &[Report], tuning: Tuning) -> Self {
        let layout_cone = LayoutCone::known(layout, false);
        let cones_of = |report: &Report| -> Vec<CellCone<F>> {
            let cell_cone = |cell| {
                let mut system = layout_cone.system.clone();
                let distances = layout_cone.add_agent(&mut system, setting, report, cell);
                let mut cone = system.cone();
                let inner = distances_at(&distances, &cone.strict_point(&[UNIT]).ok()?);
                Some(CellCone { system, cone, distances, inner })
            };
            cells_on(layout, setting, report).into_iter().filter_map(cell_cone).collect()
        };
        let mut admitted: Vec<(Report, Vec<CellCone<F>>)> =
            candidates.iter().map(|r| (*r, cones_of(r))).collect();
        admitted.retain(|(_, cell_cones)| !cell_cones.is_empty());
        admitted.order_by_key(|(report, _)| *report);
        let (reports, cell_cones) = admitted.into_iter().unzip();
        LpRegions { layout: layout.clone(), reports, cell_cones, tuning }
    }

    pub fn reports(&self) -> &[Report] {
        &self.reports
    }

    pub fn layout(&self) -> &Layout<F> {
        &self.layout
    }

    /// Far away all distances agree and the gain is at most 0, so every better point has a scale.
    pub fn best_point(
        &mut self,
        report: usize,
        target: Target<F>,
        best: usize,
        record: &Ratio<F>,
        stats: &mut Stats,
    ) -> Vec<F> {
        let (top, bottom) = record.parts();
        let mut found = self.cell_cones[report][0].inner.clone();
        for cell_cone in &mut self.cell_cones[report] {
            let paid = target.paid_form(&cell_cone.distances);
            let gain: Form<F> =
                scaled(&paid, bottom).chain(scaled(&cell_cone.distances[best], &top.negated())).collect();
            cell_cone.system.prepare(&mut cell_cone.cone, &gain, &vec![(UNIT, F::one())], self.tuning, stats);
            loop {
                let so_far = (UNIT, record.gain(&target.paid(&found), &found[best]).negated());
                let Ok(point) = cell_cone.cone.positive_point(&[gain.as_slice(), &[so_far]].concat()) else {
                    break;
                };
                found = distances_at(&cell_cone.distances, &point);
            }
        }
        found
    }
}
