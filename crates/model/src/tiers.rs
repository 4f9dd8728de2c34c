//! An order of the facilities, nearest first, in which some may share a tier.

use crate::{FacilitySet, MAX_FACILITIES};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// Each facility of a tier is no farther than any of a later tier, and nothing is known within a
/// tier. It lists every facility, ascending within a tier, or none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tiers {
    order: [u8; MAX_FACILITIES],
    length: u8,
    /// A bit for each place that is in the tier of the place before it.
    tied: u64,
}

impl Default for Tiers {
    fn default() -> Self {
        Tiers { order: [0; MAX_FACILITIES], length: 0, tied: 0 }
    }
}

// Written out so that a short order costs no more for the room that a long one needs.
impl Ord for Tiers {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let head = |tiers: &Tiers| tiers.order.first_chunk().copied().map(u64::from_be_bytes);
        let tails = || if self.length > 8 { self.order.cmp(&other.order) } else { Ordering::Equal };
        (head(self).cmp(&head(other)))
            .then(self.length.cmp(&other.length))
            .then_with(tails)
            .then(self.tied.cmp(&other.tied))
    }
}

impl PartialOrd for Tiers {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Tiers {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.bytes(), self.tied).hash(state);
    }
}

impl Tiers {
    /// A tier for each facility.
    pub fn strict(order: impl IntoIterator<Item = usize>) -> Tiers {
        let mut tiers = Tiers::default();
        for facility in order {
            tiers.order[usize::from(tiers.length)] = facility as u8;
            tiers.length += 1;
        }
        tiers
    }

    /// From distinct tiers, of which empty ones are skipped. Those left out form the last.
    pub fn new(listed: impl IntoIterator<Item = FacilitySet>, facilities: usize) -> Tiers {
        let (mut tiers, mut left) = (Tiers::default(), FacilitySet::all(facilities));
        for tier in listed.into_iter().chain([left]) {
            for (rank, facility) in tier.within(left).iter().enumerate() {
                tiers.order[usize::from(tiers.length)] = facility as u8;
                tiers.tied |= u64::from(rank > 0) << tiers.length;
                tiers.length += 1;
            }
            left = left.without(tier);
        }
        tiers
    }

    /// The facilities, tier by tier.
    #[inline]
    pub fn order(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.bytes().iter().map(|&facility| usize::from(facility))
    }

    /// The same as a slice, for loops that index it.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.order[..usize::from(self.length)]
    }

    #[inline]
    pub fn is_strict(&self) -> bool {
        self.tied == 0
    }

    /// Whether a place is in the tier of the place before it.
    #[inline]
    pub fn is_tied(&self, place: usize) -> bool {
        self.tied >> place & 1 == 1
    }

    /// The first place of the tier after that of `place`.
    #[inline]
    pub fn next_tier(&self, place: usize) -> usize {
        place + 1 + (self.tied >> place >> 1).trailing_ones() as usize
    }

    /// The first place of the tier of `place`.
    #[inline]
    pub fn tier_start(&self, place: usize) -> usize {
        place - (self.tied << (63 - place)).leading_ones() as usize
    }

    /// The tiers, nearest first.
    pub fn sets(&self) -> impl Iterator<Item = FacilitySet> + Clone + '_ {
        let starts = (0..self.bytes().len()).filter(|&place| !self.is_tied(place));
        starts.map(|start| self.order().take(self.next_tier(start)).skip(start).collect())
    }

    #[inline]
    pub fn place(&self, facility: usize) -> Option<usize> {
        self.order().position(|x| x == facility)
    }

    /// The facilities of the tiers before that of `facility`.
    #[inline]
    pub fn above(&self, facility: usize) -> FacilitySet {
        self.order().take(self.place(facility).map_or(0, |place| self.tier_start(place))).collect()
    }

    /// The same with facility x renamed `new_name[x]`.
    pub(crate) fn relabelled(&self, new_name: &[usize]) -> Tiers {
        match self.is_strict() {
            true => Tiers::strict(self.order().map(|x| new_name[x])),
            false => Tiers::new(
                self.sets().map(|tier| tier.iter().map(|x| new_name[x]).collect()),
                self.length.into(),
            ),
        }
    }
}
