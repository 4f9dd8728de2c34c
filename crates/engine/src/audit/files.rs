//! From the text of a file to its results.

use super::curve;
use super::error::{LoadError, Loaded};
use super::finding::Stored;
use distortion_results::audited::{Audited, Remark, StatedSearch};
use distortion_results::findings::{self, ClaimResult, Published, SearchResult, Side, Stopped};
use distortion_results::statement::Statement;
use distortion_results::verified::Verified;

use serde::de::DeserializeOwned;
use serde_json::Value;

const HOW: &str =
    "`report` reads certificates, and what attack, search, merge, reproduce and curve print with --json";

fn parse<T: DeserializeOwned>(json: &Value) -> Result<T, String> {
    T::deserialize(json).map_err(|cause| format!("{cause}; {HOW}"))
}

/// `file` is what the output calls it. Results of format 1 name no kind, so their keys tell it.
pub fn results_in(file: &str, json: &str) -> Loaded<Vec<Audited>> {
    let top: Value = serde_json::from_str(json).map_err(|cause| format!("{cause}; {HOW}"))?;
    let has = |key: &str| top.get(key).is_some();
    let each = |key: &str, entry: fn(&str, &Value) -> Loaded<Audited>| -> Loaded<Vec<Audited>> {
        let items = top[key].as_array().ok_or_else(|| format!("`{key}` is no list; {HOW}"))?;
        let at = |(k, item)| entry(file, item).map_err(|error| error.within(format_args!("{key}[{k}]")));
        items.iter().enumerate().map(at).collect()
    };
    match top["format"].as_str() {
        Some(format) if format.starts_with("distortion-certificate") => {
            let verified = distortion_check::read(json.as_bytes()).and_then(Verified::check);
            let verified =
                verified.map_err(|rejection| LoadError::rejected("the certificate", &rejection))?;
            Ok(vec![Audited::new(file, Statement::of(verified)?)])
        }
        Some(findings::FORMAT) if has("corrections") => {
            Ok(each("claims", claim)?.into_iter().chain(each("corrections", claim)?).collect())
        }
        Some(findings::FORMAT) if has("results") => each("results", search),
        Some(findings::FORMAT) if has("pieces") => Ok(vec![curve::audited(file, &parse(&top)?)?]),
        Some(findings::FORMAT) if has("witness") => {
            // `evaluate` gives the ratio of one placement, which the adversary may well exceed.
            let is_exact = top["exact"] != false && !has("cost");
            Ok(vec![Stored { finding: &parse(&top)?, search: None, is_exact }.audited(file)?])
        }
        Some(format) if format != findings::FORMAT => Err(format!("its format is {format:?}; {HOW}").into()),
        _ => Err(format!("it holds no result; {HOW}").into()),
    }
}

fn search(file: &str, json: &Value) -> Loaded<Audited> {
    let SearchResult { finding, coverage, min_capacity, stopped, published, .. } = parse(json)?;
    let search = StatedSearch { coverage, agents: finding.game.agents, min_capacity };
    if coverage.is_exhaustive() && stopped != Stopped::Finished && !finding.ratio.is_infinite() {
        return Err(LoadError::altered("it is marked exhaustive, and also as stopped early"));
    }
    let stored = Stored { finding: &finding, search: Some(search), is_exact: json["exact"] != false };
    Ok(Audited { published: published.map(Published::validated).transpose()?, ..stored.audited(file)? })
}

fn claim(file: &str, json: &Value) -> Loaded<Audited> {
    let ClaimResult { id, found, .. } = parse(json)?;
    let mut entry = search(file, &json["result"])?;
    let value = &entry.statement.values()[0];
    if found.to_string() != value.ratio {
        return Err(LoadError::altered(format!(
            "`found` is \"{found}\", but its witness shows {}",
            value.ratio
        )));
    }
    // A lower bound can contradict an upper bound only.
    let alpha = value.alpha.as_ref().and_then(|alpha| alpha.exact.as_ref());
    let ceiling =
        entry.published.as_ref().filter(|bound| bound.side == Side::Upper).and_then(|bound| bound.at(alpha));
    entry.remarks.extend(ceiling.filter(|ceiling| found > *ceiling).map(Remark::Contradicts));
    Ok(Audited { claim: Some(id), ..entry })
}
