//! Which spellings are one word, and which are one name.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

/// A word without its letter case, its width, its separators and its British spellings.
pub(crate) fn folded(word: &str) -> String {
    let letters = word
        .nfkc()
        .collect::<String>()
        .to_lowercase()
        .replace(|c: char| c.is_whitespace() || "-_‐‑–−".contains(c), "");
    letters.replace("favourite", "favorite").replace("randomised", "randomized").replace('α', "alpha")
}

/// Whether Unicode calls the two canonically equivalent, as `ü` is to `u` with a combining mark.
pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    a.nfd().eq(b.nfd())
}

/// The characters of a name, however its accents are encoded.
pub(crate) fn name_length(name: &str) -> usize {
    name.nfc().count().min(name.chars().count())
}

/// The one of `names` that `typed` stands for. Looser equivalents, such as `ﬁ` and `fi`, count only
/// where no name is closer, since `x₁` and `x1` may well be two facilities.
pub fn find_name(names: &[String], typed: &str) -> Option<usize> {
    let only = |matches: fn(&str, &str) -> bool| {
        names.iter().positions(|name| matches(name, typed)).exactly_one().ok()
    };
    only(|a, b| a == b).or_else(|| only(is_same_name)).or_else(|| only(|a, b| a.nfkd().eq(b.nfkd())))
}
