//! Where agents overflow in one direction only, each facility keeps its most devoted fans.

use super::named::{Domain, Named, Outputs, Reads};
use super::priority::Priorities;
use super::seats::{in_line_order, on_both_sides};

pub const RULE: Named = Named {
    name: "monotone-match",
    definition: "Call the agents who rank a facility first its fans. The fans of the facilities take the \
        seats from left to right, in the order of their first choices. The rule is defined only \
        where all who are sent away go in the same direction. Among the fans of one facility, no fan \
        who approves the neighbour on that side keeps a seat at her first choice while a fan who \
        does not is sent away.",
    is_defined_in: |setting| setting.reveals_order() && setting.ord && setting.app,
    domain: Some(Domain {
        phrase: "every demand-monotone profile",
        // Seated in line order, someone moves right exactly if some prefix has more fans than seats.
        admits: |seats, order| !in_line_order(seats, order) || !on_both_sides(seats, order),
    }),
    reads: Reads { ranking: true, approvals: true, radius: Some(1) },
    outputs: Outputs::InLineOrder(Some(Priorities { one_sided: true, split: None })),
};
