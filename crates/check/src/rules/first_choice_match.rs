//! Least total distance from each agent's first choice.

use super::named::{Named, Outputs, Reads};

pub const RULE: Named = Named {
    name: "first-choice-match",
    definition: "An agent's cost at a facility is its distance from her first choice. The rule returns an \
        assignment of least total cost.",
    is_defined_in: |setting| setting.dist && setting.ord,
    domain: None,
    reads: Reads { ranking: true, approvals: false, radius: Some(0) },
    outputs: Outputs::LeastVirtualDistance { sources: |report| &report.ranking[..1] },
};
