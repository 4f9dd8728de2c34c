//! The certificate format and its checker. It depends on no engine crate but the numbers.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

pub mod format;
