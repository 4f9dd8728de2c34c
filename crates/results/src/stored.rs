//! Reads back what the commands have [printed](crate::printed).

use crate::curve::CurveResult;
use crate::findings::{ClaimResult, FamilyResult, Finding};
use crate::printed::FORMAT;
use distortion_check::format::Count;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// What a file says. Nothing of it has been checked.
pub enum StoredResults {
    /// Only the checker reads the rest of it.
    Certificate,
    /// Of `attack` or `evaluate`. The ratio of one placement, or of stopped work, is not exact.
    Profile {
        finding: Box<Finding>,
        is_exact: bool,
    },
    /// The same, with counts that are linear in n.
    Family(Box<Finding<Count>>),
    Searches(Vec<FamilyResult>),
    Reproduction {
        claims: Vec<ClaimResult>,
        corrections: Vec<ClaimResult>,
    },
    Curve(Box<CurveResult>),
}

fn parse<T: DeserializeOwned>(json: &Value) -> Result<T, String> {
    T::deserialize(json).map_err(|cause| cause.to_string())
}

fn family(json: &Value) -> Result<FamilyResult, String> {
    if json["agents"] == "all" {
        parse(json).map(FamilyResult::EveryN)
    } else {
        parse(json).map(FamilyResult::UpTo)
    }
}

fn list<T>(top: &Value, key: &str, parse: fn(&Value) -> Result<T, String>) -> Result<Vec<T>, String> {
    let items = top[key].as_array().ok_or_else(|| format!("`{key}` is no list"))?;
    let at = |(k, item)| parse(item).map_err(|cause| format!("{key}[{k}]: {cause}"));
    items.iter().enumerate().map(at).collect()
}

impl StoredResults {
    /// Format 1 does not name the command, so each kind is known by a key that it alone requires.
    pub fn read(json: &str) -> Result<StoredResults, String> {
        let top: Value = serde_json::from_str(json).map_err(|cause| cause.to_string())?;
        let has = |key: &str| top.get(key).is_some();
        Ok(match top["format"].as_str() {
            Some(format) if format.starts_with("distortion-certificate") => StoredResults::Certificate,
            Some(FORMAT) if has("corrections") => StoredResults::Reproduction {
                claims: list(&top, "claims", parse)?,
                corrections: list(&top, "corrections", parse)?,
            },
            Some(FORMAT) if has("results") => StoredResults::Searches(list(&top, "results", family)?),
            Some(FORMAT) if has("pieces") => StoredResults::Curve(parse(&top)?),
            Some(FORMAT) if has("witness") && top["agents"] == "all" => StoredResults::Family(parse(&top)?),
            Some(FORMAT) if has("witness") => StoredResults::Profile {
                finding: parse(&top)?,
                is_exact: top["exact"] != false && !has("cost"),
            },
            Some(format) if format != FORMAT => return Err(format!("its format is {format:?}")),
            _ => return Err("it holds no result".into()),
        })
    }
}
