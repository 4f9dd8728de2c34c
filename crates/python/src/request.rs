//! A request of the Python package, as one of the engine's.

use crate::setting::{Of, setting};
use distortion::front_end;
use distortion_engine::commands::{
    attack, curve, evaluate, literature, prove, report, reproduce, search, verify,
};
use distortion_engine::files::write_file;
use distortion_engine::{Answer, ConfigInput, Failure, Input, Options, Result, rule_text, tolerance};
use distortion_input::{ProfileFile, Source, read_profile};
use distortion_model::FacilitySet;
use distortion_search::Shard;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Duration;

const CHECKPOINT_EVERY: Duration = Duration::from_secs(5);

#[derive(Deserialize)]
#[serde(untagged)]
pub enum File {
    Path { path: PathBuf },
    Text { name: String, text: String },
}

#[derive(Deserialize)]
pub struct Keys {
    file: File,
    overrides: Vec<(String, String)>,
}

#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "lowercase")]
pub enum Request {
    Attack { input: Keys, concrete: Option<String> },
    Ballots { input: Keys },
    Evaluate { input: Keys, range: Option<[String; 2]> },
    Search { input: Keys, concrete: Option<String>, out: Option<PathBuf> },
    Prove { input: Keys, bound: Option<String>, range: Option<[String; 2]> },
    Curve { input: Keys, range: [String; 2], prove: bool },
    Setting { input: Keys, of: Of },
    Rule {},
    Verify { file: File },
    Reproduce { full: bool, literature: bool },
    Report { files: Vec<File>, format: String },
    Write { path: PathBuf, text: String },
}

impl File {
    fn source(self) -> Result<Source> {
        match self {
            File::Path { path } => Ok(Source::read(&path)?),
            File::Text { name, text } => Ok(Source::from_text(&name, &text)),
        }
    }
}

impl Keys {
    fn input(self) -> Result<Input> {
        Ok(Input { source: self.file.source()?, overrides: self.overrides })
    }

    fn config(self) -> Result<ConfigInput> {
        Ok(ConfigInput { source: Some(self.file.source()?), overrides: self.overrides })
    }
}

fn reply(answer: &dyn Answer, more: Value) -> Value {
    let status = format!("{:?}", answer.status());
    json!({ "status": status, "text": answer.text(), "json": answer.json(), "objections": answer.objections(), "more": more })
}

/// The rankings of a profile as they were written, without the last tier of those that they do not list.
fn ballots(Input { source, overrides }: Input) -> Result<Value> {
    let ProfileFile { profile, listing, listed, .. } = read_profile(&source, &overrides)?;
    let ballot = |(&(group, count), &listed): (&(usize, u64), &usize)| {
        let tiers = profile.roster.groups[group].report.tiers();
        let is_listed = |tier: &FacilitySet| tier.iter().all(|x| tiers.place(x) < Some(listed));
        let tiers: Vec<Vec<usize>> =
            tiers.sets().filter(is_listed).map(|tier| tier.iter().collect()).collect();
        json!([count, tiers])
    };
    let ballots = listing.iter().zip(&listed).filter(|_| profile.setting.info.is_ranked()).map(ballot);
    Ok(json!({ "candidates": profile.names.len(), "ballots": ballots.collect::<Vec<Value>>() }))
}

pub fn refusal(failure: &Failure) -> Value {
    json!({ "status": format!("{:?}", failure.status), "message": failure.message })
}

impl Request {
    pub fn answer(self, options: Options) -> Result<Value> {
        let distance = |text: Option<String>| {
            text.as_deref()
                .map(tolerance)
                .transpose()
                .map_err(|why| Failure::bad_input(why).within("`concrete`"))
        };
        let ends = |[from, to]: [String; 2]| Ok::<_, Failure>((from.parse()?, to.parse()?));
        Ok(match self {
            Request::Attack { input, concrete } => {
                let found = attack::run(attack::Request {
                    profile: input.input()?,
                    concrete: distance(concrete)?,
                    options,
                })?;
                reply(found.answer(), json!({ "certificate": found.certificate() }))
            }
            Request::Ballots { input } => ballots(input.input()?)?,
            Request::Evaluate { input, range: Some(range) } => {
                let (instance, (from, to)) = (input.input()?, ends(range)?);
                let found = evaluate::range::run(evaluate::range::Request { instance, from, to, options })?;
                reply(&found, json!({ "certificate": found.certificate().ok() }))
            }
            Request::Evaluate { input, range: None } => {
                let found = evaluate::run(evaluate::Request { instance: input.input()?, options })?;
                reply(&found, json!({ "certificate": found.certificate().ok() }))
            }
            Request::Search { input, concrete, out } => {
                let found = search::run(search::Request {
                    configs: vec![input.config()?],
                    folder: out,
                    checkpoint_every: CHECKPOINT_EVERY,
                    shard: Shard::WHOLE,
                    concrete: distance(concrete)?,
                    options,
                })?;
                found.save()?;
                let certificates: Vec<_> = found.each().map(|(_, certificate)| certificate).collect();
                reply(
                    &found,
                    json!({ "certificates": certificates, "texts": found.texts(), "proofs": found.proofs() }),
                )
            }
            Request::Prove { input, bound, range } => {
                let found = prove::run(prove::Request {
                    config: input.config()?,
                    bound,
                    range: range.map(ends).transpose()?,
                    options,
                })?;
                reply(&found, json!({ "certificate": found.certificate(), "rule": found.rule_file() }))
            }
            Request::Curve { input, range, prove } => {
                let (from, to) = ends(range)?;
                let found = curve::run(curve::Request { config: input.config()?, from, to, prove, options })?;
                reply(&found, json!({ "certificate": found.certificate().ok(), "proof": found.proof() }))
            }
            Request::Setting { input, of } => setting(input.input()?, of)?,
            Request::Rule {} => json!({ "text": rule_text(&options)? }),
            Request::Verify { file } => {
                let file = match file {
                    File::Path { path } => verify::File::Path(path),
                    File::Text { name, text } => verify::File::Read(name, text.into()),
                };
                reply(&verify::run(&[file]), Value::Null)
            }
            Request::Reproduce { literature: true, .. } => {
                reply(&literature::run(front_end::literature(options))?, Value::Null)
            }
            Request::Reproduce { full, .. } => {
                reply(&reproduce::run(front_end::reproduction(full, options))?, Value::Null)
            }
            Request::Report { files, format } => {
                let files = files.into_iter().map(File::source).collect::<Result<_>>()?;
                let formats = vec![report::Format::named(&format)?];
                json!({ "text": report::run(report::Request { files, only: Vec::new(), formats })?[0] })
            }
            Request::Write { path, text } => write_file(&path, &text).map(|()| json!({}))?,
        })
    }
}
