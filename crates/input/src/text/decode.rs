//! Bytes to text, whichever editor saved them.

use crate::Result;
use crate::text::error::Origin;
use crate::text::source::Source;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 64 << 20;

impl Source {
    /// Reads a file, or standard input for `-`, in UTF-8, UTF-16 or UTF-32.
    pub fn read(path: &Path) -> Result<Source> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
        let mut bytes = Vec::new();
        let mut fill = |reader: &mut dyn Read| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
        let read =
            if is_stdin { fill(&mut io::stdin()) } else { File::open(path).and_then(|mut f| fill(&mut f)) };
        read.map_err(|cause| Origin::File(&name).error(format!("cannot read it: {cause}")))?;
        if bytes.len() as u64 > MAX_BYTES {
            let message =
                format!("it is larger than {} MB; check that it is the right file", MAX_BYTES >> 20);
            return Err(Origin::File(&name).error(message));
        }
        let folder = path.parent().map(PathBuf::from).unwrap_or_default();
        Ok(Source::from_bytes(&name, &bytes)?.in_folder(folder))
    }

    /// Decodes bytes as [`Source::read`] does.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Source> {
        decode(bytes).map(|text| Source::from_text(name, &text)).map_err(|readable| {
            let readable = Source::from_text(name, &format!("{readable}\u{fffd}"));
            Origin::At(&readable, readable.text().len() - '\u{fffd}'.len_utf8())
                .error("this is not valid Unicode, and a code page cannot be guessed; save the file as UTF-8")
        })
    }
}

/// The text, or else as much as precedes the first fault.
fn decode(bytes: &[u8]) -> std::result::Result<String, String> {
    // Every format starts with an ASCII character, whose zero bytes tell the encoding without a mark.
    let (width, big_endian) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => (4, false),
        [0, 0, ..] => (4, true),
        [0xff, 0xfe, ..] | [_, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, _, ..] => (2, true),
        _ => {
            let readable = |end: usize| String::from_utf8_lossy(&bytes[..end]).into_owned();
            return str::from_utf8(bytes).map(String::from).map_err(|fault| readable(fault.valid_up_to()));
        }
    };
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes
        .chunks_exact(width)
        .map(|unit| if big_endian { unit.iter().fold(0, append) } else { unit.iter().rev().fold(0, append) });
    let characters: Vec<Option<char>> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.ok()).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    let text = characters.iter().map_while(|c| *c).collect();
    if characters.contains(&None) || !bytes.len().is_multiple_of(width) { Err(text) } else { Ok(text) }
}
