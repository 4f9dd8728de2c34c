//! The adversary: given a profile and what an algorithm does with it, the worst placement.
//!
//! Every adversary answers one question, [`Adversary::beat`]: is there a placement with a ratio
//! above this record? The ratio is a quotient, so that asks whether `paid − record·best`, the
//! *gain*, can be positive; raising the record until it cannot gives the exact supremum.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod abandon;
mod arena;
mod attack;
mod evidence;
pub mod line;
mod lp;
mod opponent;
mod play;
mod ranked;
mod regimes;
mod staged;
mod tuning;
mod unfinished;
mod witness;

pub use abandon::Abandon;
pub use arena::{Arena, check_facilities};
pub use attack::{Attack, AttackError, attack, attack_in_field};
pub use evidence::Evidence;
pub use opponent::{Opponent, Outcome, Program};
pub use play::{Adversary, Effort, Hit, Play, Refusal};
pub use regimes::{Conditions, Regimes};
pub use tuning::{Stats, Technique, Tuning};
pub use witness::plainer_layouts;
