//! Sets of facilities.

/// The most facilities that a profile may have.
pub const MAX_FACILITIES: usize = 64;

/// A set of facilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FacilitySet(u64);

impl FacilitySet {
    pub fn all(facilities: usize) -> Self {
        (0..facilities).collect()
    }

    pub(crate) fn from_bits(bits: u64) -> Self {
        FacilitySet(bits)
    }

    pub fn contains(self, facility: usize) -> bool {
        self.0 >> facility & 1 == 1
    }

    pub fn with(self, facility: usize) -> Self {
        FacilitySet(self.0 | 1 << facility)
    }

    pub fn union(self, other: Self) -> Self {
        FacilitySet(self.0 | other.0)
    }

    pub fn within(self, other: Self) -> Self {
        FacilitySet(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        FacilitySet(self.0 & !other.0)
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let rest = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}

impl FromIterator<usize> for FacilitySet {
    fn from_iter<I: IntoIterator<Item = usize>>(facilities: I) -> Self {
        facilities.into_iter().fold(FacilitySet(0), FacilitySet::with)
    }
}
