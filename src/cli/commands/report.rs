use crate::cli::flags::duration;
use crate::cli::output::print;
use crate::cli::watching::Watch;
use clap::ValueEnum;
use distortion_engine::commands::report;
use distortion_engine::files::write_file;
use distortion_engine::{Failure, Result, Status};
use distortion_input::Source;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Render results and certificates as HTML, SVG, LaTeX, CSV or Lean
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion reproduce --json > claims.json\n  \
    distortion report claims.json --out claims.html --out claims.csv\n  \
    distortion report certificate.json --out Theorem.lean")]
pub struct Args {
    /// Certificates, and the --json output of other commands; - reads standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// A file to write, ending in .html, .svg, .tex, .csv or .lean; may be repeated [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// The format, where no extension tells it [default for standard output: html]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Keep only these results, numbered from 1 in the order given
    #[arg(long, value_name = "NUMBERS", value_delimiter = ',')]
    only: Vec<usize>,
    /// Give up after this long, such as 90s, 30m or 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    #[value(alias = "htm")]
    Html,
    Svg,
    #[value(aliases = ["latex", "tikz"])]
    Tex,
    Csv,
    Lean,
}

impl From<Format> for report::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Html => Self::Html,
            Format::Svg => Self::Svg,
            Format::Tex => Self::Tex,
            Format::Csv => Self::Csv,
            Format::Lean => Self::Lean,
        }
    }
}

pub fn run(args: Args) -> Result<Status> {
    let paths = if args.out.is_empty() { vec![PathBuf::from("-")] } else { args.out };
    let formats =
        paths.iter().map(|path| format_of(path, args.format).map(Format::into)).collect::<Result<_>>()?;
    let files = args.files.iter().map(|path| Source::read(path)).collect::<Result<_, _>>()?;
    // All are rendered first, so that a refusal leaves no part of the output behind.
    let texts = Watch::start(args.time_limit)
        .run(|| report::run(report::Request { files, only: args.only, formats }))?;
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
        (None, None) => refused("end the name in .html, .svg, .tex, .csv or .lean, or pass --format"),
    }
}
