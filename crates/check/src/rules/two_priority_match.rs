//! Of two facilities, the one in demand keeps the fans who approve it alone.

use super::named::{Named, Outputs, Reads};
use super::priority::Priorities;

pub const RULE: Named = Named {
    name: "two-priority-match",
    is_defined_in: |setting| setting.ord && setting.app && setting.facilities == 2,
    domain: None,
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: true, split: None })),
};
