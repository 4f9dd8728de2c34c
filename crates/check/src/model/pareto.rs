//! Lists the Pareto-optimal assignments without listing the others. `docs/reference/certificates.md` shows that
//! each comes up exactly once.

use crate::model::assignments::{Assignment, few_enough};
use crate::model::profile::Profile;
use crate::rejection::{Checked, ensure};
use distortion_control::poll;
use distortion_exact::{Field, Order};

/// The most Pareto-optimal assignments that a claim about every algorithm may range over.
pub const MAX_PARETO_OPTIMAL: usize = 1_000_000;
/// The most branches of the listing, dead ends included.
const MAX_BRANCHES: u64 = 20_000_000;

/// A positive entry of an assignment. An assignment lists them by group, and then in the order of its ranking.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Seats {
    pub group: usize,
    pub facility: usize,
    pub count: u64,
}

pub fn seats<F: Field>(profile: &Profile<F>, assignment: &Assignment) -> Vec<Seats> {
    let row = |group: usize| {
        let ranking = profile.reports[group].ranking.iter();
        ranking.map(move |&facility| Seats { group, facility, count: assignment[group][facility] })
    };
    (0..assignment.len()).flat_map(row).filter(|seats| seats.count > 0).collect()
}

pub fn assignment<F: Field>(profile: &Profile<F>, seats: &[Seats]) -> Assignment {
    let mut assignment = vec![vec![0; profile.capacities.len()]; profile.counts.len()];
    seats.iter().for_each(|seats| assignment[seats.group][seats.facility] = seats.count);
    assignment
}

/// Visits every Pareto-optimal assignment of a profile with rankings.
pub fn for_each<F: Field>(profile: &Profile<F>, mut visit: impl FnMut(&[Seats]) -> Checked) -> Checked {
    few_enough(profile.counts.len())?;
    let rankings: Vec<&[usize]> = profile.reports.iter().map(|report| &report.ranking[..]).collect();
    let group = |&unseated| Group { unseated, points_at: 0, waits: false };
    let groups = profile.counts.iter().map(group).collect();
    let mut state = State { groups, free: profile.seats.clone(), seated: Vec::new() };
    (0..rankings.len()).for_each(|group| state.point(group, &rankings));

    // The branches still to take: a state, a group, and the numbers of its agents that may sit.
    let mut pending = Vec::new();
    let (mut assignments, mut branches) = (0, 0);
    loop {
        poll();
        let contested = state.contested();
        let is_undecided = |group: &Group| group.unseated > 0 && !group.waits && contested[group.points_at];
        if let Some(group) = state.groups.iter().position(is_undecided) {
            let (least, most) = state.choices(group);
            branches += (most + 1).saturating_sub(least);
            ensure!(
                branches <= MAX_BRANCHES,
                TooLarge,
                "listing the assignments takes over {MAX_BRANCHES} branches"
            );
            if least <= most {
                pending.push((state, group, least, most));
            }
        } else if !contested.contains(&true) {
            assignments += 1;
            ensure!(
                assignments <= MAX_PARETO_OPTIMAL,
                TooLarge,
                "there are over {MAX_PARETO_OPTIMAL} Pareto-optimal assignments"
            );
            visit(&state.completed())?;
        }
        let Some((earlier, group, least, count)) = pending.pop() else { return Ok(()) };
        if least < count {
            pending.push((earlier.clone(), group, least, count - 1));
        }
        state = earlier;
        state.seat(group, count, &rankings);
    }
}

#[derive(Clone, Copy)]
struct Group {
    unseated: u64,
    /// While some are unseated, its best facility that has a free seat.
    points_at: usize,
    /// Whether it has decided there, so that the unseated wait for others to fill it.
    waits: bool,
}

#[derive(Clone)]
struct State {
    groups: Vec<Group>,
    free: Vec<u64>,
    seated: Vec<Seats>,
}

impl State {
    fn point(&mut self, group: usize, rankings: &[&[usize]]) {
        if let Some(&x) = rankings[group].iter().find(|&&x| self.free[x] > 0) {
            self.groups[group] = Group { points_at: x, waits: false, ..self.groups[group] };
        }
    }

    /// For each facility, whether more agents point at it, waiting or not, than it has free seats.
    fn contested(&self) -> Vec<bool> {
        let mut demand = vec![0; self.free.len()];
        self.groups.iter().for_each(|group| demand[group.points_at] += u128::from(group.unseated));
        demand.into_iter().zip(&self.free).map(|(demand, &free)| demand > free.into()).collect()
    }

    /// The least and the most of a group that can sit where it points. Seats that it leaves must go
    /// to other agents who do not wait there.
    fn choices(&self, group: usize) -> (u64, u64) {
        let Group { unseated, points_at: x, .. } = self.groups[group];
        let waiting = self.groups.iter().filter(|other| other.waits && other.points_at == x);
        let barred = waiting.map(|other| u128::from(other.unseated)).sum::<u128>() + u128::from(unseated);
        let all: u128 = self.groups.iter().map(|other| u128::from(other.unseated)).sum();
        let others = u64::try_from(all - barred).unwrap_or(u64::MAX);
        (self.free[x].saturating_sub(others), self.free[x].min(unseated))
    }

    fn seat(&mut self, group: usize, count: u64, rankings: &[&[usize]]) {
        let Group { unseated, points_at: facility, .. } = self.groups[group];
        self.groups[group] = Group { unseated: unseated - count, points_at: facility, waits: true };
        self.free[facility] -= count;
        self.seated.extend((count > 0).then_some(Seats { group, facility, count }));
        for other in 0..self.groups.len() {
            if self.free[facility] == 0 && self.groups[other].points_at == facility {
                self.point(other, rankings);
            }
        }
    }

    /// The assignment in which everyone takes the facility that she points at.
    fn completed(mut self) -> Vec<Seats> {
        for (group, &Group { unseated: count, points_at: facility, .. }) in self.groups.iter().enumerate() {
            self.seated.extend((count > 0).then_some(Seats { group, facility, count }));
        }
        // A pointer only moves down its ranking, and the sort is stable.
        self.seated.order_by_key(|seats| seats.group);
        self.seated
    }
}
