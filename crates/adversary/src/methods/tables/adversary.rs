//! Tries each layout in turn: the agents' best points, and then the best alternative.

use super::cycles;
use super::gains::{FacilityOrder, GainTable};
use super::regions::Regions;
use super::ties::TieBreaks;
use crate::adversary::Beaten;
use crate::choice::{Class, Target};
use crate::limit::{Part, limit_length};
use crate::{
    Adversary, Choice, Effort, IndependentAgents, LimitPlacement, Refusal, Stats, Technique, Tuning,
};
use distortion_control as control;
use distortion_exact::{Field, Order, Ratio};
use distortion_model::{Allowed, Assignment, FacilitySet, Group, Layout, Roster};

/// With more facilities, most of a report's gains for every pair of them would never be read.
const MAX_TABULATED_GAINS: usize = 8;

pub(crate) struct TableAdversary<'a, F> {
    pub gain_tables: &'a mut [GainTable<F>],
    pub orders: Vec<FacilityOrder<'a>>,
    pub groups: &'a [Group],
    pub known: Option<&'a Layout<F>>,
    pub tuning: Tuning,
    pub stats: &'a mut Stats,
    pub last: Option<Positions<F>>,
}

/// A limit placement without its layout, which is seldom asked for. It keeps the very points that gave its
/// ratio, since another point with the same gain may have another ratio.
#[derive(Clone)]
pub(crate) struct Positions<F> {
    order: usize,
    layout: usize,
    parts: Vec<Part<F>>,
}

impl<F: Field> TableAdversary<'_, F> {
    /// The distances, by facility, from the best point for a class if it is to prefer `best`.
    fn best_point(
        &mut self,
        order: usize,
        layout: usize,
        class: &Class<F>,
        best: usize,
        record: &Ratio<F>,
    ) -> Vec<F> {
        let FacilityOrder { gain_table, places, ref reports, .. } = self.orders[order];
        let mut by_place = Vec::new();
        let target = match class.target {
            Target::Facility(x) => Target::Facility(places[x]),
            Target::Chances(chances) => {
                by_place.extend_from_slice(chances);
                places.iter().zip(chances).for_each(|(&place, chance)| by_place[place] = chance.clone());
                Target::Chances(&by_place)
            }
        };
        let regions = &mut self.gain_tables[gain_table].regions;
        let point =
            regions.best_point(layout, reports[class.group], target, places[best], record, self.stats);
        places.iter().map(|&place| point[place].clone()).collect()
    }

    /// For each class and facility, the gain of one agent.
    fn gains(
        &mut self,
        order: usize,
        layout: usize,
        classes: &[Class<F>],
        record: &Ratio<F>,
    ) -> Result<Vec<F>, Refusal> {
        let FacilityOrder { gain_table, places, .. } = self.orders[order];
        let mut gains = Vec::with_capacity(classes.len() * places.len());
        for class in classes {
            if let Target::Facility(x) = class.target
                && places.len() <= MAX_TABULATED_GAINS
            {
                let known = self.gain_tables[gain_table].gains(
                    layout,
                    self.orders[order].reports[class.group],
                    record,
                    self.stats,
                );
                gains.extend(places.iter().map(|&y| known.exact[places[x] * places.len() + y].clone()));
            } else if let Target::Facility(x) = class.target {
                control::check()?;
                let (regions, report) =
                    (&mut self.gain_tables[gain_table].regions, self.orders[order].reports[class.group]);
                let by_place = regions.gains((layout, report), places[x], record, self.stats);
                gains.extend(places.iter().map(|&y| by_place[y].clone()));
            } else {
                control::check()?;
                for y in 0..places.len() {
                    let point = self.best_point(order, layout, class, y, record);
                    gains.push(record.gain(&class.target.paid(&point), &point[y]));
                }
            }
        }
        Ok(gains)
    }

    fn beat_on(
        &mut self,
        order: usize,
        layout: usize,
        classes: &[Class<F>],
        roster: &Roster,
        record: &Ratio<F>,
    ) -> Beaten<F> {
        let gain_table = &mut self.gain_tables[self.orders[order].gain_table];
        if matches!(gain_table.regions, Regions::Line(_)) {
            self.stats.count(Technique::LineTables);
        }
        if self.tuning.uses(Technique::CycleTest)
            && roster.problem.fills_every_seat()
            && cycles::all_safe(
                gain_table,
                &self.orders[order],
                layout,
                classes,
                record,
                self.tuning,
                self.stats,
            )
        {
            self.stats.count(Technique::CycleTest);
            return Ok(None);
        }
        let gains = self.gains(order, layout, classes, record)?;
        let allowed = roster.alternatives(classes.iter().map(|class| class.count));
        let alternative = allowed.cheapest(&gains, |a, b| b.cmp(a));
        let gain = |(class, y, count): (usize, usize, u64)| {
            gains[class * roster.facilities + y].times(&F::count(count))
        };
        if !alternative.entries().map(gain).fold(F::zero(), |sum, gain| sum.plus(&gain)).is_positive() {
            return Ok(None);
        }
        let (mut paid, mut cheaper, mut parts) = (F::zero(), F::zero(), Vec::new());
        for (class, best, count) in alternative.entries() {
            let class = &classes[class];
            let distances = self.best_point(order, layout, class, best, record);
            paid = paid.plus(&class.target.paid(&distances).times(&F::count(count)));
            cheaper = cheaper.plus(&distances[best].times(&F::count(count)));
            parts.push(Part {
                group: class.group,
                count,
                distances,
                assigned: class.target.facility(),
                best,
            });
        }
        self.last = Some(Positions { order, layout, parts });
        Ok(Some(Ratio::new(paid, cheaper)))
    }

    fn limit(&self, positions: Positions<F>) -> LimitPlacement<F> {
        let order = &self.orders[positions.order];
        let limit = LimitPlacement {
            layout: self.gain_tables[order.gain_table].regions.layout(positions.layout).select(order.places),
            parts: positions.parts,
        };
        match self.known {
            Some(known) => limit.scaled_to(known),
            None => limit.in_whole_numbers(),
        }
    }
}

impl<F: Field> IndependentAgents<F> for TableAdversary<'_, F> {
    fn best_costs(&mut self, group: usize, seat: usize, record: &Ratio<F>) -> Vec<[F; 2]> {
        let FacilityOrder { gain_table, places, ref reports, ref layouts } = self.orders[0];
        let regions = &mut self.gain_tables[gain_table].regions;
        let unit = self.known.map_or_else(F::one, |known| {
            limit_length(known).over(&limit_length(&regions.layout(layouts[0]).select(places)))
        });
        let scaled = |paid: &F, best: &F| [paid.times(&unit), best.times(&unit)];
        let by_place =
            regions.best_costs((layouts[0], reports[group]), places[seat], record, self.stats, scaled);
        places.iter().map(|&place| by_place[place].clone()).collect()
    }

    fn best_points(&mut self, trips: &[(usize, usize)], record: &Ratio<F>) -> LimitPlacement<F> {
        let (layout, mut parts) = (self.orders[0].layouts[0], Vec::<Part<F>>::new());
        for &(group, best) in trips {
            control::poll();
            let first = parts.len();
            for seat in 0..self.orders[0].places.len() {
                let class = Class { group, count: 1, target: Target::Facility(seat) };
                let distances = self.best_point(0, layout, &class, best, record);
                if parts[first..].iter().all(|known| known.distances != distances) {
                    parts.push(Part { group, count: 1, distances, assigned: None, best });
                }
            }
        }
        self.limit(Positions { order: 0, layout, parts })
    }
}

impl<F: Field> Adversary<F> for TableAdversary<'_, F> {
    fn beat(&mut self, choice: Choice<F>, roster: &Roster, record: &Ratio<F>, effort: Effort) -> Beaten<F> {
        control::check()?;
        let classes = choice.classes(self.groups);
        let replayed =
            self.last.as_ref().filter(|_| self.tuning.uses(Technique::Replay) && effort == Effort::First);
        if let Some(&Positions { order, layout, .. }) = replayed
            && let Some(ratio) = self.beat_on(order, layout, &classes, roster, record)?
        {
            self.stats.count(Technique::Replay);
            return Ok(Some(ratio));
        }
        let mut found: Option<Ratio<F>> = None;
        for order in 0..self.orders.len() {
            for index in 0..self.orders[order].layouts.len() {
                let layout = self.orders[order].layouts[index];
                while let Some(ratio) =
                    self.beat_on(order, layout, &classes, roster, found.as_ref().unwrap_or(record))?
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

    fn last_placement(&self) -> LimitPlacement<F> {
        self.limit(self.last.clone().expect("a placement follows a beaten record"))
    }

    fn recent_placements(&self, most: usize) -> Vec<LimitPlacement<F>> {
        self.last.iter().take(most).map(|positions| self.limit(positions.clone())).collect()
    }

    fn any_placement(&mut self, assignment: &Assignment) -> LimitPlacement<F> {
        let layout = self.orders[0].layouts[0];
        let part = |(group, x, count): (usize, usize, u64)| {
            let distances = self.best_point(
                0,
                layout,
                &Class { group, count, target: Target::Facility(x) },
                x,
                &Ratio::one(),
            );
            Part { group, count, distances, assigned: Some(x), best: x }
        };
        let parts = assignment.entries().map(part).collect();
        self.limit(Positions { order: 0, layout, parts })
    }

    fn likely_best(&mut self, roster: &Roster) -> Assignment {
        let (order, capacities) = (&self.orders[0], &roster.capacities);
        let (Regions::Line(line), true) =
            (&self.gain_tables[order.gain_table].regions, roster.problem.fills_every_seat())
        else {
            return crate::choice::likely_best(roster);
        };
        let centre = |group: usize| line.region(order.layouts[0], order.reports[group]).centre;
        let mut groups: Vec<usize> = (0..self.groups.len()).collect();
        groups.order_by(|&a, &b| centre(a).total_cmp(&centre(b)));
        let mut facilities: Vec<usize> = (0..capacities.len()).collect();
        facilities.order_by_key(|&x| order.places[x]);
        let seats: Vec<u64> = facilities.iter().map(|&x| capacities[x]).collect();
        let sorted = Allowed::new(groups.iter().map(|&group| self.groups[group].count), &seats).first();
        let mut assignment = Assignment::empty(groups.len(), capacities.len());
        sorted.entries().for_each(|(row, place, count)| assignment[groups[row]][facilities[place]] = count);
        assignment
    }

    fn weak_tie(
        &mut self,
        ties: &[FacilitySet],
        roster: &Roster,
        record: &Ratio<F>,
    ) -> Option<Result<Option<Assignment>, Refusal>> {
        let tie_breaks = TieBreaks::new(roster, ties);
        let class = |&(group, x): &(usize, usize)| Class { group, count: 0, target: Target::Facility(x) };
        let classes: Vec<Class<F>> = tie_breaks.cells.iter().map(class).collect();
        let layouts: Vec<(usize, usize)> = self
            .orders
            .iter()
            .enumerate()
            .flat_map(|(v, order)| order.layouts.iter().map(move |&layout| (v, layout)))
            .collect();
        for (order, layout) in layouts {
            let gain_table = &mut self.gain_tables[self.orders[order].gain_table];
            if roster.problem.fills_every_seat()
                && cycles::all_safe(
                    gain_table,
                    &self.orders[order],
                    layout,
                    &classes,
                    record,
                    self.tuning,
                    self.stats,
                )
            {
                continue;
            }
            match self
                .gains(order, layout, &classes, record)
                .and_then(|gains| tie_breaks.with_positive_gain(gains))
            {
                Ok(None) => {}
                found => return Some(found),
            }
        }
        Some(Ok(None))
    }

    fn independent_agents(&mut self) -> Option<&mut dyn IndependentAgents<F>> {
        let has_one_layout = matches!(self.orders.as_slice(), [order] if order.layouts.len() == 1);
        has_one_layout.then_some(self)
    }

    fn uses_greatest_placements(&self) -> bool {
        matches!(self.gain_tables[self.orders[0].gain_table].regions, Regions::Chains(_))
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn stats(&mut self) -> &mut Stats {
        self.stats
    }
}
