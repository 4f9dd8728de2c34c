//! What the algorithm returns, as the adversary sees it.

use distortion_exact::{Field, Real, dot};
use distortion_model::{Assignment, Group, Roster};

/// What the algorithm does with a profile.
pub enum Choice<'a, F> {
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
copy_for_any_field!(Choice, Target);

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

impl<'a, F> Choice<'a, F> {
    pub(crate) fn classes(&self, groups: &[Group]) -> Vec<Class<'a, F>> {
        match *self {
            Choice::Fixed(assignment) => assignment
                .entries()
                .map(|(group, x, count)| Class { group, count, target: Target::Facility(x) })
                .collect(),
            Choice::Lottery(chances) => (groups.iter().zip(chances).enumerate())
                .map(|(group, (own, row))| Class { group, count: own.count, target: Target::Chances(row) })
                .collect(),
        }
    }
}

/// A guess at the best assignment, from the reports alone.
pub(crate) fn likely_best(roster: &Roster) -> Assignment {
    let cells = roster
        .groups
        .iter()
        .flat_map(|group| (0..roster.facilities).map(|x| group.report.likely_distance(x)));
    roster.allowed().cheapest(&cells.map(Real::from).collect::<Vec<Real>>(), Real::cmp)
}
