//! A LaTeX document: the table of bounds, the charts, and each result with its proof.

use crate::figures::chart;
use crate::formats::tikz;
use crate::prose::argument::{Argument, Float};
use crate::prose::block::{Block, Line, Tabular, broken};
use crate::prose::entry::Entry;
use crate::prose::glyphs::tex_words;
use crate::prose::typeset::{Medium, tex, width};
use crate::prose::{bounds, proof, standings};
use itertools::{Itertools, izip};

const PREAMBLE: &str = "\
% Written by `distortion report`. Compile it with pdflatex, or paste any part of its body into a
% paper that loads amsthm and tikz and has a proposition environment.
\\documentclass{article}
\\usepackage[margin=25mm]{geometry}
\\usepackage{amsthm}
\\usepackage{tikz}
\\newtheorem{proposition}{Proposition}
\\setlength{\\emergencystretch}{3em}
\\renewcommand{\\topfraction}{0.9}
\\renewcommand{\\bottomfraction}{0.9}
\\renewcommand{\\textfraction}{0.05}
";

/// A table cannot break across pages, so a long one is cut into several.
const LINES_PER_TABLE: usize = 36;
/// The text width, in ems.
const TEXT_WIDTH: f64 = 46.0;
/// LaTeX holds back only a few dozen figures.
const MAX_WAITING: usize = 8;

#[derive(Default)]
struct Body {
    parts: Vec<String>,
    /// The label of each figure so far.
    figures: Vec<String>,
    waiting: usize,
}

pub(crate) fn document(entries: &[Entry]) -> String {
    let mut body = Body::default();
    for (float, blocks) in
        entries.iter().zip(1..).filter_map(|(entry, k)| standings::of(entry, k, Medium::Tex))
    {
        body.add_figure(&float);
        body.parts.extend(blocks.iter().map(block));
    }
    body.parts.extend(["\\section*{Bounds}\n".into(), paragraph(&bounds::key(entries))]);
    let rows = entries.iter().zip(1..).flat_map(|(entry, number): (_, usize)| {
        let cells = move |stretch| {
            [number.to_string()].into_iter().chain(bounds::row(entry, &stretch).map(|lines| stacked(&lines)))
        };
        entry.stretches().into_iter().map(move |stretch| cells(stretch).collect())
    });
    body.parts.push(tabulars(&bounds::HEADER.map(tex_words), &rows.collect_vec()));
    for (family, number) in chart::families(entries).into_iter().zip(1..) {
        if let Some(drawing) = chart::draw(&family, Medium::Tex) {
            body.add_figure(&Float {
                key: format!("chart-{number}"),
                drawing,
                caption: chart::caption(&family),
            });
        }
    }
    for (entry, argument, number) in izip!(entries, Argument::of_each(entries, Medium::Tex), 1..) {
        body.add_result(entry, argument, number);
    }
    // The numbers of the figures are known, so the first run need not print `??` for them.
    let known = |(key, number): (&String, usize)| {
        format!(
            "\\AtBeginDocument{{\\ifcsname r@fig:{key}\\endcsname\\else\\newlabel{{fig:{key}}}{{{{{number}}}{{1}}{{}}{{}}{{}}}}\\fi}}\n"
        )
    };
    let known = body.figures.iter().zip(1..).map(known).join("");
    format!("{PREAMBLE}{known}\\begin{{document}}\n\n{}\n\\end{{document}}\n", body.parts.join("\n"))
}

impl Body {
    fn add_figure(&mut self, Float { key, drawing, caption }: &Float) {
        let (picture, caption) = (fitted(&tikz::picture(drawing)), tex(caption));
        self.parts.push(format!(
            "\\begin{{figure}}[htbp]\n\\centering\n{picture}\n\\caption{{{caption}}}\n\\label{{fig:{key}}}\n\\end{{figure}}\n"
        ));
        self.figures.push(key.clone());
        self.waiting += 1;
        if self.waiting >= 2 * MAX_WAITING {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.parts.push("\\clearpage\n".into());
        self.waiting = 0;
    }

    fn add_result(&mut self, entry: &Entry, argument: Argument, number: usize) {
        if self.waiting >= MAX_WAITING {
            self.flush();
        }
        let claim = entry.claim.as_ref().map(|id| format!(": {}", tex_words(id))).unwrap_or_default();
        let Argument { blocks, floats, title, .. } = argument;
        let (statement, argument) =
            (paragraph(&proof::statement(entry)), blocks.iter().map(block).join("\n"));
        self.parts.push(format!("\\section*{{Result {number}{claim}}}\n"));
        match title {
            Some(title) => {
                self.parts.push(format!("\\begin{{proposition}}\n{statement}\\end{{proposition}}\n"));
                let title = if title == "Proof" { String::new() } else { format!("[{title}]") };
                let proof = format!("\\begin{{proof}}{title}\n{argument}\\end{{proof}}\n");
                self.parts.extend(entry.has_argument().then_some(proof));
            }
            None => self.parts.extend([format!("\\noindent\\textbf{{Unchecked.}} {statement}"), argument]),
        }
        self.parts.push(proof::remarks(entry).iter().map(paragraph).join(""));
        floats.iter().for_each(|float| self.add_figure(float));
    }
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(line) => paragraph(line),
        Block::Case(title, line) => {
            format!("\\smallskip\\noindent\\textbf{{{}}} {}", tex_words(title), paragraph(line))
        }
        Block::Tabular(table) => {
            let (ems, room) = (|line: &[_]| width(line, Medium::Tex), TEXT_WIDTH * 0.75);
            let set =
                |row: &Vec<Line>| row.iter().map(|cell| stacked(&broken(cell, room, ems))).collect_vec();
            let part = |Tabular { header, rows }: Tabular| {
                tabulars(&set(&header), &rows.iter().map(set).collect_vec())
            };
            table.split(TEXT_WIDTH, |line| ems(line).min(room) + 1.2).into_iter().map(part).join("")
        }
    }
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

/// `header` and `rows` are LaTeX.
fn tabulars(header: &[String], rows: &[Vec<String>]) -> String {
    let (columns, header) = ("l".repeat(header.len()), header.join(" & "));
    let tabular = |rows: &[Vec<String>]| {
        let body = rows.iter().map(|row| format!("  {} \\\\\n", row.join(" & "))).join("");
        let stretch = if body.contains("\\frac") { 1.45 } else { 1.2 };
        centred(&format!(
            "\\renewcommand{{\\arraystretch}}{{{stretch}}}%\n\\begin{{tabular}}{{{columns}}}\n  \\hline\n  {header} \\\\\n  \\hline\n{body}  \\hline\n\\end{{tabular}}"
        ))
    };
    let tallest = rows.iter().flatten().map(|cell| cell.matches("\\\\").count() + 1).max().unwrap_or(1);
    rows.chunks((LINES_PER_TABLE / tallest).max(1)).map(tabular).collect()
}

/// Shrunk to the width of the text, if it is wider.
fn fitted(content: &str) -> String {
    format!("\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{content}}}")
}

fn centred(content: &str) -> String {
    format!("\\begin{{center}}\n{}\n\\end{{center}}\n", fitted(content))
}
