//! Least total distance from each agent's closest approved facility.

use super::named::{Named, Outputs, Reads};

pub const RULE: Named = Named {
    name: "virtual-min-match",
    is_defined_in: |setting| setting.dist && setting.app,
    domain: None,
    reads: Reads { ranking: false, approvals: true, radius: None },
    outputs: Outputs::LeastVirtualDistance { sources: |report| &report.approves },
};
