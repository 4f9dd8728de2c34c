//! A hand-made instance as a placement: the algorithm's assignment beside a best one.

use distortion_exact::{Eps, Field};
use distortion_input::Instance;
use distortion_model::transport::EpsCost;
use distortion_model::{Allowed, Assignment, Objective, Placed, Placement};
use itertools::Itertools;

type Rows<F> = Vec<Vec<Eps<F>>>;

/// Everyone's place, with a best assignment and none of the algorithm's.
pub fn under_lottery<F: Field>(instance: &Instance<F>) -> Placement<F> {
    let mut placement = placement(instance, &instance.file.profile.roster.allowed().first());
    placement.agents.iter_mut().for_each(|agent| agent.assigned = None);
    placement
}

/// `assigned` is by group. It is read only where the instance does not assign its agents itself.
pub fn placement<F: Field>(instance: &Instance<F>, assigned: &Assignment) -> Placement<F> {
    let away: Rows<F> =
        instance.agents.iter().map(|agents| instance.layout.distances_from(&agents.spot)).collect();
    let counts = instance.agents.iter().map(|agents| agents.count).collect_vec();
    let stated: Option<Vec<Vec<u64>>> =
        instance.agents.iter().map(|agents| agents.assigned.clone()).collect();
    let sent = stated.unwrap_or_else(|| worst_arrangement(instance, &away, assigned));
    let mut best =
        best_assignment(&away, &instance.file.profile.roster.alternatives(counts), instance.file.objective);
    let mut agents = Vec::new();
    for (row, (located, mut sent)) in instance.agents.iter().zip(sent).enumerate() {
        let facilities = 0..sent.len();
        // Pairing equal facilities first shows no exchange between agents at one point.
        let pairs =
            facilities.clone().map(|x| (x, x)).chain(facilities.clone().cartesian_product(facilities));
        for (x, y) in pairs {
            let count = sent[x].min(best[row][y]);
            (sent[x], best[row][y]) = (sent[x] - count, best[row][y] - count);
            if count > 0 {
                agents.push(Placed {
                    group: located.group,
                    count,
                    spot: located.spot.clone(),
                    assigned: Some(x),
                    best: y,
                });
            }
        }
    }
    Placement { layout: instance.layout.clone(), agents }
}

fn cheapest<F: Field>(costs: impl Iterator<Item = Eps<F>>, allowed: &Allowed) -> Assignment {
    allowed.cheapest(&costs.map(EpsCost).collect_vec(), |a, b| a.0.cmp(&b.0))
}

/// The sum of the K largest distances is the least, over thresholds t, of K·t plus each distance's
/// excess over t. So some threshold's transport problem has a best assignment as its answer.
fn best_assignment<F: Field>(away: &Rows<F>, allowed: &Allowed, objective: Objective) -> Assignment {
    let over = |threshold: &Eps<F>| {
        cheapest(away.iter().flatten().map(|d| d.minus(threshold).max(Eps::zero())), allowed)
    };
    let cost = |assignment: &Assignment| {
        objective.cost(assignment.entries().map(|(row, x, count)| (away[row][x].clone(), count)).collect())
    };
    let thresholds = away.iter().flatten().filter(|_| objective != Objective::Social).sorted().dedup();
    thresholds.map(over).fold(over(&Eps::zero()), |best, next| std::cmp::min_by_key(best, next, cost))
}

/// The algorithm cannot tell the agents of a group apart, so they take its seats in the worst way.
fn worst_arrangement<F: Field>(
    instance: &Instance<F>,
    away: &Rows<F>,
    assigned: &Assignment,
) -> Vec<Vec<u64>> {
    let mut sent = vec![Vec::new(); away.len()];
    for (group, seats) in assigned.rows().enumerate() {
        let members = instance.agents.iter().positions(|agents| agents.group == group).collect_vec();
        let counts = members.iter().map(|&row| instance.agents[row].count).collect_vec();
        let savings = members.iter().flat_map(|&row| &away[row]).map(|d| Eps::zero().minus(d));
        for (&row, cells) in members.iter().zip(cheapest(savings, &Allowed::new(counts, seats)).rows()) {
            sent[row] = cells.to_vec();
        }
    }
    sent
}
