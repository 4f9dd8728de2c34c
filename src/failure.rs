//! How a command ends.

use std::fmt::Display;
use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    ClaimFails = 1,
    BadInput = 2,
    Inconsistent = 3,
    /// The engine and the checker disagree, so no number is printed.
    Fault = 70,
    Interrupted = 130,
}

impl Status {
    pub fn of_claim(holds: bool) -> Status {
        if holds { Status::Done } else { Status::ClaimFails }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    pub message: String,
}

pub type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub fn bad_input(message: impl Display) -> Failure {
        Failure { status: Status::BadInput, message: message.to_string() }
    }

    pub fn fault(what: impl Display) -> Failure {
        Failure {
            status: Status::Fault,
            message: format!("{what}. This is a fault in distortion; please report it with this input"),
        }
    }

    /// Names the file that it is about.
    pub fn within(self, name: &str) -> Failure {
        if self.message.starts_with(name) {
            self
        } else {
            Failure { message: format!("{name}: {}", self.message), ..self }
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::bad_input(error)
    }
}
