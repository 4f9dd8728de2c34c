//! What the algorithm is asked for: an assignment, or one winner.

use crate::format::Claim;
use crate::rejection::{Checked, ensure};
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub struct Problem {
    pub winner: bool,
    pub spare_seats: u64,
    pub augmentation: u64,
}

impl Problem {
    /// Every assignment fills every seat.
    pub const FULL_SEATS: Problem = Problem { winner: false, spare_seats: 0, augmentation: 1 };

    pub fn read(Claim { problem, spare_seats, augmentation, .. }: &Claim) -> Checked<Problem> {
        ensure!(problem.iter().all(|name| name == "winner"), Field, "`problem` is `winner`, or left out");
        ensure!(*spare_seats != Some(0), Field, "`spare_seats` is at least 1, or left out");
        ensure!(
            augmentation.is_none_or(|factor| factor > 1),
            Field,
            "`augmentation` is at least 2, or left out"
        );
        let has_seats = spare_seats.is_some() || augmentation.is_some();
        ensure!(problem.is_none() || !has_seats, Field, "an election has no seats");
        Ok(Problem {
            winner: problem.is_some(),
            spare_seats: spare_seats.unwrap_or(0),
            augmentation: augmentation.unwrap_or(1),
        })
    }
}

/// Nothing, or a phrase after a comma.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.winner {
            f.write_str(", choosing one winner")?;
        }
        if self.spare_seats > 0 {
            write!(
                f,
                ", with {} spare seat{}",
                self.spare_seats,
                if self.spare_seats > 1 { "s" } else { "" }
            )?;
        }
        if self.augmentation > 1 {
            write!(f, ", with augmentation {}", self.augmentation)?;
        }
        Ok(())
    }
}

impl Problem {
    /// What a theorem calls them.
    pub fn agents(self) -> &'static str {
        if self.winner { "voters" } else { "agents" }
    }

    pub fn facilities(self) -> &'static str {
        if self.winner { "candidates" } else { "facilities" }
    }
}
