//! What the algorithm is asked for.

use distortion_exact::{Eps, Field, Ratio};

/// The capacity of a candidate in an election. It is more than any number of agents, and the
/// capacities of all facilities still add up.
pub const UNLIMITED: u64 = 1 << 56;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Problem {
    Assignment {
        /// The capacities sum to the number of agents plus this.
        spare_seats: u64,
        /// The algorithm may seat this many times each capacity, and the alternative may not.
        augmentation: u64,
    },
    /// An election: one facility is chosen, and serves everyone.
    Winner,
}

impl Default for Problem {
    fn default() -> Problem {
        Problem::Assignment { spare_seats: 0, augmentation: 1 }
    }
}

impl Problem {
    /// Whether every assignment fills every seat.
    pub fn fills_every_seat(self) -> bool {
        self == Problem::default()
    }

    pub fn is_election(self) -> bool {
        self == Problem::Winner
    }

    pub fn spare_seats(self) -> u64 {
        if let Problem::Assignment { spare_seats, .. } = self { spare_seats } else { 0 }
    }

    /// The limit of the quotient of two costs. With augmentation, one below 1 is given as 1.
    pub fn ratio<F: Field>(self, paid: &Eps<F>, best: &Eps<F>) -> Ratio<F> {
        let ratio = Ratio::limit(paid, best);
        if self.augmentation() > 1 { ratio.max(Ratio::one()) } else { ratio }
    }

    pub fn augmentation(self) -> u64 {
        if let Problem::Assignment { augmentation, .. } = self { augmentation } else { 1 }
    }
}
