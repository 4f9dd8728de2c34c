//! All agents and the layout in one LP, for each choice of cells and each alternative assignment.

use super::layout_cone::{Cell, LayoutCone, cells_on};
use super::system::{System, scaled};
use crate::adversary::Beaten;
use crate::choice::Class;
use crate::limit::Part;
use crate::refusal::check_centrum_size;
use crate::{Adversary, Choice, Effort, LimitPlacement, Refusal, Stats, Technique, Tuning};
use distortion_control as control;
use distortion_exact::{Field, Order, Ratio};
use distortion_model::{Assignment, Group, Layout, Objective, Roster, Setting};
use distortion_simplex::{Cone, Form, evaluate};
use itertools::Itertools;
use std::collections::HashMap;
use std::ops::ControlFlow;

/// Up to this many agents each get variables of their own, so that one cone serves every pair of
/// assignments. Beyond it, agents who are treated alike share a point, which loses nothing for the
/// sum or the maximum.
const MAX_SINGLED: u64 = 6;
const MAX_LPS: u64 = 20_000_000;
const MAX_KEPT_CONES: usize = 256;
const MAX_REPLAYED: usize = 32;

/// Agents at one point.
#[derive(Clone, Copy)]
struct Slot {
    class: usize,
    count: u64,
    best: usize,
}

/// The cone of one cone of layouts with agents of given groups in given cells.
struct CellCone<F> {
    system: System<F>,
    cone: Cone<F>,
    distances: Vec<Vec<Form<F>>>,
    /// A point that meets the strict rows.
    inner: Vec<F>,
}

type Seating = Vec<(usize, Cell)>;

pub(crate) struct LpAdversary<'a, F> {
    /// Each cone of layouts that admits every group on its own, with each group's cells.
    layout_cones: Vec<(&'a LayoutCone<F>, Vec<Vec<Cell>>)>,
    cell_cones: HashMap<(usize, Seating), Option<CellCone<F>>>,
    /// A cone of layouts, and a cell for each group, that admit a placement.
    seating: (usize, Seating),
    groups: &'a [Group],
    setting: &'a Setting<F>,
    objective: Objective,
    known: Option<&'a Layout<F>>,
    /// Their alternatives keep to `capacities`.
    limits: Vec<LimitPlacement<F>>,
    capacities: Vec<u64>,
    lps: u64,
    tuning: Tuning,
    stats: &'a mut Stats,
}

impl<'a, F: Field> LpAdversary<'a, F> {
    /// `None` if no cone of layouts admits the groups together.
    pub fn new(
        layout_cones: &'a [LayoutCone<F>],
        known: Option<&'a Layout<F>>,
        groups: &'a [Group],
        (setting, objective): (&'a Setting<F>, Objective),
        tuning: Tuning,
        stats: &'a mut Stats,
    ) -> Option<Self> {
        let with_cells = |layout_cone: &'a LayoutCone<F>| {
            let cells = |group: &Group| match known {
                Some(layout) => cells_on(layout, setting, &group.report),
                None if layout_cone.places.is_some() => layout_cone.cells(setting, &group.report),
                None => {
                    group.report.possible_nearest(layout_cone.facilities()).iter().map(Cell::beside).collect()
                }
            };
            let cells = groups.iter().map(|group| Some(cells(group)).filter(|cells| !cells.is_empty()));
            Some((layout_cone, cells.collect::<Option<_>>()?))
        };
        let layout_cones = layout_cones.iter().filter_map(with_cells).collect();
        let objective = objective.for_agents(groups.iter().map(|group| group.count).sum());
        let (cell_cones, seating, limits, capacities) = Default::default();
        let mut adversary = LpAdversary {
            layout_cones,
            cell_cones,
            seating,
            groups,
            setting,
            objective,
            known,
            limits,
            capacities,
            lps: 0,
            tuning,
            stats,
        };
        adversary.seating = adversary.some_seating()?;
        Some(adversary)
    }

    /// `None` also if the work is stopped.
    fn some_seating(&mut self) -> Option<(usize, Seating)> {
        (0..self.layout_cones.len()).find_map(|layout_cone| {
            let seatings = self.layout_cones[layout_cone].1.clone().into_iter().multi_cartesian_product();
            let seatings = seatings.take_while(|_| control::check().is_ok());
            let mut keys =
                seatings.map(|cells| (layout_cone, cells.into_iter().enumerate().collect::<Seating>()));
            keys.find(|key| self.cell_cone(key.clone()).0.is_some())
        })
    }

    fn cell_cone(&mut self, key: (usize, Seating)) -> (Option<&mut CellCone<F>>, &mut Stats) {
        if self.cell_cones.len() > MAX_KEPT_CONES && !self.cell_cones.contains_key(&key) {
            self.cell_cones.clear();
        }
        let cell_cone = self.cell_cones.entry(key).or_insert_with_key(|(layout_cone, seating)| {
            let layout_cone = self.layout_cones[*layout_cone].0;
            let mut system = layout_cone.system.clone();
            let mut seat = |&(g, cell): &(usize, Cell)| {
                layout_cone.add_agent(&mut system, self.setting, &self.groups[g].report, cell)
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
            Some(CellCone { system, cone, distances, inner })
        });
        (cell_cone.as_mut(), self.stats)
    }

    fn singles_out_agents(&self) -> bool {
        let agents: u64 = self.groups.iter().map(|group| group.count).sum();
        agents <= MAX_SINGLED || self.objective.singles_out_agents()
    }

    /// Tries every cone of layouts and choice of cells for one alternative assignment.
    fn beat_with(
        &mut self,
        classes: &[Class<F>],
        slots: &[Slot],
        record: &Ratio<F>,
        effort: Effort,
    ) -> Beaten<F> {
        let mut found: Option<Ratio<F>> = None;
        for layout_cone in 0..self.layout_cones.len() {
            let options =
                slots.iter().map(|slot| self.layout_cones[layout_cone].1[classes[slot.class].group].clone());
            for cells in options.multi_cartesian_product() {
                control::check()?;
                if self.is_redundant(layout_cone, slots, &cells) {
                    continue;
                }
                self.lps += 1;
                if self.lps > MAX_LPS && !control::current().lifts_limits() {
                    let advice = "use fewer distinct reports or facilities";
                    return Err(Refusal::TooLarge(format!(
                        "one profile needs more than {MAX_LPS} LPs; {advice}"
                    )));
                }
                let mut seated: Vec<(Slot, Cell)> = slots.iter().copied().zip(cells).collect();
                seated.order_by_key(|(slot, cell)| (classes[slot.class].group, *cell));
                if let Some(ratio) =
                    self.beat_in(layout_cone, classes, &seated, found.as_ref().unwrap_or(record))
                {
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
    fn is_redundant(&mut self, layout_cone: usize, slots: &[Slot], cells: &[Cell]) -> bool {
        let pairs = || slots.iter().zip(cells).tuple_combinations();
        if pairs().any(|((a, first), (b, second))| (a.class, a.best) == (b.class, b.best) && first > second) {
            return true;
        }
        let applies = self.tuning.uses(Technique::SortedCells) && self.singles_out_agents();
        let Some(places) = self.layout_cones[layout_cone].0.places.as_ref().filter(|_| applies) else {
            return false;
        };
        let crosses = |((a, first), (b, second)): ((&Slot, &Cell), (&Slot, &Cell))| {
            let agents =
                (places[first.nearest], first.rightward).cmp(&(places[second.nearest], second.rightward));
            agents.is_ne() && agents == places[b.best].cmp(&places[a.best])
        };
        pairs().any(crosses).then(|| self.stats.count(Technique::SortedCells)).is_some()
    }

    /// The supremum in one cone, if it is above `record`.
    fn beat_in(
        &mut self,
        layout_cone: usize,
        classes: &[Class<F>],
        seated: &[(Slot, Cell)],
        record: &Ratio<F>,
    ) -> Option<Ratio<F>> {
        let (objective, tuning, known, layouts) =
            (self.objective, self.tuning, self.known, self.layout_cones[layout_cone].0);
        // On a line or a known layout agents hardly interact, so the last basis is the better start.
        let is_sparse = known.is_some() || layouts.places.is_some();
        let tuning = if is_sparse { tuning.without(Technique::Proposals) } else { tuning };
        let seating = seated.iter().map(|(slot, cell)| (classes[slot.class].group, *cell)).collect();
        let (cell_cone, stats) = self.cell_cone((layout_cone, seating));
        let cell_cone = cell_cone?;
        let agents = || seated.iter().map(|(slot, _)| slot).zip(&cell_cone.distances);
        let paid: Vec<Form<F>> = agents().map(|(slot, d)| classes[slot.class].target.paid_form(d)).collect();
        let best: Vec<Form<F>> = agents().map(|(slot, d)| d[slot.best].clone()).collect();
        let pieces = |forms: &[Form<F>]| {
            let term = |k: usize| scaled(&forms[k], &F::count(objective.weight(seated[k].0.count)));
            objective
                .pieces(forms.len())
                .map(|piece| piece.into_iter().flat_map(term).collect())
                .collect_vec()
        };
        let (paid, best): (Vec<Form<F>>, Vec<Form<F>>) = (pieces(&paid), pieces(&best));
        let (point, ratio) = if objective == Objective::Social {
            maximise(&cell_cone.system, &mut cell_cone.cone, &paid, &best[0], record, tuning, stats)
        } else {
            // The last variable bounds every piece of the alternative's cost.
            let (mut system, mut cone) = (cell_cone.system.clone(), cell_cone.cone.clone());
            let bound = vec![(system.variables - 1, F::one())];
            for piece in best {
                let row: Form<F> = scaled(&piece, &F::int(-1)).chain(bound.clone()).collect();
                cone.require(&row);
                system.rows.push((row, false));
            }
            maximise(&system, &mut cone, &paid, &bound, record, tuning, stats)
        }?;
        let part = |(slot, distances): (&Slot, &Vec<Form<F>>)| Part {
            group: classes[slot.class].group,
            count: slot.count,
            distances: distances.iter().map(|distance| evaluate(distance, &point)).collect(),
            assigned: classes[slot.class].target.facility(),
            best: slot.best,
        };
        let parts = seated.iter().map(|(slot, _)| slot).zip(&cell_cone.distances).map(part).collect();
        let limit = LimitPlacement { layout: layouts.layout(&point, &cell_cone.inner), parts };
        self.limits.push(match known {
            Some(layout) => limit.rescaled(layout.clone(), &F::one().over(&point[0])),
            None => limit,
        });
        Some(ratio)
    }

    /// Tries the recent placements, each agent in its old place, against a new assignment.
    fn replay(&mut self, assignment: &Assignment, record: &Ratio<F>) -> Option<Ratio<F>> {
        let seats = || assignment.entries().flat_map(|(_, x, count)| std::iter::repeat_n(x, count as usize));
        let (index, ratio) = self.limits.iter().enumerate().rev().find_map(|(index, limit)| {
            let cost = |facilities: &mut dyn Iterator<Item = usize>| {
                self.objective
                    .plain_cost(limit.parts.iter().zip(facilities).map(|(part, x)| (&part.distances[x], 1)))
            };
            let (paid, best) = (cost(&mut seats()), cost(&mut limit.parts.iter().map(|part| part.best)));
            record.gain(&paid, &best).is_positive().then(|| (index, Ratio::new(paid, best)))
        })?;
        let mut limit = self.limits.remove(index);
        limit.parts.iter_mut().zip(seats()).for_each(|(part, x)| part.assigned = Some(x));
        self.limits.push(limit);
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

impl<F: Field> Adversary<F> for LpAdversary<'_, F> {
    fn beat(&mut self, choice: Choice<F>, roster: &Roster, record: &Ratio<F>, effort: Effort) -> Beaten<F> {
        check_centrum_size(self.objective, roster)?;
        if self.capacities != roster.capacities {
            (self.capacities, self.limits) = (roster.capacities.clone(), Vec::new());
        }
        let singled = self.singles_out_agents();
        self.limits.drain(..self.limits.len().saturating_sub(MAX_REPLAYED));
        if let Choice::Fixed(assignment) = choice
            && singled
            && effort == Effort::First
            && self.tuning.uses(Technique::Replay)
            && let Some(ratio) = self.replay(assignment, record)
        {
            return Ok(Some(ratio));
        }
        let classes = choice.classes(self.groups);
        let allowed = roster.alternatives(classes.iter().map(|class| class.count));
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
        let listing = match singled {
            true => allowed.for_each(None, &mut visit),
            false => allowed.for_each_vertex(&|_| ControlFlow::Continue(true), &mut visit),
        };
        listing.break_value().unwrap_or(Ok(found))
    }

    fn last_placement(&self) -> LimitPlacement<F> {
        self.recent_placements(1).pop().expect("a placement follows a beaten record")
    }

    fn recent_placements(&self, most: usize) -> Vec<LimitPlacement<F>> {
        let recent = self.limits.iter().rev().take(most).cloned();
        recent.map(|limit| if self.known.is_some() { limit } else { limit.in_whole_numbers() }).collect()
    }

    fn any_placement(&mut self, assignment: &Assignment) -> LimitPlacement<F> {
        let key = self.seating.clone();
        let (layout_cone, known) = (self.layout_cones[key.0].0, self.known);
        let cell_cone = self.cell_cone(key).0.expect("the seating was just tested");
        let part = |(group, x, count): (usize, usize, u64)| {
            let distances = cell_cone.distances[group]
                .iter()
                .map(|distance| evaluate(distance, &cell_cone.inner))
                .collect();
            Part { group, count, distances, assigned: Some(x), best: x }
        };
        let limit = LimitPlacement {
            layout: layout_cone.layout(&cell_cone.inner, &cell_cone.inner),
            parts: assignment.entries().map(part).collect(),
        };
        match known {
            Some(layout) => limit.rescaled(layout.clone(), &F::one().over(&cell_cone.inner[0])),
            None => limit.in_whole_numbers(),
        }
    }

    fn likely_best(&mut self, roster: &Roster) -> Assignment {
        crate::choice::likely_best(roster)
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn stats(&mut self) -> &mut Stats {
        self.stats
    }
}
