//! Why a certificate gets no theorem.

use distortion_check::Rejection;

#[derive(Debug)]
pub enum Refusal {
    /// The checker does not accept the certificate.
    Rejected(Rejection),
    /// It is valid, and of a kind or a size that has no proof in Lean.
    Unsupported(String),
}

impl From<Rejection> for Refusal {
    fn from(rejection: Rejection) -> Self {
        Refusal::Rejected(rejection)
    }
}

pub fn unsupported<T>(why: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal::Unsupported(why.into()))
}
