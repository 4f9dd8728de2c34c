//! The folder of a batch run: a checkpoint, and the results and certificates made from it.

mod checkpoint;
mod record;
mod shards;

pub use checkpoint::{Checkpoint, FILE as CHECKPOINT};
pub use shards::joined;

use crate::failure::{Failure, Result};
use crate::files::{UNFINISHED, create_folder, write_json};
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

pub const RESULTS: &str = "results.json";

/// A folder that only this process writes to. The system frees the lock however the process ends.
pub struct Folder {
    pub path: PathBuf,
    _lock: File,
}

impl Folder {
    /// Takes the folder for the run that `fresh` starts, and returns how far that run has come.
    pub fn open(path: &Path, fresh: Checkpoint) -> Result<(Folder, Checkpoint)> {
        create_folder(path)?;
        let refused =
            |why: String| Failure::bad_input(format!("{}: {why}; nothing was overwritten", path.display()));
        let lock = File::options()
            .create(true)
            .append(true)
            .open(path.join(".lock"))
            .map_err(|e| refused(format!("cannot write here: {e}")))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => refused(
                "another distortion process is using this folder; wait for it, or choose another --out"
                    .into(),
            ),
            TryLockError::Error(error) => {
                refused(format!("cannot lock this folder: {error}; choose an --out on a local disk"))
            }
        })?;
        let folder = Folder { path: path.into(), _lock: lock };
        let files: Vec<String> = std::fs::read_dir(path)?
            .flatten()
            .map(|entry| entry.file_name().to_string_lossy().into())
            .collect();
        let checkpoint = if files.iter().any(|name| name == CHECKPOINT) {
            let kept = Folder::checkpoint_in(path)?;
            if let Some(difference) = kept.difference(&fresh, true) {
                return Err(refused(format!(
                    "its checkpoint is of another search ({difference}); choose another --out"
                )));
            }
            kept
        } else if let Some(name) =
            files.iter().find(|name| *name == RESULTS || name.starts_with("certificate-"))
        {
            return Err(refused(format!("it holds {name} but no checkpoint; choose another --out")));
        } else {
            folder.save(&fresh)?;
            fresh
        };
        for leftover in files.iter().filter(|name| name.starts_with(UNFINISHED)) {
            std::fs::remove_file(path.join(leftover))?;
        }
        Ok((folder, checkpoint))
    }

    pub fn checkpoint_in(folder: &Path) -> Result<Checkpoint> {
        let path = folder.join(CHECKPOINT);
        let text = std::fs::read(&path)
            .map_err(|e| Failure::bad_input(format!("{e}; name a folder that `search --out` wrote")));
        text.and_then(|text| Checkpoint::parse(&text))
            .map_err(|failure| failure.within(&path.display().to_string()))
    }

    pub fn save(&self, checkpoint: &Checkpoint) -> Result<()> {
        write_json(&self.path.join(CHECKPOINT), checkpoint)
    }
}
