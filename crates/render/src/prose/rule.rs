//! The rule that a certificate is about, in words and tables.

use crate::prose::block::{Block, Cell, Line, Tabular, joined, listed, prose, sentence};
use crate::prose::phrases::said_yes;
use distortion_check::format::{Branch, Certificate, TableRow, TableRule, TracedRule};
use distortion_check::parts::Rule;
use itertools::Itertools;
use std::collections::BTreeMap;

/// Of the rows of a table or the steps of a traced rule.
const MAX_LISTED: usize = 100;
const PLACES: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];

/// A built-in rule is defined only where its proof is printed.
pub(crate) fn of(Certificate { claim, rule, traced, proof, .. }: &Certificate) -> Vec<Block> {
    let definition = Rule::named(&claim.against).ok().and_then(|rule| rule.definition());
    match (rule, traced) {
        (Some(tables), _) => of_tables(tables),
        (_, Some(traced)) => of_tree(traced),
        _ => Vec::from_iter(definition.filter(|_| proof.is_some()).map(|text| titled(prose(text, [])))),
    }
}

fn titled(line: Line) -> Block {
    Block::Case("The rule.".into(), line)
}

/// What a report says of a facility: its place in the ranking, or past that whether it is approved.
type Kind = (usize, bool);

/// For each number of approved facilities and each list of questions with the answer yes, the price of each kind.
type Prices<'a> = BTreeMap<(usize, Option<&'a [String]>), BTreeMap<Kind, i64>>;

/// `None` unless a price depends on nothing else, so that no name matters.
fn neutral_prices(rule: &TableRule) -> Option<Prices<'_>> {
    let ([rows], mut prices) = (&rule.tables[..], Prices::new()) else { return None };
    for TableRow { ranking, approves, yes, costs } in rows {
        let (ranking, approves) =
            (ranking.as_deref().unwrap_or_default(), approves.as_deref().unwrap_or_default());
        for (name, &cost) in rule.facilities.iter().zip(costs) {
            let place = ranking.iter().position(|own| own == name);
            let kind = place.map_or((PLACES.len(), !approves.contains(name)), |place| (place, false));
            let known =
                *prices.entry((approves.len(), yes.as_deref())).or_default().entry(kind).or_insert(cost);
            (known == cost && ranking.len() <= PLACES.len()).then_some(())?;
        }
    }
    Some(prices)
}

pub(crate) fn is_neutral(rule: &TableRule) -> bool {
    neutral_prices(rule).is_some()
}

fn price_table(prices: &Prices) -> Tabular {
    let (keys, mut table) =
        (prices.keys().collect_vec(), Tabular { header: Vec::new(), rows: vec![Vec::new(); prices.len()] });
    let has_approvals = keys.iter().any(|key| key.0 > 0);
    if has_approvals {
        table.add_column(prose("she approves", []), |row| vec![Cell::math(keys[row].0)]);
    }
    if keys.iter().any(|key| key.1.is_some()) {
        table.add_column(prose("she says yes to", []), |row| said_yes(keys[row].1.unwrap_or_default()));
    }
    let rows = prices.values().collect_vec();
    for kind @ (place, is_unapproved) in rows.iter().flat_map(|row| row.keys()).sorted().dedup() {
        let title = match PLACES.get(*place) {
            Some(place) => format!("{place} choice"),
            None if !has_approvals => "any other".into(),
            None if *is_unapproved => "not approved".into(),
            None => "approved".into(),
        };
        table.add_column(prose(&title, []), |row| rows[row].get(kind).into_iter().map(Cell::math).collect());
    }
    table
}

fn names(listed: &Option<Vec<String>>, separator: &[Cell]) -> Line {
    joined(listed.iter().flatten().map(|name| vec![Cell::Name(name.clone())]), separator)
}

fn add_reports(table: &mut Tabular, reports: &[[&Option<Vec<String>>; 3]]) {
    let separators = [prose(" {} ", [Cell::Over]), prose(", ", []), prose(", ", [])];
    for (part, title) in ["ranking", "approves", "says yes to"].into_iter().enumerate() {
        if reports.iter().any(|own| own[part].is_some()) {
            table.add_column(prose(title, []), |row| names(reports[row][part], &separators[part]));
        }
    }
}

pub(crate) fn of_tables(rule: &TableRule) -> Vec<Block> {
    const RETURNS: &str = "The rule returns any assignment of least total price.";
    if let Some(prices) = neutral_prices(rule) {
        let has = |part: fn(&TableRow) -> &Option<Vec<String>>| {
            rule.tables[0].iter().any(|row| part(row).is_some())
        };
        let basis = [
            Some(if has(|row| &row.ranking) {
                "its place in her ranking"
            } else {
                "whether she approves it"
            }),
            has(|row| &row.approves).then_some("how many facilities she approves"),
            has(|row| &row.yes).then_some("her answers"),
        ];
        let basis = basis.into_iter().flatten().join(", and on ");
        let text =
            format!("An agent's price for a facility depends only on {basis}, as in this table. {RETURNS}");
        return vec![titled(prose(&text, [])), Block::Tabular(price_table(&prices))];
    }
    let order = if rule.info.iter().any(|kind| kind == "order") {
        ", which are listed from left to right"
    } else {
        ""
    };
    let choice = if rule.tables.len() > 1 {
        " They are those of the first table that lists every report of the profile."
    } else {
        ""
    };
    let is_listed = rule.tables.iter().map(Vec::len).sum::<usize>() <= MAX_LISTED;
    let place = if is_listed { "" } else { " The certificate lists the prices." };
    let text = format!(
        "An agent's report gives her a price for each of the facilities{order}.{choice} {RETURNS}{place}"
    );
    let table = |rows: &Vec<TableRow>| {
        let mut table = Tabular { header: Vec::new(), rows: vec![Vec::new(); rows.len()] };
        add_reports(
            &mut table,
            &rows.iter().map(|row| [&row.ranking, &row.approves, &row.yes]).collect_vec(),
        );
        for (x, name) in rule.facilities.iter().enumerate() {
            table.add_column(vec![Cell::Name(name.clone())], |row| vec![Cell::math(rows[row].costs[x])]);
        }
        Block::Tabular(table)
    };
    [titled(prose(&text, []))]
        .into_iter()
        .chain(rule.tables.iter().filter(|_| is_listed).map(table))
        .collect()
}

/// The number of the step after the subtree that starts at `first`.
fn after(branches: &[Branch], first: usize) -> usize {
    let (mut next, mut open) = (first, 1);
    while open > 0 {
        open += if matches!(branches[next], Branch::If(_)) { 1 } else { -1 };
        next += 1;
    }
    next
}

fn of_tree(TracedRule { groups, branches, facilities, .. }: &TracedRule) -> Vec<Block> {
    if branches.len() > MAX_LISTED / 2 {
        let outcomes = branches.len().div_ceil(2);
        let text = format!(
            "It compares sums of the counts of the reports, and so reaches one of ${outcomes}$ outcomes. The certificate \
             lists the comparisons and the outcomes."
        );
        return vec![titled(prose(&text, []))];
    }
    let sum = |text: &str| Cell::Math(text.replace('g', "g_").replace('c', "c_"));
    let name = |name: &String| vec![Cell::Name(name.clone())];
    let step = |k: usize| match &branches[k] {
        Branch::If(test) => prose(
            "If {} $≥ 0$, take the next step, and otherwise step {}.",
            [sum(test), Cell::math(after(branches, k + 1) + 1)],
        ),
        Branch::Winners(winners) => {
            sentence("Elect {}.", [joined(winners.iter().map(name), &prose(" or ", []))])
        }
        Branch::Seats(seats) => {
            let sent = seats.iter().enumerate().flat_map(|(g, row)| {
                let used = row.iter().zip(facilities).filter(|(count, _)| *count != "0");
                used.map(move |(count, x)| {
                    sentence("{} of group {} to {}", [vec![sum(count)], vec![Cell::math(g)], name(x)])
                })
            });
            sentence("Send {}.", [listed(sent)])
        }
    };
    let mut counts = Tabular::new("count", (0..groups.len()).map(|g| vec![Cell::Math(format!("g_{g}"))]));
    add_reports(&mut counts, &groups.iter().map(|own| [&own.ranking, &own.approves, &own.yes]).collect_vec());
    let mut steps = Tabular::new("step", (1..=branches.len()).map(|k| vec![Cell::math(k)]));
    steps.add_column(Line::new(), step);
    let has_seats = branches.iter().any(|own| matches!(own, Branch::Seats(_)));
    let capacities = if has_seats {
        " The capacities are $c_0$, $c_1$ and so on, in the order of the facilities."
    } else {
        ""
    };
    let text = format!(
        "It counts the reports as in the first table, and follows the steps of the second.{capacities}"
    );
    vec![titled(prose(&text, [])), Block::Tabular(counts), Block::Tabular(steps)]
}
