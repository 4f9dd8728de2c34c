//! The one place that decodes and validates what users write: profiles, search configs and
//! instances, as TOML, as JSON or as flags, and ballots as PrefLib, BLT or CSV files.
//! `docs/reference/input.md` defines the formats.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod files;
mod import;
mod keys;
mod text;

pub use files::config::{Config, read_config, read_proof_config};
pub use files::instance::{Instance, Located, read_instance, read_instance_at, read_instance_in_alpha};
pub use files::profile::{ProfileFile, read_member, read_profile};
pub use files::schema;
pub use import::{Imported, import};
pub use keys::published::PublishedBound;
pub use keys::sizes::InN;
pub use text::error::InputError;
pub use text::source::Source;
pub use text::spelling::find_name;

/// The most agents that a profile or a family may have.
pub const MAX_AGENTS: u64 = 1_000_000_000_000;

/// The greatest augmentation. All seats still add up within 64 bits.
const MAX_AUGMENTATION: u64 = 1000;

type Result<T> = std::result::Result<T, InputError>;
