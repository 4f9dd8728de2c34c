use crate::failure::{Failure, Result, Status};
use crate::output::{print, write_file};
use crate::recheck::Recheck;
use clap::ValueEnum;
use distortion_input::Source;
use distortion_render::{Document, LoadError};
use itertools::Itertools;
use std::path::{Path, PathBuf};

/// Render results and certificates as HTML, SVG, LaTeX or CSV
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion reproduce --json > claims.json\n  \
    distortion report claims.json --out claims.html --out claims.csv")]
pub struct Args {
    /// Certificates, and the --json output of other commands; - reads standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// A file to write, ending in .html, .svg, .tex or .csv; may be repeated [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// The format, where no extension tells it [default for standard output: html]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Keep only these results, numbered from 1 in the order given
    #[arg(long, value_name = "NUMBERS", value_delimiter = ',')]
    only: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    #[value(alias = "htm")]
    Html,
    Svg,
    #[value(aliases = ["latex", "tikz"])]
    Tex,
    Csv,
}

pub fn run(args: Args) -> Result<Status> {
    let paths = if args.out.is_empty() { vec![PathBuf::from("-")] } else { args.out };
    let formats: Vec<Format> = paths.iter().map(|path| format_of(path, args.format)).try_collect()?;
    let mut report = Document::default();
    for path in &args.files {
        let source = Source::read(path)?;
        report.add(source.name(), source.text(), &Recheck).map_err(|error| {
            let status = if matches!(error, LoadError::Unsupported(_)) {
                Status::ClaimFails
            } else {
                Status::BadInput
            };
            Failure { status, message: format!("{}: {error}", source.name()) }
        })?;
    }
    let results = report.results();
    if results == 0 {
        return Err(Failure::bad_input(
            "the files hold no result; let the search finish, or merge its shards",
        ));
    } else if let Some(number) = args.only.iter().find(|number| !(1..=results).contains(number)) {
        return Err(Failure::bad_input(format!(
            "--only: there is no result {number}; choose from 1 to {results}"
        )));
    } else if !args.only.is_empty() {
        report.keep(&args.only);
    }
    // All are rendered first, so that a refusal leaves no part of the output behind.
    let texts: Vec<String> = formats.into_iter().map(|format| render(&report, format)).try_collect()?;
    for (path, text) in paths.iter().zip(texts) {
        if path == Path::new("-") { print(text)? } else { write_file(path, &text)? }
    }
    Ok(Status::Done)
}

fn format_of(path: &Path, stated: Option<Format>) -> Result<Format> {
    let implied = path.extension().and_then(|extension| Format::from_str(extension.to_str()?, true).ok());
    let refused = |why: &str| Err(Failure::bad_input(format!("--out {}: {why}", path.display())));
    match (implied, stated) {
        (Some(implied), Some(stated)) if implied != stated => {
            refused("its extension contradicts --format; drop one")
        }
        (Some(format), _) | (None, Some(format)) => Ok(format),
        (None, None) if path == Path::new("-") => Ok(Format::Html),
        (None, None) => refused("end the name in .html, .svg, .tex or .csv, or pass --format"),
    }
}

fn render(report: &Document, format: Format) -> Result<String> {
    match format {
        Format::Html => Ok(report.html()),
        Format::Tex => Ok(report.latex()),
        Format::Csv => Ok(report.csv()),
        Format::Svg => report.svg().ok_or_else(|| {
            Failure::bad_input(
                "there is nothing to draw, since an upper bound has no witness; choose html, tex or csv",
            )
        }),
    }
}
