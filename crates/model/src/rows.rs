//! What a report says about distances, as rows. An adversary knows a report only by these.

use crate::MAX_FACILITIES;
use distortion_exact::{Eps, Field};

/// One condition on an agent's distances d to the facilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// d(near) ≤ d(far).
    Closer { near: usize, far: usize },
    /// d(facility) ≤ α·d(nearest).
    Approved { facility: usize, nearest: usize },
    /// d(facility) > α·d(nearest).
    Unapproved { facility: usize, nearest: usize },
}

impl Row {
    pub fn is_strict(self) -> bool {
        matches!(self, Row::Unapproved { .. })
    }

    /// The coefficients of the two distances in the form that must be ≥ 0, or > 0 if strict.
    pub fn terms<F: Field>(self, alpha: &F) -> [(usize, F); 2] {
        match self {
            Row::Closer { near, far } => [(far, F::one()), (near, F::int(-1))],
            Row::Approved { facility, nearest } => [(nearest, alpha.clone()), (facility, F::int(-1))],
            Row::Unapproved { facility, nearest } => [(facility, F::one()), (nearest, alpha.negated())],
        }
    }

    pub fn holds<F: Field>(self, alpha: &F, distances: &[Eps<F>]) -> bool {
        let [(x, a), (y, b)] = self.terms(alpha);
        let sign = distances[x].scaled(&a).plus(&distances[y].scaled(&b)).sign();
        if self.is_strict() { sign.is_gt() } else { sign.is_ge() }
    }
}

/// Rows that put all of an agent's distances in one order, in the form that some methods need.
#[derive(Clone, Copy)]
pub struct Chain {
    order: [u8; MAX_FACILITIES],
    length: u8,
    within: u8,
}

impl Chain {
    /// `None` unless the `Closer` rows lead, one after another, from `nearest` through all facilities.
    /// Other rows may only say where along that order the distances pass α times the least.
    #[inline]
    pub(crate) fn of(rows: impl Iterator<Item = Row>, facilities: usize, nearest: usize) -> Option<Chain> {
        let (mut chain, mut is_chain) = (Chain { order: [0; MAX_FACILITIES], length: 1, within: 0 }, true);
        chain.order[0] = nearest as u8;
        rows.for_each(|row| {
            let (facility, is_within) = match row {
                Row::Closer { near, far } => {
                    is_chain &= usize::from(chain.order[usize::from(chain.length) - 1]) == near;
                    (chain.order[usize::from(chain.length)], chain.length) = (far as u8, chain.length + 1);
                    return;
                }
                Row::Approved { facility, .. } => (facility, true),
                Row::Unapproved { facility, .. } => (facility, false),
            };
            match chain.place(facility).map(|place| place as u8 + u8::from(is_within)) {
                Some(within) if [0, within].contains(&chain.within) => chain.within = within,
                _ => is_chain = false,
            }
        });
        (is_chain && usize::from(chain.length) == facilities).then_some(chain)
    }

    /// The facilities, nearest first.
    #[inline]
    pub fn order(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.bytes().iter().map(|&facility| usize::from(facility))
    }

    /// The same as a slice, for loops that index it.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.order[..usize::from(self.length)]
    }

    pub fn nearest(&self) -> usize {
        self.order[0].into()
    }

    #[inline]
    pub fn place(&self, facility: usize) -> Option<usize> {
        self.order().position(|x| x == facility)
    }

    /// So many are within α times the least distance, and the others beyond it; 0 if no row says.
    #[inline]
    pub fn within(&self) -> usize {
        self.within.into()
    }
}
