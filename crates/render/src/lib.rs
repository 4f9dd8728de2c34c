//! Results as data, and their rendering.
//!
//! A file becomes [`Document`] entries. Those become blocks of prose, tables and drawings, and each
//! output format only sets those blocks.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod argument;
mod arrange;
mod axes;
mod block;
mod bounds;
mod callouts;
mod chart;
mod csv;
mod curves;
mod drawing;
mod engine;
mod entry;
mod error;
mod figure;
mod findings;
mod formula;
mod game;
mod glyphs;
mod graph;
mod html;
mod latex;
mod listings;
mod load;
mod network;
mod number_line;
mod numbering;
pub mod outline;
mod padding;
mod panel;
mod parsed_witness;
#[cfg(test)]
mod picture_tests;
mod proof;
pub mod results;
mod shown_witness;
mod sites;
mod statement;
mod svg;
pub mod text;
mod tikz;
mod typeset;
mod value;
pub mod verified;
pub mod witness;

pub use engine::Engine;
pub use error::LoadError;

use verified::Tight;

/// Results and certificates, each checked afresh, ready to be rendered together.
#[derive(Default)]
pub struct Document {
    entries: Vec<entry::Entry>,
}

impl Document {
    /// Adds the JSON of `attack`, `search`, `merge`, `reproduce` or `curve`, or a certificate.
    /// `name` is what the output calls the file.
    pub fn add(&mut self, name: &str, json: &str, engine: &dyn Engine) -> Result<(), LoadError> {
        let known = self.entries.len();
        self.entries.extend(load::entries(name, json, engine)?);
        self.pair_bounds(known);
        Ok(())
    }

    /// Marks the lower and upper bounds that meet. The first `known` have been compared with each other.
    fn pair_bounds(&mut self, known: usize) {
        for index in 0..self.entries.len() {
            let (entry, is_known) = (&self.entries[index], index < known);
            if is_known && entry.tight.is_some() {
                continue;
            }
            let mut others =
                self.entries[if is_known { known } else { 0 }..].iter().filter_map(entry::Entry::verified);
            self.entries[index].tight = entry.verified().and_then(|own| {
                // An upper bound that reaches further than a lower one is tight only in part.
                others.find_map(|other| {
                    Tight::of(own, other).or_else(|| Tight::of(other, own).filter(|tight| tight.covers(own)))
                })
            });
        }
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
        self.pair_bounds(0);
    }

    /// One page that needs no other file and no network.
    pub fn html(&self) -> String {
        html::page(&self.entries)
    }

    /// The theorems and their figures, as HTML for a notebook's cell.
    pub fn fragment(&self) -> String {
        html::fragment(&self.entries)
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
