//! The most pairwise wins less losses.

use super::named::Named;

pub const RULE: Named = Named::voting("copeland", |ballots, winner| {
    ballots.is_highest(winner, |x| (0..ballots.candidates).map(|y| ballots.margin(x, y).signum()).sum())
});
