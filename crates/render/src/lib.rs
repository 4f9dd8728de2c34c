//! Results as prose, figures and files. Nothing here decides what is true.
//!
//! Audited results become [`Document`] entries. Those become blocks of prose, tables and drawings, and each
//! output format only sets those blocks.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod figures;
mod formats;
mod prose;
pub use formats::text;
pub use prose::phrases::{given, problem_phrases};

use distortion_results::audited::Audit;

/// Results and certificates, ready to be rendered together. Every format numbers them from 1.
#[derive(Default)]
pub struct Document {
    entries: Vec<prose::entry::Entry>,
}

impl Document {
    /// The error says why a witness cannot be shown.
    pub fn of(audit: Audit) -> Result<Document, String> {
        Ok(Document { entries: audit.into_results().map(prose::entry::Entry::of).collect::<Result<_, _>>()? })
    }

    /// One page that needs no other file and no network.
    pub fn html(&self) -> String {
        formats::html::page(&self.entries)
    }

    /// The theorems and their figures, as HTML for a notebook's cell.
    pub fn fragment(&self) -> String {
        formats::html::fragment(&self.entries)
    }

    /// The charts and witnesses in one picture; `None` if there are only upper bounds.
    pub fn svg(&self) -> Option<String> {
        formats::svg::sheet(&self.entries)
    }

    /// A document for pdflatex, whose parts can be pasted into a paper.
    pub fn latex(&self) -> String {
        formats::latex::document(&self.entries)
    }

    /// One row for each number.
    pub fn csv(&self) -> String {
        formats::csv::sheet(&self.entries)
    }
}
