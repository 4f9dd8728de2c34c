//! Certificates as theorems for Lean.

use super::verify::failure_of;
use crate::{Failure, Result};
use distortion_check::read;
use distortion_control::{advance, begin};
use distortion_input::Source;
use distortion_lean::{Refusal, Theorem};
use distortion_results::printed::FORMAT;
use serde_json::Value;

const COVERED: &str = "Lean files are for social cost: lower bounds and curves against `any`, and upper bounds \
    at one alpha for virtual-min-match and synthesised rules";

pub fn file<'a>(certificates: impl Iterator<Item = &'a Source>) -> Result<String> {
    begin("translating", "certificates");
    let translate = |source: &Source| {
        let named = |failure: Failure| Failure {
            message: format!("{}: {}", source.name(), failure.message),
            ..failure
        };
        theorem(source.text()).map_err(named).inspect(|_| advance(1))
    };
    let theorems: Vec<Theorem> = certificates.map(translate).collect::<Result<_>>()?;
    if theorems.is_empty() {
        return Err(Failure::bad_input("there is no certificate to make a theorem of"));
    }
    Ok(distortion_lean::file(&theorems))
}

fn theorem(text: &str) -> Result<Theorem> {
    let certificate = read(text.as_bytes()).map_err(|rejection| {
        match serde_json::from_str::<Value>(text).is_ok_and(|json| json["format"] == FORMAT) {
            true => Failure::bad_input("a Lean file is made from a certificate, and this is a result; write one with --certificate FILE"),
            false => failure_of(&rejection),
        }
    })?;
    Theorem::of(&certificate).map_err(|refusal| match refusal {
        Refusal::Rejected(rejection) => failure_of(&rejection),
        Refusal::Unsupported(why) => {
            Failure::bad_input(format!("it is valid, but has no Lean theorem: {why}. {COVERED}"))
        }
    })
}
