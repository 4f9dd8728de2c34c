//! One profile against one opponent: the ratio, and the placements that show it.

use crate::evidence::{Attack, Evidence, gather};
use crate::methods::check_profile;
use crate::unfinished::so_far;
use crate::{LayoutSet, Opponent, Outcome, Refusal, Tuning};
use distortion_control as control;
use distortion_control::{Stop, promptly};
use distortion_exact::{Field, Ratio};
use distortion_model::{Objective, Profile, Report};
use distortion_rules::{Distances, View};
use itertools::Itertools;

#[derive(Debug)]
pub enum AttackError {
    /// No metric fits these groups together, and one fits any fewer.
    Inconsistent(Vec<usize>),
    Refused(Refusal),
}

impl From<Refusal> for AttackError {
    fn from(refusal: Refusal) -> Self {
        AttackError::Refused(refusal)
    }
}

impl From<Stop> for AttackError {
    fn from(stop: Stop) -> Self {
        AttackError::Refused(stop.into())
    }
}

pub(crate) fn attack_in_field<F: Field>(
    profile: &Profile<F>,
    opponent: &Opponent,
    objective: Objective,
    tuning: Tuning,
    evidence: Evidence,
) -> Result<Attack<F>, AttackError> {
    let (setting, roster) = (&profile.setting, &profile.roster);
    check_profile(profile, objective, tuning)?;
    let mut layout_set = promptly(|| match &profile.layout {
        Some(layout) => Ok(LayoutSet::on_layout(
            setting,
            layout,
            &roster.reports().into_iter().unique().collect_vec(),
            objective,
            tuning,
        )),
        None => LayoutSet::free(setting, roster.facilities, &Vec::new(), false, objective, tuning),
    })??;
    let order = profile.order().unwrap_or_default();
    let view = View {
        roster,
        order: &order,
        distances: profile.layout.as_ref().map(|layout| layout as &dyn Distances),
    };
    let borrowed = &mut layout_set;
    let found = promptly(move || { borrowed }.adversary(&roster.groups))?.map(|mut adversary| {
        let (adversary, mut interim) = (&mut *adversary, None);
        let finish = || {
            let outcome = opponent.ratio_with_interim(adversary, &view, None, Some(&mut interim))?;
            let outcome = outcome.expect("with no floor there is a ratio");
            let (placements, is_complete) =
                gather(adversary, profile, (opponent, objective), &outcome, evidence)?;
            let Outcome { ratio, lottery, .. } = outcome;
            Ok(Attack {
                lottery,
                placements,
                is_complete,
                is_finished: true,
                ..Attack::without_evidence(ratio)
            })
        };
        match promptly(finish).unwrap_or_else(|stop| Err(stop.into())) {
            Err(stopped @ Refusal::Stopped(_)) if !matches!(evidence, Evidence::None) => {
                let interim = interim.or_else(|| match opponent {
                    Opponent::Rule(rule) => Some(Outcome::fixed(Ratio::one(), rule.some_output(&view, 0)?)),
                    _ => None,
                });
                so_far(adversary, profile, (opponent, objective), interim).ok_or(stopped)
            }
            finished => finished,
        }
    });
    match found {
        Some(found) => Ok(Attack { stats: layout_set.stats, ..found? }),
        None => {
            // Abandoned work misses layouts, so it shows no clash.
            let clash = promptly(|| smallest_clash(&mut layout_set, &roster.reports()));
            let clash = control::check().and(clash)?;
            Err(AttackError::Inconsistent(clash))
        }
    }
}

fn smallest_clash<F: Field>(layout_set: &mut LayoutSet<F>, reports: &[Report]) -> Vec<usize> {
    let mut clashes =
        |groups: &Vec<usize>| !layout_set.admits(&groups.iter().map(|&group| reports[group]).collect_vec());
    let mut subsets = (1..reports.len()).flat_map(|size| (0..reports.len()).combinations(size));
    subsets
        .find(|groups| control::check().is_err() || clashes(groups))
        .unwrap_or_else(|| (0..reports.len()).collect())
}
