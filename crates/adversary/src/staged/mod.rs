//! The adversary for the sum when it has finitely many layouts to choose from.
//!
//! On one layout, a *stage*, agents are independent: each has a best point for each pair of
//! facilities, and the alternative assignment is a small transport problem.

mod cycles;
mod gallery;
mod ties;

pub(crate) use gallery::{Gallery, SceneTable, Stages};

use crate::play::{Beaten, Class, Part, Target};
use crate::{Adversary, Effort, Hit, Play, Refusal, Stats, Technique, Tuning, abandon};
use distortion_exact::{Field, Ratio};
use distortion_model::transport::{Transport, first_fit};
use distortion_model::{Assignment, FacilitySet, Group, Layout};

/// With more facilities, most of a report's gains for every pair of them would never be read.
const MAX_TABULATED_GAINS: usize = 12;

/// One order of the facilities, with the stages that admit every group in it.
pub(crate) struct Viewpoint<'a> {
    pub gallery: usize,
    /// The place of each facility in the gallery's numbering.
    pub places: &'a [usize],
    /// The gallery's number for each group's report.
    pub reports: Vec<usize>,
    pub stages: Vec<usize>,
}

pub(crate) struct Staged<'a, F> {
    pub galleries: &'a mut [Gallery<F>],
    pub views: Vec<Viewpoint<'a>>,
    pub groups: &'a [Group],
    pub known: Option<&'a Layout<F>>,
    pub tuning: Tuning,
    pub stats: &'a mut Stats,
    pub last: Option<Strike<F>>,
}

/// A hit without its layout, which is seldom asked for. It keeps the very points that gave its
/// ratio, since another point with the same gain may have another ratio.
#[derive(Clone)]
pub(crate) struct Strike<F> {
    view: usize,
    stage: usize,
    parts: Vec<Part<F>>,
}

impl<F: Field> Staged<'_, F> {
    /// The distances, by facility, from the best point for a class if it is to prefer `best`.
    fn best_point(
        &mut self,
        view: usize,
        stage: usize,
        class: &Class<F>,
        best: usize,
        record: &Ratio<F>,
    ) -> Vec<F> {
        let Viewpoint { gallery, places, ref reports, .. } = self.views[view];
        let mut by_place = Vec::new();
        let target = match class.target {
            Target::Facility(x) => Target::Facility(places[x]),
            Target::Chances(chances) => {
                by_place.extend_from_slice(chances);
                places.iter().zip(chances).for_each(|(&place, chance)| by_place[place] = chance.clone());
                Target::Chances(&by_place)
            }
        };
        let stages = &mut self.galleries[gallery].stages;
        let point = stages.best_point(stage, reports[class.group], target, places[best], record, self.stats);
        places.iter().map(|&place| point[place].clone()).collect()
    }

    /// For each class and facility, the gain of one agent.
    fn gains(
        &mut self,
        view: usize,
        stage: usize,
        classes: &[Class<F>],
        record: &Ratio<F>,
    ) -> Result<Vec<F>, Refusal> {
        let Viewpoint { gallery, places, .. } = self.views[view];
        let mut gains = Vec::with_capacity(classes.len() * places.len());
        for class in classes {
            if let Target::Facility(x) = class.target
                && places.len() <= MAX_TABULATED_GAINS
            {
                let known = self.galleries[gallery].gains(
                    stage,
                    self.views[view].reports[class.group],
                    record,
                    self.stats,
                );
                gains.extend(places.iter().map(|&y| known.exact[places[x] * places.len() + y].clone()));
            } else {
                abandon::check()?;
                for y in 0..places.len() {
                    let point = self.best_point(view, stage, class, y, record);
                    gains.push(record.gain(&class.target.paid(&point), &point[y]));
                }
            }
        }
        Ok(gains)
    }

    fn beat_on(
        &mut self,
        view: usize,
        stage: usize,
        classes: &[Class<F>],
        seats: &[u64],
        record: &Ratio<F>,
    ) -> Beaten<F> {
        let gallery = &mut self.galleries[self.views[view].gallery];
        if matches!(gallery.stages, Stages::Line(_)) {
            self.stats.count(Technique::LineTables);
        }
        if self.tuning.uses(Technique::CycleTest)
            && cycles::all_safe(gallery, &self.views[view], stage, classes, record, self.tuning, self.stats)
        {
            self.stats.count(Technique::CycleTest);
            return Ok(None);
        }
        let gains = self.gains(view, stage, classes, record)?;
        let mut alternative =
            first_fit(&classes.iter().map(|class| class.count).collect::<Vec<u64>>(), seats);
        Transport { costs: &gains, compare: |a: &F, b: &F| b.cmp(a) }.optimise(&mut alternative);
        let gain =
            |(class, y, count): (usize, usize, u64)| gains[class * seats.len() + y].times(&F::count(count));
        if !alternative.entries().map(gain).fold(F::zero(), |sum, gain| sum.plus(&gain)).is_positive() {
            return Ok(None);
        }
        let (mut paid, mut cheaper, mut parts) = (F::zero(), F::zero(), Vec::new());
        for (class, best, count) in alternative.entries() {
            let class = &classes[class];
            let distances = self.best_point(view, stage, class, best, record);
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
        self.last = Some(Strike { view, stage, parts });
        Ok(Some(Ratio::new(paid, cheaper)))
    }

    fn hit(&self, strike: Strike<F>) -> Hit<F> {
        let view = &self.views[strike.view];
        let hit = Hit {
            layout: self.galleries[view.gallery].stages.layout(strike.stage).select(view.places),
            parts: strike.parts,
        };
        match self.known {
            Some(known) => hit.scaled_to(known),
            None => hit.in_whole_numbers(),
        }
    }
}

impl<F: Field> Adversary<F> for Staged<'_, F> {
    fn beat(&mut self, play: Play<F>, capacities: &[u64], record: &Ratio<F>, effort: Effort) -> Beaten<F> {
        abandon::check()?;
        let classes = play.classes(self.groups);
        let replayed =
            self.last.as_ref().filter(|_| self.tuning.uses(Technique::Replay) && effort == Effort::First);
        if let Some(&Strike { view, stage, .. }) = replayed
            && let Some(ratio) = self.beat_on(view, stage, &classes, capacities, record)?
        {
            self.stats.count(Technique::Replay);
            return Ok(Some(ratio));
        }
        let mut found: Option<Ratio<F>> = None;
        for view in 0..self.views.len() {
            for index in 0..self.views[view].stages.len() {
                let stage = self.views[view].stages[index];
                while let Some(ratio) =
                    self.beat_on(view, stage, &classes, capacities, found.as_ref().unwrap_or(record))?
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

    fn last_hit(&self) -> Hit<F> {
        self.hit(self.last.clone().expect("a hit follows a beaten record"))
    }

    fn recent_hits(&self, most: usize) -> Vec<Hit<F>> {
        self.last.iter().take(most).map(|strike| self.hit(strike.clone())).collect()
    }

    fn any_hit(&mut self, table: &Assignment) -> Hit<F> {
        let stage = self.views[0].stages[0];
        let part = |(group, x, count): (usize, usize, u64)| {
            let distances = self.best_point(
                0,
                stage,
                &Class { group, count, target: Target::Facility(x) },
                x,
                &Ratio::one(),
            );
            Part { group, count, distances, assigned: Some(x), best: x }
        };
        let parts = table.entries().map(part).collect();
        self.hit(Strike { view: 0, stage, parts })
    }

    fn likely_best(&mut self, capacities: &[u64]) -> Assignment {
        let view = &self.views[0];
        let Stages::Line(table) = &self.galleries[view.gallery].stages else {
            return crate::opponent::by_rank(self.groups, capacities);
        };
        let centre = |group: usize| table.region(view.stages[0], view.reports[group]).centre;
        let mut groups: Vec<usize> = (0..self.groups.len()).collect();
        groups.sort_by(|&a, &b| centre(a).total_cmp(&centre(b)));
        let mut facilities: Vec<usize> = (0..capacities.len()).collect();
        facilities.sort_by_key(|&x| view.places[x]);
        let counts: Vec<u64> = groups.iter().map(|&group| self.groups[group].count).collect();
        let sorted = first_fit(&counts, &facilities.iter().map(|&x| capacities[x]).collect::<Vec<u64>>());
        let mut table = Assignment::empty(groups.len(), capacities.len());
        sorted.entries().for_each(|(row, place, count)| table[groups[row]][facilities[place]] = count);
        table
    }

    fn weak_tie(
        &mut self,
        ties: &[FacilitySet],
        capacities: &[u64],
        record: &Ratio<F>,
    ) -> Option<Result<Option<Assignment>, Refusal>> {
        let open = |(group, set): (usize, &FacilitySet)| {
            set.iter().filter(|&x| capacities[x] > 0).map(move |x| (group, x))
        };
        let cells: Vec<(usize, usize)> = ties.iter().enumerate().flat_map(open).collect();
        if cells.len() * capacities.len() > ties::MAX_VARIABLES {
            return None;
        }
        let classes: Vec<Class<F>> =
            cells.iter().map(|&(group, x)| Class { group, count: 0, target: Target::Facility(x) }).collect();
        let counts: Vec<u64> = self.groups.iter().map(|group| group.count).collect();
        let stages: Vec<(usize, usize)> = self
            .views
            .iter()
            .enumerate()
            .flat_map(|(v, view)| view.stages.iter().map(move |&stage| (v, stage)))
            .collect();
        let mut program = ties::TieProgram::new(&cells, &counts, capacities);
        for (view, stage) in stages {
            let gallery = &mut self.galleries[self.views[view].gallery];
            if cycles::all_safe(gallery, &self.views[view], stage, &classes, record, self.tuning, self.stats)
            {
                continue;
            }
            match self.gains(view, stage, &classes, record).and_then(|gains| program.positive_table(&gains)) {
                Ok(None) => {}
                found => return Some(found),
            }
        }
        Some(Ok(None))
    }

    fn is_concave(&self) -> bool {
        matches!(self.views.as_slice(), [view] if view.stages.len() == 1)
    }

    fn is_ranked(&self) -> bool {
        matches!(self.galleries[self.views[0].gallery].stages, Stages::Ranked(_))
    }

    fn tuning(&self) -> Tuning {
        self.tuning
    }

    fn stats(&mut self) -> &mut Stats {
        self.stats
    }
}
