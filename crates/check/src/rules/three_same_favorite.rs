//! The fans of the middle one of three facilities are split into six classes.

use super::named::{Domain, Named, Outputs, Reads};
use super::priority::{Priorities, REPAIRED_SIZES, USUAL_SIZES};

pub const RULE: Named = Named {
    name: "three-same-favorite",
    definition: "The rule is defined where everyone ranks the middle one of three facilities first. Let x be \
        the farther neighbour of their first choice y, and z the other. An agent is in the class xk \
        or zk if she ranks that neighbour higher, and approves k of the three. The classes x3, x2, \
        x1, z3, z1, z2 fill the side of x, then y, and then the side of z. If the neighbours are \
        equally far, either may be x, and z3 comes last.",
    is_defined_in: |setting| {
        setting.line && setting.dist && setting.ord && setting.app && setting.facilities == 3
    },
    domain: Some(Domain {
        phrase: "every profile where the middle facility is everyone's first",
        admits: |seats, order| seats.iter().all(|seat| seat.favorite() == order[1]),
    }),
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: false, split: Some(REPAIRED_SIZES) })),
};

pub const AS_PRINTED: Named = Named {
    name: "three-same-favorite-as-printed",
    definition: "The rule is defined where everyone ranks the middle one of three facilities first. Let x be \
        the farther neighbour of their first choice y, and z the other. An agent is in the class xk \
        or zk if she ranks that neighbour higher, and approves k of the three. The classes x3, x2, \
        x1, z3, z1, z2 fill the side of x, then y, and then the side of z. If the neighbours are \
        equally far, either may be x.",
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: false, split: Some(USUAL_SIZES) })),
    ..RULE
};
