//! One known layout, where each agent's best point is an LP of its own.

use super::system::{Frame, System, cells_on, scaled};
use crate::play::Target;
use crate::{Stats, Tuning};
use distortion_exact::{Field, Ratio};
use distortion_model::{Layout, Report};
use distortion_simplex::{Cone, Form, evaluate};

/// The variable that scales the layout.
const UNIT: usize = 0;

/// One agent in one cell.
#[derive(Clone)]
struct Room<F> {
    system: System<F>,
    cone: Cone<F>,
    distances: Vec<Form<F>>,
    /// Its distances at some point, with the layout at scale 1.
    inhabitant: Vec<F>,
}

#[derive(Clone)]
pub(crate) struct LpStage<F> {
    layout: Layout<F>,
    reports: Vec<Report>,
    rooms: Vec<Vec<Room<F>>>,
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

impl<F: Field> LpStage<F> {
    pub fn new(layout: &Layout<F>, alpha: &F, candidates: &[Report], tuning: Tuning) -> Self {
        let frame = Frame::known(layout, false);
        let rooms_of = |report: &Report| -> Vec<Room<F>> {
            let room = |cell| {
                let mut system = frame.system.clone();
                let distances = frame.add_agent(&mut system, alpha, report, cell);
                let mut cone = system.cone();
                let inhabitant = distances_at(&distances, &cone.strict_point(&[UNIT]).ok()?);
                Some(Room { system, cone, distances, inhabitant })
            };
            cells_on(layout, alpha, report).into_iter().filter_map(room).collect()
        };
        let mut admitted: Vec<(Report, Vec<Room<F>>)> =
            candidates.iter().map(|r| (*r, rooms_of(r))).collect();
        admitted.retain(|(_, rooms)| !rooms.is_empty());
        admitted.sort_by_key(|(report, _)| *report);
        let (reports, rooms) = admitted.into_iter().unzip();
        LpStage { layout: layout.clone(), reports, rooms, tuning }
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
        let mut found = self.rooms[report][0].inhabitant.clone();
        for room in &mut self.rooms[report] {
            let paid = target.paid_form(&room.distances);
            let gain: Form<F> =
                scaled(&paid, bottom).chain(scaled(&room.distances[best], &top.negated())).collect();
            room.system.prepare(&mut room.cone, &gain, &vec![(UNIT, F::one())], self.tuning, stats);
            loop {
                let so_far = (UNIT, record.gain(&target.paid(&found), &found[best]).negated());
                let Ok(point) = room.cone.positive_point(&[gain.as_slice(), &[so_far]].concat()) else {
                    break;
                };
                found = distances_at(&room.distances, &point);
            }
        }
        found
    }
}
