//! From the text of a file to its results.

use super::error::{LoadError, Loaded};
use super::finding::Stored;
use super::{curve, election};
use distortion_check::format::{Certificate, Count, Kind};
use distortion_results::audited::{Audited, Remark, StatedSearch};
use distortion_results::findings::{
    ClaimResult, Coverage, EveryNResult, FamilyResult, Finding, Published, SearchResult, Side, Stopped,
};
use distortion_results::game::{EVERY_N, Game};
use distortion_results::opponent::OpponentName;
use distortion_results::parsed_witness::ParsedWitness;
use distortion_results::statement::Statement;
use distortion_results::stored::StoredResults;
use distortion_results::verified::Verified;

const HOW: &str =
    "`report` reads certificates, and what attack, search, merge, reproduce and curve print with --json";

/// `file` is what the output calls it.
pub fn results_in(file: &str, json: &str) -> Loaded<Vec<Audited>> {
    match StoredResults::read(json).map_err(|cause| format!("{cause}; {HOW}"))? {
        StoredResults::Certificate => {
            let verified = distortion_check::read(json.as_bytes()).and_then(Verified::check);
            let verified =
                verified.map_err(|rejection| LoadError::rejected("the certificate", &rejection))?;
            let mut entry = Audited::new(file, Statement::of(verified)?);
            if let Some(certificate) = entry.verified().map(Verified::certificate)
                && !certificate.claim.candidates.is_empty()
            {
                let game = entry.statement.game();
                let parsed = ParsedWitness::new(game, game.alpha.clone(), &certificate.witnesses[0], None)?;
                entry.standings = Some(election::standings(&entry, &parsed)?);
            }
            Ok(vec![entry])
        }
        StoredResults::Profile { finding, is_exact } => {
            let mut entry = Stored { finding: &finding, search: None, is_exact }.audited(file)?;
            if is_exact && finding.game.problem.is_election() {
                entry.standings = Some(election::standings(&entry, &ParsedWitness::of_finding(&finding)?)?);
            }
            Ok(vec![entry])
        }
        StoredResults::Family(finding) => Ok(vec![family(file, *finding)?]),
        StoredResults::Searches(results) => each("results", results, |result| match result {
            FamilyResult::UpTo(result) => search(file, result),
            FamilyResult::EveryN(result) => every_n(file, result),
        })
        .collect(),
        StoredResults::Reproduction { claims, corrections } => {
            let audited = |own| claim(file, own);
            each("claims", claims, audited).chain(each("corrections", corrections, audited)).collect()
        }
        StoredResults::Curve(stored) => Ok(vec![curve::audited(file, &stored)?]),
    }
}

fn each<T>(
    key: &str,
    items: Vec<T>,
    audited: impl Fn(T) -> Loaded<Audited>,
) -> impl Iterator<Item = Loaded<Audited>> {
    let at = move |(k, item)| audited(item).map_err(|error| error.within(format_args!("{key}[{k}]")));
    items.into_iter().enumerate().map(at)
}

fn search(file: &str, result: SearchResult) -> Loaded<Audited> {
    let SearchResult { finding, coverage, min_capacity, stopped, published, exact, .. } = result;
    let search = StatedSearch { coverage, agents: finding.game.agents, min_capacity };
    if coverage.is_exhaustive() && stopped != Stopped::Finished && !finding.ratio.is_infinite() {
        return Err(LoadError::altered("it is marked exhaustive, and also as stopped early"));
    }
    let stored = Stored { finding: &finding, search: Some(search), is_exact: exact != Some(false) };
    Ok(Audited { published: published.map(Published::validated).transpose()?, ..stored.audited(file)? })
}

/// The file has the lower bound only, so its word that this is tight counts for nothing.
fn every_n(file: &str, EveryNResult { finding, published, .. }: EveryNResult) -> Loaded<Audited> {
    let whole = finding
        .clone()
        .try_map(&mut |count| if let Count::Whole(count) = count { Ok(*count) } else { Err(()) });
    let audited = if let Ok(finding) = whole {
        let search = StatedSearch { coverage: Coverage::Sampled, agents: EVERY_N, min_capacity: 0 };
        let audited = Stored { finding: &finding, search: Some(search), is_exact: true }.audited(file)?;
        Audited { search: None, ..audited }
    } else {
        family(file, finding)?
    };
    Ok(Audited { published: published.map(Published::validated).transpose()?, ..audited })
}

fn family(file: &str, finding: Finding<Count>) -> Loaded<Audited> {
    let outsider = Some(finding.game.against.clone()).filter(OpponentName::is_users_own);
    let against = if outsider.is_some() { OpponentName::Given } else { finding.game.against.clone() };
    let claim = Game { against, ..finding.game }.claim(Kind::Limit, &finding.ratio.to_string());
    let verified = Verified::check(Certificate { family: Some(finding.witness), ..claim });
    let verified = verified.map_err(|rejection| LoadError::rejected("its witness", &rejection))?;
    Ok(Audited { outsider, rule_name: finding.rule_name, ..Audited::new(file, Statement::of(verified)?) })
}

fn claim(file: &str, ClaimResult { id, found, result, .. }: ClaimResult) -> Loaded<Audited> {
    let mut entry = search(file, result)?;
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
