//! Files of ballots, from PrefLib or a spreadsheet, as the text of a profile.

mod ballots;
mod columns;
mod preflib;
mod sheet;

use crate::{Result, Source};
use std::path::Path;

pub struct Imported {
    /// As TOML.
    pub profile: String,
    /// What a reader could not tell from the file alone.
    pub notes: Vec<String>,
}

fn extension(source: &Source) -> String {
    Path::new(source.name()).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// By its name, or by a header that no profile has.
pub(crate) fn holds_ballots(source: &Source) -> bool {
    let extension = extension(source);
    preflib::is_one(source, &extension) || ["csv", "tsv"].contains(&extension.as_str())
}

/// An election in a general metric; with `capacities`, the text of that flag, an assignment. What is
/// no PrefLib file is taken for a CSV file.
pub fn import(source: &Source, capacities: Option<&str>) -> Result<Imported> {
    let extension = extension(source);
    let ballots = match preflib::is_one(source, &extension) {
        true => preflib::read(source, &extension)?,
        false => sheet::read(source)?,
    };
    let (profile, notes) = ballots.into_profile(source, capacities)?;
    Ok(Imported { profile, notes })
}
