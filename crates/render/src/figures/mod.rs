//! Charts and pictures of placements, as plain shapes.

pub mod arrange;
pub mod axes;
pub mod bars;
pub mod callouts;
pub mod chart;
pub mod drawing;
pub mod figure;
pub mod graph;
pub mod network;
pub mod number_line;
pub mod panel;
#[cfg(test)]
mod picture_tests;
pub mod sites;
