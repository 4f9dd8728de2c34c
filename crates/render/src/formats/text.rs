//! Results for a terminal.

use crate::figures::sites::{Site, sites, spread};
use crate::prose::block::{Block, Line, Tabular, broken, plain};
use crate::prose::numbering::Numbered;
use crate::prose::phrases::{in_decimals, in_words_of};
use crate::prose::shown_witness::MAX_LISTED_GROUPS;
pub use crate::prose::shown_witness::one_line;
use crate::prose::{family, listings, rule};
use distortion_check::format::{Count, TableRule, Witness};
use distortion_exact::{Ratio, Real};
use distortion_model::{Objective, Placed, Placement, Problem};
use distortion_results::findings::Finding;
use distortion_results::parsed_witness::{ParsedWitness, is_assigned};
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

/// The length of a number line that is to scale, in columns.
const LINE_LENGTH: f64 = 48.0;
/// Tables and number lines that are wider go on in a further part.
const WIDTH: f64 = 98.0;

/// The profile, the assignment, the placement, the best assignment, both costs and the ratio.
/// The text ends with a newline.
pub fn story(finding: &Finding) -> String {
    match ParsedWitness::of_finding(finding) {
        Ok(parsed) => tell(&parsed, finding),
        Err(cause) => format!("The witness cannot be shown: {cause}.\n"),
    }
}

/// The same for a witness whose counts grow with n.
pub fn family_story(witness: &Witness<Count>, problem: Problem, ratio_in_n: &str) -> String {
    let placement = |(title, tables): (Line, Vec<Tabular>)| {
        format!(
            "{}{}{}",
            plain(&title),
            if title.is_empty() { "" } else { "\n" },
            tables.iter().map(indented).join("\n")
        )
    };
    format!(
        "The family, for every large n that makes its counts whole:\n{}\nRatio, as eps tends to 0: {ratio_in_n}\n",
        family::shown(witness, problem).map(placement).join("\n")
    )
}

/// A synthesised rule in words, with its prices.
pub fn table_rule(tables: &TableRule) -> String {
    let block = |block: Block| match block {
        Block::Paragraph(line) | Block::Case(_, line) => wrapped(&plain(&line), WIDTH as usize, ""),
        Block::Tabular(prices) => indented(&prices),
    };
    ["\n".into()].into_iter().chain(rule::of_tables(tables).into_iter().map(block)).collect()
}

fn tell(parsed: &ParsedWitness, finding: &Finding) -> String {
    let order =
        if parsed.profile.setting.info.order { ", with the facilities from left to right" } else { "" };
    let chosen = finding.chosen_alpha.as_ref().map(|alpha| format!(", at the chosen alpha = {alpha}"));
    let (profile, is_election) = (&parsed.profile, parsed.profile.roster.problem.is_election());
    let (groups, facilities) = (profile.roster.groups.len(), indented(&listings::facilities(parsed)));
    let is_long = groups > MAX_LISTED_GROUPS;
    let mut parts = match is_long {
        true => vec![format!(
            "The profile has {groups} different reports. --json and --certificate hold them, and the placement.\n"
        )],
        false => vec![
            format!("The profile{}{order}:\n{facilities}", chosen.unwrap_or_default()),
            indented(&listings::reports(profile)),
        ],
    };
    if let Some(chances) = listings::lottery(parsed) {
        let title = if is_election { "The lottery" } else { "The lottery, as the chance for each agent" };
        parts.push(format!("{title}:\n{}", indented(&chances)));
    }
    let shown = if is_long && parsed.placements.len() > 1 { &[] } else { &parsed.placements[..] };
    for (index, (weight, placement)) in shown.iter().enumerate() {
        let numbered = Numbered::new(&parsed.profile, placement);
        match placement.agents[0] {
            Placed { assigned: Some(winner), best, .. } if is_election => parts
                .push(format!("The winner: {}, against {}\n", profile.names[winner], profile.names[best])),
            _ if is_assigned(placement) => {
                parts.push(format!("The assignment:\n{}", indented(&listings::assignment(&numbered))))
            }
            _ => {}
        }
        if is_long {
            parts.push(costs(parsed, placement));
            continue;
        }
        let title = match parsed.placements.len() {
            1 => "The placement".into(),
            all => format!("Placement {} of {all}", index + 1),
        };
        let weight = weight.as_ref().map(|weight| format!(", with weight {weight}")).unwrap_or_default();
        let picture = match sites(placement) {
            Some(sites) => number_line(&numbered, &sites),
            None => indented(&listings::layout(&numbered)),
        };
        parts.push(format!("{title}{weight}:\n{picture}"));
        parts.push(indented(&listings::agents(&numbered, "best")));
        parts.push(costs(parsed, placement));
    }
    if let Some((paid, best)) = parsed.weighted_costs().filter(|_| parsed.placements.len() > 1) {
        let (ratio, weights) =
            (Ratio::limit(&paid, &best), if is_long { "the placements'" } else { "these" });
        let alternatives = if is_election { "winners" } else { "assignments" };
        let about = in_decimals(&ratio.to_string(), ratio.approx()).filter(|_| is_long);
        let about = about.map(|decimals| format!(" (about {decimals})")).unwrap_or_default();
        parts.push(format!(
            "With {weights} weights the lottery costs {paid} and the best {alternatives} {best}: ratio {ratio}{about}.\n"
        ));
    }
    parts.join("\n")
}

fn costs(parsed: &ParsedWitness, placement: &Placement<Real>) -> String {
    let best = placement.best(parsed.objective);
    let measure = match parsed.objective {
        Objective::Social => String::new(),
        other => format!(" ({other})"),
    };
    let problem = parsed.profile.roster.problem;
    let outcome = problem.outcome();
    let mut lines = vec![vec![format!("Cost of the best {outcome}{measure}:"), best.to_string()]];
    if let Some(paid) = parsed.paid(placement) {
        let title = if is_assigned(placement) {
            &format!("Cost of the {outcome}")
        } else {
            "Expected cost of the lottery"
        };
        lines.insert(0, vec![format!("{title}{measure}:"), paid.to_string()]);
        let limit = if paid.has_eps() || best.has_eps() { "Ratio, as eps tends to 0:" } else { "Ratio:" };
        let (quotient, ratio) = (Ratio::limit(&paid, &best), problem.ratio(&paid, &best));
        let given = if quotient == ratio { String::new() } else { format!(", given as {ratio}") };
        lines.push(vec![limit.into(), format!("{quotient}{given}")]);
    }
    table(&[], &lines)
}

/// Facilities above the line, agents and coordinates below it.
fn number_line(numbered: &Numbered, sites: &[Site]) -> String {
    let labels = |site: &Site| {
        let name = site.facility.map(|x| plain(&numbered.facility(x))).unwrap_or_default();
        [name, plain(&numbered.agents(&site.agents)).replace(' ', ""), site.at.to_string()]
    };
    let labels: Vec<[String; 3]> = sites.iter().map(labels).collect();
    // Two columns of margin leave a space between neighbours however their centres are rounded.
    let width =
        |labels: &[String; 3]| labels.iter().map(|label| label.width()).max().unwrap_or(0) as f64 + 2.0;
    let widths = labels.iter().map(width).collect_vec();
    let spread = spread(sites, &widths, LINE_LENGTH);
    let mark = |k: usize| match (sites[k].facility, sites[k].agents.is_empty()) {
        (None, _) => "o".into(),
        (Some(_), true) => "#".into(),
        (Some(_), false) => "@".into(),
    };
    let (mut parts, mut first) = (Vec::new(), 0);
    while first < sites.len() {
        let left = spread.centres[first] - widths[first] / 2.0;
        let is_beyond = |&k: &usize| spread.centres[k] + widths[k] / 2.0 - left > WIDTH;
        let end = (first + 1..sites.len()).find(is_beyond).unwrap_or(sites.len());
        let row = |fill: &str, label: &dyn Fn(usize) -> String| {
            let mut row = String::new();
            for k in first..end {
                let start = (spread.centres[k] - left - label(k).width() as f64 / 2.0) as usize;
                row = format!("{row}{}{}", fill.repeat(start.saturating_sub(row.width())), label(k));
            }
            format!("  {}\n", format!("{row}{fill}").trim_end())
        };
        let text = |line: usize| row(" ", &|k| labels[k][line].clone());
        parts.push([text(0), row("-", &mark), text(1), text(2)].concat());
        first = end;
    }
    let scale = if spread.to_scale { "" } else { "; not to scale" };
    let continued = if parts.len() > 1 { "; each part goes on from the last" } else { "" };
    let key = in_words_of(numbered.profile.roster.problem, "# facility, o agents, @ both");
    format!("{}  ({key}{scale}{continued})\n", parts.join("\n"))
}

/// Aligned columns, under `header` unless that is empty. Every line ends with a newline.
pub fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(|title| title.to_string()).collect();
    let lines = || Some(&header).filter(|titles| !titles.is_empty()).into_iter().chain(rows);
    let width = |column: usize| lines().filter_map(|line| line.get(column)).map(|cell| cell.width()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let padded = |(cell, width): (&String, &usize)| format!("{cell}{}", " ".repeat(width - cell.width()));
    lines()
        .map(|line| line.iter().zip(&widths).map(padded).join("  ").trim_end().to_string() + "\n")
        .collect()
}

/// `text` broken at spaces into lines of at most `width` columns, where its words allow that.
pub fn wrapped(text: &str, width: usize, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= width => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("{indent}{word}")),
            None => lines.push(word.into()),
        }
    }
    lines.join("\n") + "\n"
}

fn indented(whole: &Tabular) -> String {
    let (columns, room) = (|line: &[_]| plain(line).width() as f64, WIDTH * 0.75);
    let lines = |row: &Vec<Line>| {
        let cells = row.iter().map(|cell| broken(cell, room, columns)).collect_vec();
        let line = |k| {
            cells
                .iter()
                .map(|cell| cell.get(k).map(|line: &Line| plain(line)).unwrap_or_default())
                .collect_vec()
        };
        (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect_vec()
    };
    let part = |Tabular { header, rows }: Tabular| {
        let rows = [&header].into_iter().chain(&rows).flat_map(lines).collect_vec();
        table(&[], &rows).lines().map(|line| format!("  {line}\n")).join("")
    };
    whole.split(WIDTH, |line| columns(line).min(room) + 2.0).into_iter().map(part).join("\n")
}
