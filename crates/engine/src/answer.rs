//! What every command gives back.

use crate::failure::Status;
use distortion_adversary::Stats;
use serde_json::Value;
use std::io::{self, Write};

pub trait Answer {
    /// For people.
    fn text(&self) -> String;

    /// For scripts, in the format `distortion-results-1`.
    fn json(&self) -> Value;

    /// The same, indented.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{:#}", self.json())
    }

    /// Whether all that was claimed holds.
    fn status(&self) -> Status {
        Status::of_claim(self.objections().is_empty())
    }

    /// What was expected or asked for and is not so, where the text does not say.
    fn objections(&self) -> Vec<String> {
        Vec::new()
    }

    fn stats(&self) -> Option<&Stats> {
        None
    }
}
