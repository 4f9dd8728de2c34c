//! What a report says about distances, as rows. An adversary knows a report only by these.

use crate::{FacilitySet, Tiers};
use distortion_exact::{Eps, Field};
use std::ops::Deref;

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

/// A report's rows in the form that some methods need: all distances in tiers, and the place in
/// those where they pass α times the least.
#[derive(Clone, Copy)]
pub struct Chain {
    tiers: Tiers,
    within: u8,
}

impl Deref for Chain {
    type Target = Tiers;

    #[inline]
    fn deref(&self) -> &Tiers {
        &self.tiers
    }
}

impl Chain {
    /// `None` without tiers, or with approvals that leave open which facility is the nearest.
    #[inline]
    pub(crate) fn of(tiers: &Tiers, approves: FacilitySet) -> Option<Chain> {
        let (facilities, within) = (tiers.bytes().len(), approves.len() as u8);
        if tiers.is_strict() || approves.is_empty() {
            return (facilities > 0).then_some(Chain { tiers: *tiers, within });
        }
        // Within a tier, the approved are the nearer.
        let split = tiers.sets().flat_map(|tier| [tier.within(approves), tier.without(approves)]);
        Some(Chain { tiers: Tiers::new(split, facilities), within }).filter(|chain| !chain.is_tied(1))
    }

    /// With approvals, the nearest facility.
    pub fn nearest(&self) -> usize {
        self.bytes()[0].into()
    }

    /// So many are within α times the least distance, and the others beyond it; 0 if no row says.
    #[inline]
    pub fn within(&self) -> usize {
        self.within.into()
    }

    /// The facilities that must be shown to be beyond that: the first tier of the others.
    pub fn first_beyond(&self) -> impl Iterator<Item = usize> + '_ {
        let start = self.within();
        let end = if start < self.bytes().len() { self.next_tier(start) } else { start };
        self.bytes()[start..end].iter().map(|&facility| usize::from(facility))
    }
}
