//! The `[published]` table of a config: a bound from the literature to compare results with.

use crate::Result;
use crate::keys::keywords::keyword;
use crate::keys::numbers::{Reader, ratio, several};
use crate::text::error::Origin;
use crate::text::fields::Fields;
use crate::text::node::Node;
use crate::text::syntax;
use distortion_exact::{NumberError, Ratio, Real};

pub(crate) const KEYS: &[&str] = &["source", "side", "formula"];

/// The largest of some functions of α.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PublishedBound {
    /// Such as `Thm 3.4`.
    pub source: String,
    pub is_upper: bool,
    pub formula: Vec<String>,
}

impl PublishedBound {
    /// The bound's value at one α.
    pub fn at(&self, alpha: &Real) -> std::result::Result<Ratio<Real>, NumberError> {
        let reader = Reader::new(Some(alpha.clone()));
        let first = reader.ratio(self.formula.first().map_or("", String::as_str))?;
        self.formula.iter().skip(1).try_fold(first, |largest, text| Ok(largest.max(reader.ratio(text)?)))
    }

    /// Each formula must have a value under each of `readers`.
    pub(crate) fn read(node: &Node, readers: &[Reader]) -> Result<PublishedBound> {
        let table = match node.origin {
            Origin::Flag(_) => syntax::parse_inline(node.origin, node.text("a table")?)?,
            _ => node.clone(),
        };
        let table = Fields::of(&table, "a published bound", KEYS)?;
        let mut formula = Vec::new();
        for part in several(table.required("formula", "\"1+2/alpha\"")?)? {
            readers.iter().try_for_each(|reader| ratio(&part, reader).map(drop))?;
            formula.push(part.text("a formula")?.into());
        }
        let source = table.required("source", "\"Thm 3.4\"")?;
        if source.text("a citation in quotes")?.contains(crate::text::error::is_invisible) {
            return Err(source.error("`source` has an invisible character; remove it"));
        }
        Ok(PublishedBound {
            source: source.text("a citation in quotes")?.into(),
            is_upper: keyword(table.required("side", "\"lower\"")?, "side", &["lower", "upper"])? == "upper",
            formula,
        })
    }
}
