//! From one alternative assignment to its problems, and from their solutions to placements.

use super::alternatives::Tried;
use super::attempt::{Attempt, Found};
use super::master::{Failure, Master, Solution};
use super::problem::{FixedAlternative, Point, Variables};
use crate::choice::{Class, Target};
use crate::limit::Part;
use crate::refusal::{check_variables, goes_on};
use crate::{Refusal, Stats, Technique, Tuning};
use distortion_exact::{Field, Ratio};
use distortion_model::{Assignment, Chain, Objective};
use distortion_simplex::{Float, Machine};

use std::ops::ControlFlow;

/// What is kept from profile to profile, so that little is allocated.
pub(crate) struct Masters<F> {
    machine: Master<F, Machine>,
    field: Master<F, F>,
    float: Master<F, Float>,
}

impl<F: Field> Default for Masters<F> {
    fn default() -> Self {
        Masters { machine: Master::default(), field: Master::default(), float: Master::default() }
    }
}

/// The points of one alternative, each with its class and its facility there, and what they pay.
pub(super) struct Buffers<'a, F> {
    /// Each group's.
    chains: &'a [Chain],
    points: Vec<Point<'a>>,
    sources: Vec<(usize, usize)>,
    paid: Vec<(usize, usize, F)>,
}

impl<'a, F> Buffers<'a, F> {
    pub fn new(chains: &'a [Chain]) -> Self {
        Buffers { chains, points: Vec::new(), sources: Vec::new(), paid: Vec::new() }
    }
}

/// What the problems of one profile share, and the placements that they have given.
pub(super) struct Solver<'a, F> {
    pub facilities: usize,
    pub alpha: Option<Ratio<F>>,
    pub objective: Objective,
    /// The limit of a known layout in whole numbers, row by row.
    pub known: Option<Vec<F>>,
    pub masters: &'a mut Masters<F>,
    /// The last used last.
    pub found: Vec<Found<F>>,
    pub tuning: Tuning,
    pub stats: &'a mut Stats,
}

impl<F: Field> Solver<'_, F> {
    /// Unless `is_exhaustive`, floats decide whether it is worth an exact try.
    pub(super) fn try_alternative<'a>(
        &mut self,
        attempt: &mut Attempt<'_, F>,
        alternative: &Assignment,
        is_exhaustive: bool,
        buffers: &mut Buffers<'a, F>,
    ) -> Tried {
        goes_on()?;
        if self.tuning.uses(Technique::ParetoOptimal) {
            self.stats.count(Technique::ParetoOptimal);
        }
        let (classes, objective, chains) = (attempt.classes, self.objective, buffers.chains);
        let Buffers { points, sources, .. } = buffers;
        points.clear();
        sources.clear();
        for (class, best, count) in alternative.entries() {
            let chain = &chains[classes[class].group];
            let within_best = chain.above(best).with(best);
            // Which of the K largest distances are whose matters, so there each agent has a point.
            let (copies, count) = if objective.singles_out_agents() { (count, 1) } else { (1, count) };
            for _ in 0..copies {
                points.push(Point { chain, count, best, within_best });
                sources.push((class, best));
            }
        }
        let prefers_seat = |(point, &(class, _)): (&Point, &(usize, usize))| {
            classes[class].target.facility().is_some_and(|x| point.within_best.contains(x))
        };
        if points.iter().zip(sources.iter()).all(prefers_seat) {
            return ControlFlow::Continue(false);
        }
        let (improvements, all) = (attempt.improvements, 0..points.len());
        let mut try_counting = |counted: &mut dyn Iterator<Item = usize>| {
            // The largest distance may be any agent's, and each is a problem of its own.
            if objective != Objective::Social {
                goes_on()?;
            }
            let Buffers { points, sources, paid, .. } = buffers;
            paid.clear();
            for point in counted {
                let count = objective.weight(points[point].count);
                match classes[sources[point].0].target {
                    Target::Facility(x) => paid.push((point, x, F::count(count))),
                    Target::Chances(chances) => {
                        let weight = attempt.unit.times(&F::count(count));
                        let likely = chances.iter().enumerate().filter(|(_, chance)| !chance.is_zero());
                        paid.extend(likely.map(|(x, chance)| (point, x, chance.times(&weight))));
                    }
                }
            }
            match self.solve(attempt, buffers, is_exhaustive) {
                Ok(()) if !attempt.is_over() => ControlFlow::Continue(()),
                ended => ControlFlow::Break(ended),
            }
        };
        match objective {
            Objective::Social => try_counting(&mut all.into_iter())?,
            _ => objective.pieces(all.len()).try_for_each(|piece| try_counting(&mut piece.into_iter()))?,
        }
        ControlFlow::Continue(attempt.improvements > improvements)
    }

    /// In 64-bit integers if everything fits.
    fn solve(
        &mut self,
        attempt: &mut Attempt<'_, F>,
        Buffers { chains, points, sources, paid }: &Buffers<F>,
        is_exhaustive: bool,
    ) -> Result<(), Refusal> {
        let (unit, objective, record) = (attempt.unit.clone(), self.objective, attempt.record.clone());
        let (alpha, layout) = (self.alpha.as_ref(), self.known.as_deref());
        let problem = FixedAlternative {
            facilities: self.facilities,
            points,
            paid,
            unit: &unit,
            objective,
            alpha,
            layout,
        };
        check_variables(Variables::of(&problem).count)?;
        let (classes, all) = (attempt.classes, &mut self.found);
        let mut keep = |attempt: &mut Attempt<'_, F>, Solution { distances, between }: Solution<F>| {
            let part = |((point, &(class, best)), distances): ((&Point, &(usize, usize)), Vec<F>)| {
                let Class { group, target, .. } = classes[class];
                (Part { group, count: point.count, distances, assigned: target.facility(), best }, target)
            };
            let parts = points.iter().zip(sources).zip(distances).map(part).collect();
            attempt.note(all, parts, between, objective, chains);
            (!attempt.is_over()).then(|| attempt.record.clone())
        };
        self.stats.count(Technique::GreatestPlacements);
        let proposal =
            if is_exhaustive { None } else { self.masters.float.propose(&problem, &record, self.stats)? };
        if !is_exhaustive && proposal.is_none() {
            return Ok(());
        }
        let mut solved = Err(Failure::Overflow);
        if self.tuning.uses(Technique::MachineIntegers) {
            solved = self.masters.machine.solve(
                &problem,
                &record,
                proposal.as_deref(),
                self.stats,
                &mut |found| keep(attempt, found),
            );
        }
        if let Err(Failure::Overflow) = solved {
            let record = attempt.record.clone();
            solved =
                self.masters.field.solve(&problem, &record, proposal.as_deref(), self.stats, &mut |found| {
                    keep(attempt, found)
                });
        } else {
            self.stats.count(Technique::MachineIntegers);
        }
        if let Err(Failure::Refused(refusal)) = solved { Err(refusal) } else { Ok(()) }
    }
}
