//! The interface between an opponent and an adversary.

use crate::{Stats, Tuning};
use distortion_exact::{Field, Ratio, dot};
use distortion_model::{Assignment, FacilitySet, Group, Layout, Objective};
use distortion_rules::NoOutput;
use std::fmt;

/// What the algorithm does with a profile.
pub enum Play<'a, F> {
    Fixed(&'a Assignment),
    /// For each group, the chance that one of its agents goes to each facility.
    Lottery(&'a [Vec<F>]),
}

/// Where some agents of one group are sent.
pub(crate) enum Target<'a, F> {
    Facility(usize),
    Chances(&'a [F]),
}

// Deriving these would ask for `F: Copy`.
macro_rules! copy_for_any_field {
    ($($name:ident),*) => {$(
        impl<F> Clone for $name<'_, F> {
            fn clone(&self) -> Self {
                *self
            }
        }
        impl<F> Copy for $name<'_, F> {}
    )*};
}
copy_for_any_field!(Play, Target);

impl<F: Field> Target<'_, F> {
    /// What an agent at these distances pays.
    #[inline]
    pub fn paid(&self, distances: &[F]) -> F {
        match self {
            Target::Facility(x) => distances[*x].clone(),
            Target::Chances(chances) => dot(chances, distances),
        }
    }

    pub fn facility(&self) -> Option<usize> {
        if let Target::Facility(x) = self { Some(*x) } else { None }
    }
}

/// Agents who have the same report and are treated alike.
pub(crate) struct Class<'a, F> {
    pub group: usize,
    pub count: u64,
    pub target: Target<'a, F>,
}

impl<'a, F> Play<'a, F> {
    pub(crate) fn classes(&self, groups: &[Group]) -> Vec<Class<'a, F>> {
        match *self {
            Play::Fixed(table) => table
                .entries()
                .map(|(group, x, count)| Class { group, count, target: Target::Facility(x) })
                .collect(),
            Play::Lottery(chances) => (groups.iter().zip(chances).enumerate())
                .map(|(group, (own, row))| Class { group, count: own.count, target: Target::Chances(row) })
                .collect(),
        }
    }
}

/// Some agents of a [`Hit`], at these distances from the facilities.
#[derive(Clone, Debug)]
pub(crate) struct Part<F> {
    pub group: usize,
    pub count: u64,
    pub distances: Vec<F>,
    pub assigned: Option<usize>,
    pub best: usize,
}

impl<F> Part<F> {
    /// Group by group, and within a group down its ranking by seat.
    pub fn seating_order(&self, groups: &[Group]) -> (usize, Option<usize>) {
        (self.group, groups[self.group].report.ranking().position(|x| Some(x) == self.assigned))
    }
}

/// A limit of placements that fit the profile. The layout's `eps` leads back among them.
#[derive(Clone, Debug)]
pub struct Hit<F> {
    pub(crate) layout: Layout<F>,
    pub(crate) parts: Vec<Part<F>>,
}

impl<F: Field> Hit<F> {
    pub fn layout(&self) -> &Layout<F> {
        &self.layout
    }

    /// The same hit in the unit of length that makes its numbers smallest.
    pub(crate) fn in_whole_numbers(self) -> Hit<F> {
        let span = self.layout.table().into_iter().flatten().map(|d| d.base()).find(F::is_positive);
        let Some(span) = span else { return self };
        let lengths = self.parts.iter().flat_map(|part| part.distances.iter().cloned());
        let lengths = lengths.chain(self.layout.numbers().into_iter().map(|x| x.base()));
        let mut scaled: Vec<F> = [F::one()].into_iter().chain(lengths.map(|d| d.over(&span))).collect();
        F::make_integral(&mut scaled);
        let factor = scaled[0].over(&span);
        let layout = self.layout.map(|x| distortion_exact::Eps::new(x.base().times(&factor), x.drift()));
        self.rescaled(layout, &factor)
    }

    /// The same hit on `known`, of whose limit its own layout's is a multiple.
    pub(crate) fn scaled_to(self, known: &Layout<F>) -> Hit<F> {
        let length = |layout: &Layout<F>| {
            (1..layout.facilities()).fold(F::zero(), |sum, x| sum.plus(&layout.distance(0, x).base()))
        };
        let factor = length(known).over(&length(&self.layout));
        self.rescaled(known.clone(), &factor)
    }

    /// The same hit on `layout`, whose lengths are `factor` times as long.
    pub(crate) fn rescaled(mut self, layout: Layout<F>, factor: &F) -> Hit<F> {
        self.parts.iter_mut().flat_map(|part| &mut part.distances).for_each(|d| *d = d.times(factor));
        Hit { layout, ..self }
    }
}

/// How hard [`Adversary::beat`] tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Any ratio above the record will do.
    First,
    /// The supremum.
    Best,
}

/// Why a profile got no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A stated limit was passed; the text says which, and what to do.
    TooLarge(String),
    /// The rule is not defined on the profile, for this reason.
    OutsideDomain(&'static str),
    /// The user's program failed in this way.
    Program(String),
    /// See [`crate::Abandon`].
    Abandoned,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::TooLarge(text) | Refusal::Program(text) => f.write_str(text),
            Refusal::Abandoned => f.write_str("the work was stopped"),
            Refusal::OutsideDomain(why) => write!(f, "the rule is not defined on this profile: {why}"),
        }
    }
}

impl std::error::Error for Refusal {}

impl From<NoOutput> for Refusal {
    fn from(why: NoOutput) -> Refusal {
        match why {
            NoOutput::OutsideDomain(why) => Refusal::OutsideDomain(why),
            NoOutput::TooLarge(limit) => Refusal::TooLarge(limit),
        }
    }
}

/// Every choice of the K largest distances is tried.
pub(crate) fn check_centrum_size(objective: Objective, capacities: &[u64]) -> Result<(), Refusal> {
    const MAX_AGENTS: u64 = 10;
    if matches!(objective, Objective::Centrum(2..)) && capacities.iter().sum::<u64>() > MAX_AGENTS {
        let advice = "use fewer, or the objective max or social";
        return Err(Refusal::TooLarge(format!("centrum:K takes at most {MAX_AGENTS} agents; {advice}")));
    }
    Ok(())
}

/// A ratio above the record, if there is one.
pub(crate) type Beaten<F> = Result<Option<Ratio<F>>, Refusal>;

/// An adversary for one consistent list of groups.
pub trait Adversary<F: Field> {
    /// A ratio above `record` ≥ 1 that placements attain or approach against `play`.
    fn beat(&mut self, play: Play<F>, capacities: &[u64], record: &Ratio<F>, effort: Effort) -> Beaten<F>;

    /// The placement behind the ratio that `beat` returned last.
    fn last_hit(&self) -> Hit<F>;

    /// At most `most` of the placements found so far, the last used first.
    fn recent_hits(&self, most: usize) -> Vec<Hit<F>>;

    /// Any placement, with both assignments equal to `table`.
    fn any_hit(&mut self, table: &Assignment) -> Hit<F>;

    /// A guess at the best assignment. It affects only speed.
    fn likely_best(&mut self, capacities: &[u64]) -> Assignment;

    /// An assignment within `ties` that can be beaten, or none, if this adversary can tell without
    /// trying each in turn.
    fn weak_tie(
        &mut self,
        _ties: &[FacilitySet],
        _capacities: &[u64],
        _record: &Ratio<F>,
    ) -> Option<Result<Option<Assignment>, Refusal>> {
        None
    }

    /// Whether the gain is concave in the assignment, as it is for the sum on one known layout.
    fn is_concave(&self) -> bool {
        false
    }

    /// Whether this is an adversary for rankings in a general metric.
    fn is_ranked(&self) -> bool {
        false
    }

    fn tuning(&self) -> Tuning;

    fn stats(&mut self) -> &mut Stats;
}
