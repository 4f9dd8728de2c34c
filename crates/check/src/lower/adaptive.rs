//! A lower bound for algorithms that see everything but approvals first, and then choose α from a
//! menu. The witnesses look alike until then, so whichever α is chosen has one waiting.

use crate::format::{Claim, Witness};
use crate::game::{Against, Game};
use crate::lower::one_alpha;
use crate::model::profile::Profile;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure};
use distortion_exact::Real;
use std::collections::BTreeMap;

pub fn verify(game: &Game, claim: &Claim, witnesses: &[Witness]) -> Checked<String> {
    ensure!(game.setting.app, Field, "a menu of alphas needs `app`");
    let everyone = matches!(game.against, Against::Any | Against::Lottery);
    ensure!(everyone, Field, "an adaptive bound is against `any` or `any-randomized`");
    ensure!(witnesses.len() == claim.menu.len(), Field, "each alpha of the menu needs one witness");
    let numbers = Numbers::constants();
    let bound = numbers.ratio(&claim.bound)?;
    let (mut menu, mut profiles) = (Vec::new(), Vec::new());
    for (text, witness) in claim.menu.iter().zip(witnesses) {
        let alpha = numbers.alpha(text)?;
        let checked = one_alpha::check(game, &alpha, (&bound, &[]), witness, &numbers);
        profiles.push(checked.map_err(|rejection| rejection.within(format_args!("at alpha = {alpha}")))?);
        ensure!(
            look_alike(&profiles[0], &profiles[menu.len()]),
            Distinguishable,
            "the witness at alpha = {alpha} differs from the first in facilities, distances or rankings"
        );
        menu.push(alpha.to_string());
    }
    Ok(format!(
        "{}, {} that picks alpha from {{{}}}, without chance and before it sees approvals, has ratio at \
         least {bound} in {}, with {}.",
        game.setting_at(None),
        game.against,
        menu.join(", "),
        game.objective(),
        profiles[0].size()
    ))
}

fn look_alike(a: &Profile<Real>, b: &Profile<Real>) -> bool {
    a.names.0 == b.names.0 && a.capacities == b.capacities && a.space == b.space && rankings(a) == rankings(b)
}

fn rankings<'a>(profile: &'a Profile<Real>) -> BTreeMap<[&'a [usize]; 2], u128> {
    let mut counts = BTreeMap::new();
    for (report, count) in profile.reports.iter().zip(&profile.counts) {
        *counts.entry([&report.ranking[..], &report.tiers]).or_default() += u128::from(*count);
    }
    counts
}
