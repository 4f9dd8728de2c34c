//! The least sum of ranks, which is the greatest sum of margins.

use super::named::Named;

pub const RULE: Named = Named::voting("borda", |ballots, winner| {
    ballots.is_highest(winner, |x| (0..ballots.candidates).map(|y| ballots.margin(x, y)).sum())
});
