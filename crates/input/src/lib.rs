//! The one place that decodes and validates what users write: profiles, search configs and
//! instances, as TOML, as JSON or as flags, and ballots as PrefLib, BLT or CSV files.
//! `docs/input.md` defines the formats.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod agents;
mod config;
mod decode;
mod error;
mod facilities;
mod fields;
mod import;
mod instance;
mod keys;
mod keywords;
mod node;
mod numbers;
mod problem;
mod profile;
mod published;
mod reports;
pub mod schema;
mod source;
mod spelling;
mod syntax;
mod tiers;

pub use config::{Config, read_config, read_proof_config};
pub use error::InputError;
pub use import::{Imported, import};
pub use instance::{Instance, Located, read_instance};
pub use profile::{ProfileFile, read_profile};
pub use published::PublishedBound;
pub use source::Source;
pub use spelling::find_name;

/// The most agents that a profile or a family may have.
pub const MAX_AGENTS: u64 = 1_000_000_000_000;

/// The greatest augmentation. All seats still add up within 64 bits.
const MAX_AUGMENTATION: u64 = 1000;

type Result<T> = std::result::Result<T, InputError>;
