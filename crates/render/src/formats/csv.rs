//! One row for each number, for sweeps.

use crate::prose::entry::Entry;
use distortion_results::game::EVERY_N;
use distortion_results::value::Value;
use itertools::Itertools;

const HEADER: &str = "result,file,claim,metric,info,facilities,agents,min_capacity,against,objective,alpha,\
    alpha_float,alpha_to,alpha_to_float,alpha_menu,bound,ratio,ratio_float,coverage,check,needs_empty_facility,\
    published_source,published_side,published,published_float,profile,caveat,problem,spare_seats,augmentation,\
    rule_name,candidates,best_lottery,assume,questions";

pub(crate) fn sheet(entries: &[Entry]) -> String {
    let rows = entries
        .iter()
        .zip(1..)
        .flat_map(|(entry, number)| entry.values().iter().map(move |value| row(number, entry, value)));
    [HEADER.into()].into_iter().chain(rows).map(|row| row + "\n").collect()
}

fn row(number: usize, entry: &Entry, value: &Value) -> String {
    fn shown(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let (game, published) = (entry.game(), entry.published.as_ref());
    let (alpha, up_to) = (value.alpha.as_ref(), value.up_to.as_ref());
    let published_value = published
        .and_then(|bound| bound.at(alpha.filter(|_| up_to.is_none()).and_then(|alpha| alpha.exact.as_ref())));
    let candidates = entry.standings.as_ref().map_or(&[][..], |own| &own.candidates);
    let chances = entry.standings.iter().flat_map(|own| &own.lottery).flat_map(|own| &own.chances);
    let fields = [
        number.to_string(),
        entry.file.clone(),
        shown(entry.claim.as_ref()),
        game.metric.to_string(),
        game.info.names().join("+"),
        entry.facilities().map_or("all".into(), |count| count.to_string()),
        if entry.is_upper() || entry.most_agents() == EVERY_N {
            "inf".into()
        } else {
            entry.most_agents().to_string()
        },
        shown(entry.search.map(|search| search.min_capacity)),
        entry.against().to_string(),
        game.objective.to_string(),
        shown(alpha.map(|alpha| &alpha.text)),
        shown(alpha.map(|alpha| alpha.approx)),
        shown(up_to.map(|end| &end.text)),
        shown(up_to.map(|end| end.approx)),
        game.menu.iter().join("; "),
        entry.side().to_string(),
        value.ratio.clone(),
        shown(value.approx().or((value.ratio == "inf").then_some(f64::INFINITY))),
        entry.coverage().into(),
        entry.check().into(),
        entry.needs_empty_facility().to_string(),
        shown(published.map(|bound| &bound.source)),
        shown(published.map(|bound| &bound.side)),
        shown(published_value.as_ref().map(ToString::to_string).or(published.map(|bound| bound.text()))),
        shown(published_value.map(|ratio| ratio.approx().unwrap_or(f64::INFINITY))),
        shown(
            entry
                .shown_witnesses
                .first()
                .filter(|_| !entry.is_curve())
                .map(|shown_witness| &shown_witness.summary),
        ),
        shown(entry.search_alone().map(|words| format!("exhaustive {words}"))),
        game.problem.outcome().into(),
        game.problem.spare_seats().to_string(),
        game.problem.augmentation().to_string(),
        shown(entry.rule_name.as_ref()),
        candidates.iter().map(|own| format!("{}: {}", own.name, own.ratio)).join("; "),
        candidates.iter().zip(chances).map(|(own, chance)| format!("{}: {chance}", own.name)).join("; "),
        game.info.declared.assumptions().iter().join("; "),
        game.info.declared.questions().iter().map(|(name, own)| format!("{name}: {own}")).join("; "),
    ];
    fields.iter().map(|text| field(text)).join(",")
}

/// A spreadsheet runs a cell that opens with one of `= + - @`, unless an apostrophe comes first.
fn field(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        "'"
    } else {
        ""
    };
    match text.contains([',', ';', '"']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
