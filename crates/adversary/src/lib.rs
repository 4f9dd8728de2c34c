//! The adversary: given a profile and what an algorithm does with it, the worst placement.
//!
//! Every adversary answers one question, [`Adversary::beat`]: is there a placement with a ratio
//! above this record? The ratio is a quotient, so that asks whether `paid − record·best`, the
//! *gain*, can be positive; raising the record until it cannot gives the exact supremum.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod adversary;
mod attack;
mod choice;
mod comparisons;
mod compiled;
mod evidence;
mod first_bound;
mod for_all;
mod limit;
mod methods;
mod open_cone;
mod opponent;
mod refusal;
mod replay;
mod tuning;
mod unfinished;
mod witness;

pub use adversary::{Adversary, Effort, IndependentAgents};
pub use attack::AttackError;
pub use choice::Choice;
pub use comparisons::ComparisonTree;
pub use compiled::{Compiled, Methods, real_methods};
pub use evidence::{Attack, Evidence};
pub use first_bound::first_bound;
pub use for_all::{Branch, ForAll, Leaf, Share};
pub use limit::{LimitPlacement, Part, is_too_late_for};
pub use methods::greatest::{Election, Rating};
pub use methods::tables::line;
pub use methods::{LayoutSet, check_facilities, check_profile};
pub use opponent::{Opponent, Outcome, Program, Returned};
pub use refusal::Refusal;
pub use tuning::{Stats, Technique, Tuning};
pub use witness::{placement_near, plainer_layouts};
