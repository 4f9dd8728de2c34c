//! A result in words: its statement, and what that rests on.

use crate::prose::block::{Cell, Line, listed, prose, sentence};
use crate::prose::entry::Entry;
use crate::prose::phrases::{self, given, in_decimals, in_words_of, problem_phrases};
use crate::prose::shown_witness::ShownWitness;
use distortion_check::format::{Certificate, Facility};
use distortion_check::parts::Rule;
use distortion_model::{Info, Metric, Objective, Ranks};
use distortion_results::audited::StatedSearch;
use distortion_results::game::Game;
use distortion_results::opponent::OpponentName::{Any, AnyRandomized, Given, Table, Traced};
use distortion_results::value::{Stretch, Value};
use distortion_results::verified::Verified;

/// A ratio with more characters is given in decimals too.
const MAX_PLAIN_RATIO: usize = 16;

/// Such as `On the line with f = 3 facilities, given rankings`.
fn setting(entry: &Entry) -> Line {
    let Game { metric, info, problem, .. } = entry.game();
    let space = if *metric == Metric::Line { "On the line" } else { "In general metrics" };
    let Info { dist, order, ranks, app, declared } = *info;
    let ranks = match ranks {
        Ranks::None => None,
        Ranks::All => Some("rankings".into()),
        Ranks::Tiers => Some("rankings with ties".into()),
        Ranks::Top(1) => Some("first choices".into()),
        Ranks::Top(places) => Some(format!("each agent's ${places}$ nearest facilities in order")),
    };
    let seen = [
        dist.then(|| "the distances between facilities".to_string()),
        order.then(|| "the order of the facilities".into()),
        ranks,
        app.then(|| "$alpha$-approval sets".into()),
        (!declared.is_empty()).then(|| "what is stated next".into()),
    ];
    let worded = |words: &String| prose(&in_words_of(*problem, words), []);
    let seen = Some(listed(seen.iter().flatten().map(worded))).filter(|seen| !seen.is_empty());
    let nothing = if problem.is_election() { "no information" } else { "only the capacities" };
    let size = [
        vec![
            entry
                .facilities()
                .map_or("any number of facilities".into(), |count| format!("$f = {count}$ facilities")),
        ],
        problem_phrases(*problem),
    ]
    .concat();
    let size = listed(size.iter().map(worded));
    sentence(&format!("{space} with {{}}, given {{}}"), [size, seen.unwrap_or(prose(nothing, []))])
}

/// Such as `every deterministic algorithm has distortion at least`.
fn predicate(entry: &Entry) -> Line {
    let game = entry.game();
    let subject = match &game.against {
        Any if entry.is_upper() => "some deterministic algorithm".into(),
        Any => "every deterministic algorithm".into(),
        AnyRandomized => "every randomized algorithm".into(),
        Table | Traced => format!("the rule {}", entry.rule_name.as_deref().unwrap_or("R")),
        rule => given(game).map_or(format!("the rule {rule}"), String::from),
    };
    let manner = match &game.against {
        Any if entry.is_upper() => "",
        rule if entry.is_upper() => {
            match Rule::named(&rule.to_string()).is_ok_and(|rule| rule.domain().is_some()) {
                true => ", wherever it is defined and however it breaks ties,",
                false => ", however it breaks ties,",
            }
        }
        _ if !game.menu.is_empty() => {
            " that picks $alpha$ from a menu, without chance and before it sees approvals,"
        }
        Any | AnyRandomized | Given => "",
        lottery if lottery.is_one_lottery() => "",
        _ => ", under its worst tie-break,",
    };
    let cost = match game.objective {
        Objective::Social => prose("social-cost", []),
        Objective::Centrum(1) => prose("maximum-cost", []),
        Objective::Centrum(k) => prose("{}-centrum", [Cell::math(k)]),
    };
    let measure = if given(game).is_some() { "ratio" } else { "distortion" };
    let side = if entry.is_upper() { "most" } else { "least" };
    sentence(&format!("{{}}{manner} has {{}} {measure} at {side}"), [vec![Cell::Words(subject)], cost])
}

/// The α at which a witness is shown, or the interval if it is shown in functions of α.
pub(crate) fn alpha_of(entry: &Entry, shown_witness: &ShownWitness) -> Option<Cell> {
    match &shown_witness.stretch {
        Some(stretch) if !shown_witness.is_sample() => entry.range(stretch),
        _ => shown_witness
            .parsed
            .profile
            .setting
            .approval_factor()
            .map(|alpha| Cell::Math(format!("alpha = {alpha}"))),
    }
}

/// What the figure of one witness shows.
pub(crate) fn caption(entry: &Entry, shown_witness: &ShownWitness) -> Line {
    let mut line = match alpha_of(entry, shown_witness).filter(|_| entry.is_curve()) {
        Some(alpha) => {
            let numbers = [Cell::math(&shown_witness.ratio), alpha].map(|cell| vec![cell]);
            let parts = [setting(entry), predicate(entry)].into_iter().chain(numbers);
            sentence("{}, {} {} for {}.{}", parts.chain([phrases::declared(entry.game())]))
        }
        None => statement(entry),
    };
    if entry.verified().is_none() {
        line.insert(0, Cell::words("Unchecked: "));
    }
    let chosen =
        shown_witness.parsed.profile.setting.approval_factor().filter(|_| !entry.game().menu.is_empty());
    line.extend(
        chosen
            .into_iter()
            .flat_map(|alpha| prose(" This is for the choice {}.", [Cell::Math(format!("alpha = {alpha}"))])),
    );
    let (shown, all) = (shown_witness.shown().len(), shown_witness.parsed.placements.len());
    let panels = match &entry.game().against {
        _ if shown_witness.is_long => {
            " The witness is too large to draw, and stays in the certificate.".into()
        }
        _ if shown < all => format!(" These are the first ${shown}$ of ${all}$ placements."),
        Any if entry.game().problem.is_election() && entry.verified().is_some() => {
            " Every winner is answered here.".into()
        }
        Any if all > 1 && !shown_witness.is_by_pareto && entry.verified().is_some() => {
            " Every assignment is answered here, up to the names of agents with the same report.".into()
        }
        AnyRandomized if all > 1 => " A panel is drawn at random, in proportion to its weight.".into(),
        _ => String::new(),
    };
    line.extend(prose(&panels, []));
    if shown_witness.is_by_pareto {
        line.extend(prose(" The checker went through every Pareto-optimal assignment.", []));
    }
    line
}

/// What is claimed, as whole sentences.
pub(crate) fn statement(entry: &Entry) -> Line {
    let mut line = sentence("{}, {} ", [setting(entry), predicate(entry)]);
    for (index, stretch @ Stretch { value, .. }) in entry.stretches().iter().enumerate() {
        line.push(Cell::words(if index > 0 { "; " } else { "" }));
        let about = in_decimals(&value.ratio, value.approx())
            .filter(|_| value.ratio.len() > MAX_PLAIN_RATIO || entry.standings.is_some());
        line.push(Cell::Math(
            about.map_or(value.ratio.clone(), |about| format!("{} ≈ {about}", value.ratio)),
        ));
        line.extend(entry.range(stretch).into_iter().flat_map(|range| prose(" for {}", [range])));
    }
    let empty = if entry.needs_empty_facility() { " Facilities of capacity $0$ are allowed." } else { "" };
    line.extend(prose(&format!(".{empty}"), []));
    line.extend(phrases::declared(entry.game()));
    line
}

/// What else is known: who has checked what, the reach of a search, and a curve's best α.
pub(crate) fn remarks(entry: &Entry) -> Vec<Line> {
    let mut lines = vec![match entry.statement.checked() {
        // No witness shows what an upper bound covers, so the checker's own words do.
        Ok(verified) if entry.is_upper() => vec![Cell::Words(verified.note())],
        Ok(_) => prose("The checker has verified this lower bound.", []),
        Err(why) => prose("The checker has not seen this lower bound: {}.", [Cell::words(why)]),
    }];
    if let Some(Certificate { claim, witnesses, .. }) = entry.verified().map(Verified::certificate)
        && !claim.candidates.is_empty()
        && entry.standings.is_none()
    {
        let own = |(x, bound): (&Facility, &String)| {
            prose("{} for {}", [Cell::math(bound), Cell::Name(x.name.clone())])
        };
        let each = listed(witnesses[0].facilities.iter().zip(&claim.candidates).map(own));
        lines.push(sentence("As the winner, each has a ratio of at least {}.", [each]));
    }
    lines.extend(entry.outsider.iter().map(|_| {
        prose(
            "That {} returns this outcome is the file's word, and is not checked.",
            [Cell::Words(entry.opponent())],
        )
    }));
    lines.extend(entry.tight.iter().map(|tight| {
        prose(
            "It is {}: two results of this report meet at it, one from each side.",
            [Cell::Words(tight.scope())],
        )
    }));
    if let Some(StatedSearch { coverage, min_capacity, .. }) = entry.search {
        let domain = if entry.game().against.is_everyone() { "" } else { " in the rule's domain" };
        let mut size = vec![entry.agents()];
        if !entry.game().problem.is_election() {
            size.extend(prose(" and capacities of at least {}", [Cell::math(min_capacity)]));
        }
        let template = match (coverage.is_exhaustive(), entry.search_alone()) {
            _ if entry.is_curve() && entry.tight.is_some() => "The search ranged over profiles{} with {}.",
            (true, Some(_)) => {
                "The file says that the search was exhaustive: no profile{} with {} \
                 has a larger ratio. This upper side rests on the search alone, and is not checked."
            }
            (true, None) => "The search ranged over profiles{} with {}.",
            (false, _) => "The search sampled the profiles{} with {}; some may have a larger ratio.",
        };
        lines.push(sentence(template, [vec![Cell::words(domain)], size]));
    }
    if let Some((Value { alpha: Some(alpha), ratio, .. }, attained)) = &entry.best {
        let template = match attained {
            true => "The least ratio on this curve is {}, at $alpha =$ {}.",
            false => "The infimum of this curve is {}, approached as $alpha$ tends to {}.",
        };
        lines.push(prose(template, [Cell::math(ratio), Cell::Math(alpha.short())]));
    }
    lines.extend(entry.remarks());
    lines
}
