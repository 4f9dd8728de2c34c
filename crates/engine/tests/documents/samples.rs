//! Results and certificates written by hand, from "Metric Facility Assignment with Partial Information".

use distortion_engine::audit::{LoadError, results_in};
use distortion_render::Document;
use distortion_results::audited::Audit;
use serde_json::{Value, json};

/// Theorem 3.4's instance, as functions of alpha.
pub fn witness([left, middle, right]: [&str; 3]) -> Value {
    json!({
        "facilities": [
            { "name": left, "capacity": 1, "at": "-alpha-eps" },
            { "name": middle, "capacity": 0, "at": "1" },
            { "name": right, "capacity": 1, "at": "alpha" },
        ],
        "agents": [{ "count": 2, "approves": [middle, right] }],
        "placements": [{ "agents": [
            { "group": 0, "count": 1, "at": "0", "assigned": right, "best": left },
            { "group": 0, "count": 1, "at": "(alpha^2+1)/(alpha+1)", "assigned": left, "best": right },
        ] }],
    })
}

pub const NAMES: [&str; 3] = ["L", "x", "R"];
pub const FORMULA: &str = "(3*alpha^2+2*alpha+1)/(alpha^2+2*alpha-1)";

pub fn finding(names: [&str; 3], alpha: &str, ratio: &str) -> Value {
    json!({
        "format": "distortion-results-1", "metric": "line", "info": ["dist", "app"], "alpha": alpha,
        "facilities": 3, "agents": 2, "against": "any", "objective": "social", "ratio": ratio,
        "ratio_float": null, "certified": true, "needs_empty_facility": true, "witness": witness(names),
        "notes": [],
    })
}

/// Theorem 3.4's formula at three values of alpha.
pub fn sweep() -> Value {
    let result = |(alpha, ratio)| {
        let mut result = finding(NAMES, alpha, ratio);
        let more = json!({
            "min_capacity": 0, "coverage": "sampled", "stopped": "finished", "profiles": 1, "seed": 0,
            "published": { "source": "Thm 3.4", "side": "lower", "formula": [FORMULA] },
        });
        result.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        result
    };
    let results = [("3/2", "43/17"), ("1+sqrt(2)", "1+sqrt(2)"), ("4", "57/23")].map(result);
    json!({ "format": "distortion-results-1", "version": "0", "results": results })
}

pub fn claim(kind: &str, bound: &str, info: &[&str], facilities: usize, against: &str) -> Value {
    json!({
        "format": "distortion-certificate-1",
        "claim": {
            "kind": kind, "bound": bound, "metric": "line", "info": info, "facilities": facilities,
            "objective": "social", "against": against,
        },
    })
}

pub fn certificate(names: [&str; 3], bound: &str) -> Value {
    let mut certificate = claim("lower", bound, &["dist", "app"], 3, "any");
    certificate["claim"]["alpha"] = "2".into();
    certificate["witnesses"] = json!([witness(names)]);
    certificate
}

pub fn curve_certificate() -> Value {
    let mut certificate = claim("curve", "2", &["dist", "app"], 3, "any");
    let span = |(from, to)| json!({ "from": from, "to": to, "ratio": FORMULA, "witness": witness(NAMES) });
    certificate["spans"] = json!([("3/2", "3"), ("3", "3"), ("3", "5")].map(span));
    certificate
}

/// Two agents who both rank x first, one on x and one midway, in a general metric: a lottery pays 2.
pub fn lottery_certificate() -> Value {
    let mut certificate = claim("lower", "2", &["ord"], 2, "any-randomized");
    certificate["claim"]["metric"] = "general".into();
    certificate["witnesses"] = json!([{
        "facilities": [{ "name": "x", "capacity": 1 }, { "name": "y", "capacity": 1 }],
        "agents": [{ "count": 2, "ranking": ["x", "y"] }],
        "placements": [{ "weight": "1", "distances": [["0", "2"], ["2", "0"]], "agents": [
            { "group": 0, "count": 1, "distances": ["0", "2"], "best": "x" },
            { "group": 0, "count": 1, "distances": ["1", "1"], "best": "y" },
        ] }],
    }]);
    certificate
}

pub fn audited(files: &[Value]) -> Result<Document, LoadError> {
    let results =
        files.iter().map(|file| results_in("in.json", &file.to_string())).collect::<Result<Vec<_>, _>>()?;
    Ok(Document::of(Audit::of(results.into_iter().flatten().collect()))?)
}

pub fn report(files: &[Value]) -> Document {
    audited(files).unwrap()
}

/// The words of some markup.
pub fn without_tags(markup: &str) -> String {
    markup.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect()
}
