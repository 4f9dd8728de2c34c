//! Stored results, audited and rendered.

mod figures;
mod formats;
mod samples;
mod text;
