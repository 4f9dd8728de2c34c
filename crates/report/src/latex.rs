//! A LaTeX document: the table of bounds, the charts, and each result with its proof.

use crate::block::{Block, Cell, Line, Table};
use crate::entry::Entry;
use crate::typeset::{Medium, tex, tex_words};
use crate::{bounds, chart, number_line, proof, tikz};
use itertools::Itertools;

const PREAMBLE: &str = "\
% Written by `distortion report`. Compile it with pdflatex, or paste any part of its body into a
% paper that loads amsthm and tikz and has a proposition environment.
\\documentclass{article}
\\usepackage[margin=25mm]{geometry}
\\usepackage{amsthm}
\\usepackage{tikz}
\\newtheorem{proposition}{Proposition}
\\setlength{\\emergencystretch}{3em}
\\begin{document}
";

/// A table cannot break across pages, so a long one is cut into several.
const ROWS_PER_TABLE: usize = 18;
/// TeX cannot measure much more than this many pixels. The table under a figure has the same facts.
const MAX_WIDTH: f64 = 12_000.0;

pub(crate) fn document(entries: &[Entry]) -> String {
    let mut parts = vec![PREAMBLE.into(), "\\section*{Bounds}\n".into(), paragraph(&bounds::key(entries))];
    let rows = entries.iter().zip(1..).flat_map(|(entry, number): (_, usize)| {
        let cells = move |value| {
            [number.to_string()].into_iter().chain(bounds::row(entry, value).map(|lines| stacked(&lines)))
        };
        entry.values().iter().map(move |value| cells(value).collect())
    });
    parts.extend(tabulars(&bounds::HEADER, &rows.collect_vec()).iter().map(|table| centred(table)));
    for (family, number) in chart::families(entries).into_iter().zip(1..) {
        let picture = chart::draw(&family, Medium::Tex).filter(|drawing| drawing.width < MAX_WIDTH);
        parts.extend(picture.map(|drawing| {
            let (picture, setting) = (fitted(&tikz::picture(&drawing)), tex(&family[0].setting()));
            format!("\\begin{{figure}}[htbp]\n\\centering\n{picture}\n\\caption{{The ratio against \\(\\alpha\\): {setting}.}}\n\\end{{figure}}\n")
        }));
        // LaTeX holds back only a few dozen figures.
        if number % 12 == 0 {
            parts.push("\\clearpage\n".into());
        }
    }
    parts.extend(entries.iter().zip(1..).map(|(entry, number)| result(entry, number)));
    parts.push("\\end{document}\n".into());
    parts.join("\n")
}

fn result(entry: &Entry, number: usize) -> String {
    let claim = entry.claim.as_ref().map(|id| format!(": {}", tex_words(id))).unwrap_or_default();
    let mut parts = vec![format!("\\section*{{Result {number}{claim}}}\n")];
    let (statement, body) = (paragraph(&proof::statement(entry)), blocks(&proof::argument(entry)));
    match entry.verified() {
        Some(verified) => {
            parts.push(format!("\\begin{{proposition}}\n{statement}\\end{{proposition}}\n"));
            let title = if proof::is_whole(verified) { "" } else { "[Proof sketch]" };
            let proof = format!("\\begin{{proof}}{title}\n{body}\\end{{proof}}\n");
            parts.extend((!entry.exhibits.is_empty()).then_some(proof));
        }
        None => parts.extend([format!("\\noindent\\textbf{{Unchecked.}} {statement}"), body]),
    }
    parts.extend(proof::remarks(entry).iter().map(paragraph));
    parts.join("\n")
}

fn blocks(blocks: &[Block]) -> String {
    let set = |block: &Block| match block {
        Block::Paragraph(line) => paragraph(line),
        Block::Table(Table { header, rows }) => {
            let rows =
                rows.iter().map(|row| row.chunks(1).map(|cell: &[Cell]| tex(cell)).collect()).collect_vec();
            tabulars(header, &rows).iter().map(|table| centred(table)).join("")
        }
        Block::NumberLine(names, placement) => number_line::draw(names, placement, Medium::Tex)
            .filter(|drawing| drawing.width < MAX_WIDTH)
            .map_or(String::new(), |drawing| centred(&tikz::picture(&drawing))),
    };
    blocks.iter().map(set).join("")
}

fn paragraph(line: &Line) -> String {
    tex(line) + "\n"
}

fn stacked(lines: &[Line]) -> String {
    match lines {
        [] | [_] => lines.iter().map(|line| tex(line)).join(""),
        _ => format!(
            "\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\\end{{tabular}}",
            lines.iter().map(|line| tex(line)).join("\\\\")
        ),
    }
}

fn tabulars(header: &[impl AsRef<str>], rows: &[Vec<String>]) -> Vec<String> {
    let columns = "l".repeat(header.len());
    let header = header.iter().map(|title| tex_words(title.as_ref())).join(" & ");
    let tabular = |rows: &[Vec<String>]| {
        let body = rows.iter().map(|row| format!("  {} \\\\\n", row.join(" & "))).join("");
        format!(
            "\\begin{{tabular}}{{{columns}}}\n  \\hline\n  {header} \\\\\n  \\hline\n{body}  \\hline\n\\end{{tabular}}"
        )
    };
    rows.chunks(ROWS_PER_TABLE).map(tabular).collect()
}

/// Shrunk to the width of the text, if it is wider.
fn fitted(content: &str) -> String {
    format!("\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{content}}}")
}

fn centred(content: &str) -> String {
    format!("\\begin{{center}}\n{}\n\\end{{center}}\n", fitted(content))
}
