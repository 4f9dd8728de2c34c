//! The fans of the middle one of three facilities are split into six classes.

use super::named::{Domain, Named, Outputs, Reads};
use super::priority::{Priorities, REPAIRED_SIZES, USUAL_SIZES};

pub const RULE: Named = Named {
    name: "three-same-favorite",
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
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: false, split: Some(USUAL_SIZES) })),
    ..RULE
};
