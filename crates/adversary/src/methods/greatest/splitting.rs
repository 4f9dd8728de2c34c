//! Many agents and few facilities: branch and bound over the layout, whatever the counts are.
//!
//! On one layout the agents are independent, and the best alternative is a transport problem. An
//! agent's gain is concave in the layout, so each of its tangents bounds it from above. With
//! tangents for gains, the transport problem's value is convex in the layout, and so is positive in
//! a cone of layouts only if it is at an edge. There either the tangents are the true gains, which
//! beats the record, or the cone is split where one of them meets the true gain's tangent.

use super::agent::{Agent, Amount};
use crate::choice::Class;
use crate::open_cone::OpenCone;
use crate::{Refusal, Stats, Technique};
use distortion_control as control;
use distortion_exact::{Field, Ratio, dot};

use distortion_model::{Allowed, Assignment, Chain, Roster};
use itertools::{Itertools, iproduct};
use std::cmp::Ordering;
use std::rc::Rc;

/// A value on one layout, with a linear form that has this value there. Only values are compared.
#[derive(Clone)]
struct Tangent<F> {
    value: F,
    form: Vec<F>,
}

impl<F: Field> Tangent<F> {
    fn zip(&self, other: &Self, operation: impl Fn(&F, &F) -> F) -> Self {
        let form = self.form.iter().zip(&other.form).map(|(a, b)| operation(a, b)).collect();
        Tangent { value: operation(&self.value, &other.value), form }
    }
}

impl<F: Field> Amount<F> for Tangent<F> {
    fn sum(&self, other: &Self) -> Self {
        self.zip(other, F::plus)
    }

    fn multiple(&self, factor: &F) -> Self {
        self.zip(self, |a, _| a.times(factor))
    }

    fn difference(&self, other: &Self) -> Self {
        self.zip(other, F::minus)
    }
}

impl<F: Field> Ord for Tangent<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<F: Field> PartialOrd for Tangent<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> PartialEq for Tangent<F> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<F: Field> Eq for Tangent<F> {}

/// A layout is the list of its pairs' distances.
fn pair(x: usize, y: usize) -> Option<usize> {
    (x != y).then(|| x.max(y) * (x.max(y) - 1) / 2 + x.min(y))
}

/// The closed cone of the layouts that have room for every group.
pub(super) fn all_layouts<F: Field>(chains: &[Chain], alpha: &F, facilities: usize) -> OpenCone<F> {
    let pairs = facilities * (facilities - 1) / 2;
    let keep = |cone: OpenCone<F>, form: &[F]| match cone.sign(form) {
        None => cone.split(form).into_iter().next_back().expect("a split has parts"),
        Some(_) => cone,
    };
    let triangles = iproduct!((0..facilities).tuple_combinations(), 0..facilities);
    let mut cone = triangles.filter(|((x, z), y)| x != y && z != y).fold(
        OpenCone::all_gaps(pairs),
        |cone, ((x, z), y)| {
            let sign = |k: usize| {
                i64::from([pair(x, y), pair(y, z)].contains(&Some(k))) - i64::from(pair(x, z) == Some(k))
            };
            keep(cone, &(0..pairs).map(|k| F::int(sign(k))).collect_vec())
        },
    );
    for chain in chains.iter().filter(|chain| chain.within() > 0) {
        let first = chain.nearest();
        let lack = |layout: &[F]| Agent::new(chain, alpha, first, &tangents_at(layout)).err();
        while let Some(room) = { cone.edges().find_map(lack) } {
            cone = keep(cone, &room.form);
        }
    }
    cone
}

fn tangents_at<F: Field>(layout: &[F]) -> impl Fn(usize, usize) -> Tangent<F> {
    move |x, y| Tangent {
        value: values_at(layout)(x, y),
        form: (0..layout.len()).map(|k| F::int((pair(x, y) == Some(k)).into())).collect(),
    }
}

fn values_at<F: Field>(layout: &[F]) -> impl Fn(usize, usize) -> F {
    move |x, y| pair(x, y).map_or_else(F::zero, |k| layout[k].clone())
}

/// A cone that is still to be dismissed.
struct Node<F> {
    cone: OpenCone<F>,
    /// For each edge, whether it is known that the record stands there even with tangents for gains.
    is_settled: Vec<bool>,
    /// For each class, alternative and term of the gain; none while they are still to be drawn for this record.
    tangents: Vec<Rc<[F]>>,
}

pub(super) struct Splitting<'a, F> {
    chains: &'a [Chain],
    classes: &'a [Class<'a, F>],
    allowed: Allowed<'a>,
    alpha: &'a F,
    pending: Vec<Node<F>>,
    /// The last optimum, from which the next transport problem starts.
    alternative: Assignment,
    /// At 0 the search gives up.
    pub splits_left: u64,
}

impl<'a, F: Field> Splitting<'a, F> {
    pub fn new(
        layouts: OpenCone<F>,
        chains: &'a [Chain],
        classes: &'a [Class<'a, F>],
        roster: &'a Roster,
        alpha: &'a F,
    ) -> Self {
        let root =
            Node { is_settled: vec![false; layouts.edges().count()], cone: layouts, tangents: Vec::new() };
        let allowed = roster.alternatives(classes.iter().map(|class| class.count));
        let alternative = allowed.first();
        Splitting { chains, classes, allowed, alpha, pending: vec![root], alternative, splits_left: u64::MAX }
    }

    /// The two terms of a gain, doubled, which keeps them whole without approvals.
    fn gain<A: Amount<F>>(
        &self,
        class: usize,
        best: usize,
        between: &impl Fn(usize, usize) -> A,
        record: &Ratio<F>,
    ) -> [A; 2] {
        let Class { group, target, .. } = self.classes[class];
        let agent = Agent::new(&self.chains[group], self.alpha, best, between)
            .unwrap_or_else(|_| unreachable!("every layout of the cone has room for her"));
        agent.optimum(target, record).1.map(|term| term.sum(&term))
    }

    fn tangents(&self, class: usize, best: usize, layout: &[F], record: &Ratio<F>) -> [Rc<[F]>; 2] {
        self.gain(class, best, &tangents_at(layout), record).map(|term| term.form.into())
    }

    /// An alternative with which some placement beats `record`. The search goes on from there if it
    /// is asked again, with a higher record.
    pub fn alternative_above(
        &mut self,
        record: &Ratio<F>,
        stats: &mut Stats,
    ) -> Result<Option<&Assignment>, Refusal> {
        let f = self.allowed.facilities();
        self.pending.iter_mut().for_each(|node| node.tangents.clear());
        while let Some(mut node) = self.pending.pop().filter(|_| self.splits_left > 0) {
            control::check()?;
            let Some(edge) = node.is_settled.iter().position(|is_settled| !is_settled) else { continue };
            let layout = node.cone.edges().nth(edge).expect("each edge has a mark").to_vec();
            if node.tangents.is_empty() {
                let add = |sum: Vec<F>, edge: &[F]| sum.iter().zip(edge).map(|(a, b)| a.plus(b)).collect();
                let centre = node.cone.edges().fold(vec![F::zero(); layout.len()], add);
                let cells = iproduct!(0..self.classes.len(), 0..f);
                node.tangents =
                    cells.flat_map(|(class, best)| self.tangents(class, best, &centre, record)).collect();
                node.is_settled.fill(false);
                self.pending.push(node);
                continue;
            }
            let terms: Vec<F> = node.tangents.iter().map(|form| dot(form, &layout)).collect();
            let bounds: Vec<F> = terms.chunks_exact(2).map(|terms| terms[0].plus(&terms[1])).collect();
            self.allowed.make_cheapest(&mut self.alternative, &bounds, |a, b| b.cmp(a));
            let cells =
                || self.alternative.entries().map(|(class, best, count)| (class * f + best, F::count(count)));
            let total = cells().fold(F::zero(), |sum, (cell, count)| sum.plus(&bounds[cell].times(&count)));
            if !total.is_positive() {
                node.is_settled[edge] = true;
                self.pending.push(node);
                continue;
            }
            let excesses = cells().flat_map(|(cell, count)| {
                let gain = self.gain(cell / f, cell % f, &values_at(&layout), record);
                [0, 1].map(|k| (terms[2 * cell + k].minus(&gain[k]).times(&count), 2 * cell + k))
            });
            let excesses = excesses.collect_vec();
            if total > excesses.iter().fold(F::zero(), |sum, (excess, _)| sum.plus(excess)) {
                self.pending.push(node);
                return Ok(Some(&self.alternative));
            }
            let term = excesses.iter().max().expect("someone is seated").1;
            let tangent = self.tangents(term / 2 / f, term / 2 % f, &layout, record)[term % 2].clone();
            stats.count(Technique::LayoutSplitting);
            self.splits_left -= 1;
            self.split(node, term, tangent);
        }
        Ok(None)
    }

    /// Each side keeps the lower of the two tangents of `term`, so a settled edge stays so, and so
    /// is a new one between two settled ones.
    fn split(&mut self, mut node: Node<F>, term: usize, other: Rc<[F]>) {
        let wall =
            node.tangents[term].iter().zip(other.iter()).map(|(old, new)| old.minus(new)).collect_vec();
        if node.cone.sign(&wall).is_some() {
            node.tangents[term] = other;
            return self.pending.push(node);
        }
        let [below, _, above] = node.cone.split(&wall);
        for (cone, tangent) in [(below, node.tangents[term].clone()), (above, other)] {
            let is_settled =
                cone.origins().map(|ends| ends.iter().all(|&edge| node.is_settled[edge])).collect();
            let mut tangents = node.tangents.clone();
            tangents[term] = tangent;
            self.pending.push(Node { cone, is_settled, tangents });
        }
    }
}
