//! The worst profile of a family: a generator, a parallel driver, a stochastic search and curves.
//!
//! A search is a fixed sequence of *units* of work. Its result is the greatest ratio and the first
//! unit that has it, so it depends on neither the threads, the shards nor where it was interrupted.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod conclude;
mod curve;
mod driver;
mod generator;
mod growing;
mod job;
mod layouts;
mod plan;
mod sampling;
mod shard;
mod simplify;
mod size;
mod timing;
mod walk;
mod worker;

pub use conclude::{Conclusion, Coverage, conclude};
pub use curve::{Curve, Step, curve};
pub use distortion_adversary::{Program, Returned};
pub use driver::{Position, Search, UnitName};
pub use generator::{Multisets, Symmetry, capacity_vectors};
pub use growing::growing_families;
pub use job::{Job, Record};
pub use shard::{Division, MAX_SHARDS, Shard};
pub use simplify::plainest_attack;
pub use size::{Accuracy, Size};
pub use timing::Estimate;
