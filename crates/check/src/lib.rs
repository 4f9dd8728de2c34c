//! The certificate format and its checker. It solves no LP and uses no float. Of the other crates it
//! uses only the numbers, and `poll`, by which a user can end a long check with no verdict.
//! `docs/reference/certificates.md` is its specification.
//!
//! Each module uses only those before it, so the crate reads in this order:
//!
//! 1. The file: `rejection`, `format` and the folder `reading`.
//! 2. Profiles and their assignments: the folder `model`.
//! 3. Opponents: the folder `rules`, and `game`.
//! 4. Claims: the folders `lower`, `upper` and `counts`, and this file.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

pub mod counts;
pub mod format;
mod game;
mod lower;
mod model;
mod reading;

mod rejection;
mod rules;
pub mod upper;

pub use lower::chances::chances_of;
pub use lower::curve::{span_reach, witness_holds};
pub use lower::one_alpha::MAX_DISTANCES;
pub use model::assignments::MAX_ASSIGNMENTS;
pub use model::pareto::MAX_PARETO_OPTIMAL;
pub use rejection::{Reason, Rejection, one_line};

/// The readers of a certificate's parts, for those who translate one.
pub mod parts {
    pub use crate::game::{Against, Game};
    pub use crate::lower::placement::{Placement, space_of};
    pub use crate::model::assignments::for_each as for_each_assignment;
    pub use crate::model::problem::Problem;
    pub use crate::model::profile::Profile;
    pub use crate::model::report::Report;
    pub use crate::model::setting::Version;
    pub use crate::reading::numbers::Numbers;
    pub use crate::rules::Rule;
    pub use crate::rules::condition::{Sum, Tally};
    pub use crate::rules::cost_tables::{CostTable, CostTables};
    pub use crate::rules::traced::{Traced, Tree};
}

use format::{Certificate, Kind, Method};
use model::declared::Declared;
use model::setting::Version;
use rejection::{ensure, present_if};

/// The largest certificate that [`read`] accepts.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// Reads a certificate, without checking its claim.
pub fn read(bytes: &[u8]) -> Result<Certificate, Rejection> {
    #[derive(serde::Deserialize)]
    struct Header {
        format: String,
    }
    ensure!(bytes.len() <= MAX_FILE_BYTES, TooLarge, "the file is over {} MiB", MAX_FILE_BYTES >> 20);
    ensure!(
        !matches!(bytes, [0xfe, 0xff, ..] | [0xff, 0xfe, ..]),
        Syntax,
        "the file is UTF-16; save it as UTF-8"
    );
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let unreadable = |error| Rejection::new(Reason::Syntax, format!("this is no certificate: {error}"));
    // The version comes first, so that a later format is not blamed for its unknown fields.
    Version::read(&serde_json::from_slice::<Header>(bytes).map_err(unreadable)?.format)?;
    let certificate = serde_json::from_slice(bytes).map_err(unreadable)?;
    reading::shape::check(bytes).map_err(unreadable)?;
    Ok(certificate)
}

/// Checks a certificate, and returns in one sentence the theorem that it proves.
pub fn verify(certificate: &Certificate) -> Result<String, Rejection> {
    Version::read(&certificate.format)?;
    let (claim, kind) = (&certificate.claim, certificate.claim.kind);
    let one_alpha = matches!(kind, Kind::Lower | Kind::Limit | Kind::Upper)
        && (claim.info.iter().any(|kind| kind == "app")
            || Declared::new(&claim.assume, &claim.questions)?.uses_alpha());
    present_if("alpha", claim.alpha.is_some(), one_alpha)?;
    present_if("menu", !claim.menu.is_empty(), kind == Kind::Adaptive)?;
    present_if("witnesses", !certificate.witnesses.is_empty(), matches!(kind, Kind::Lower | Kind::Adaptive))?;
    present_if("spans", !certificate.spans.is_empty(), kind == Kind::Curve)?;
    present_if("family", certificate.family.is_some(), kind == Kind::Limit)?;
    let is_upper = matches!(kind, Kind::Upper | Kind::UpperCurve);
    present_if("proof", certificate.proof.is_some(), is_upper)?;
    present_if("interval", claim.interval.is_some(), kind == Kind::UpperCurve)?;
    present_if("holds_for", claim.holds_for.is_some(), is_upper && claim.holds_for.is_some())?;
    let has_kept = certificate.proof.as_ref().is_some_and(|proof| !proof.kept.is_empty());
    present_if("kept", has_kept, is_upper && claim.against == "any")?;
    let game = game::Game::of(certificate)?;
    if let Some(family) = &certificate.family {
        return lower::limit::verify(&game, claim, family);
    }
    match (&certificate.proof, kind) {
        (Some(proof), _) if proof.method == Method::Counts => counts::verify(&game, claim, proof),
        (Some(proof), _) => upper::verify(&game, claim, proof),
        (None, Kind::Adaptive) => lower::adaptive::verify(&game, claim, &certificate.witnesses),
        (None, Kind::Curve) => lower::curve::verify(&game, claim, &certificate.spans),
        (None, _) => lower::one_alpha::verify(&game, certificate),
    }
}
