//! The stable Rust interface: the engine's requests and answers in plain types.

mod answers;
mod commands;
mod control;
mod error;
mod files;
mod rule;

pub use answers::{Curve, Estimate, Evaluation, Finding, ProofAttempt, Reproduction};
pub use commands::{
    Format, attack, attack_rule, curve, estimate, evaluate, import, merge, prove, prove_between, prove_least,
    report, reproduce, reproduce_literature, rules, search, search_in, search_rule, verify,
};
pub use control::{Control, Progress};
pub use error::Error;
pub use files::{FileKind, schema, starter};
pub use rule::{Agent, Number, Profile, Rule};
