//! The lower bounds that a prover's worst cases give.

use crate::growing::{Growing, Lower};
use crate::search::task::Task;
use crate::{Failure, Result};
use distortion_control::{begin, current};
use distortion_exact::Real;
use distortion_model::{Growth, Placement, Profile};
use distortion_prove::Repeated;
use distortion_prove::counts::Worst;

/// Two consecutive members of a family.
type Members = [(Profile<Real>, Placement<Real>); 2];

/// A stop does not keep it from being certified, since it is small.
pub(super) fn of_worst(task: &Task, worst: &Worst) -> Result<Lower> {
    begin("certifying the worst profile", "steps");
    current().unstopped().on_one_profile().run(|| match worst.is_limit() {
        true => of_limit(task, &[worst.member(1), worst.member(2)]),
        false => task.attacker().certify_in_full(&worst.member(1).0).map(Lower::from),
    })
}

/// One profile if that will do, and otherwise the family.
pub(super) fn of_repeated(task: &Task, Repeated { ratio, members }: &Repeated) -> Result<Lower> {
    begin("certifying the worst profile", "steps");
    match task.attacker().certify_in_full(&members[0].0)? {
        attained if attained.ratio >= *ratio => Ok(attained.into()),
        _ => of_limit(task, members),
    }
}

fn of_limit(task: &Task, [first, (next, next_placement)]: &Members) -> Result<Lower> {
    let ((mut profile, mut placement), agents) = (first.clone(), first.0.roster.agents());
    // So many steps on, the first member is too small to hide any slope.
    let (steps, denominator) = (agents.saturating_mul(4), next.roster.agents() - agents);
    let n = steps.checked_mul(denominator).and_then(|more| more.checked_add(agents));
    let n = n.ok_or_else(|| {
        Failure::bad_input("the counts of the worst family are too large; simplify the rule's numbers")
    })?;
    let roster = &mut profile.roster;
    let groups = roster.groups.iter_mut().map(|own| &mut own.count).zip(next.roster.counts());
    let points = placement
        .agents
        .iter_mut()
        .zip(&next_placement.agents)
        .map(|(own, next)| (&mut own.count, next.count));
    for (count, next) in
        groups.chain(roster.capacities.iter_mut().zip(next.roster.capacities.clone())).chain(points)
    {
        *count += (next - *count) * steps;
    }
    Growing { profile: &profile, growth: Growth { n, denominator } }.shown_by(task.attacker(), placement)
}
