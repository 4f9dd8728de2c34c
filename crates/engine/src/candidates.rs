//! The ratio of every candidate of an election, under one certificate.

use crate::certify::{Attacker, Certified, EVIDENCE};
use crate::failure::Result;
use crate::opponent::Against;
use crate::wording::with_float;
use distortion_adversary::{Attack, Stats};
use distortion_control::{carried, current};
use distortion_exact::Real;
use distortion_model::Profile;
use distortion_render::results::Candidate;
use distortion_render::text::table;
use distortion_render::verified::Stamp;
use itertools::Itertools;
use rayon::prelude::*;
use std::time::Duration;

/// Under a time limit the candidates take turns, so that each gets a lower bound. Turns grow by a factor.
const FIRST_TURN: Duration = Duration::from_millis(50);
const GROWTH: u32 = 4;

pub struct Rated {
    /// In the profile's order.
    pub candidates: Vec<Candidate>,
    /// The same from the best to the worst.
    best_first: Vec<usize>,
}

/// One attack for each winner. After a stop some are unfinished.
fn attacks(attacker: Attacker, profile: &Profile<Real>) -> Result<Vec<Attack<Real>>> {
    let attack = |winner: usize, turn: Option<Duration>| {
        let against = Against::given(profile.roster.all_to(winner));
        let control = if turn.is_some() { current().part(turn) } else { current() };
        control.run(|| Attacker { against: &against, ..attacker }.attack(profile, EVIDENCE))
    };
    let mut found: Vec<Option<Attack<Real>>> = profile.names.iter().map(|_| None).collect();
    let mut turn = Some(FIRST_TURN).filter(|_| current().has_time_limit());
    loop {
        let open =
            found.iter_mut().enumerate().filter(|(_, own)| own.as_ref().is_none_or(|own| !own.is_finished));
        let open = open.collect_vec();
        if open.is_empty() {
            break;
        }
        open.into_par_iter().with_max_len(1).try_for_each(carried(
            |(winner, own): (usize, &mut Option<Attack<Real>>)| {
                if own.is_some() && current().stop().is_some() {
                    return Ok(());
                }
                match attack(winner, turn) {
                    Ok(new) if new.is_finished || own.as_ref().is_none_or(|old| new.ratio > old.ratio) => {
                        *own = Some(new)
                    }
                    Err(failure)
                        if failure.stop().is_none() || current().stop().is_some() && own.is_none() =>
                    {
                        return Err(failure);
                    }
                    _ => {}
                }
                Ok(())
            },
        ))?;
        if let Some(stop) = current().stop() {
            return found.into_iter().map(|own| own.ok_or(stop.into())).collect();
        }
        turn = turn.map(|turn| turn * GROWTH);
    }
    Ok(found.into_iter().flatten().collect())
}

/// With the result against `any`, which is that of the best candidate.
pub fn rate(attacker: Attacker, profile: &Profile<Real>) -> Result<(Rated, Certified)> {
    let mut attacks = attacks(attacker, profile)?;
    let best_first =
        (0..attacks.len()).sorted_by_key(|&x| (&attacks[x].ratio, !attacks[x].is_finished)).collect_vec();
    let mut stats = Stats::default();
    attacks.iter().for_each(|own| stats.add(&own.stats));
    let placements = best_first.iter().map(|&x| attacks[x].placements.swap_remove(0)).collect();
    let best = &attacks[best_first[0]];
    let at_most =
        attacks.iter().filter(|own| own.is_finished && !best.is_finished).map(|own| own.ratio.clone()).min();
    let (ratio, is_finished) = (best.ratio.clone(), best.is_finished);
    let all = Attack { ratio, lottery: None, placements, is_complete: true, is_finished, at_most, stats };
    let ratios = attacks.iter().map(|own| own.ratio.to_string()).collect();
    let everyone = Attacker { against: &Against::built_in("any")?, ..attacker };
    let certified = everyone.certify_attacks(std::slice::from_ref(profile), &[all], &[], ratios)?;
    let candidate = |(x, own): (usize, &Attack<Real>)| Candidate {
        name: profile.names[x].clone(),
        ratio: own.ratio.to_string(),
        ratio_float: own.ratio.approx(),
        exact: own.is_finished,
        certified: Stamp::candidate(&certified.checked, x, &own.ratio.to_string()),
    };
    Ok((Rated { candidates: attacks.iter().enumerate().map(candidate).collect(), best_first }, certified))
}

impl Rated {
    pub fn table(&self) -> String {
        let row = |&x: &usize| {
            let Candidate { name, ratio, ratio_float, exact, .. } = &self.candidates[x];
            vec![
                format!("  {name}"),
                format!("{}{}", if *exact { "" } else { "at least " }, with_float(ratio, *ratio_float)),
            ]
        };
        table(&["  candidate", "ratio as the winner"], &self.best_first.iter().map(row).collect_vec())
    }
}
