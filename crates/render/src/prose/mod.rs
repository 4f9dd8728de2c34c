//! Statements, arguments and tables, as blocks that any format can set.

pub mod argument;
pub mod block;
pub mod bounds;
pub mod cases;
pub mod entry;
pub mod family;
pub mod formula;
pub mod glyphs;
pub mod listings;
pub mod numbering;
pub mod phrases;
pub mod proof;
pub mod rule;
pub mod shown_witness;
pub mod standings;
pub mod typeset;
pub mod upper;
