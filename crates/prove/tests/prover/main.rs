//! Proofs of the paper's bounds, and of synthesised rules, held against the adversary.

mod named_rules;
mod rule_files;
mod support;
mod synthesis;
mod tables;
