//! A certificate's text: its numbers, and the JSON that it may not be.

pub mod ends;
pub mod numbers;
pub mod shape;
pub mod spelling;
