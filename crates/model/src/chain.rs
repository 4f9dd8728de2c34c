//! Rows that order all of an agent's distances, in the form that the fast methods read.

use crate::{FacilitySet, Tiers};
use std::ops::Deref;

/// All distances in tiers, and the place in those where they pass α times the least. They are all of a
/// report's rows only where the setting's [`RowForm`](crate::RowForm) says so.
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

    /// The first facility, which is the nearest if the chain has a threshold.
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
