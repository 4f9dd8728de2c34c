//! Where agents overflow in one direction only, each facility keeps its most devoted fans.

use super::named::{Domain, Named, Outputs, Reads};
use super::priority::Priorities;
use super::seats::{in_line_order, on_both_sides};

pub const RULE: Named = Named {
    name: "monotone-match",
    is_defined_in: |setting| setting.reveals_order() && setting.ord && setting.app,
    domain: Some(Domain {
        phrase: "every demand-monotone profile",
        // Seated in line order, someone moves right exactly if some prefix has more fans than seats.
        admits: |seats, order| !in_line_order(seats, order) || !on_both_sides(seats, order),
    }),
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: true, split: None })),
};
