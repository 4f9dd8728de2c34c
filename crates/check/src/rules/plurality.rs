//! The most first places.

use super::named::Named;

pub const RULE: Named =
    Named::voting("plurality", |ballots, winner| ballots.is_highest(winner, |x| ballots.first_places(x)));
