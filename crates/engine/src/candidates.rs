//! The ratio of every candidate of an election, under one certificate.

use crate::certify::{Attacker, Certified, EVIDENCE, while_checking};
use crate::failure::{Failure, Result};
use crate::opponent::Against;
use crate::wording::with_float;
use distortion_adversary::{Attack, Election, ForAll, Rating, Refusal, Stats, first_bound, is_too_late_for};
use distortion_check::MAX_DISTANCES;
use distortion_control::{carried, check, current, promptly};
use distortion_exact::{Ratio, Real};
use distortion_model::Profile;
use distortion_render::text::table;
use distortion_results::findings::Candidate;
use distortion_results::verified::Stamp;
use itertools::Itertools;
use rayon::prelude::*;
use std::sync::Mutex;
use std::time::Duration;

/// Under a time limit the candidates take turns, so that each gets a lower bound. Turns grow by a factor.
const FIRST_TURN: Duration = Duration::from_millis(50);
const GROWTH: u32 = 4;
/// With more in the placements of all winners, a checker takes over a few seconds.
const MAX_TRIANGLES: usize = 2_000_000;

pub struct Rated {
    /// In the profile's order.
    pub candidates: Vec<Candidate>,
    /// Those with an exact ratio from the best to the worst, and then the others.
    listed: Vec<usize>,
}

/// The candidate with the lowest bound is always the next to advance, since it decides the ratio of `any`.
fn ratings(election: &Election) -> Result<Vec<Rating>> {
    let waiting = Mutex::new(election.first_ratings());
    let all = || waiting.lock().expect("no thread fails while it holds the lock");
    let next = || {
        let mut all = all();
        let open = all.iter().enumerate().filter(|(_, own)| !own.is_finished());
        open.min_by_key(|(_, own)| &own.ratio).map(|(index, _)| index).map(|index| all.swap_remove(index))
    };
    (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).try_for_each(carried(|_| {
        while let Some(mut rating) = next() {
            let advanced = promptly(|| election.advance(&mut rating));
            all().push(rating);
            match advanced {
                Err(_) | Ok(Err(Refusal::Stopped(_))) => break,
                Ok(advanced) => advanced?,
            }
        }
        Ok::<_, Failure>(())
    }))?;
    Ok(std::mem::take(&mut *all()).into_iter().sorted_by_key(|own| own.winner).collect())
}

/// Placements are made only while there is time: all of them if they are small. Else the biases are the
/// evidence, and only the lowest bound gets a placement.
fn by_biased_metrics(
    election: &Election,
    profile: &Profile<Real>,
) -> Result<(Vec<Attack<Real>>, Option<ForAll>)> {
    let (ratings, f) = (ratings(election)?, profile.names.len());
    let numbers = (profile.roster.groups.len() + f) * f;
    let attack = |own: &Rating| Attack {
        is_finished: own.is_finished(),
        stats: own.stats.clone(),
        ..Attack::without_evidence(own.ratio.clone())
    };
    let mut attacks = ratings.iter().map(attack).collect_vec();
    let wanted = if numbers * f * f > MAX_TRIANGLES || is_too_late_for(numbers * f) { 1 } else { f };
    for x in lowest_first(&attacks).into_iter().take(wanted).take_while(|_| !is_too_late_for(numbers)) {
        match while_checking(|| election.placement(&ratings[x])) {
            Ok(placement) if wanted == 1 || !is_too_late_for(numbers * f) => {
                attacks[x].placements.push((None, placement))
            }
            _ => break,
        }
    }
    let biases = || ForAll::Biases(ratings.into_iter().map(|own| (own.alternative, own.biases)).collect());
    let for_all = attacks.iter().any(|own| own.placements.is_empty()).then(biases);
    Ok((attacks, for_all))
}

fn lowest_first(attacks: &[Attack<Real>]) -> Vec<usize> {
    (0..attacks.len()).sorted_by_key(|&x| (&attacks[x].ratio, !attacks[x].is_finished)).collect()
}

/// One attack for each winner. After a stop some are unfinished.
fn in_turns(attacker: Attacker, profile: &Profile<Real>) -> Result<Vec<Attack<Real>>> {
    let attack = |winner: usize, turn: Option<Duration>| {
        let against = Against::given(profile.roster.all_to(winner));
        let control = if turn.is_some() { current().part(turn) } else { current() };
        control.run(|| Attacker { against: &against, ..attacker }.attack(profile, EVIDENCE))
    };
    // Placements that no certificate will hold are not kept.
    let keeps_all = profile.roster.groups.len() * profile.names.len().pow(2) <= MAX_DISTANCES;
    let rated = |winner: usize, turn: Option<Duration>| {
        attack(winner, turn)
            .map(|own| Attack { placements: if keeps_all { own.placements } else { Vec::new() }, ..own })
    };
    let mut found: Vec<Option<Attack<Real>>> = profile.names.iter().map(|_| None).collect();
    let mut turn = Some(FIRST_TURN).filter(|_| current().has_time_limit());
    loop {
        let open =
            found.iter_mut().enumerate().filter(|(_, own)| own.as_ref().is_none_or(|own| !own.is_finished));
        let open = open.collect_vec();
        if open.is_empty() || current().stop().is_some() {
            break;
        }
        open.into_par_iter().with_max_len(1).try_for_each(carried(
            |(winner, own): (usize, &mut Option<Attack<Real>>)| {
                if current().stop().is_some() {
                    return Ok(());
                }
                match rated(winner, turn) {
                    Ok(new) if new.is_finished || own.as_ref().is_none_or(|old| new.ratio > old.ratio) => {
                        *own = Some(new)
                    }
                    Err(failure) if failure.stop().is_none() => return Err(failure),
                    _ => {}
                }
                Ok(())
            },
        ))?;
        turn = turn.map(|turn| turn * GROWTH);
    }
    let unexamined = |winner: usize| {
        let bound = || first_bound(profile, &profile.roster.all_to(winner), attacker.objective);
        let has_time = while_checking(check).is_ok_and(|time| time.is_ok());
        Attack::without_evidence(if has_time { bound() } else { Ratio::one() })
    };
    let mut attacks = found
        .into_iter()
        .enumerate()
        .map(|(winner, own)| own.unwrap_or_else(|| unexamined(winner)))
        .collect_vec();
    let best = lowest_first(&attacks)[0];
    if !keeps_all && current().stop().is_none() {
        match attack(best, None) {
            Ok(again) if again.is_finished => attacks[best] = again,
            Err(failure) if failure.stop().is_none() => return Err(failure),
            _ => {}
        }
    }
    Ok(attacks)
}

/// With the result against `any`, which is that of the best candidate.
pub fn rate(attacker: Attacker, profile: &Profile<Real>) -> Result<(Rated, Certified)> {
    let (mut attacks, for_all) = match Election::of(profile, attacker.objective, attacker.tuning) {
        Some(election) => by_biased_metrics(&election, profile)?,
        None => (in_turns(attacker, profile)?, None),
    };
    let best_first = lowest_first(&attacks);
    let mut stats = Stats::default();
    attacks.iter().for_each(|own| stats.add(&own.stats));
    let placements = best_first.iter().map_while(|&x| attacks[x].placements.drain(..).next()).collect_vec();
    let is_complete = placements.len() == attacks.len() || for_all.is_some();
    let best = &attacks[best_first[0]];
    let at_most =
        attacks.iter().filter(|own| own.is_finished && !best.is_finished).map(|own| own.ratio.clone()).min();
    let (ratio, is_finished) = (best.ratio.clone(), best.is_finished);
    let all = Attack { ratio, lottery: None, placements, for_all, is_complete, is_finished, at_most, stats };
    let ratios = attacks.iter().map(|own| own.ratio.to_string()).collect();
    let everyone = Attacker { against: &Against::built_in("any")?, ..attacker };
    let certified = everyone.certify_attacks(std::slice::from_ref(profile), &[all], &[], ratios)?;
    let candidate = |(x, own): (usize, &Attack<Real>)| Candidate {
        name: profile.names[x].clone(),
        ratio: own.ratio.clone().into(),
        ratio_float: own.ratio.approx(),
        exact: own.is_finished,
        certified: Stamp::candidate(&certified.checked, x, &own.ratio),
    };
    Ok((Rated::of(attacks.iter().enumerate().map(candidate).collect()), certified))
}

impl Rated {
    /// A low bound may only mean that little was tried, so bounds are not ranked.
    pub fn of(candidates: Vec<Candidate>) -> Rated {
        let place =
            |&x: &usize| (!candidates[x].exact, candidates[x].exact.then(|| candidates[x].ratio.value()));
        Rated { listed: (0..candidates.len()).sorted_by_key(place).collect(), candidates }
    }

    pub fn table(&self) -> String {
        let row = |&x: &usize| {
            let Candidate { name, ratio, ratio_float, exact, .. } = &self.candidates[x];
            vec![
                format!("  {name}"),
                format!(
                    "{}{}",
                    if *exact { "" } else { "at least " },
                    with_float(ratio.text(), *ratio_float)
                ),
            ]
        };
        let table =
            table(&["  candidate", "ratio as the winner"], &self.listed.iter().map(row).collect_vec());
        match self.candidates.iter().all(|own| own.exact) {
            true => table,
            false => {
                table
                    + "The candidates with only a lower bound are in the profile's order, which is no ranking.\n"
            }
        }
    }
}
