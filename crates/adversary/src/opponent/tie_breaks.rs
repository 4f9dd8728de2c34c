//! The worst of the assignments that a rule may return.

use super::outcome::{Interim, Judged, Outcome, ratio_of};
use crate::{Adversary, Choice, Refusal, Technique};
use distortion_control as control;
use distortion_exact::{Field, Ratio};
use distortion_model::{Assignment, Roster};
use distortion_rules::{Rule, Ties, View};
use std::ops::ControlFlow;

/// A rule's tie-breaks are listed up to this many, unless an integer program can do better.
const MAX_TIE_BREAKS: usize = 200_000;
const FEW_TIE_BREAKS: usize = 200;

pub(super) fn worst_of<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    assignments: &[Assignment],
    floor: Option<&Ratio<F>>,
) -> Judged<F> {
    let mut worst: Option<Outcome<F>> = None;
    for assignment in assignments {
        let floor = worst.as_ref().map(|outcome| &outcome.ratio).or(floor);
        if let Some(ratio) = ratio_of(adversary, Choice::Fixed(assignment), roster, floor)? {
            worst = Some(Outcome::fixed(ratio, assignment.clone()));
        }
    }
    Ok(worst)
}

/// Tries one output after another of a rule that has too many to list. Only `inf` or a stop ends that.
/// `None` if the rule offers none.
pub(super) fn worst_until_stopped<F: Field>(
    adversary: &mut dyn Adversary<F>,
    rule: &dyn Rule,
    view: &View,
    interim: Interim<F>,
) -> Option<Judged<F>> {
    let first = rule.some_output(view, 0)?;
    interim.into_iter().for_each(|interim| *interim = Some(Outcome::fixed(Ratio::one(), first.clone())));
    let mut record = Ratio::one();
    for output in [first].into_iter().chain((1..).map_while(|seed| rule.some_output(view, seed))) {
        match worst_of(adversary, view.roster, &[output], Some(&record)) {
            Ok(Some(worse)) if !worse.ratio.is_infinite() => record = worse.ratio,
            Ok(None) => {}
            ended => return Some(ended),
        }
    }
    None
}

pub(super) fn worst_within<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    ties: &Ties,
    floor: Option<&Ratio<F>>,
) -> Judged<F> {
    let allowed = roster.allowed();
    if let Some(assignments) = allowed.all(Some(ties), FEW_TIE_BREAKS) {
        return worst_of(adversary, roster, &assignments, floor);
    }
    let mut worst = worst_of(adversary, roster, allowed.one_within(ties).as_slice(), floor)?;
    while adversary.tuning().uses(Technique::Vertices) {
        let record =
            worst.as_ref().map(|outcome| &outcome.ratio).or(floor).cloned().unwrap_or_else(Ratio::one);
        let Some(weak) = adversary.weak_tie(ties, roster, &record) else { break };
        let Some(assignment) = weak? else {
            adversary.stats().count(Technique::Vertices);
            return Ok(worst);
        };
        worst = worst_of(adversary, roster, &[assignment], Some(&record))?;
    }

    if !control::current().lifts_limits() && !allowed.has_at_most(Some(ties), MAX_TIE_BREAKS) {
        return Err(Refusal::TooLarge(format!(
            "the rule has more than {MAX_TIE_BREAKS} tie-breaks here; use smaller counts"
        )));
    }
    let listing = allowed.for_each(Some(ties), &mut |assignment| {
        let floor = worst.as_ref().map(|outcome| &outcome.ratio).or(floor);
        match worst_of(adversary, roster, std::slice::from_ref(assignment), floor) {
            Ok(worse) => worst = worse.or(worst.take()),
            Err(refusal) => return ControlFlow::Break(refusal),
        }
        ControlFlow::Continue(())
    });
    listing.break_value().map_or(Ok(worst), Err)
}
