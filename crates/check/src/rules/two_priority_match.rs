//! Of two facilities, the one in demand keeps the fans who approve it alone.

use super::named::{Named, Outputs, Reads};
use super::priority::Priorities;

pub const RULE: Named = Named {
    name: "two-priority-match",
    definition: "Everyone gets her first choice, unless more agents rank a facility first than it has seats. \
        Then it keeps first those of them who approve it alone, and sends the rest to the other \
        facility. So two agents are never both sent away from different first choices, and nobody \
        who approves only her first choice is sent away while someone with the same first choice who \
        approves both stays.",
    is_defined_in: |setting| setting.ord && setting.app && setting.facilities == 2,
    domain: None,
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: true, split: None })),
};
