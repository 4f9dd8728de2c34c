//! Steps of a walk among elections. A ratio depends only on the ballots' shares, so the walk keeps to
//! the most agents that the family has, and moves ever fewer of them.

use super::neighbours::{State, Walker};
use crate::layouts;
use distortion_exact::Field;
use distortion_model::{Group, Problem, Roster, UNLIMITED};
use rand::RngExt;

impl<F: Field> Walker<'_, F> {
    /// About one ballot for each candidate, in random shares.
    pub fn election(&mut self) -> State<F> {
        let family = &self.job.family;
        let layout = layouts::random(family.setting.metric, family.facilities, &mut self.rng);
        let mut cuts: Vec<u64> =
            (1..family.facilities).map(|_| self.rng.random_range(0..=family.agents)).collect();
        cuts.extend([0, family.agents]);
        cuts.sort_unstable();
        let groups =
            cuts.windows(2).map(|pair| Group { report: self.report(&layout), count: pair[1] - pair[0] });
        State { roster: Roster::new(Problem::Winner, vec![UNLIMITED; family.facilities], groups), layout }
    }

    /// `share` of the walk is still to come.
    pub fn next_election(&mut self, state: &State<F>, share: f64) -> Option<State<F>> {
        let State { mut layout, roster: Roster { problem, capacities, mut groups } } = state.clone();
        let (from, to) = (self.below(groups.len()), self.below(groups.len()));
        let most = (self.job.family.agents as f64 * 0.3 * 0.02f64.powf(1.0 - share)).ceil() as u64;
        let kind = self.below(if self.job.family.setting.info.dist { 8 } else { 6 });
        let count =
            if kind == 0 { u64::MAX } else { self.rng.random_range(1..=most) }.min(groups[from].count);
        if kind >= 6 {
            layout = self.moved(&layout, &state.roster.reports())?;
        } else {
            let report = if from == to { self.report(&layout) } else { groups[to].report };
            groups[from].count -= count;
            groups.push(Group { report, count });
        }
        Some(State { layout, roster: Roster::new(problem, capacities, groups) })
    }
}
