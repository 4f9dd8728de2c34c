//! Files to entries. A certificate is verified, and a result must agree with its own witness.

use crate::curves;
use crate::entry::{Basis, Check, End, Entry, Exhibit, RANDOM_ORDER, Value, evaluate};
use crate::results::{
    self, ClaimResult, Finding, Game, Published, Reproduction, SearchResult, SearchResults,
};
use crate::scene::Scene;
use crate::text::one_line;
use distortion_check::Rejection;
use distortion_check::format::{Certificate, Kind, Witness};
use distortion_exact::{Field, NumberReader, Real};
use distortion_model::tables::all_tables;
use serde::de::DeserializeOwned;
use std::fmt;

/// Why a file is not rendered.
#[derive(Debug)]
pub enum LoadError {
    /// It is no result and no certificate.
    Unreadable(String),
    /// It states a number that its evidence does not support.
    Unsupported(String),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (LoadError::Unreadable(cause) | LoadError::Unsupported(cause)) = self;
        f.write_str(cause)
    }
}

impl std::error::Error for LoadError {}

impl From<String> for LoadError {
    fn from(cause: String) -> LoadError {
        LoadError::Unreadable(cause)
    }
}

impl From<Rejection> for LoadError {
    fn from(rejection: Rejection) -> LoadError {
        let cause = format!("the certificate is rejected: {rejection}");
        if rejection.is_malformed() { LoadError::Unreadable(cause) } else { LoadError::Unsupported(cause) }
    }
}

type Loaded<T> = Result<T, LoadError>;

const HOW: &str =
    "`report` reads certificates, and what attack, search, merge, reproduce and curve print with --json";

fn parse<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    serde_json::from_str(json).map_err(|cause| format!("{cause}; {HOW}"))
}

pub(crate) fn entries(file: &str, json: &str) -> Loaded<Vec<Entry>> {
    let top: serde_json::Value = parse(json)?;
    let has = |key: &str| top.get(key).is_some();
    match top["format"].as_str() {
        Some(format) if format.starts_with("distortion-certificate") => {
            Ok(vec![certificate(file, &distortion_check::read(json.as_bytes())?)?])
        }
        Some(results::FORMAT) if has("claims") => reproduction(file, parse(json)?),
        Some(results::FORMAT) if has("results") => {
            parse::<SearchResults>(json)?.results.into_iter().map(|result| search(file, result)).collect()
        }
        Some(results::FORMAT) if has("pieces") => Ok(vec![curves::of_result(file, parse(json)?)?]),
        Some(results::FORMAT) if has("witness") => Ok(vec![finding(file, parse(json)?)?]),
        Some(format) if format != results::FORMAT => Err(format!("its format is {format:?}; {HOW}").into()),
        _ => Err(format!("it holds no result; {HOW}").into()),
    }
}

/// An entry with no numbers yet.
pub(crate) fn blank(file: &str, game: Game, check: Check) -> Entry {
    Entry {
        file: file.into(),
        claim: None,
        game,
        basis: Basis::Profile,
        check,
        values: Vec::new(),
        best: None,
        published: None,
        needs_empty_facility: false,
        exhibits: Vec::new(),
        notes: Vec::new(),
    }
}

pub(crate) fn stated_check(certified: bool) -> Check {
    if certified { Check::Certified } else { Check::Uncertified }
}

pub(crate) fn search_basis(coverage: &str, min_capacity: u64) -> Result<Basis, String> {
    match coverage {
        "exhaustive" | "sampled" => Ok(Basis::Search { exhaustive: coverage == "exhaustive", min_capacity }),
        other => Err(format!("{other:?} is no coverage")),
    }
}

/// Refuses what is no function of `alpha`, so that only formulas are ever set as formulas.
pub(crate) fn formula(text: &str) -> Result<String, String> {
    let unlikely_pole = Real::fraction(100_003, 31_607);
    let value = NumberReader::new(Some(unlikely_pole)).ratio(text);
    value.map(|_| text.into()).map_err(|cause| format!("cannot read the formula {text:?}: {cause}"))
}

pub(crate) fn published(bound: Option<Published>) -> Result<Option<Published>, String> {
    bound.iter().flat_map(|bound| &bound.formula).try_for_each(|text| formula(text).map(drop))?;
    Ok(bound)
}

pub(crate) fn has_empty_facility(witness: &Witness) -> bool {
    witness.facilities.iter().any(|facility| facility.capacity == 0)
}

/// `is_verified` says that the witness comes from an accepted certificate.
pub(crate) fn exhibit(
    game: &Game,
    scene: Scene,
    witness: &Witness,
    ratio: String,
    is_verified: bool,
) -> Exhibit {
    let roster = &scene.profile.roster;
    let has_one_assignment = || all_tables(&roster.counts(), &roster.capacities, None, 1).is_some();
    let is_complete = is_verified || game.against != "any" || has_one_assignment();
    Exhibit { scene, ratio, is_complete, summary: one_line(witness) }
}

fn single_value(game: &Game, ratio: &str) -> Result<Vec<Value>, String> {
    game.menu.iter().try_for_each(|alpha| End::read(alpha).map(drop))?;
    let alpha = game.alpha.as_deref().map(End::read).transpose()?;
    Ok(vec![Value { alpha, up_to: None, ratio: formula(ratio)? }])
}

fn finding(file: &str, finding: Finding) -> Loaded<Entry> {
    let scene = Scene::of_finding(&finding)?;
    let Finding { game, ratio, witness, .. } = &finding;
    let stated = evaluate(ratio, None).ok_or_else(|| format!("the ratio {ratio:?} is no number"))?;
    let roster = &scene.profile.roster;
    // Numbers with different square roots cannot be compared.
    let root = |ratio: &distortion_exact::Ratio<Real>| ratio.finite().and_then(|value| value.radicand());
    let reaches = |shown| root(&shown).zip(root(&stated)).is_none_or(|(a, b)| a == b) && shown >= stated;
    // Empty facilities far away may make up the number.
    let least =
        if game.against.starts_with("any") && finding.needs_empty_facility { 2 } else { game.facilities };
    if !scene.shown_ratio().is_some_and(reaches)
        || !(least..=game.facilities).contains(&roster.facilities())
        || roster.agents() > game.agents
    {
        return Err(LoadError::Unsupported(format!(
            "its witness does not show the ratio {ratio}; run the command again"
        )));
    }
    Ok(Entry {
        values: single_value(game, ratio)?,
        needs_empty_facility: finding.needs_empty_facility,
        exhibits: vec![exhibit(game, scene, witness, ratio.clone(), false)],
        notes: finding.notes,
        ..blank(file, finding.game, stated_check(finding.certified))
    })
}

fn search(file: &str, result: SearchResult) -> Loaded<Entry> {
    Ok(Entry {
        basis: search_basis(&result.coverage, result.min_capacity)?,
        published: published(result.published)?,
        ..finding(file, result.finding)?
    })
}

fn reproduction(file: &str, Reproduction { claims, corrections, .. }: Reproduction) -> Loaded<Vec<Entry>> {
    let entry = |ClaimResult { id, published, holds, tight, result, .. }| {
        let mut entry = search(file, result)?;
        if !holds {
            entry.notes.push(format!("This contradicts the published value, {published}."));
        }
        if tight {
            entry.notes.push("An upper bound for every n meets this value.".into());
        }
        Ok(Entry { claim: Some(id), ..entry })
    };
    claims.into_iter().chain(corrections).map(entry).collect()
}

fn certificate(file: &str, certificate: &Certificate) -> Loaded<Entry> {
    let theorem = distortion_check::verify(certificate)?;
    let claim = certificate.claim.clone();
    let witnesses = || certificate.witnesses.iter().chain(certificate.spans.iter().map(|span| &span.witness));
    let game = Game {
        metric: claim.metric,
        info: claim.info,
        alpha: claim.alpha,
        menu: claim.menu,
        facilities: claim.facilities,
        agents: witnesses().map(|w| w.agents.iter().map(|group| group.count).sum()).max().unwrap_or(0),
        against: claim.against,
        objective: claim.objective,
    };
    let mut entry = Entry {
        basis: if claim.kind == Kind::Upper { Basis::Proof } else { Basis::Profile },
        needs_empty_facility: witnesses().any(has_empty_facility),
        // No witness shows what an upper bound covers, so the checker's own words do.
        notes: (claim.kind == Kind::Upper)
            .then(|| format!("The checker confirms: {theorem}"))
            .into_iter()
            .collect(),
        ..blank(file, game, Check::Verified)
    };
    if claim.kind == Kind::Curve {
        curves::add_spans(&mut entry, &certificate.spans)?;
        return Ok(entry);
    }
    entry.values = single_value(&entry.game, &claim.bound)?;
    for (index, witness) in certificate.witnesses.iter().enumerate() {
        let alpha = entry.game.menu.get(index).or(entry.game.alpha.as_ref());
        let mut scene = Scene::new(&entry.game, alpha.map(String::as_str), witness, None)?;
        if entry.game.against == RANDOM_ORDER {
            scene.lottery = Some(distortion_check::random_order_chances(&certificate.claim, witness)?);
        }
        entry.exhibits.push(exhibit(&entry.game, scene, witness, claim.bound.clone(), true));
    }
    Ok(entry)
}
