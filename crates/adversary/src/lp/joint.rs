//! All agents and the layout in one LP, for each choice of cells and each alternative assignment.

use super::system::{Cell, Frame, System, cells_on, scaled};
use crate::play::{Beaten, Class, Part, check_centrum_size};
use crate::{Adversary, Effort, Hit, Play, Refusal, Stats, Technique, Tuning, abandon};
use distortion_exact::{Eps, Field, Ratio};
use distortion_model::tables::{for_each_table, for_each_vertex};
use distortion_model::{Assignment, Group, Layout, Objective};
use distortion_simplex::{Cone, Form, evaluate};
use itertools::Itertools;
use std::collections::HashMap;
use std::ops::ControlFlow;

/// Up to this many agents each get variables of their own, so that one cone serves every pair of
/// assignments. Beyond it, agents who are treated alike share a point, which loses nothing for the
/// sum or the maximum.
const MAX_SINGLED: u64 = 6;
const MAX_LPS: u64 = 20_000_000;
const MAX_KEPT_ROOMS: usize = 256;
const MAX_REPLAYED: usize = 32;

/// Agents at one point.
#[derive(Clone, Copy)]
struct Slot {
    class: usize,
    count: u64,
    best: usize,
}

/// The cone of one frame with agents of given groups in given cells.
struct Room<F> {
    system: System<F>,
    cone: Cone<F>,
    distances: Vec<Vec<Form<F>>>,
    /// A point that meets the strict rows.
    inner: Vec<F>,
}

type Seating = Vec<(usize, Cell)>;

pub(crate) struct Joint<'a, F> {
    /// Each frame that admits every group on its own, with each group's cells.
    frames: Vec<(&'a Frame<F>, Vec<Vec<Cell>>)>,
    rooms: HashMap<(usize, Seating), Option<Room<F>>>,
    /// A frame, and a cell for each group, that admit a placement.
    seating: (usize, Seating),
    groups: &'a [Group],
    alpha: &'a F,
    objective: Objective,
    known: Option<&'a Layout<F>>,
    /// Their alternatives fill `capacities`.
    hits: Vec<Hit<F>>,
    capacities: Vec<u64>,
    lps: u64,
    tuning: Tuning,
    stats: &'a mut Stats,
}

impl<'a, F: Field> Joint<'a, F> {
    /// `None` if no frame admits the groups together.
    pub fn new(
        frames: &'a [Frame<F>],
        known: Option<&'a Layout<F>>,
        groups: &'a [Group],
        (alpha, objective): (&'a F, Objective),
        tuning: Tuning,
        stats: &'a mut Stats,
    ) -> Option<Self> {
        let with_cells = |frame: &'a Frame<F>| {
            let cells = |group: &Group| match known {
                Some(layout) => cells_on(layout, alpha, &group.report),
                None if frame.places.is_some() => frame.cells(alpha, &group.report),
                None => group.report.possible_nearest(frame.facilities()).iter().map(Cell::beside).collect(),
            };
            let cells = groups.iter().map(|group| Some(cells(group)).filter(|cells| !cells.is_empty()));
            Some((frame, cells.collect::<Option<_>>()?))
        };
        let frames = frames.iter().filter_map(with_cells).collect();
        let objective = objective.for_agents(groups.iter().map(|group| group.count).sum());
        let (rooms, seating, hits, capacities) = Default::default();
        let mut joint = Joint {
            frames,
            rooms,
            seating,
            groups,
            alpha,
            objective,
            known,
            hits,
            capacities,
            lps: 0,
            tuning,
            stats,
        };
        joint.seating = joint.some_seating()?;
        Some(joint)
    }

    /// `None` also if the work is abandoned.
    fn some_seating(&mut self) -> Option<(usize, Seating)> {
        (0..self.frames.len()).find_map(|frame| {
            let seatings = self.frames[frame].1.clone().into_iter().multi_cartesian_product();
            let seatings = seatings.take_while(|_| abandon::check().is_ok());
            let mut keys = seatings.map(|cells| (frame, cells.into_iter().enumerate().collect::<Seating>()));
            keys.find(|key| self.room(key.clone()).0.is_some())
        })
    }

    fn room(&mut self, key: (usize, Seating)) -> (Option<&mut Room<F>>, &mut Stats) {
        if self.rooms.len() > MAX_KEPT_ROOMS && !self.rooms.contains_key(&key) {
            self.rooms.clear();
        }
        let room = self.rooms.entry(key).or_insert_with_key(|(frame, seating)| {
            let frame = self.frames[*frame].0;
            let mut system = frame.system.clone();
            let mut seat = |&(g, cell): &(usize, Cell)| {
                frame.add_agent(&mut system, self.alpha, &self.groups[g].report, cell)
            };
            let distances = seating.iter().map(&mut seat).collect();
            if self.objective != Objective::Social {
                system.new_variable();
            }
            let mut cone = system.cone();
            // On a known layout the agents are independent, and `cells_on` has tested each.
            let inner = if self.known.is_some() {
                cone.strict_point(&[0]).ok()
            } else {
                system.strict_point(&mut cone)
            }?;
            Some(Room { system, cone, distances, inner })
        });
        (room.as_mut(), self.stats)
    }

    fn singles_out_agents(&self) -> bool {
        let agents: u64 = self.groups.iter().map(|group| group.count).sum();
        agents <= MAX_SINGLED || matches!(self.objective, Objective::Centrum(2..))
    }

    /// Tries every frame and choice of cells for one alternative assignment.
    fn beat_with(
        &mut self,
        classes: &[Class<F>],
        slots: &[Slot],
        record: &Ratio<F>,
        effort: Effort,
    ) -> Beaten<F> {
        let mut found: Option<Ratio<F>> = None;
        for frame in 0..self.frames.len() {
            let options = slots.iter().map(|slot| self.frames[frame].1[classes[slot.class].group].clone());
            for cells in options.multi_cartesian_product() {
                abandon::check()?;
                if self.is_redundant(frame, slots, &cells) {
                    continue;
                }
                self.lps += 1;
                if self.lps > MAX_LPS && !abandon::has_time_limit() {
                    let advice = "use fewer distinct reports or facilities";
                    return Err(Refusal::TooLarge(format!(
                        "one profile needs more than {MAX_LPS} LPs; {advice}"
                    )));
                }
                let mut seated: Vec<(Slot, Cell)> = slots.iter().copied().zip(cells).collect();
                seated.sort_by_key(|(slot, cell)| (classes[slot.class].group, *cell));
                if let Some(ratio) = self.beat_in(frame, classes, &seated, found.as_ref().unwrap_or(record)) {
                    if effort == Effort::First || ratio.is_infinite() {
                        return Ok(Some(ratio));
                    }
                    found = Some(ratio);
                }
            }
        }
        Ok(found)
    }

    /// Whether these cells only swap two identical agents, or contradict a sorted alternative.
    fn is_redundant(&mut self, frame: usize, slots: &[Slot], cells: &[Cell]) -> bool {
        let pairs = || slots.iter().zip(cells).tuple_combinations();
        if pairs().any(|((a, first), (b, second))| (a.class, a.best) == (b.class, b.best) && first > second) {
            return true;
        }
        let applies = self.tuning.uses(Technique::SortedCells) && self.singles_out_agents();
        let Some(places) = self.frames[frame].0.places.as_ref().filter(|_| applies) else { return false };
        let crosses = |((a, first), (b, second)): ((&Slot, &Cell), (&Slot, &Cell))| {
            let agents =
                (places[first.nearest], first.rightward).cmp(&(places[second.nearest], second.rightward));
            agents.is_ne() && agents == places[b.best].cmp(&places[a.best])
        };
        pairs().any(crosses).then(|| self.stats.count(Technique::SortedCells)).is_some()
    }

    /// The supremum in one room, if it is above `record`.
    fn beat_in(
        &mut self,
        frame: usize,
        classes: &[Class<F>],
        seated: &[(Slot, Cell)],
        record: &Ratio<F>,
    ) -> Option<Ratio<F>> {
        let (objective, tuning, known, layouts) =
            (self.objective, self.tuning, self.known, self.frames[frame].0);
        // On a line or a known layout agents hardly interact, so the last basis is the better start.
        let is_sparse = known.is_some() || layouts.places.is_some();
        let tuning = if is_sparse { tuning.without(Technique::Proposals) } else { tuning };
        let seating = seated.iter().map(|(slot, cell)| (classes[slot.class].group, *cell)).collect();
        let (room, stats) = self.room((frame, seating));
        let room = room?;
        let agents = || seated.iter().map(|(slot, _)| slot).zip(&room.distances);
        let paid: Vec<Form<F>> = agents().map(|(slot, d)| classes[slot.class].target.paid_form(d)).collect();
        let best: Vec<Form<F>> = agents().map(|(slot, d)| d[slot.best].clone()).collect();
        let (point, ratio) = match objective {
            Objective::Social => {
                let total = |forms: &[Form<F>]| {
                    forms
                        .iter()
                        .zip(seated)
                        .flat_map(|(form, (slot, _))| scaled(form, &F::count(slot.count)))
                        .collect()
                };
                maximise(&room.system, &mut room.cone, &[total(&paid)], &total(&best), record, tuning, stats)
            }
            Objective::Centrum(k) => {
                // The last variable bounds the sum of every k of the alternative's distances.
                let sums = |forms: Vec<Form<F>>| {
                    forms.into_iter().combinations(k as usize).map(|some| some.concat())
                };
                let (mut system, mut cone) = (room.system.clone(), room.cone.clone());
                let bound = vec![(system.variables - 1, F::one())];
                for sum in sums(best) {
                    let row: Form<F> = scaled(&sum, &F::int(-1)).chain(bound.clone()).collect();
                    cone.require(&row);
                    system.rows.push((row, false));
                }
                maximise(&system, &mut cone, &sums(paid).collect_vec(), &bound, record, tuning, stats)
            }
        }?;
        let part = |(slot, distances): (&Slot, &Vec<Form<F>>)| Part {
            group: classes[slot.class].group,
            count: slot.count,
            distances: distances.iter().map(|distance| evaluate(distance, &point)).collect(),
            assigned: classes[slot.class].target.facility(),
            best: slot.best,
        };
        let parts = seated.iter().map(|(slot, _)| slot).zip(&room.distances).map(part).collect();
        let hit = Hit { layout: layouts.layout(&point, &room.inner), parts };
        self.hits.push(match known {
            Some(layout) => hit.rescaled(layout.clone(), &F::one().over(&point[0])),
            None => hit,
        });
        Some(ratio)
    }

    /// Tries the recent placements, each agent in its old place, against a new assignment.
    fn replay(&mut self, table: &Assignment, record: &Ratio<F>) -> Option<Ratio<F>> {
        let seats = || table.entries().flat_map(|(_, x, count)| std::iter::repeat_n(x, count as usize));
        let (index, ratio) = self.hits.iter().enumerate().rev().find_map(|(index, hit)| {
            let cost = |facilities: &mut dyn Iterator<Item = usize>| {
                let distances = hit.parts.iter().zip(facilities).map(|(part, x)| &part.distances[x]);
                match self.objective {
                    Objective::Social => distances.fold(F::zero(), |sum, d| sum.plus(d)),
                    centrum => centrum.cost(distances.map(|d| (Eps::from(d.clone()), 1)).collect()).base(),
                }
            };
            let (paid, best) = (cost(&mut seats()), cost(&mut hit.parts.iter().map(|part| part.best)));
            record.gain(&paid, &best).is_positive().then(|| (index, Ratio::new(paid, best)))
        })?;
        let mut hit = self.hits.remove(index);
        hit.parts.iter_mut().zip(seats()).for_each(|(part, x)| part.assigned = Some(x));
        self.hits.push(hit);
        self.stats.count(Technique::Replay);
        Some(ratio)
    }
}

/// The point with the greatest of the quotients `paid / best`, if that is above `record`.
fn maximise<F: Field>(
    system: &System<F>,
    cone: &mut Cone<F>,
    candidates: &[Form<F>],
    best: &Form<F>,
    record: &Ratio<F>,
    tuning: Tuning,
    stats: &mut Stats,
) -> Option<(Vec<F>, Ratio<F>)> {
    let mut found: Option<(Vec<F>, Ratio<F>)> = None;
    for paid in candidates {
        system.prepare(cone, paid, best, tuning, stats);
        loop {
            let (top, bottom) = found.as_ref().map_or(record, |(_, ratio)| ratio).parts();
            let gain: Form<F> = scaled(paid, bottom).chain(scaled(best, &top.negated())).collect();
            let Ok(point) = cone.positive_point(&gain) else { break };
            let ratio = Ratio::new(evaluate(paid, &point), evaluate(best, &point));
            found = Some((point, ratio));
        }
    }
    found
}

impl<F: Field> Adversary<F> for Joint<'_, F> {
    fn beat(&mut self, play: Play<F>, capacities: &[u64], record: &Ratio<F>, effort: Effort) -> Beaten<F> {
        check_centrum_size(self.objective, capacities)?;
        if self.capacities != capacities {
            (self.capacities, self.hits) = (capacities.to_vec(), Vec::new());
        }
        let singled = self.singles_out_agents();
        self.hits.drain(..self.hits.len().saturating_sub(MAX_REPLAYED));
        if let Play::Fixed(table) = play
            && singled
            && effort == Effort::First
            && self.tuning.uses(Technique::Replay)
            && let Some(ratio) = self.replay(table, record)
        {
            return Ok(Some(ratio));
        }
        let classes = play.classes(self.groups);
        let counts: Vec<u64> = classes.iter().map(|class| class.count).collect();
        let mut found: Option<Ratio<F>> = None;
        let mut visit = |alternative: &Assignment| {
            if alternative.entries().all(|(class, y, _)| classes[class].target.facility() == Some(y)) {
                return ControlFlow::Continue(());
            }
            let slots = alternative.entries().flat_map(|(class, best, count)| {
                let (copies, count) = if singled { (count as usize, 1) } else { (1, count) };
                std::iter::repeat_n(Slot { class, count, best }, copies)
            });
            match self.beat_with(&classes, &slots.collect_vec(), found.as_ref().unwrap_or(record), effort) {
                Ok(Some(ratio)) if effort == Effort::Best && !ratio.is_infinite() => found = Some(ratio),
                Ok(None) => {}
                last => return ControlFlow::Break(last),
            }
            ControlFlow::Continue(())
        };
        let walk = match singled {
            true => for_each_table(&counts, capacities, None, &mut visit),
            false => for_each_vertex(&counts, capacities, &mut visit),
        };
        walk.break_value().unwrap_or(Ok(found))
    }

    fn last_hit(&self) -> Hit<F> {
        self.recent_hits(1).pop().expect("a hit follows a beaten record")
    }

    fn recent_hits(&self, most: usize) -> Vec<Hit<F>> {
        let recent = self.hits.iter().rev().take(most).cloned();
        recent.map(|hit| if self.known.is_some() { hit } else { hit.in_whole_numbers() }).collect()
    }

    fn any_hit(&mut self, table: &Assignment) -> Hit<F> {
        let key = self.seating.clone();
        let (frame, known) = (self.frames[key.0].0, self.known);
        let room = self.room(key).0.expect("the seating was just tested");
        let part = |(group, x, count): (usize, usize, u64)| {
            let distances =
                room.distances[group].iter().map(|distance| evaluate(distance, &room.inner)).collect();
            Part { group, count, distances, assigned: Some(x), best: x }
        };
        let hit = Hit {
            layout: frame.layout(&room.inner, &room.inner),
            parts: table.entries().map(part).collect(),
        };
        match known {
            Some(layout) => hit.rescaled(layout.clone(), &F::one().over(&room.inner[0])),
            None => hit.in_whole_numbers(),
        }
    }

    fn likely_best(&mut self, capacities: &[u64]) -> Assignment {
        crate::opponent::by_rank(self.groups, capacities)
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn stats(&mut self) -> &mut Stats {
        self.stats
    }
}
