//! Files of ballots, from PrefLib, a counting program or a spreadsheet, as a profile.

mod ballots;
mod blt;
mod marks;
mod preflib;
mod reading;
mod sheet;

pub(crate) use ballots::Converted;
pub(crate) use reading::Reading;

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

/// By its name, by a header that no profile has, or by flags that only a sheet takes.
pub(crate) fn holds_ballots(source: &Source, reading: &Reading) -> bool {
    let extension = extension(source);
    preflib::is_one(source, &extension)
        || blt::is_one(source, &extension)
        || ["csv", "tsv"].contains(&extension.as_str())
        || reading.sheet_key().is_some() && !["toml", "json"].contains(&extension.as_str())
}

/// What is neither a PrefLib nor a BLT file is taken for a sheet.
pub(crate) fn convert(source: &Source, reading: &Reading) -> Result<Converted> {
    let extension = extension(source);
    let ballots = if preflib::is_one(source, &extension) {
        reading.forbid_sheet_keys("a PrefLib file")?;
        preflib::read(source, &extension)?
    } else if blt::is_one(source, &extension) {
        reading.forbid_sheet_keys("a BLT file")?;
        blt::read(source)?
    } else {
        sheet::read(source, reading)?
    };
    ballots.convert(source, reading.capacities.as_deref())
}

/// An election in a general metric, or with `capacities` an assignment. `flags` are pairs of a key
/// and the text of its flag.
pub fn import(source: &Source, flags: &[(String, String)]) -> Result<Imported> {
    let converted = convert(source, &Reading::from_flags(flags)?.0)?;
    Ok(Imported { profile: converted.to_toml(), notes: converted.notes })
}
