//! The standings of a stored election. They are computed again, and the checker sees each ratio.

use super::again::{as_input, unconfirmed};
use super::error::Loaded;
use crate::Result;
use crate::candidates::rate;
use crate::certify::Attacker;
use crate::opponent::Against;
use distortion_adversary::Tuning;
use distortion_exact::{Ratio, Real};
use distortion_model::{Objective, Profile};
use distortion_results::audited::Audited;
use distortion_results::findings::Candidate;
use distortion_results::opponent::OpponentName::AnyRandomized;
use distortion_results::parsed_witness::ParsedWitness;
use distortion_results::standings::{BestLottery, Standings};
use distortion_results::verified::Stamp;
use distortion_rules::{RULES, View};
use itertools::Itertools;

/// The best lottery takes seconds up to so many candidates, and so many ballots times pairs of candidates.
const MAX_FOR_A_LOTTERY: (usize, usize) = (10, 100_000);

/// Those that the entry's own certificate has.
fn stated_candidates(entry: &Audited, names: &[String]) -> Option<Vec<Candidate>> {
    let verified = entry.verified().filter(|own| !own.claim().candidates.is_empty())?;
    let checked = Ok(verified.clone());
    let candidate = |(x, text): (usize, &String)| {
        let ratio: Ratio<Real> = text.parse().ok()?;
        let (ratio_float, certified) = (ratio.approx(), Stamp::candidate(&checked, x, &ratio));
        Some(Candidate { name: names[x].clone(), ratio: ratio.into(), ratio_float, exact: false, certified })
    };
    verified.claim().candidates.iter().enumerate().map(candidate).collect()
}

/// A rule whose ties are past its limit is left out.
fn winners(Profile { setting, roster, .. }: &Profile<Real>) -> Vec<(String, Vec<usize>)> {
    let view = View { roster, order: &[], distances: None };
    let apply = RULES.iter().filter(|rule| {
        rule.needs().unmet(setting.metric, setting.info, roster.problem, roster.facilities).is_none()
    });
    let winners = apply.filter_map(|rule| {
        Some((
            rule.name().into(),
            rule.outputs(&view).ok()?.iter().flat_map(|ties| ties[0].iter()).unique().collect(),
        ))
    });
    winners.collect()
}

fn best_lottery(
    entry: &Audited,
    parsed: &ParsedWitness,
    profile: &Profile<Real>,
) -> Result<Option<BestLottery>> {
    let (f, ballots) = (profile.names.len(), profile.roster.groups.len());
    if parsed.objective != Objective::Social
        || f > MAX_FOR_A_LOTTERY.0
        || ballots * f * f > MAX_FOR_A_LOTTERY.1
    {
        let (game, checked) =
            (entry.statement.game(), entry.statement.checked().cloned().map_err(String::clone));
        let stored = parsed.lottery.as_ref().filter(|_| game.against == AnyRandomized);
        return Ok(stored.zip(entry.statement.values()[0].ratio.parse().ok()).map(|(rows, ratio)| {
            BestLottery {
                chances: rows[0].clone(),
                certified: Stamp::certified(&checked, game, &ratio),
                ratio,
                is_stored: true,
            }
        }));
    }
    let against = Against::built_in("any-randomized")?;
    let attacker = Attacker { against: &against, objective: parsed.objective, tuning: Tuning::default() };
    let found = attacker.certify_in_full(profile)?.finding;
    let chances = found.lottery.and_then(|rows| rows[0].iter().map(|text| text.parse().ok()).collect());
    Ok(chances.map(|chances| BestLottery {
        chances,
        ratio: found.ratio,
        certified: found.certified,
        is_stored: false,
    }))
}

pub fn standings(entry: &Audited, parsed: &ParsedWitness) -> Loaded<Standings> {
    let compute = || {
        let (profile, against) = (as_input(&parsed.profile, None)?.profile, Against::built_in("any")?);
        let attacker = Attacker { against: &against, objective: parsed.objective, tuning: Tuning::default() };
        let candidates = match stated_candidates(entry, &profile.names) {
            Some(stated) => stated,
            None => rate(attacker, &profile)?.0.candidates,
        };
        Ok(Standings {
            candidates,
            winners: winners(&profile),
            lottery: best_lottery(entry, parsed, &profile)?,
        })
    };
    compute().map_err(unconfirmed)
}
