//! From bytes to values that know their place in a file, and the errors that point there.

pub mod decode;
pub mod error;
pub mod fields;
pub mod node;
pub mod source;
pub mod spelling;
pub mod syntax;
