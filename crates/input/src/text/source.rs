//! The text of an input file, and the places in it.

use std::path::{Path, PathBuf};

/// The decoded text of one input file, with `\n` for every line end.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    folder: PathBuf,
}

impl Source {
    /// Text from elsewhere. `name` is what messages call it.
    pub fn from_text(name: &str, text: &str) -> Source {
        // Old DOS tools end a file with Ctrl-Z, and text pasted from a page has no-break spaces.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{a0}', '\u{202f}'], " ");
        Source { name: name.into(), text, folder: PathBuf::new() }
    }

    pub(crate) fn in_folder(self, folder: PathBuf) -> Source {
        Source { folder, ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// What relative paths in the file start from.
    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// The number of the line with this byte, and that line's parts before and from the byte.
    pub(crate) fn line_at(&self, offset: usize) -> (usize, &str, &str) {
        let boundary = (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at));
        let (before, after) = self.text.split_at(boundary.unwrap_or(0));
        let number = before.matches('\n').count() + 1;
        (number, before.rsplit('\n').next().unwrap_or(""), after.split('\n').next().unwrap_or(""))
    }
}
