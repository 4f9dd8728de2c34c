//! One attack, in the field that its profile needs. This is a crate of its own so that the adversary
//! for functions is compiled for size, and that for numbers for speed.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod attackable;
mod branching;
pub mod growing;

pub use attackable::Attackable;

use distortion_adversary::{Attack, AttackError, Evidence, Opponent, Tuning};
use distortion_exact::{Eps, Field, Germ, Poly, Ratio, Real};
use distortion_model::{Objective, Profile};
use itertools::Itertools;

/// The exact ratio of `opponent` on `profile`. If that is stopped while [`Evidence`] is wanted, the
/// result says what is known so far.
pub fn attack(
    profile: &Profile<Real>,
    opponent: &Opponent,
    objective: Objective,
    tuning: Tuning,
    evidence: Evidence,
) -> Result<Attack<Real>, AttackError> {
    let opponent = &opponent.consulted(profile, objective)?;
    let pairs = || (0..profile.names.len()).tuple_combinations();
    let Some(layout) =
        profile.layout.as_ref().filter(|l| pairs().any(|(x, y)| l.distance(x, y).base().is_zero()))
    else {
        let is_branched = matches!(opponent, Opponent::Any) && branching::applies(profile, objective, tuning);
        if is_branched && let Some(found) = branching::attack(profile, tuning, evidence)? {
            return Ok(found);
        }
        return Real::methods().attack(profile, opponent, objective, tuning, evidence);
    };
    // Between facilities `eps` apart both costs can vanish in the limit and still have any ratio,
    // so here `eps` joins the field, and a yet smaller infinitesimal takes its old job.
    let lifted = Profile {
        setting: profile.setting.map(Germ::from_real),
        names: profile.names.clone(),
        roster: profile.roster.clone(),
        layout: Some(layout.map(|x| Germ::from(x.poly().clone()).into())),
    };
    let found = Germ::methods().attack(&lifted, opponent, objective, tuning, evidence)?;
    let at_zero = |x: &Germ| x.at(&Real::zero()).unwrap_or_else(Real::zero);
    let lowered = |x: &Eps<Germ>| {
        let base = x.base().as_poly().cloned().unwrap_or_else(|| Poly::constant(at_zero(&x.base())));
        Eps::from_poly(base.plus(&Poly::new(vec![Real::zero(), Real::zero(), at_zero(&x.drift())])))
    };
    let limit =
        |ratio: &Ratio<Germ>| ratio.finite().map_or_else(Ratio::infinite, |ratio| ratio.limit_at_zero());
    let is_plain = |weight: &Germ| weight.as_poly().is_some_and(|poly| poly.degree() == 0);
    Ok(Attack {
        ratio: limit(&found.ratio),
        for_all: None,
        is_finished: found.is_finished,
        at_most: found.at_most.as_ref().map(limit),
        lottery: found.lottery.map(|rows| rows.iter().map(|row| row.iter().map(at_zero).collect()).collect()),
        placements: found
            .placements
            .iter()
            .map(|(weight, p)| (weight.as_ref().map(at_zero), p.map(lowered)))
            .collect(),
        is_complete: found.is_complete
            && found.placements.iter().flat_map(|(weight, _)| weight).all(is_plain),
        stats: found.stats,
    })
}
