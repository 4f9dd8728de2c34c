//! The paper's theorems as it states them: for every α, and for every number of facilities.

use crate::certify::{Attacker, checked};
use crate::search::task;
use crate::search::task::Task;
use crate::upper_bound::attempt_reaching;
use crate::{ConfigInput, Failure, Result, spans};
use distortion_adversary::Tuning;
use distortion_check::format::{Certificate, Kind};
use distortion_exact::{Field, Real};
use distortion_model::Profile;
use distortion_prove::{Formula, Reach};
use distortion_results::game::Game;
use distortion_results::outline::Outline;
use distortion_results::verified::Verified;
use std::cmp::Ordering;

/// How far a config's published bound is claimed to hold, beyond the config's own α and f.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    pub every_alpha: bool,
    pub every_f: bool,
    /// Whether its rule is a repair of the printed one.
    pub is_repaired: bool,
}

/// The certificate of the whole statement, if one is found. `worst` are the profiles that the searches found.
pub fn certify(
    input: &ConfigInput,
    task: &Task,
    scope: Scope,
    worst: &[Profile<Real>],
) -> Result<Option<Verified>> {
    let (Some(published), family) = (&task.published, &task.job.family) else { return Ok(None) };
    let one = || Real::one().into();
    let formula = Formula::read(&published.formula, one(), None).ok();
    if published.is_upper {
        let reach = Reach { formula: formula.as_ref().filter(|_| scope.every_alpha), every_f: scope.every_f };
        let proof = attempt_reaching(task, &published.at(&family.setting.alpha)?, reach)?;
        return Ok(proof.ok().filter(|_| reach.formula.is_some() == scope.every_alpha));
    }
    // The checker sees the whole curve, so nothing is gained by finding it with a slower adversary.
    let attacker = Attacker { tuning: Tuning::default(), ..task.attacker() };
    // Without a layout, a profile found at one α is one at every α, which is far quicker than a new search.
    let spans = match family.setting.info.dist {
        true => {
            Some(spans::derive(attacker, &input.read()?, task::agents(&input.read()?)?, &one(), None)?.spans)
        }
        false => spans::of_profiles(attacker, family, worst)?,
    };
    let Some(spans) = spans else { return Ok(None) };
    let least = Outline::of(&spans).map_err(Failure::fault)?.best().floor.to_string();
    let claim = attacker.claim(Kind::Curve, least, &Game { alpha: None, ..task.game() });
    let reaches = |curve: &Verified| match &formula {
        Some(formula) => curve.compares_with(&formula.interval(), Ordering::is_ge),
        None => curve.certificate().spans.iter().all(|span| span.ratio == "inf"),
    };
    Ok(checked(Certificate { spans, ..claim })?.ok().filter(reaches))
}
