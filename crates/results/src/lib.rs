//! What the engine finds, as types, and what the checker has accepted of it. Only this crate makes a
//! [`Verified`](verified::Verified) or a [`Tight`](verified::Tight).
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

pub mod audited;
pub mod cover;
pub mod curve;
pub mod findings;
pub mod game;
pub mod opponent;
pub mod outline;
mod padding;
pub mod parsed_witness;
pub mod printed;
pub mod spelled;
pub mod standings;
pub mod statement;
pub mod stored;
pub mod value;
pub mod verified;
pub mod witness;
