//! A placement that fits a profile, and what its two assignments cost.

use crate::format;
use crate::game::{Against, Game};
use crate::model::assignments::Assignment;
use crate::model::profile::Profile;
use crate::model::setting::Setting;
use crate::model::space::Space;
use crate::reading::numbers::{Numbers, weighted_sum};
use crate::rejection::{Checked, ensure, present_if};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Order};

/// Some agents of one group at one point.
pub struct Agents<F> {
    pub group: usize,
    pub count: u64,
    pub distances: Vec<Eps<F>>,
}

pub struct Placement<F> {
    pub agents: Vec<Agents<F>>,
    /// A facility for each entry of `agents`; empty against a lottery, and if it is shared.
    pub assigned: Vec<usize>,
    pub best: Vec<usize>,
}

impl<F: Field> Placement<F> {
    /// Checks the metric, every report, and that both assignments seat everyone.
    pub fn read(
        game: &Game,
        alpha: &F,
        profile: &Profile<F>,
        written: &format::Placement,
        numbers: &Numbers<F>,
    ) -> Checked<Self> {
        let lottery = game.against.is_random();
        let shared = game.pareto_only && written.agents.iter().all(|agent| agent.assigned.is_none());
        present_if("weight", written.weight.is_some(), matches!(game.against, Against::Lottery))?;
        let space = space_of(&game.setting, profile, written, numbers)?;
        let mut placement = Placement { agents: Vec::new(), assigned: Vec::new(), best: Vec::new() };
        let mut add = |agent: &format::Placed| {
            let (group, count) = (agent.group, agent.count);
            ensure!(group < profile.reports.len(), Field, "there is no group {group}");
            ensure!(count > 0, Capacity, "its count is 0");
            present_if("assigned", agent.assigned.is_some(), !lottery && !shared)?;
            let distances = space.distances_from(agent.at.as_deref(), agent.distances.as_deref(), numbers)?;
            profile.is_true(group, alpha, &distances)?;
            placement.agents.push(Agents { group, count, distances });
            placement
                .assigned
                .extend(agent.assigned.as_ref().map(|name| profile.names.index(name)).transpose()?);
            placement.best.push(profile.names.index(&agent.best)?);
            Ok(())
        };
        for (index, agent) in written.agents.iter().enumerate() {
            poll();
            add(agent).map_err(|rejection| rejection.within(format_args!("agent {index}")))?;
        }
        placement
            .assignment(profile, &profile.capacities, &placement.best)
            .map_err(|rejection| rejection.within("`best`"))?;
        Ok(placement)
    }

    /// An assignment as counts, if it seats every group within `seats`, and in an election has one winner.
    pub fn assignment(
        &self,
        profile: &Profile<F>,
        seats: &[u64],
        facilities: &[usize],
    ) -> Checked<Assignment> {
        let mut assignment = vec![vec![0; profile.capacities.len()]; profile.counts.len()];
        let (mut unseated, mut free) = (profile.counts.clone(), seats.to_vec());
        for (&Agents { group, count, .. }, &x) in self.agents.iter().zip(facilities) {
            ensure!(count <= unseated[group], Capacity, "it seats more agents than group {group} has");
            ensure!(count <= free[x], Capacity, "it exceeds the capacity of {}", profile.names.0[x]);
            unseated[group] -= count;
            free[x] -= count;
            assignment[group][x] += count;
        }
        ensure!(unseated.iter().all(|&left| left == 0), Capacity, "it leaves an agent out");
        let is_shared = facilities.iter().all(|&x| x == facilities[0]);
        ensure!(is_shared || !profile.has_one_winner, Capacity, "it has more than one winner");
        Ok(assignment)
    }

    /// The sum of the `centrum` largest distances travelled, or of all.
    pub fn cost(&self, centrum: Option<u64>, facilities: &[usize]) -> Checked<Eps<F>> {
        let trips: Vec<(&Eps<F>, u64)> = self
            .agents
            .iter()
            .zip(facilities)
            .map(|(agents, &x)| (&agents.distances[x], agents.count))
            .collect();
        weighted_sum(counted(trips, centrum).map(|(distance, count)| (F::count(count), distance)))
    }
}

/// The trips that a cost adds up, each as a distance and a number of agents: the `centrum` longest, or all.
pub fn counted<D: Ord>(mut trips: Vec<(D, u64)>, mut centrum: Option<u64>) -> impl Iterator<Item = (D, u64)> {
    if centrum.is_some() {
        trips.order_by(|a, b| b.0.cmp(&a.0));
    }
    trips.into_iter().map(move |(distance, count)| {
        let count = centrum.map_or(count, |left| left.min(count));
        centrum = centrum.map(|left| left - count);
        (distance, count)
    })
}

/// The profile's own layout, or the one that the placement chooses where the profile has none.
pub fn space_of<F: Field>(
    setting: &Setting,
    profile: &Profile<F>,
    written: &format::Placement,
    numbers: &Numbers<F>,
) -> Checked<Space<F>> {
    present_if("positions", written.positions.is_some(), !setting.dist && setting.line)?;
    present_if("distances", written.distances.is_some(), !setting.dist && !setting.line)?;
    if let Some(space) = &profile.space {
        return Ok(space.clone());
    }
    let Some(positions) = &written.positions else {
        return Space::general(written.distances.as_deref().unwrap_or_default(), setting.facilities, numbers);
    };
    let space = Space::line(numbers.list(positions, setting.facilities)?)?;
    ensure!(!setting.order || space.positions.is_sorted(), Order, "the positions do not ascend as listed");
    Ok(space)
}
