//! Agents, sorted by first choice, fill the line.

use super::named::{Named, Outputs, Reads};

pub const RULE: Named = Named {
    name: "left-to-right",
    is_defined_in: |setting| setting.reveals_order() && setting.ord,
    domain: None,
    reads: Reads { ranking: true, approvals: false, radius: Some(0) },
    outputs: Outputs::InLineOrder(None),
};
