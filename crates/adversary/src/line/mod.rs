//! The fast path for the line: tables of where each report can sit, with no LP.
//!
//! On one layout a report's region is a union of intervals, whose ends are linear in the gaps
//! between facilities. Cutting the cone of gaps wherever two ends meet leaves faces on which the
//! gain of any choice of ends is linear, so it is positive somewhere on a face only if it is at one
//! of the face's edges. A [`Scene`] is one such edge as seen from one face, and finitely many scenes
//! stand for all layouts. The cost is the table, which grows quickly with the number of facilities.

mod face;
mod lane;
mod scene;

pub(crate) use face::Face;
pub use scene::{Interval, Region, Scene, critical_scenes, walls};
pub(crate) use scene::{Need, scenes_for};
