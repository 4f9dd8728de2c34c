//! The two ends of a range of α.

use crate::reading::numbers::{bad_number, has_root, within_length};
use crate::reading::spelling;
use crate::rejection::{Checked, ensure};
use distortion_exact::{Algebraic, Field, Real};

/// The most roots that are stepped over in one range.
pub const MAX_STEPS: usize = 1000;

pub struct Ends {
    pub from: Algebraic,
    /// `None` is infinity.
    pub to: Option<Algebraic>,
}

impl Ends {
    pub(crate) fn read(start: &str, stop: &str) -> Checked<Ends> {
        let end = |text: &str| {
            within_length(text)?;
            ensure!(!text.starts_with("root(") || !has_root(text), Number, "`{text}` must be all rational");
            let value = text.parse::<Algebraic>().map_err(|error| bad_number(text, &error))?;
            let parts = text.strip_prefix("root(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
            parts.split(';').try_for_each(spelling::check)?;
            Ok(value)
        };
        let (from, to) = (end(start)?, (stop != "inf").then(|| end(stop)).transpose()?);
        ensure!(from >= Real::one().into(), Spans, "a span starts at {start}, below 1");
        ensure!(to.as_ref().is_none_or(|to| from <= *to), Spans, "the span from {start} runs backwards");
        Ok(Ends { from, to })
    }

    pub fn is_point(&self) -> bool {
        self.to.as_ref() == Some(&self.from)
    }
}

/// A number as a theorem quotes it.
pub fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
