//! Files that are written whole or not at all.

use crate::failure::{Failure, Result};
use serde::Serialize;
use serde_json::json;

use std::io::{self, Write};
use std::path::Path;

/// How the name of a file starts while it is being written.
pub(crate) const UNFINISHED: &str = ".distortion-unfinished-";

pub fn pretty(value: &impl Serialize) -> String {
    format!("{:#}\n", json!(value))
}

/// Indented while that is short enough to read, and compact after that.
pub fn json_text(value: &impl Serialize) -> String {
    let compact = serde_json::to_string(value).expect("every key is a string") + "\n";
    let is_short = |text: &String| text.len() < 8000;
    is_short(&compact).then(|| pretty(value)).filter(is_short).unwrap_or(compact)
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    write_file(path, &json_text(value))
}

pub fn write_file(path: &Path, text: &str) -> Result<()> {
    let write = || -> io::Result<()> {
        // A device, a pipe or a stream that is open already must be added to and never replaced.
        let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
        if is_stream || path.metadata().is_ok_and(|found| !found.is_file()) {
            return std::fs::File::options().append(true).open(path)?.write_all(text.as_bytes());
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .make_in(folder, |name| std::fs::File::create_new(name))?;
        if let Ok(old) = path.metadata() {
            inherit(file.as_file(), &old)?;
        }
        file.as_file_mut().write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| {
        Failure::bad_input(format!(
            "cannot write {}: {error}; check that its folder exists, is writable and has room",
            path.display()
        ))
    })
}

/// Gives a new file the access of the one that it replaces, before it holds anything.
fn inherit(file: &std::fs::File, old: &std::fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only some users may give a file away, and the text must be saved all the same.
        let _ =
            fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
    }
    match file.metadata()?.permissions() == old.permissions() {
        true => Ok(()),
        false => file.set_permissions(old.permissions()),
    }
}

pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|error| {
        Failure::bad_input(format!("cannot make the folder {}: {error}; choose another", path.display()))
    })
}
