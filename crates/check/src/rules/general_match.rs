//! As `monotone-match`, but fans who sit on both sides are split as by `three-same-favorite`.

use super::named::{Named, Outputs, Reads};
use super::priority::{Priorities, REPAIRED_SIZES};

pub const RULE: Named = Named {
    name: "general-match",
    definition: "Call the agents who rank a facility first its fans. The fans of the facilities take the \
        seats from left to right, in the order of their first choices. Where the fans of one \
        facility are sent to one side only, no fan who approves the neighbour on that side keeps a \
        seat at her first choice while a fan who does not is sent away. Where they are sent to both \
        sides, they are split as follows. Let x be the farther neighbour of their first choice y, \
        and z the other. A fan is in the class xk or zk if she ranks that neighbour higher, and \
        approves k of the three. The classes x3, x2, x1, z3, z1, z2 fill the side of x, then y, and \
        then the side of z. If the neighbours are equally far, either may be x, and z3 comes last.",
    is_defined_in: |setting| setting.line && setting.dist && setting.ord && setting.app,
    domain: None,
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: true, split: Some(REPAIRED_SIZES) })),
};
