//! As `monotone-match`, but fans who sit on both sides are split as by `three-same-favorite`.

use super::named::{Named, Outputs, Reads};
use super::priority::{Priorities, REPAIRED_SIZES};

pub const RULE: Named = Named {
    name: "general-match",
    is_defined_in: |setting| setting.line && setting.dist && setting.ord && setting.app,
    domain: None,
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: true, split: Some(REPAIRED_SIZES) })),
};
