//! One self-contained page, with no script.

use crate::figures::chart;
use crate::formats::svg;
use crate::prose::argument::{Argument, Float};
use crate::prose::block::{Block, Cell, Line, Tabular};
use crate::prose::entry::Entry;
use crate::prose::typeset::{Medium, escaped, unicode};
use crate::prose::{bounds, proof, standings};
use itertools::{Itertools, izip};

/// With more results than this, each argument is folded away until it is asked for.
const MAX_UNFOLDED: usize = 8;

pub(crate) fn page(entries: &[Entry]) -> String {
    let figure = |family: &Vec<&Entry>| {
        let (drawing, setting) = (chart::draw(family, Medium::Screen)?, family[0].setting());
        let picture =
            scrolling(&svg::inline(&drawing, &format!("The ratio against α: {}", unicode(&setting))));
        Some(format!(
            "<figure>\n{picture}<figcaption>{}</figcaption>\n</figure>\n",
            set(&chart::caption(family))
        ))
    };
    let charts = match chart::families(entries).iter().filter_map(figure).join("") {
        none if none.is_empty() => none,
        figures => format!("<h2>The ratio against α</h2>\n<div class=\"charts\">\n{figures}</div>\n"),
    };
    let elections = elections(entries, |picture, caption| {
        format!("<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n", scrolling(&picture), set(caption))
    });
    let is_open = entries.len() <= MAX_UNFOLDED;
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>Distortion bounds</title>\n<style>\n{}{}\n</style>\n</head>\n<body>\n<h1>Distortion bounds</h1>\n\
         {elections}<p class=\"soft\">{}</p>\n{}{charts}<h2>Results</h2>\n{}</body>\n</html>\n",
        include_str!("page.css"),
        svg::DARK_STYLE,
        set(&bounds::key(entries)),
        bounds_table(entries),
        izip!(entries, Argument::of_each(entries, Medium::Screen), 1..)
            .map(|(entry, argument, number)| result(entry, argument, number, is_open))
            .join(""),
    )
}

/// For a notebook: each theorem with its first figure, and no style that could reach the page around it.
pub(crate) fn fragment(entries: &[Entry]) -> String {
    let framed = |picture: String, caption: &[Cell]| {
        format!(
            "<figure style=\"margin:0 0 1em\"><div style=\"overflow-x:auto;width:fit-content;max-width:100%;background:#fff;padding:8px\">{picture}</div><figcaption><small>{}</small></figcaption></figure>\n",
            set(caption)
        )
    };
    let chart = |family: &Vec<&Entry>| {
        Some(framed(
            svg::inline(&chart::draw(family, Medium::Screen)?, "The ratio against α"),
            &chart::caption(family),
        ))
    };
    let theorem = |(entry, number): (&Entry, usize)| {
        let floats = Argument::of(entry, number, Medium::Screen).floats;
        let shown = floats.first().filter(|_| entries.len() <= MAX_UNFOLDED);
        let figure = shown.map(|float| {
            framed(
                svg::inline(&float.drawing, "The profile, and the placements that answer it"),
                &float.caption,
            )
        });
        let remarks = proof::remarks(entry).iter().map(|line| set(line)).join(" ");
        format!(
            "<p>{}</p>\n{}<p><small>{remarks}</small></p>\n",
            set(&proof::statement(entry)),
            figure.unwrap_or_default()
        )
    };
    let parts = chart::families(entries)
        .iter()
        .filter_map(chart)
        .chain(entries.iter().zip(1..).map(theorem))
        .join("");
    // These classes keep a notebook from reading a user's `$` as mathematics.
    format!("<div class=\"tex2jax_ignore mathjax_ignore\">\n{}{parts}</div>\n", elections(entries, framed))
}

fn elections(entries: &[Entry], framed: impl Fn(String, &[Cell]) -> String) -> String {
    let election = |(float, blocks): (Float, Vec<Block>)| {
        framed(svg::inline(&float.drawing, "The ratio of each candidate"), &float.caption)
            + &blocks.iter().map(block).join("")
    };
    entries
        .iter()
        .zip(1..)
        .filter_map(|(entry, number)| standings::of(entry, number, Medium::Screen))
        .map(election)
        .collect()
}

fn set(line: &[Cell]) -> String {
    escaped(&unicode(line))
}

fn scrolling(content: &str) -> String {
    format!("<div class=\"scroll\">{content}</div>\n")
}

fn head(titles: &[impl AsRef<str>]) -> String {
    format!(
        "<thead><tr>{}</tr></thead>",
        titles.iter().map(|title| format!("<th>{}</th>", escaped(title.as_ref()))).join("")
    )
}

fn bounds_table(entries: &[Entry]) -> String {
    let stacked = |lines: Vec<Line>| match lines.iter().map(|line| set(line)).collect_vec().split_first() {
        Some((first, rest)) if !first.is_empty() => {
            format!("<div>{first}{}</div>", rest.iter().map(|line| format!("<small>{line}</small>")).join(""))
        }
        _ => String::new(),
    };
    let mut rows = String::new();
    for (entry, number) in entries.iter().zip(1..) {
        for stretch in &entry.stretches() {
            let cells = [format!("<a href=\"#result-{number}\">{number}</a>")]
                .into_iter()
                .chain(bounds::row(entry, stretch).map(stacked));
            let mut cells = cells
                .zip(bounds::HEADER)
                .map(|(cell, title)| format!("<td data-title=\"{title}\">{cell}</td>"));
            rows += &format!("<tr>{}</tr>\n", cells.join(""));
        }
    }
    scrolling(&format!("<table class=\"bounds\">{}\n{rows}</table>", head(&bounds::HEADER)))
}

fn result(entry: &Entry, argument: Argument, number: usize, is_open: bool) -> String {
    let claim = entry.claim.as_ref().map(|id| format!(": {}", escaped(id))).unwrap_or_default();
    let Argument { blocks, floats, title, .. } = argument;
    let subject = if entry.is_upper() { "Rule" } else { "Witness" };
    let argument = match floats.iter().map(figure).chain(blocks.iter().map(block)).join("") {
        _ if !entry.has_argument() => String::new(),
        body => format!(
            "<details{}><summary>{}</summary>\n{body}</details>\n",
            if is_open { " open" } else { "" },
            title.map_or(subject.into(), |title| format!("{subject} and {}", title.to_lowercase()))
        ),
    };
    format!(
        "<section id=\"result-{number}\">\n<h3>Result {number}{claim}</h3>\n<div class=\"soft\">{}; from {}</div>\n\
         <p class=\"statement\">{}</p>\n{argument}{}</section>\n",
        set(&entry.standing()),
        escaped(&entry.file),
        set(&proof::statement(entry)),
        proof::remarks(entry).iter().map(|line| format!("<p class=\"soft\">{}</p>\n", set(line))).join(""),
    )
}

fn figure(Float { drawing, caption, .. }: &Float) -> String {
    let picture = scrolling(&svg::inline(drawing, "The profile, and the placements that answer it"));
    format!("<figure>\n{picture}<figcaption>{}</figcaption>\n</figure>\n", set(caption))
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(line) => format!("<p>{}</p>\n", set(line)),
        Block::Case(title, line) => format!("<p><b>{}</b> {}</p>\n", escaped(title), set(line)),
        Block::Tabular(Tabular { header, rows }) => {
            let row = |row: &Vec<Line>| {
                format!("<tr>{}</tr>\n", row.iter().map(|cell| format!("<td>{}</td>", set(cell))).join(""))
            };
            let header = header.iter().map(|title| unicode(title)).collect_vec();
            scrolling(&format!("<table>{}\n{}</table>", head(&header), rows.iter().map(row).join("")))
        }
    }
}
