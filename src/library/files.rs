//! Help in writing input files.

use crate::built_in;

/// A kind of input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// For [`search`](crate::search), [`prove`](crate::prove) and [`curve`](crate::curve).
    Config,
    /// For [`attack`](crate::attack).
    Profile,
    /// For [`evaluate`](crate::evaluate).
    Instance,
}

/// The commented file that `distortion init` writes.
///
/// ```
/// assert!(distortion::attack(distortion::starter(distortion::FileKind::Profile)).is_ok());
/// ```
pub fn starter(kind: FileKind) -> &'static str {
    match kind {
        FileKind::Config => built_in::CONFIG,
        FileKind::Profile => built_in::PROFILE,
        FileKind::Instance => built_in::INSTANCE,
    }
}

/// The JSON Schema of a kind of file.
pub fn schema(kind: FileKind) -> String {
    distortion_engine::files::pretty(&match kind {
        FileKind::Config => distortion_input::schema::config(),
        FileKind::Profile => distortion_input::schema::profile(),
        FileKind::Instance => distortion_input::schema::instance(),
    })
}
