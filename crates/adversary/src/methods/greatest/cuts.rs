//! The cuts that a relaxation gives.
//!
//! One bounds the algorithm's cost. With approvals, the distance t to the first choice is a variable
//! too. Approved facilities are within α·t, and cuts keep t, and α·t for the first unapproved
//! facility, within the greatest placement. On a known layout its scale is one more variable, and
//! cuts keep the facilities that far apart.

use super::problem::{FixedAlternative, Variables};
use super::relaxation::{Bound, Length, Relaxation, Summand, Term};
use distortion_exact::{Field, Ratio};
use distortion_model::Objective;
use distortion_simplex::{Whole, WholeCone};
use itertools::Itertools;

/// The master LP, and the point of it that is on trial.
pub(super) struct Cuts<F, W> {
    pub cone: WholeCone<F, W>,
    is_cone_ready: bool,
    has_cost_cuts: bool,
    pub variables: Variables,
    /// The numerator and the denominator of α.
    pub alpha: (W, W),
    /// A value for each variable.
    pub trial: Vec<W>,
    /// The alternative's cost and the gain, as coefficients.
    pub best: Vec<W>,
    pub gain: Vec<W>,
    /// What each variable of the cost is multiplied by, its last cut, and the weighted sum of those.
    weights: Vec<W>,
    cost_cuts: Vec<W>,
    pub cost: Vec<W>,
    /// The denominator of the record.
    per_cost: W,
    row: Vec<W>,
    pending: Vec<Term<W>>,
}

/// The distances to one or two facilities sum to at least a variable times a factor.
type LowerBound<W> = (usize, Option<usize>, usize, W);

/// What a relaxation says of the trial.
#[derive(PartialEq)]
pub(super) enum Verdict {
    /// One cut shows that no placement beats the record.
    RecordStands,
    CutOff,
    Unbounded,
    /// No cut that it gives is broken.
    Survives,
}

impl<F, W: Whole<F>> Default for Cuts<F, W> {
    fn default() -> Self {
        let (cone, variables, trial, best, gain, weights, cost_cuts, cost, row, pending) = Default::default();
        let (alpha, per_cost) = ((W::of_count(1), W::of_count(1)), W::of_count(1));
        let (is_cone_ready, has_cost_cuts) = (false, false);
        Cuts {
            cone,
            is_cone_ready,
            has_cost_cuts,
            variables,
            alpha,
            trial,
            best,
            gain,
            weights,
            cost_cuts,
            cost,
            per_cost,
            row,
            pending,
        }
    }
}

pub(super) fn dot<F, W: Whole<F>>(left: &[W], right: &[W]) -> W {
    let terms = left.iter().zip(right).filter(|(a, _)| !a.is_nil());
    terms.fold(W::of_count(0), |sum, (a, b)| sum.add(&a.mul(b)))
}

impl<F: Field, W: Whole<F>> Cuts<F, W> {
    /// The first trial has all points equally far from their alternatives.
    pub fn start(&mut self, problem: &FixedAlternative<F>) {
        let (variables, unit) = (Variables::of(problem), W::of(problem.unit));
        (self.variables, self.is_cone_ready, self.has_cost_cuts) = (variables, false, false);
        self.weights.clear();
        match variables.count - variables.paid {
            1 => self.weights.push(W::of_count(1)),
            _ => self.weights.extend(problem.paid.iter().map(|(_, _, weight)| W::of(weight))),
        }
        let parts = problem.alpha.map(Ratio::parts);
        self.alpha =
            parts.map_or((W::of_count(1), W::of_count(1)), |(top, bottom)| (W::of(top), W::of(bottom)));
        self.best.clear();
        self.best.extend(problem.points[..variables.own].iter().map(|p| W::of_count(p.count).mul(&unit)));
        self.best.resize(variables.paid, W::of_count(0));
        self.trial.clear();
        self.trial.resize(variables.count, W::of_count(1));
        self.trial[..variables.own].fill(self.alpha.1.clone());
        if let (Objective::Centrum(k), Some(threshold)) = (problem.objective, variables.threshold) {
            self.trial[..variables.own].fill(W::of_count(0));
            (self.best[threshold], self.trial[threshold]) = (W::of_count(k).mul(&unit), self.alpha.1.clone());
        }
    }

    /// Turns lengths into floats, in a unit that suits the trial.
    pub fn as_floats(&self) -> impl Fn(W) -> f32 + Copy + use<F, W> {
        let size = self.trial[..self.variables.paid].iter().fold(1.0, |size, x| x.float().abs().max(size));
        move |length| Some((length.float() / size) as f32).filter(|x| *x < 1e20).unwrap_or(1e20).max(0.0)
    }

    pub fn aim_at(&mut self, record: &Ratio<F>) {
        let (top, bottom) = record.parts();
        self.aim_at_parts(&W::of(top), W::of(bottom));
    }

    pub fn aim_at_parts(&mut self, top: &W, bottom: W) {
        let loss = W::of_count(0).sub(top);
        self.gain.clear();
        self.gain.extend(self.best.iter().map(|weight| weight.mul(&loss)));
        self.gain.extend(self.weights.iter().map(|weight| weight.mul(&bottom)));
        self.per_cost = bottom;
    }

    pub fn relax<L: Length>(
        &self,
        relaxation: &mut Relaxation<L>,
        problem: &FixedAlternative<F>,
        length: impl Fn(W) -> L,
        widened: impl Fn(L) -> L,
    ) {
        relaxation.bounds.clear();
        for (index, point) in problem.points.iter().enumerate() {
            let to_best =
                self.variables.to_best(index).fold(W::of_count(0), |sum, k| sum.add(&self.trial[k]));
            relaxation.bounds.push(Bound { covers: point.within_best, length: length(to_best) });
            if let Some(first) = self.variables.nearest {
                let bound = |places: usize, factor: &W| Bound {
                    covers: point.chain.order().take(places).collect(),
                    length: length(self.trial[first + index].mul(factor)),
                };
                relaxation
                    .bounds
                    .extend([bound(1, &self.alpha.1), bound(point.chain.within(), &self.alpha.0)]);
            }
        }
        relaxation.bounds.iter_mut().for_each(|bound| bound.length = widened(bound.length.clone()));
        let known = problem.layout.zip(self.variables.scale).map(|(layout, scale)| {
            move |x: usize, y: usize| {
                length(W::of(&layout[x * problem.facilities + y]).mul(&self.trial[scale]))
            }
        });
        let points = problem.points.iter().map(|point| (&**point.chain, point.best));
        relaxation.run(points, problem.facilities, known.as_ref().map(|known| known as _));
    }

    /// Sets `row` to an upper bound on a weighted sum of distances.
    fn bound<L: Length>(
        &mut self,
        relaxation: &mut Relaxation<L>,
        problem: &FixedAlternative<F>,
        sum: impl Iterator<Item = (usize, usize, W)>,
    ) {
        let Cuts { row, variables, alpha, pending, .. } = self;
        row.clear();
        row.resize(variables.count, W::of_count(0));
        relaxation.trace(sum, pending, |summand, weight| {
            let mut add = |k: usize, amount: &W| row[k] = row[k].add(amount);
            match (summand, variables.nearest, problem.layout.zip(variables.scale)) {
                (Summand::Bound(point), None, _) => variables.to_best(point).for_each(|k| add(k, weight)),
                (Summand::Bound(bound), Some(first), _) => match (bound / 3, bound % 3) {
                    (point, 0) => variables.to_best(point).for_each(|k| add(k, weight)),
                    (point, 1) => add(first + point, &weight.mul(&alpha.1)),
                    (point, _) => add(first + point, &weight.mul(&alpha.0)),
                },
                (Summand::Between(x, y), _, known) => {
                    let (layout, scale) = known.expect("only a known layout has lengths of its own");
                    add(scale, &weight.mul(&W::of(&layout[x * problem.facilities + y])))
                }
            }
        });
    }

    fn bound_cost<L: Length>(&mut self, relaxation: &mut Relaxation<L>, problem: &FixedAlternative<F>) {
        let (width, is_whole) = (self.variables.paid, self.weights.len() == 1);
        self.cost_cuts.clear();
        self.cost.clear();
        self.cost.resize(width, W::of_count(0));
        for (index, terms) in problem.paid.chunks(if is_whole { problem.paid.len() } else { 1 }).enumerate() {
            let weight = |weight: &F| if is_whole { W::of(weight) } else { W::of_count(1) };
            self.bound(relaxation, problem, terms.iter().map(|term| (term.0, term.1, weight(&term.2))));
            self.cost_cuts.extend_from_slice(&self.row[..width]);
            for (total, part) in self.cost.iter_mut().zip(&self.row).filter(|(_, part)| !part.is_nil()) {
                *total = total.add(&part.mul(&self.weights[index]));
            }
        }
    }

    /// Adds to the master each cut of this relaxation that the trial breaks. Unless the record
    /// stands or the cost is unbounded, it leaves a cut on the whole cost in `cost`.
    pub fn judge<L: Length>(
        &mut self,
        relaxation: &mut Relaxation<L>,
        problem: &FixedAlternative<F>,
        length: impl Fn(W) -> L,
    ) -> Verdict {
        if problem.paid.iter().any(|&(point, x, _)| !relaxation.distances(point)[x].is_finite()) {
            return Verdict::Unbounded;
        }
        self.bound_cost(relaxation, problem);
        let gains =
            || self.cost.iter().zip(&self.gain).map(|(cost, loss)| cost.mul(&self.per_cost).add(loss));
        if !self.is_cone_ready && gains().all(|gain| gain.signum().is_le()) {
            return Verdict::RecordStands;
        }
        let gain = gains().zip(&self.trial).fold(W::of_count(0), |sum, (gain, x)| sum.add(&gain.mul(x)));
        let mut is_cut_off = gain.signum().is_le();
        if problem.alpha.is_some() || problem.layout.is_some() {
            for point in 0..problem.points.len() {
                is_cut_off |= self.keep_feasible(relaxation, problem, point, &length);
            }
        }
        if is_cut_off {
            self.require_paid();
        }
        if is_cut_off { Verdict::CutOff } else { Verdict::Survives }
    }

    /// Adds a cut for each lower bound on one point's distances that the trial breaks, and says if any.
    fn keep_feasible<L: Length>(
        &mut self,
        relaxation: &mut Relaxation<L>,
        problem: &FixedAlternative<F>,
        point: usize,
        length: &impl Fn(W) -> L,
    ) -> bool {
        let mut broken: [Option<LowerBound<W>>; 3] = [None, None, None];
        let (chain, distances) = (problem.points[point].chain, relaxation.distances(point));
        if let Some(variable) = self.variables.nearest.map(|first| first + point) {
            let at_least = |x: usize, factor: &W| {
                let is_broken = distances[x].is_below(&length(self.trial[variable].mul(factor)));
                is_broken.then(|| (x, None, variable, factor.clone()))
            };
            broken[0] = at_least(chain.nearest(), &self.alpha.1);
            let nearest =
                chain.first_beyond().reduce(|x, y| if distances[y].is_below(&distances[x]) { y } else { x });
            broken[1] = nearest.and_then(|x| at_least(x, &self.alpha.0));
        }
        if let Some((layout, scale)) = problem.layout.zip(self.variables.scale) {
            let sum = |(x, y): (usize, usize)| distances[x].plus(&distances[y]);
            let pairs = (0..problem.facilities).tuple_combinations();
            let short = pairs.filter(|&(x, y)| sum((x, y)).is_below(&relaxation.between(x)[y]));
            let surplus = |a: (usize, usize), b: (usize, usize)| sum(a).plus(&relaxation.between(b.0)[b.1]);
            let shortest = short.reduce(|a, b| if surplus(b, a).is_below(&surplus(a, b)) { b } else { a });
            broken[2] =
                shortest.map(|(x, y)| (x, Some(y), scale, W::of(&layout[x * problem.facilities + y])));
        }
        let mut is_cut_off = false;
        for (x, y, variable, factor) in broken.into_iter().flatten() {
            self.bound(relaxation, problem, [x].into_iter().chain(y).map(|x| (point, x, W::of_count(1))));
            self.row[variable] = self.row[variable].sub(&factor);
            if dot(&self.row, &self.trial).signum().is_lt() {
                self.require_row();
                is_cut_off = true;
            }
        }
        is_cut_off
    }

    /// Adds those of the last cuts on the cost that the trial breaks; at first, all.
    pub fn require_paid(&mut self) {
        let Variables { paid, count, .. } = self.variables;
        for variable in paid..count {
            self.row.clear();
            self.row.extend_from_slice(&self.cost_cuts[(variable - paid) * paid..][..paid]);
            self.row.resize(count, W::of_count(0));
            self.row[variable] = W::of_count(0).sub(&W::of_count(1));
            if !self.has_cost_cuts || dot(&self.row, &self.trial).signum().is_lt() {
                self.require_row();
            }
        }
        self.has_cost_cuts = true;
    }

    fn require_row(&mut self) {
        if !std::mem::replace(&mut self.is_cone_ready, true) {
            self.cone.reset(self.variables.count);
            // Nearly every problem with approvals needs these: the first choice is no farther than the alternative.
            for (point, variable) in self.variables.all_nearest().enumerate() {
                let mut row = vec![W::of_count(0); self.variables.count];
                self.variables.to_best(point).for_each(|k| row[k] = W::of_count(1));
                row[variable] = W::of_count(0).sub(&self.alpha.1);
                self.cone.require(&row);
            }
        }
        self.cone.require(&self.row);
    }
}
