//! Files to entries. Nothing that a file says of its own checks is believed.

use crate::block::{Cell, prose};
use crate::curves;
use crate::engine::Engine;
use crate::entry::{Entry, Search};
use crate::error::{LoadError, Loaded};
use crate::findings::Stored;
use crate::results::{self, ClaimResult, Published, SearchResult};
use crate::value::evaluate;
use crate::verified::Verified;
use distortion_exact::{Field, Ratio, Real};
use serde::de::DeserializeOwned;
use serde_json::Value;

const HOW: &str =
    "`report` reads certificates, and what attack, search, merge, reproduce and curve print with --json";

fn parse<T: DeserializeOwned>(json: &Value) -> Result<T, String> {
    T::deserialize(json).map_err(|cause| format!("{cause}; {HOW}"))
}

pub(crate) fn entries(file: &str, json: &str, engine: &dyn Engine) -> Loaded<Vec<Entry>> {
    let top: Value = serde_json::from_str(json).map_err(|cause| format!("{cause}; {HOW}"))?;
    let has = |key: &str| top.get(key).is_some();
    let each = |key: &str, entry: fn(&str, &Value, &dyn Engine) -> Loaded<Entry>| -> Loaded<Vec<Entry>> {
        let items = top[key].as_array().ok_or_else(|| format!("`{key}` is no list; {HOW}"))?;
        let at =
            |(k, item)| entry(file, item, engine).map_err(|error| error.within(format_args!("{key}[{k}]")));
        items.iter().enumerate().map(at).collect()
    };
    match top["format"].as_str() {
        Some(format) if format.starts_with("distortion-certificate") => {
            let verified = distortion_check::read(json.as_bytes()).and_then(Verified::check);
            let verified =
                verified.map_err(|rejection| LoadError::rejected("the certificate", &rejection))?;
            Ok(vec![Entry::of(file, verified)?])
        }
        Some(results::FORMAT) if has("corrections") => {
            Ok(each("claims", claim)?.into_iter().chain(each("corrections", claim)?).collect())
        }
        Some(results::FORMAT) if has("results") => each("results", search),
        Some(results::FORMAT) if has("pieces") => Ok(vec![curves::entry(file, &parse(&top)?, engine)?]),
        Some(results::FORMAT) if has("witness") => {
            // `evaluate` gives the ratio of one placement, which the adversary may well exceed.
            let is_exact = top["exact"] != false && !has("cost");
            Ok(vec![Stored { finding: &parse(&top)?, search: None, is_exact }.entry(file, engine)?])
        }
        Some(format) if format != results::FORMAT => Err(format!("its format is {format:?}; {HOW}").into()),
        _ => Err(format!("it holds no result; {HOW}").into()),
    }
}

fn search(file: &str, json: &Value, engine: &dyn Engine) -> Loaded<Entry> {
    let SearchResult { finding, coverage, min_capacity, stopped, published, .. } = parse(json)?;
    let search = Search::read(&coverage, finding.game.agents, min_capacity)?;
    if search.exhaustive && stopped != "finished" && finding.ratio != "inf" {
        return Err(LoadError::altered("it is marked exhaustive, and also as stopped early"));
    }
    let stored = Stored { finding: &finding, search: Some(search), is_exact: json["exact"] != false };
    Ok(Entry { published: published.map(Published::validated).transpose()?, ..stored.entry(file, engine)? })
}

fn claim(file: &str, json: &Value, engine: &dyn Engine) -> Loaded<Entry> {
    let ClaimResult { id, found, .. } = parse(json)?;
    let mut entry = search(file, &json["result"], engine)?;
    let value = &entry.values()[0];
    if found != value.ratio {
        return Err(LoadError::altered(format!(
            "`found` is {found:?}, but its witness shows {}",
            value.ratio
        )));
    }
    // A lower bound can contradict an upper bound only.
    let alpha = value.alpha.as_ref().and_then(|alpha| alpha.exact.as_ref());
    let ceiling =
        entry.published.as_ref().filter(|bound| bound.side == "upper").and_then(|bound| bound.at(alpha));
    if let Some(ceiling) =
        ceiling.filter(|ceiling| evaluate(&found, None).is_some_and(|found| exceeds(&found, ceiling)))
    {
        entry.remarks.push(prose("This contradicts the published value, {}.", [Cell::math(ceiling)]));
    }
    Ok(Entry { claim: Some(id), ..entry })
}

/// Numbers with different square roots cannot be compared.
fn exceeds(a: &Ratio<Real>, b: &Ratio<Real>) -> bool {
    let root = |ratio: &Ratio<Real>| ratio.finite().and_then(|value| value.radicand());
    root(a).zip(root(b)).is_none_or(|(a, b)| a == b) && a > b
}
