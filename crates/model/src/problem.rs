//! What the algorithm is asked for.

use distortion_exact::{Eps, Field, Ratio};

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

    /// What one of its outcomes is called.
    pub fn outcome(self) -> &'static str {
        if self.is_election() { "winner" } else { "assignment" }
    }

    /// What an agent is called.
    pub fn agent(self) -> &'static str {
        if self.is_election() { "voter" } else { "agent" }
    }

    pub fn agents(self) -> &'static str {
        if self.is_election() { "voters" } else { "agents" }
    }

    /// What a facility is called.
    pub fn facility(self) -> &'static str {
        if self.is_election() { "candidate" } else { "facility" }
    }

    pub fn facilities(self) -> &'static str {
        if self.is_election() { "candidates" } else { "facilities" }
    }

    /// What the capacities sum to. An election has none.
    pub fn seats(self, agents: u64) -> Option<u64> {
        (!self.is_election()).then(|| agents.saturating_add(self.spare_seats()))
    }

    /// How many agents it takes for every facility to have at least `min_capacity` seats.
    pub fn agents_needed(self, facilities: usize, min_capacity: u64) -> u64 {
        let seats = min_capacity.saturating_mul(facilities as u64);
        self.seats(0).map_or(0, |spare| seats.saturating_sub(spare))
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
