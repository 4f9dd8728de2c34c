//! Renders results and certificates, each checked afresh.

use super::lean;
use crate::audit::{LoadError, results_in};
use crate::{Failure, Result, Status};
use distortion_control::{advance, begin, carried, check, current, promptly};
use distortion_input::Source;
use distortion_render::Document;
use distortion_results::audited::{Audit, Audited};
use itertools::Itertools;
use rayon::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Html,
    Svg,
    Tex,
    Csv,
    /// Theorems for Lean, from certificates only.
    Lean,
    /// HTML for a notebook's cell.
    Fragment,
}

impl Format {
    /// By a file's extension.
    pub fn named(name: &str) -> Result<Format> {
        match name.to_lowercase().as_str() {
            "html" | "htm" => Ok(Format::Html),
            "svg" => Ok(Format::Svg),
            "tex" | "latex" | "tikz" => Ok(Format::Tex),
            "csv" => Ok(Format::Csv),
            "lean" => Ok(Format::Lean),
            "fragment" => Ok(Format::Fragment),
            _ => Err(Failure::bad_input(format!("{name:?} is no format; use html, svg, tex, csv or lean"))),
        }
    }
}

pub struct Request {
    pub files: Vec<Source>,
    /// If not empty, the numbers of the results to keep, from 1.
    pub only: Vec<usize>,
    pub formats: Vec<Format>,
}

/// One text for each format. After a stop there is none, since it would lack results.
pub fn run(request: Request) -> Result<Vec<String>> {
    let texts = promptly(|| to_the_end(request));
    check().and(texts).map_err(|stop| Failure::stopped(stop, "the output was complete"))?
}

fn to_the_end(request: Request) -> Result<Vec<String>> {
    let needs_document = request.formats.iter().any(|&format| format != Format::Lean);
    let document = if needs_document { load(&request)? } else { Document::default() };
    begin("rendering", "");
    request.formats.iter().map(|&format| render(&request, &document, format)).collect()
}

fn load(request: &Request) -> Result<Document> {
    begin("checking", "files");
    let read = |source: &Source| -> Result<Vec<Audited>> {
        check()?;
        let own = current().quiet().run(|| results_in(source.name(), source.text())).map_err(|error| {
            let status = if matches!(error, LoadError::Unsupported(_)) {
                Status::ClaimFails
            } else {
                Status::BadInput
            };
            Failure { status, message: format!("{}: {error}", source.name()) }
        })?;
        advance(1);
        Ok(own)
    };
    // Of several faults, that of the first file is named.
    let each: Vec<_> = request.files.par_iter().map(carried(read)).collect();
    let results: Vec<Audited> = each.into_iter().flatten_ok().try_collect()?;
    if results.is_empty() {
        return Err(Failure::bad_input(
            "the files hold no result; let the search finish, or merge its shards",
        ));
    }
    all_exist(&request.only, results.len())?;
    let kept = results
        .into_iter()
        .zip(1..)
        .filter(|(_, number)| request.only.is_empty() || request.only.contains(number));
    Document::of(Audit::of(kept.map(|(result, _)| result).collect())).map_err(Failure::bad_input)
}

fn all_exist(only: &[usize], results: usize) -> Result<()> {
    match only.iter().find(|number| !(1..=results).contains(number)) {
        Some(number) => Err(Failure::bad_input(format!(
            "--only: there is no result {number}; choose from 1 to {results}"
        ))),
        None => Ok(()),
    }
}

fn render(Request { files, only, .. }: &Request, document: &Document, format: Format) -> Result<String> {
    match format {
        Format::Html => Ok(document.html()),
        Format::Fragment => Ok(document.fragment()),
        Format::Tex => Ok(document.latex()),
        Format::Csv => Ok(document.csv()),
        Format::Lean => {
            all_exist(only, files.len())?;
            let kept = files.iter().zip(1..).filter(|(_, number)| only.is_empty() || only.contains(number));
            lean::file(kept.map(|(source, _)| source))
        }
        Format::Svg => document.svg().ok_or_else(|| {
            Failure::bad_input(
                "there is nothing to draw, since an upper bound has no witness, and a limit has only tables; choose html, tex or csv",
            )
        }),
    }
}
