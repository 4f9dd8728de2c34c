//! Why a certificate is not accepted.

use std::fmt;

/// A message quotes the file, which may hold anything.
const MAX_MESSAGE_LENGTH: usize = 400;

/// The check that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A stated limit was hit; the claim may well be true.
    TooLarge,
    /// Not JSON of the certificate's shape.
    Syntax,
    /// An unknown `format`.
    Version,
    /// A field is missing, does not belong, or holds something unknown.
    Field,
    /// A text is not a number of the kind that its place needs.
    Number,
    /// Counts and capacities do not add up.
    Capacity,
    /// The distances are no metric, or two facilities coincide.
    Metric,
    /// The positions do not follow the revealed order.
    Order,
    /// An agent's ranking is untrue where it is placed.
    Ranking,
    /// An agent's approval set is untrue where it is placed.
    Approval,
    /// An answer to a question is untrue, or an assumption is broken.
    Answer,
    /// Some assignment has no placement.
    MissingAssignment,
    /// A ratio is below the bound.
    BelowBound,
    /// The rule is not defined on this setting or profile.
    Domain,
    /// The rule cannot return the assignment.
    NotAnOutput,
    /// The weights against a lottery are negative or all zero.
    Weights,
    /// The witnesses of an adaptive bound differ before α is chosen.
    Distinguishable,
    /// The spans of a curve leave a gap, overlap or start below 1.
    Spans,
    /// A proof has more or fewer cases than the checker lists.
    Cases,
    /// The multipliers of a case show no contradiction.
    Multipliers,
}

/// A failed check, with where and why it failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub reason: Reason,
    message: String,
}

impl Rejection {
    pub(crate) fn new(reason: Reason, message: String) -> Rejection {
        let mut characters = message.chars().map(printable);
        let mut message: String = characters.by_ref().take(MAX_MESSAGE_LENGTH).collect();
        message.extend(characters.next().map(|_| '…'));
        Rejection { reason, message }
    }

    /// The same rejection, said to have happened inside `place`.
    pub(crate) fn within(self, place: impl fmt::Display) -> Rejection {
        Rejection::new(self.reason, format!("{place}: {}", self.message))
    }

    /// Whether a stated limit was hit.
    pub fn is_too_large(&self) -> bool {
        self.reason == Reason::TooLarge
    }

    /// Whether this is no readable certificate, as opposed to one that fails to prove its claim.
    pub fn is_malformed(&self) -> bool {
        matches!(self.reason, Reason::Syntax | Reason::Version | Reason::Field | Reason::Number)
    }
}

/// The text with `?` for whatever could start a new line, steer a terminal or reorder what follows.
pub fn one_line(text: &str) -> String {
    text.chars().map(printable).collect()
}

fn printable(c: char) -> char {
    let is_layout =
        matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if c.is_control() || is_layout { '?' } else { c }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Rejection {}

pub(crate) type Checked<T = ()> = Result<T, Rejection>;

/// Returns a rejection with this reason and message.
macro_rules! reject {
    ($reason:ident, $($message:tt)+) => {
        return Err($crate::rejection::Rejection::new($crate::rejection::Reason::$reason, format!($($message)+)))
    };
}

/// Returns a rejection unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($rejection:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            $crate::rejection::reject!($($rejection)+);
        }
    };
}
pub(crate) use {ensure, reject};

/// A field must be there exactly when it means something.
pub(crate) fn present_if(field: &str, present: bool, wanted: bool) -> Checked {
    ensure!(present || !wanted, Field, "`{field}` is missing");
    ensure!(wanted || !present, Field, "`{field}` does not belong to this kind of claim or setting");
    Ok(())
}
