//! Why there is no result.

use distortion_engine::{Failure, Status};
use std::fmt;

/// Why there is no result. It prints the message of the command line.
#[derive(Debug)]
pub struct Error(pub(crate) Failure);

impl Error {
    /// Whether the input was well formed, but no metric fits its profile.
    pub fn is_inconsistent(&self) -> bool {
        self.0.status == Status::Inconsistent
    }

    /// Whether a [`Control`](crate::Control) stopped the work before it had any result.
    pub fn was_stopped(&self) -> bool {
        self.0.stop().is_some()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
