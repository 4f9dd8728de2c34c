//! A file of ballots as a profile to edit.

use crate::{Input, Result};
use distortion_control::warn;
use distortion_input::{Imported, import};

/// The profile, as TOML. The overrides say how to read the ballots.
pub fn run(Input { source, overrides }: Input) -> Result<String> {
    let Imported { profile, notes } = import(&source, &overrides)?;
    notes.iter().for_each(|note| warn(format!("note: {}: {note}", source.name())));
    Ok(profile)
}
