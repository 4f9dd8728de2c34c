//! Blocks and shapes as the text of a file, or of a terminal.

pub mod csv;
pub mod html;
pub mod latex;
pub mod svg;
pub mod text;
pub mod tikz;
