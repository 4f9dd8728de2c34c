//! Flags that several commands share.

use super::output::message;
use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use distortion_adversary::{Technique, Tuning};
use distortion_engine::{Answer, ConfigInput, Failure, Input, Options, Result, tolerance};
use distortion_exact::Real;
use distortion_input::Source;
use distortion_render::text::table;
use std::path::{Path, PathBuf};
use std::time::Duration;

const MAX_THREADS: i64 = 1024;

/// Each key of a config, to set it or to override the file.
#[derive(Args)]
#[command(next_help_heading = "Config keys (they override the file, or replace it)")]
pub struct ConfigFlags {
    /// line or general
    #[arg(long)]
    metric: Option<String>,
    /// What profiles reveal, such as dist+ord+app or top:2
    #[arg(long)]
    info: Option<String>,
    #[command(flatten)]
    declared: DeclaredFlags,
    /// The approval factor, or a list such as "[2, 1+sqrt(2)]"
    #[arg(long)]
    alpha: Option<String>,
    /// The values from which an adaptive algorithm picks alpha
    #[arg(long, value_name = "LIST")]
    alpha_menu: Option<String>,
    /// The number of facilities; prove also takes all
    #[arg(long, value_name = "F")]
    facilities: Option<String>,
    /// Every number of agents up to this, or all
    #[arg(long, value_name = "N")]
    agents: Option<String>,
    /// 0 allows empty facilities [default: 1]
    #[arg(long, value_name = "SEATS")]
    min_capacity: Option<String>,
    /// assignment, or winner for an election [default: assignment]
    #[arg(long)]
    problem: Option<String>,
    /// The capacities sum to the number of agents plus this [default: 0]
    #[arg(long, value_name = "SEATS")]
    spare_seats: Option<String>,
    /// The algorithm may seat this many times each capacity [default: 1]
    #[arg(long, value_name = "FACTOR")]
    augmentation: Option<String>,
    /// any, any-randomized, a rule's name, table:FILE or exec:COMMAND [default: any]
    #[arg(long)]
    against: Option<String>,
    /// social, max or centrum:K [default: social]
    #[arg(long)]
    objective: Option<String>,
    /// Exit with status 1 unless the result is this
    #[arg(long, value_name = "RATIO")]
    expect: Option<String>,
    /// A bound to compare with, as { source = "…", side = "lower", formula = "…" }
    #[arg(long, value_name = "TABLE")]
    published: Option<String>,
    /// Search stochastically for this many steps, in place of enumerating
    #[arg(long)]
    steps: Option<String>,
    /// The seed of random layouts and of the stochastic search [default: 0]
    #[arg(long)]
    seed: Option<String>,
    /// How many random layouts a search with dist adds to the critical ones [default: 8]
    #[arg(long, value_name = "COUNT")]
    layouts: Option<String>,
}

#[derive(Args)]
struct DeclaredFlags {
    /// An inequality that every agent meets, such as "d1 <= d2/2"; may be repeated
    #[arg(long, value_name = "INEQUALITY")]
    assume: Vec<String>,
    /// A question that each agent answers, such as "keen: d2 > 3*d1"; may be repeated
    #[arg(long, visible_alias = "question", value_name = "NAME: INEQUALITY")]
    questions: Vec<String>,
}

impl DeclaredFlags {
    fn overrides(&self) -> Vec<(String, String)> {
        let [assume, questions] =
            [&self.assume, &self.questions].map(|all| (!all.is_empty()).then(|| all.join("; ")));
        overrides(&[("assume", &assume), ("questions", &questions)])
    }
}

/// The keys of a profile or an instance that a flag may override.
#[derive(Args)]
pub struct ProfileFlags {
    /// One from `distortion rules`, such as any, table:FILE or exec:COMMAND [default: the file's assignment, or any]
    #[arg(long)]
    against: Option<String>,
    /// social, max or centrum:K [default: social]
    #[arg(long)]
    objective: Option<String>,
    /// In an election, the candidate that is chosen
    #[arg(long, value_name = "NAME", conflicts_with = "against")]
    winner: Option<String>,
    /// The algorithm may seat this many times each capacity
    #[arg(long, value_name = "FACTOR")]
    augmentation: Option<String>,
    #[command(flatten)]
    declared: DeclaredFlags,
    /// Override the file's alpha
    #[arg(long)]
    alpha: Option<String>,
    /// Exit with status 1 unless the ratio is this
    #[arg(long, value_name = "RATIO")]
    expect: Option<String>,
}

impl ProfileFlags {
    pub fn with_file(&self, path: &Path) -> Result<Input> {
        let ProfileFlags { against, objective, winner, augmentation, declared, alpha, expect } = self;
        let flags = [
            ("against", against),
            ("objective", objective),
            ("winner", winner),
            ("augmentation", augmentation),
            ("alpha", alpha),
            ("expect", expect),
        ];
        Ok(Input {
            source: Source::read(path)?,
            overrides: [overrides(&flags), declared.overrides()].concat(),
        })
    }
}

/// How to read a file of ballots.
#[derive(clap::Args)]
#[command(next_help_heading = "Files of ballots")]
pub struct BallotFlags {
    /// Make it an assignment, with one capacity for all or one for each [default: an election]
    #[arg(long, value_name = "LIST")]
    capacities: Option<String>,
    /// How a CSV file holds its ballots: choices, record, ranks, ranks-from-zero, list or long
    #[arg(long, value_name = "LAYOUT")]
    sheet_layout: Option<String>,
    /// The columns that hold the ballots, by title or by number, such as 3-7
    #[arg(long, value_name = "LIST")]
    columns: Option<String>,
    /// The column that says how many people a row stands for, or none
    #[arg(long, value_name = "COLUMN")]
    count_column: Option<String>,
    /// The words that mean no choice or no rank, such as N/A,0
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    blank: Option<String>,
    /// The name of every alternative, chosen or not
    #[arg(long, value_name = "LIST")]
    alternatives: Option<String>,
    /// How many rows with text come before the first ballot
    #[arg(long, value_name = "NUMBER")]
    header_rows: Option<String>,
}

impl BallotFlags {
    pub fn overrides(&self) -> Vec<(String, String)> {
        overrides(&[
            ("capacities", &self.capacities),
            ("sheet_layout", &self.sheet_layout),
            ("columns", &self.columns),
            ("count_column", &self.count_column),
            ("blank", &self.blank),
            ("alternatives", &self.alternatives),
            ("header_rows", &self.header_rows),
        ])
    }
}

/// The flags that were given, as (key, text).
fn overrides(flags: &[(&str, &Option<String>)]) -> Vec<(String, String)> {
    flags.iter().filter_map(|(key, text)| Some((key.to_string(), (*text).clone()?))).collect()
}

impl ConfigFlags {
    pub fn with_file(&self, path: Option<&Path>) -> Result<ConfigInput> {
        let flags = [
            ("metric", &self.metric),
            ("info", &self.info),
            ("alpha", &self.alpha),
            ("alpha_menu", &self.alpha_menu),
            ("facilities", &self.facilities),
            ("agents", &self.agents),
            ("min_capacity", &self.min_capacity),
            ("problem", &self.problem),
            ("spare_seats", &self.spare_seats),
            ("augmentation", &self.augmentation),
            ("against", &self.against),
            ("objective", &self.objective),
            ("expect", &self.expect),
            ("published", &self.published),
            ("steps", &self.steps),
            ("seed", &self.seed),
            ("layouts", &self.layouts),
        ];
        Ok(ConfigInput {
            source: path.map(Source::read).transpose()?,
            overrides: [overrides(&flags), self.declared.overrides()].concat(),
        })
    }
}

/// What becomes of the results of a search.
#[derive(clap::Args)]
pub struct ResultFlags {
    /// Write a certificate of the lower bound; with several results, FILE-1, FILE-2 and so on
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Also find an instance with positive capacities and no eps, within this distance of the ratio; --certificate is then about it
    #[arg(long, value_name = "DISTANCE", value_parser = tolerance)]
    pub concrete: Option<Real>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum AdversaryPath {
    /// Tables on the line, greatest placements with rankings in a general metric, and else LPs
    Auto,
    /// One LP for each cell and pair of assignments, each proposed by Clarabel through good_lp
    Lp,
}

/// How the work is done. None of these changes a value.
#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct EngineFlags {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    /// Which adversary to use
    #[arg(long, value_enum, default_value = "auto")]
    adversary: AdversaryPath,
    /// Switch off a speed technique; may be repeated
    #[arg(long, value_name = "TECHNIQUE", value_delimiter = ',', value_parser = PossibleValuesParser::new(Technique::ALL.map(|t| t.1)))]
    without: Vec<String>,
    /// How long to wait for each line of an exec: program
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "10s")]
    exec_timeout: Duration,
    /// Print each technique's counter to standard error
    #[arg(long)]
    stats: bool,
}

impl EngineFlags {
    /// Sets the number of threads.
    pub fn start(&self) -> Result<Options> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
            pool.map_err(|error| {
                Failure::bad_input(format!("cannot start {threads} threads: {error}; ask for fewer"))
            })?;
        }
        let start = if self.adversary == AdversaryPath::Lp { Tuning::lp() } else { Tuning::default() };
        let off = Technique::ALL.iter().filter(|(_, name, _)| self.without.iter().any(|off| off == name));
        let tuning = off.fold(start, |tuning, (technique, ..)| tuning.without(*technique));
        Ok(Options { tuning, exec_timeout: Some(self.exec_timeout), ..Options::default() })
    }

    pub fn show_stats(&self, answer: &dyn Answer) {
        if let Some(stats) = answer.stats().filter(|_| self.stats) {
            let techniques =
                Technique::ALL.map(|(technique, name, what)| (name, stats.uses(technique), what));
            let totals = [
                ("relaxations", stats.relaxations, "greatest placements worked out"),
                ("masters", stats.masters, "small LPs over their cuts"),
                ("lps", stats.lps, "LPs solved"),
                ("failed-proposals", stats.failed_proposals, "LPs that got no start from Clarabel"),
            ];
            let rows: Vec<Vec<String>> = techniques
                .iter()
                .chain(&totals)
                .map(|(a, b, c)| vec![a.to_string(), b.to_string(), c.to_string()])
                .collect();
            message(table(&["counter", "count", "what it counts"], &rows).trim_end());
        }
    }
}

/// Seconds, or a number with `s`, `m` or `h`.
pub fn duration(text: &str) -> Result<Duration, String> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, size)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a time such as 90, 90s, 30m or 8h".into())
}
