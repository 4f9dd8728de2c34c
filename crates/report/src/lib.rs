//! Results as data, and their rendering.
//!
//! A file becomes [`Report`] entries. Those become blocks of prose, tables and drawings, and each
//! output format only sets those blocks.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod block;
mod bounds;
mod chart;
mod csv;
mod curves;
mod drawing;
mod entry;
mod html;
mod latex;
mod load;
mod number_line;
mod proof;
pub mod results;
mod scene;
mod stops;
mod svg;
pub mod text;
mod tikz;
mod typeset;
pub mod witness;

pub use load::LoadError;

/// Results and verified certificates, ready to be rendered together.
#[derive(Default)]
pub struct Report {
    entries: Vec<entry::Entry>,
}

impl Report {
    /// Adds the JSON of `attack`, `search`, `merge`, `reproduce` or `curve`, or a certificate.
    /// `name` is what the output calls the file.
    pub fn add(&mut self, name: &str, json: &str) -> Result<(), LoadError> {
        self.entries.extend(load::entries(name, json)?);
        Ok(())
    }

    /// The number of results. Every format numbers them from 1.
    pub fn results(&self) -> usize {
        self.entries.len()
    }

    /// Drops every result whose number is not listed.
    pub fn keep(&mut self, numbers: &[usize]) {
        let numbered = std::mem::take(&mut self.entries).into_iter().zip(1..);
        self.entries =
            numbered.filter(|(_, number)| numbers.contains(number)).map(|(entry, _)| entry).collect();
    }

    /// One page that needs no other file and no network.
    pub fn html(&self) -> String {
        html::page(&self.entries)
    }

    /// The charts and witnesses in one picture; `None` if there are only upper bounds.
    pub fn svg(&self) -> Option<String> {
        svg::sheet(&self.entries)
    }

    /// A document for pdflatex, whose parts can be pasted into a paper.
    pub fn latex(&self) -> String {
        latex::document(&self.entries)
    }

    /// One row for each number.
    pub fn csv(&self) -> String {
        csv::sheet(&self.entries)
    }
}
