#![allow(dead_code, reason = "each test file uses some of these")]

use distortion_exact::Real;
use distortion_input::{InputError, ProfileFile, Source, read_profile};

pub const PROFILE: &str = include_str!("../samples/profile-1.toml");
pub const PROFILE_JSON: &str = include_str!("../samples/profile-1.json");
pub const CONFIG: &str = include_str!("../samples/config-1.toml");
pub const INSTANCE: &str = include_str!("../samples/instance-1.toml");

pub fn source(text: &str) -> Source {
    Source::from_text("in.toml", text)
}

pub fn profile(text: &str) -> Result<ProfileFile, InputError> {
    read_profile(&source(text), &[])
}

pub fn flags(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(key, text)| (key.into(), text.into())).collect()
}

pub fn real(text: &str) -> Real {
    text.parse().unwrap()
}

/// `text` with the first `old` replaced, which must be there.
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the sample lacks {old}");
    text.replacen(old, new, 1)
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T, InputError>, cause: &str) {
    let message = result.expect_err(cause).to_string();
    assert!(message.contains(cause), "expected {cause:?} in:\n{message}");
}
