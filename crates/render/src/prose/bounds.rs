//! The table of bounds: one row for each number, saying what it is.

use crate::prose::block::{Cell, Line, prose};
use crate::prose::entry::Entry;
use crate::prose::phrases::in_words_of;
use distortion_model::Objective;
use distortion_results::findings::Side;
use distortion_results::value::Stretch;
use distortion_results::verified::Tight;

pub(crate) const HEADER: [&str; 7] =
    ["result", "setting", "approval factor", "ratio", "rests on", "check", "published"];

/// What the words of the table mean, as far as it uses them.
pub(crate) fn key(entries: &[Entry]) -> Line {
    type Applies = fn(&Entry) -> bool;
    let parts: [(Applies, &str); 6] = [
        (|entry| !entry.is_upper(), "A lower bound, marked $≥$, is the ratio on a witness."),
        (Entry::is_upper, "An upper bound, marked $≤$, holds for every number of agents."),
        (
            |entry| entry.verified().is_some(),
            "Verified: the checker accepted exactly this bound while the report was made.",
        ),
        (
            |entry| entry.verified().is_some() && entry.outsider.is_some(),
            "Assignment verified: it did so for the assignment shown, which the file says that the rule returned.",
        ),
        (|entry| entry.verified().is_none(), "Unchecked: the bound is past the checker's limits."),
        (
            |entry| entry.search_alone().is_some(),
            "Exhaustive: the file says that no profile of the family, with up to so many agents, does worse. That \
             rests on the search alone, and is no upper bound for more agents.",
        ),
    ];
    let used = parts.iter().filter(|(applies, _)| entries.iter().any(applies));
    let text = used.map(|(_, sentence)| *sentence).collect::<Vec<_>>().join(" ");
    let problem =
        entries.iter().map(|entry| entry.game().problem).min_by_key(|problem| problem.is_election());
    prose(&in_words_of(problem.unwrap_or_default(), &text), [])
}

/// The cells of a row after the result's number. Each has a line and perhaps a smaller one.
pub(crate) fn row(entry: &Entry, stretch @ Stretch { value, .. }: &Stretch) -> [Vec<Line>; 6] {
    let game = entry.game();
    let setting = [Cell::words(game.metric), Cell::words(entry.info()), entry.size()];
    let cost = if game.objective == Objective::Social {
        String::new()
    } else {
        format!(", {} cost", game.objective)
    };
    let rounded = value.approx().filter(|ratio| ratio.fract() != 0.0).map(|ratio| format!("≈ {ratio:.4}"));
    let sign = if entry.side() == Side::Upper { '≤' } else { '≥' };
    let ratio = [Some(format!("{sign} {}", value.ratio)), rounded].into_iter().flatten();
    let mut basis = vec![prose("{}, {}", [Cell::words(entry.coverage()), entry.agents()])];
    basis.extend(entry.search_alone().map(|words| prose(words, [])));
    basis.extend(entry.needs_empty_facility().then(|| prose("needs an empty facility", [])));
    let published = entry.published.iter().flat_map(|bound| {
        let alpha =
            value.alpha.as_ref().and_then(|alpha| alpha.exact.as_ref()).filter(|_| value.up_to.is_none());
        let number = bound.at(alpha).map_or_else(|| bound.text(), |ratio| ratio.to_string());
        let sign = if bound.side == Side::Upper { '≤' } else { '≥' };
        [vec![Cell::Math(format!("{sign} {number}"))], vec![Cell::words(&bound.source)]]
    });
    [
        vec![prose("{}, {}, {}", setting), vec![Cell::Words(format!("against {}{cost}", entry.opponent()))]],
        vec![entry.range(stretch).into_iter().collect()],
        ratio.map(|text| vec![Cell::Math(text)]).collect(),
        basis,
        [entry.check().into()]
            .into_iter()
            .chain(entry.tight.as_ref().map(Tight::scope))
            .map(|words| vec![Cell::Words(words)])
            .collect(),
        published.collect(),
    ]
}
