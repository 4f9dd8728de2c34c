//! A PrefLib or CSV file as a profile to edit.

use crate::Result;
use distortion_control::warn;
use distortion_input::{Imported, Source, import};

pub struct Request {
    pub ballots: Source,
    /// One number, or one for each alternative. With none, it is an election.
    pub capacities: Option<String>,
}

/// The profile, as TOML.
pub fn run(Request { ballots, capacities }: Request) -> Result<String> {
    let Imported { profile, notes } = import(&ballots, capacities.as_deref())?;
    notes.iter().for_each(|note| warn(format!("note: {}: {note}", ballots.name())));
    Ok(profile)
}
