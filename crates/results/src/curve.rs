//! A ratio as a function of α.

use crate::findings::{Coverage, Published, Stopped};
use crate::game::Game;
use crate::spelled::Spelled;
use crate::value::End;
use crate::verified::Stamp;
use distortion_check::format::{Span, Witness};
use distortion_exact::{Germ, NumberReader};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// A function of α; `None` is `inf`.
#[derive(Clone, Debug, PartialEq)]
pub struct Function(pub Option<Germ>);

impl FromStr for Function {
    type Err = String;

    fn from_str(text: &str) -> Result<Function, String> {
        let read = || NumberReader::new(Some(Germ::variable())).plain(text);
        (text != "inf").then(read).transpose().map(Function).map_err(|cause| cause.to_string())
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(finite) => finite.fmt(f),
            None => f.write_str("inf"),
        }
    }
}

/// The ratio on an open interval of α.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub from: End,
    pub to: End,
    pub ratio: Spelled<Function>,
    /// A witness for part or all of the piece, with coordinates that are functions of `alpha`.
    pub witness: Witness,
}

/// The ratio at one α. Where α has a degree over 2, `ratio` is a function of `alpha`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurvePoint {
    pub alpha: End,
    pub alpha_float: Option<f64>,
    pub ratio: Spelled<Function>,
    pub ratio_float: Option<f64>,
    /// False where the ratio is only approached as α tends to this value.
    pub attained: bool,
}

/// A family's ratio at every α of an interval.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurveResult {
    #[serde(flatten)]
    pub game: Game,
    /// The name of a user's function or rule file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule_name: Option<String>,
    pub min_capacity: u64,
    /// A sampled curve is a lower bound.
    pub coverage: Coverage,
    #[serde(skip_deserializing)]
    pub certified: Stamp,
    pub pieces: Vec<Piece>,
    /// The finite ends of the pieces.
    pub breakpoints: Vec<CurvePoint>,
    pub best: CurvePoint,
    /// The evidence, as in the curve's certificate. Files of version 0.1.0 lack it.
    #[serde(default)]
    pub spans: Vec<Span>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub published: Option<Published>,
    #[serde(skip_deserializing)]
    pub notes: Vec<String>,
    #[serde(skip_deserializing)]
    pub stopped: Stopped,
    /// Whether a verified upper bound for every n meets it at every α.
    #[serde(skip_deserializing)]
    pub tight: Stamp,
}
