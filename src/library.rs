//! The library's entry points. Input is the text of a file, so new keys never change a signature.

use crate::certify::{Attacker, describe, told};
use crate::failure::{Failure, Result, Status};
use crate::opponent::Against;
use crate::rule::{Linked, Rule};
use crate::task::Task;
use distortion_adversary::{Stats, Tuning};
use distortion_exact::{Ratio, Real};
use distortion_input::{Source, read_config, read_profile};
use distortion_render::results::{self, FORMAT, SearchResult, SearchResults};
use std::fmt;
use std::sync::Arc;

/// Why there is no result. It prints the message of the command line.
#[derive(Debug)]
pub struct Error(Failure);

impl Error {
    /// Whether the input was well formed, but no metric fits its profile.
    pub fn is_inconsistent(&self) -> bool {
        self.0.status == Status::Inconsistent
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// A worst case. It prints as the story that the command line tells.
#[derive(Clone, Debug)]
pub struct Finding {
    found: results::Finding,
    /// The whole result, where this comes from a search.
    search: Option<SearchResult>,
}

impl Finding {
    /// The exact ratio in the input syntax, such as `17/7`, `1+sqrt(2)` or `inf`.
    pub fn ratio(&self) -> &str {
        &self.found.ratio
    }

    /// A float near the ratio, which may be infinite.
    pub fn ratio_f64(&self) -> f64 {
        self.found.ratio_float.unwrap_or(f64::INFINITY)
    }

    /// Whether this is the true maximum over what was asked, and not only a lower bound.
    pub fn is_exhaustive(&self) -> bool {
        self.search.as_ref().is_none_or(|search| search.coverage == "exhaustive")
    }

    /// The result as `--json` prints it, which `distortion report` renders.
    pub fn to_json(&self) -> String {
        let document = match self.search.clone() {
            Some(result) => {
                let version = crate::output::VERSION.into();
                serde_json::json!(SearchResults { format: FORMAT.into(), version, results: vec![result] })
            }
            None => {
                let mut document = serde_json::json!(self.found);
                document["format"] = FORMAT.into();
                document
            }
        };
        format!("{document:#}")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (game, relation) = (&self.found.game, if self.search.is_some() { "<=" } else { "=" });
        let title = describe(game, &format!("n {relation} {}", game.agents));
        write!(f, "{title}\nRatio: {}\n\n{}", self.ratio(), told(&self.found))
    }
}

/// The ratio of one profile, given as TOML or JSON, against the opponent that it names.
///
/// # Errors
/// If the text is invalid, no metric fits it, a limit is passed, or the ratio is not its `expect`.
///
/// ```
/// let finding = distortion::attack(
///     r#"
///     info = ["ord"]
///     facilities = [{ name = "x", capacity = 1 }, { name = "y", capacity = 1 }]
///     agents = [{ count = 2, ranking = "x > y" }]
///     "#,
/// )?;
/// assert_eq!(finding.ratio(), "3");
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn attack(profile: &str) -> Result<Finding, Error> {
    attacked(profile, None).map_err(Error)
}

/// As [`attack`], against your own rule. It is also an error if its assignment is infeasible.
///
/// ```
/// let profile = r#"
///     info = ["ord"]
///     facilities = [{ name = "x", capacity = 1 }, { name = "y", capacity = 1 }]
///     agents = [{ ranking = "x > y" }, { ranking = "y > x" }]
/// "#;
/// let first_choices = |seen: &distortion::Profile| seen.agents().iter().map(|a| a.ranking()[0]).collect();
/// assert_eq!(distortion::attack_rule(profile, first_choices)?.ratio(), "1");
/// assert_eq!(distortion::attack_rule(profile, |_: &distortion::Profile| vec![1, 0])?.ratio(), "inf");
/// assert!(distortion::attack_rule(profile, |_: &distortion::Profile| vec![0, 0]).is_err());
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn attack_rule(profile: &str, rule: impl Rule) -> Result<Finding, Error> {
    attacked(profile, Some(linked(rule))).map_err(Error)
}

/// The worst profile of a family, for each α of a config given as TOML or JSON.
///
/// # Errors
/// If the text is invalid, a limit is passed, or a ratio is not its `expect`.
///
/// ```
/// let config = r#"{ "info": ["dist", "app"], "alpha": [2, 3], "facilities": 2, "agents": 3 }"#;
/// let findings = distortion::search(config)?;
/// assert_eq!([findings[0].ratio(), findings[1].ratio()], ["2", "3"]);
/// assert!(findings[0].is_exhaustive());
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn search(config: &str) -> Result<Vec<Finding>, Error> {
    searched(config, None).map_err(Error)
}

/// As [`search`], against your own rule, which several threads may ask at once.
///
/// ```
/// // A rule that ignores the reports has no bounded ratio.
/// let blind = |_: &distortion::Profile| vec![0, 1];
/// let findings = distortion::search_rule(r#"{ "info": ["ord"], "facilities": 2, "agents": 2 }"#, blind)?;
/// assert_eq!(findings[0].ratio(), "inf");
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn search_rule(config: &str, rule: impl Rule) -> Result<Vec<Finding>, Error> {
    searched(config, Some(linked(rule))).map_err(Error)
}

fn linked(rule: impl Rule) -> Against {
    Against::program("own-rule", Arc::new(Linked(rule)))
}

fn attacked(text: &str, own: Option<Against>) -> Result<Finding> {
    let file = read_profile(&Source::from_text("the profile", text), &[])?;
    let against = own.map_or_else(|| Against::of_file(&file), Ok)?.asked_about(&file)?;
    let attacker = Attacker { against: &against, objective: file.objective, tuning: Tuning::default() };
    let certified = attacker.certify(std::slice::from_ref(&file.profile), &[])?;
    as_expected(file.expect.as_ref(), &certified.ratio)?;
    Ok(Finding { found: certified.finding, search: None })
}

fn searched(text: &str, own: Option<Against>) -> Result<Vec<Finding>> {
    let source = Source::from_text("the config", text);
    let config = read_config(Some(&source), &[])?;
    let against = own.map_or_else(|| crate::task::opponent(&config), Ok)?;
    let run = |task: &Task| {
        let searched = task.search_quietly(&mut Stats::default(), &mut |_| {})?;
        as_expected(task.expect.as_ref(), &searched.certified.ratio)?;
        Ok(Finding { found: searched.result.finding.clone(), search: Some(searched.result) })
    };
    Task::against(source.name(), &config, &against, Tuning::default())?.iter().map(run).collect()
}

pub(crate) fn as_expected(expected: Option<&Ratio<Real>>, found: &Ratio<Real>) -> Result<()> {
    expected.filter(|expected| *expected != found).map_or(Ok(()), |expected| {
        Err(Failure {
            status: Status::ClaimFails,
            message: format!("expected {expected}, but found {found}"),
        })
    })
}
