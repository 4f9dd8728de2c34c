//! How a command ends.

use distortion_adversary::Refusal;
use distortion_control::Stop;
use std::fmt::Display;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done,
    ClaimFails,
    BadInput,
    /// The time limit came before there was any answer.
    OutOfTime,
    Inconsistent,
    /// The engine and the checker disagree, so no number is printed.
    Fault,
    Interrupted,
}

impl Status {
    pub fn of_claim(holds: bool) -> Status {
        if holds { Status::Done } else { Status::ClaimFails }
    }
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Status {
        match stop {
            Stop::TimeLimit => Status::OutOfTime,
            Stop::Interrupted => Status::Interrupted,
        }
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

    /// `missing` is what there would have been, such as `any placement was found`.
    pub fn stopped(stop: Stop, missing: impl Display) -> Failure {
        let message = match stop {
            Stop::TimeLimit => format!("the time limit came before {missing}; allow more time"),
            Stop::Interrupted => format!("it was interrupted before {missing}"),
        };
        Failure { status: stop.into(), message }
    }

    pub fn stop(&self) -> Option<Stop> {
        [Stop::TimeLimit, Stop::Interrupted].into_iter().find(|&stop| self.status == stop.into())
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

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            other => Failure::bad_input(other),
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::stopped(stop, "there was an answer")
    }
}

macro_rules! bad_input_from {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Failure {
                Failure::bad_input(error)
            }
        }
    )*};
}
bad_input_from!(std::io::Error, distortion_exact::NumberError, distortion_input::InputError);
