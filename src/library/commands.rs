//! One function for each command. Input is the text of a file, so new keys never change a signature.

use super::answers::{Curve, Estimate, Evaluation, Finding, ProofAttempt, Reproduction};
use super::error::Error;
use super::rule::{Linked, Rule};
use crate::built_in;
use distortion_engine::commands::{self as engine, verify::File};
use distortion_engine::{Answer, ConfigInput, Failure, Input, Options, Results, Status};
use distortion_exact::{Ratio, Real};
use distortion_input::Source;
use distortion_search::Shard;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

const CHECKPOINT_EVERY: Duration = Duration::from_secs(5);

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
    attacked(profile, Options::default())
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
    attacked(profile, against(rule))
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
    searched(config, Options::default(), None, Shard::WHOLE)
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
    searched(config, against(rule), None, Shard::WHOLE)
}

/// As [`search`], with a checkpoint, results and certificates in `folder`. The same call resumes.
/// It does the `shard.0`-th of `shard.1` equal parts, so `(1, 1)` is the whole search.
///
/// ```
/// let config = r#"{ "info": ["ord"], "facilities": 3, "agents": 3 }"#;
/// let root = tempfile::tempdir().unwrap();
/// let folders = [root.path().join("first"), root.path().join("second")];
/// distortion::search_in(config, &folders[0], (1, 2))?;
/// assert!(distortion::merge(&folders[..1]).is_err());
/// distortion::search_in(config, &folders[1], (2, 2))?;
/// assert_eq!(distortion::merge(&folders)?[0].ratio(), "3");
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn search_in(config: &str, folder: impl AsRef<Path>, shard: (u64, u64)) -> Result<Vec<Finding>, Error> {
    let limit = engine::search::MAX_SHARDS;
    let unfit = || Error(Failure::bad_input(format!("a shard is (K, N) with 1 <= K <= N <= {limit}")));
    let shard = engine::search::shard(shard.0, shard.1).ok_or_else(unfit)?;
    searched(config, Options::default(), Some(folder.as_ref()), shard)
}

/// The result of a search, from the folder of each of its shards. See [`search_in`].
pub fn merge(shards: &[impl AsRef<Path>]) -> Result<Vec<Finding>, Error> {
    let shards = shards.iter().map(|folder| folder.as_ref().into()).collect();
    let request =
        engine::merge::Request { shards, folder: None, concrete: None, options: Options::default() };
    findings(engine::merge::run(request))
}

/// The size and the time of [`search`], for each α of the config. It takes a few seconds.
///
/// ```
/// let config = r#"{ "metric": "general", "info": ["ord"], "facilities": 4, "agents": 4 }"#;
/// assert_eq!(distortion::estimate(config)?[0].profiles(), 762.0);
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn estimate(config: &str) -> Result<Vec<Estimate>, Error> {
    let request = engine::estimate::Request {
        configs: vec![config_of(config)],
        shard: Shard::WHOLE,
        options: Options::default(),
    };
    Ok(engine::estimate::run(request).map_err(Error)?.families.iter().map(Estimate::of).collect())
}

/// The costs and the ratio of a hand-made instance.
///
/// ```
/// let evaluation = distortion::evaluate(
///     r#"
///     info = ["ord"]
///     facilities = [{ name = "x", capacity = 1, at = 0 }, { name = "y", capacity = 1, at = 4 }]
///     agents = [{ at = 0, assigned = "y" }, { at = 1, assigned = "x" }]
///     "#,
/// )?;
/// assert_eq!([evaluation.cost(), evaluation.best_cost(), evaluation.ratio()], ["5", "3", "5/3"]);
/// assert_eq!(evaluation.adversary_does_better(), Some(true));
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn evaluate(instance: &str) -> Result<Evaluation, Error> {
    let request = engine::evaluate::Request {
        instance: input_of("the instance", instance),
        options: Options::default(),
    };
    Ok(Evaluation::of(&as_expected(engine::evaluate::run(request))?))
}

/// Tries to prove `bound`, which may use `alpha`, for every number of agents. A false bound is no error.
///
/// ```
/// let config = r#"{ "info": ["ord", "app"], "alpha": 3, "facilities": 3 }"#;
/// assert!(distortion::prove(config, "2")?.is_proved());
/// assert_eq!(distortion::prove(config, "3/2")?.counterexample_ratio(), Some("2"));
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn prove(config: &str, bound: &str) -> Result<ProofAttempt, Error> {
    attempted(config, Some(bound), None)
}

/// Proves the least upper bound for every number of agents that it can.
///
/// ```
/// let config = "metric = 'general'\ninfo = 'ord'\nproblem = 'winner'\nfacilities = 3\nagainst = 'copeland'";
/// let proof = distortion::prove_least(config)?;
/// assert!(proof.theorem().is_some_and(|theorem| theorem.contains("at most 5 ")));
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn prove_least(config: &str) -> Result<ProofAttempt, Error> {
    attempted(config, None, None)
}

/// As [`prove`], for every α from `from` to `to`, which may be `inf`.
///
/// ```
/// let config = r#"{ "info": ["dist", "app"], "facilities": "all", "against": "virtual-min-match" }"#;
/// assert!(distortion::prove_between(config, "max(alpha, 2+1/alpha)", "1", "inf")?.is_proved());
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn prove_between(config: &str, bound: &str, from: &str, to: &str) -> Result<ProofAttempt, Error> {
    attempted(config, Some(bound), Some(ends(from, to)?))
}

fn attempted(
    config: &str,
    bound: Option<&str>,
    range: Option<(Ratio<Real>, Ratio<Real>)>,
) -> Result<ProofAttempt, Error> {
    let request = engine::prove::Request {
        config: config_of(config),
        bound: bound.map(String::from),
        range,
        options: Options::default(),
    };
    Ok(ProofAttempt::of(&engine::prove::run(request).map_err(Error)?))
}

fn ends(from: &str, to: &str) -> Result<(Ratio<Real>, Ratio<Real>), Error> {
    let end = |name: &str, text: &str| text.parse().map_err(|error| Error(Failure::from(error).within(name)));
    Ok((end("`from`", from)?, end("`to`", to)?))
}

/// A family's ratio as a function of α between `from` and `to`, which may be `inf`.
///
/// ```
/// let curve = distortion::curve(r#"{ "info": ["dist", "app"], "facilities": 2, "agents": 2 }"#, "1", "inf")?;
/// assert_eq!([curve.best_alpha(), curve.best_ratio()], ["2", "2"]);
/// assert_eq!(curve.pieces().last(), Some(["2", "inf", "alpha"]));
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn curve(config: &str, from: &str, to: &str) -> Result<Curve, Error> {
    let (from, to) = ends(from, to)?;
    let request = engine::curve::Request {
        config: config_of(config),
        from,
        to,
        prove: false,
        options: Options::default(),
    };
    Ok(Curve::of(&engine::curve::run(request).map_err(Error)?))
}

/// The theorem that a certificate proves. It is an error if the checker does not accept it.
///
/// ```
/// let findings = distortion::search(r#"{ "info": ["ord"], "facilities": 2, "agents": 2 }"#)?;
/// let certificate = findings[0].certificate().unwrap();
/// assert!(distortion::verify(certificate)?.contains("at least 3"));
/// assert!(distortion::verify(&certificate.replace(r#""bound": "3""#, r#""bound": "4""#)).is_err());
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn verify(certificate: &str) -> Result<String, Error> {
    let mut verdicts = engine::verify::run(&[File::Read("the certificate".into(), certificate.into())]);
    verdicts.0.swap_remove(0).1.map_err(Error)
}

/// Searches for every bound of "Metric Facility Assignment with Partial Information". It takes some seconds.
pub fn reproduce() -> Result<Reproduction, Error> {
    let request = built_in::reproduction(false, Options::default());
    Ok(Reproduction::of(&engine::reproduce::run(request).map_err(Error)?))
}

/// Searches for other papers' results, as `distortion reproduce --literature` does. It takes some seconds.
pub fn reproduce_literature() -> Result<Reproduction, Error> {
    let request = crate::literature::request(Options::default());
    Ok(Reproduction::of(&engine::literature::run(request).map_err(Error)?))
}

/// The text of a PrefLib, BLT or CSV file as a profile for [`attack`]: an election if there are no
/// `capacities`, and otherwise an assignment, with one capacity for all or one for each.
///
/// ```
/// let profile = distortion::import("choice 1,choice 2\noak,elm\noak,elm\nelm,oak\n", &[])?;
/// assert_eq!(distortion::attack(&profile)?.candidates(), [("oak", "2"), ("elm", "5")]);
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn import(ballots: &str, capacities: &[u64]) -> Result<String, Error> {
    let listed = capacities.iter().map(u64::to_string).collect::<Vec<String>>().join(",");
    let overrides = (!listed.is_empty()).then(|| ("capacities".into(), listed)).into_iter().collect();
    engine::import::run(Input { source: Source::from_text("the ballots", ballots), overrides }).map_err(Error)
}

/// What [`report`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One page that needs no other file.
    Html,
    /// The charts and witnesses in one picture.
    Svg,
    /// A document for pdflatex.
    Latex,
    /// One row for each number.
    Csv,
    /// Theorems that Lean checks, from certificates only.
    Lean,
}

/// Renders certificates and the JSON of results, each checked afresh.
///
/// ```
/// let findings = distortion::search(r#"{ "info": ["ord"], "facilities": 2, "agents": 2 }"#)?;
/// assert!(distortion::report(&[findings[0].to_json()], distortion::Format::Svg)?.contains("<svg"));
/// # Ok::<(), distortion::Error>(())
/// ```
pub fn report(results: &[impl AsRef<str>], format: Format) -> Result<String, Error> {
    let format = match format {
        Format::Html => engine::report::Format::Html,
        Format::Svg => engine::report::Format::Svg,
        Format::Latex => engine::report::Format::Tex,
        Format::Csv => engine::report::Format::Csv,
        Format::Lean => engine::report::Format::Lean,
    };
    let files = (1..).zip(results).map(|(k, text)| Source::from_text(&format!("text {k}"), text.as_ref()));
    let request = engine::report::Request { files: files.collect(), only: Vec::new(), formats: vec![format] };
    Ok(engine::report::run(request).map_err(Error)?.swap_remove(0))
}

/// What `against` may be, as `distortion rules` lists it.
///
/// ```
/// assert!(distortion::rules().iter().any(|name| name == "serial-dictatorship"));
/// ```
pub fn rules() -> Vec<String> {
    engine::rules::run().0.into_iter().map(|mut row| row.swap_remove(0)).collect()
}

fn against(rule: impl Rule) -> Options {
    let name = std::any::type_name_of_val(&rule).rsplit("::").next();
    // A closure has no name.
    let rule_name =
        name.filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_')).map(String::from);
    Options { own_rule: Some(Arc::new(Linked(rule))), rule_name, ..Options::default() }
}

fn input_of(name: &str, text: &str) -> Input {
    Input { source: Source::from_text(name, text), overrides: Vec::new() }
}

fn config_of(text: &str) -> ConfigInput {
    ConfigInput { source: Some(Source::from_text("the config", text)), overrides: Vec::new() }
}

fn check_expected(answer: &dyn Answer) -> Result<(), Error> {
    match answer.objections().join("\n") {
        none if none.is_empty() => Ok(()),
        message => Err(Error(Failure { status: Status::ClaimFails, message })),
    }
}

fn as_expected<A: Answer>(answer: Result<A, Failure>) -> Result<A, Error> {
    let answer = answer.map_err(Error)?;
    check_expected(&answer).map(|()| answer)
}

fn attacked(text: &str, options: Options) -> Result<Finding, Error> {
    let request = engine::attack::Request { profile: input_of("the profile", text), concrete: None, options };
    let attacked = engine::attack::run(request).map_err(Error)?;
    check_expected(attacked.answer()).map(|()| Finding::of_attack(&attacked))
}

fn searched(
    text: &str,
    options: Options,
    folder: Option<&Path>,
    shard: Shard,
) -> Result<Vec<Finding>, Error> {
    let (configs, folder, checkpoint_every) =
        (vec![config_of(text)], folder.map(Path::to_path_buf), CHECKPOINT_EVERY);
    findings(engine::search::run(engine::search::Request {
        configs,
        folder,
        checkpoint_every,
        shard,
        concrete: None,
        options,
    }))
}

fn findings(results: Result<Results, Failure>) -> Result<Vec<Finding>, Error> {
    let results = as_expected(results.and_then(|results| results.save().map(|()| results)))?;
    Ok(Finding::of_search(&results))
}
