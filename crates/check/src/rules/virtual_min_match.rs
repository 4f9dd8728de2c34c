//! Least total distance from each agent's closest approved facility.

use super::named::{Named, Outputs, Reads};

pub const RULE: Named = Named {
    name: "virtual-min-match",
    definition: "An agent's cost at a facility is its distance from the closest facility that she approves. \
        The rule returns an assignment of least total cost.",
    is_defined_in: |setting| setting.dist && setting.app,
    domain: None,
    reads: Reads { ranking: false, approvals: true, radius: None },
    outputs: Outputs::LeastVirtualDistance { sources: |report| &report.approves },
};
