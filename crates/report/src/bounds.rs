//! The table of bounds: one row for each number, saying what it is.

use crate::block::{Cell, Line, prose};
use crate::entry::{Entry, Value};

pub(crate) const HEADER: [&str; 7] =
    ["result", "setting", "approval factor", "ratio", "rests on", "check", "published"];

pub(crate) const KEY: &str = "A lower bound, marked $≥$, is the ratio on a witness. It is exhaustive if no \
    profile of its family, with up to so many agents, does worse; that is no upper bound for more agents. \
    An upper bound, marked $≤$, holds for every number of agents. Verified: the checker accepted this \
    certificate while the report was made. Certified: the file says that it did when the result was found.";

/// The cells of a row after the result's number. Each has a line and perhaps a smaller one.
pub(crate) fn row(entry: &Entry, value: &Value) -> [Vec<Line>; 6] {
    let game = &entry.game;
    let setting = [
        Cell::words(&game.metric),
        Cell::words(entry.info()),
        Cell::Math(format!("f = {}", game.facilities)),
    ];
    let cost = if game.objective == "social" { String::new() } else { format!(", {} cost", game.objective) };
    let rounded = value.approx().filter(|ratio| ratio.fract() != 0.0).map(|ratio| format!("≈ {ratio:.4}"));
    let sign = if entry.side() == "upper" { '≤' } else { '≥' };
    let ratio = [Some(format!("{sign} {}", value.ratio)), rounded].into_iter().flatten();
    let mut basis = vec![prose("{}, {}", [Cell::words(entry.coverage()), entry.agents()])];
    basis.extend(entry.needs_empty_facility.then(|| prose("needs an empty facility", [])));
    let published = entry.published.iter().flat_map(|bound| {
        let alpha =
            value.alpha.as_ref().and_then(|alpha| alpha.exact.as_ref()).filter(|_| value.up_to.is_none());
        let number = bound.at(alpha).map_or_else(|| bound.text(), |ratio| ratio.to_string());
        let sign = if bound.side == "upper" { '≤' } else { '≥' };
        [vec![Cell::Math(format!("{sign} {number}"))], vec![Cell::words(&bound.source)]]
    });
    [
        vec![prose("{}, {}, {}", setting), vec![Cell::Words(format!("against {}{cost}", game.against))]],
        vec![entry.range(value).into_iter().collect()],
        ratio.map(|text| vec![Cell::Math(text)]).collect(),
        basis,
        vec![vec![Cell::words(entry.check())]],
        published.collect(),
    ]
}
