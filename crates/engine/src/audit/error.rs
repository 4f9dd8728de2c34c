//! Why a file is not rendered.

use distortion_check::Rejection;
use std::fmt;

#[derive(Debug)]
pub enum LoadError {
    /// It is no result and no certificate.
    Unreadable(String),
    /// It states a number that its evidence does not support.
    Unsupported(String),
}

pub(crate) type Loaded<T> = Result<T, LoadError>;

impl LoadError {
    /// A results file that disagrees with itself.
    pub fn altered(cause: impl fmt::Display) -> LoadError {
        LoadError::Unsupported(format!("{cause}; restore the file, or run its command again"))
    }

    pub(crate) fn within(self, place: impl fmt::Display) -> LoadError {
        match self {
            LoadError::Unreadable(cause) => LoadError::Unreadable(format!("{place}: {cause}")),
            LoadError::Unsupported(cause) => LoadError::Unsupported(format!("{place}: {cause}")),
        }
    }

    /// `evidence` is what the checker was shown, such as `its witness`.
    pub(crate) fn rejected(evidence: &str, rejection: &Rejection) -> LoadError {
        let cause = format!("the checker rejects {evidence}: {rejection}");
        if rejection.is_malformed() { LoadError::Unreadable(cause) } else { LoadError::altered(cause) }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (LoadError::Unreadable(cause) | LoadError::Unsupported(cause)) = self;
        f.write_str(cause)
    }
}

impl std::error::Error for LoadError {}

impl From<String> for LoadError {
    fn from(cause: String) -> LoadError {
        LoadError::Unreadable(cause)
    }
}
