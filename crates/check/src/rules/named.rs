//! What defines a built-in rule for assignments.

use super::priority::Priorities;
use super::seats::Seat;
use crate::model::report::Report;
use crate::model::setting::Setting;

pub struct Named {
    pub name: &'static str,
    /// In whole sentences, for a printed proof.
    pub definition: &'static str,
    pub is_defined_in: fn(&Setting) -> bool,
    /// `None` for every profile.
    pub domain: Option<Domain>,
    pub reads: Reads,
    pub outputs: Outputs,
}

pub struct Domain {
    /// Such as `every demand-monotone profile`.
    pub phrase: &'static str,
    /// Whether a profile with these seats, and maybe more, can be in it, given the order of the facilities.
    pub admits: fn(&[Seat], &[usize]) -> bool,
}

/// The part of a report that decides the outputs.
#[derive(Clone, Copy)]
pub struct Reads {
    pub ranking: bool,
    pub approvals: bool,
    /// Only about facilities this many places from the agent's nearest; `None` for all.
    pub radius: Option<usize>,
}

/// The assignments that a rule may return.
pub enum Outputs {
    /// Those of least total distance from each agent's seat to the closest of its sources.
    LeastVirtualDistance { sources: fn(&Report) -> &[usize] },
    /// Those whose seats, and facilities with an empty seat, pass this test. Every part of them then does too.
    Passing(fn(&[Seat], &[usize]) -> bool),
    /// Those that fill the line from left to right by first choice, with these priorities, if any,
    /// among the fans of one facility.
    InLineOrder(Option<Priorities>),
}
