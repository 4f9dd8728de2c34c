//! The fast path for the line: tables of where each report can sit, with no LP.
//!
//! On one layout a report's region is a union of intervals, whose ends are linear in the gaps
//! between facilities. Cutting the cone of gaps wherever two ends meet leaves cones on which the
//! gain of any choice of ends is linear, so it is positive somewhere on a cone only if it is at one
//! of the cone's edges. A [`LineLayout`] is one such edge as seen from one cone, and finitely many layouts
//! stand for all layouts. The cost is the table, which grows quickly with the number of facilities.

mod cell;
mod layout;

pub(crate) use layout::critical_layouts;
pub use layout::{Interval, LineLayout, Region, walls};
pub(crate) use layout::{Need, layouts_for};
