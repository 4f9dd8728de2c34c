//! Agents, sorted by first choice, fill the line.

use super::named::{Named, Outputs, Reads};

pub const RULE: Named = Named {
    name: "left-to-right",
    definition: "Call the agents who rank a facility first its fans. The fans of the facilities take the \
        seats from left to right, in the order of their first choices.",
    is_defined_in: |setting| setting.reveals_order() && setting.ord,
    domain: None,
    reads: Reads { ranking: true, approvals: false, radius: Some(0) },
    outputs: Outputs::InLineOrder(None),
};
