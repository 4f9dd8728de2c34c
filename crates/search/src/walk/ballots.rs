//! Steps of a walk among elections. A ratio depends only on the ballots' shares, so the walk keeps to
//! more than half of the family's agents, and moves ever fewer of them. Their number must vary, since a
//! tie or a narrow majority may need an even or an odd one.

use super::neighbours::{State, Walker};
use crate::layouts;
use distortion_attack::Attackable;
use distortion_exact::Order;
use distortion_model::{Group, Metric, Roster};
use rand::RngExt;

/// With many agents, so many different numbers of them are enough for every small divisor.
const MOST_LEFT_OUT: u64 = 12;

impl<F: Attackable> Walker<'_, F> {
    /// About one ballot for each candidate, in random shares. Some are the rotations of one ballot, since
    /// a cycle of majorities is rare among random ones.
    pub fn election(&mut self) -> State<F> {
        let family = &self.job.family;
        let layout = layouts::random(family.setting.metric, family.facilities, &mut self.rng);
        let fewer = self.rng.random_range(0..family.agents.div_ceil(2).min(MOST_LEFT_OUT));
        let agents = family.agents - if self.rng.random() { fewer } else { 0 };
        let mut cuts: Vec<u64> = (1..family.facilities).map(|_| self.rng.random_range(0..=agents)).collect();
        cuts.extend([0, agents]);
        cuts.order();
        let is_cycle = family.setting.metric == Metric::General && self.rng.random_ratio(1, 3);
        let (first, f) = (self.report(&layout), family.facilities);
        let group = |(k, pair): (usize, &[u64])| {
            let rotation: Vec<usize> = (0..f).map(|x| (x + k) % f).collect();
            let report = if is_cycle { first.relabelled(&rotation) } else { self.report(&layout) };
            Group { report, count: pair[1] - pair[0] }
        };
        let groups = cuts.windows(2).enumerate().map(group);
        State { roster: Roster::election(family.facilities, groups), layout }
    }

    /// `share` of the walk is still to come.
    pub fn next_election(&mut self, state: &State<F>, share: f64) -> Option<State<F>> {
        let State { mut layout, roster: Roster { facilities, mut groups, .. } } = state.clone();
        let (from, to) = (self.below(groups.len()), self.below(groups.len()));
        let most = (self.job.family.agents as f64 * 0.3 * 0.02f64.powf(1.0 - share)).ceil() as u64;
        let kind = self.below(if self.job.family.setting.info.dist { 9 } else { 7 });
        let count =
            if kind == 0 { u64::MAX } else { self.rng.random_range(1..=most) }.min(groups[from].count);
        if kind >= 7 {
            layout = self.moved(&layout, &state.roster.reports())?;
        } else if kind == 6 {
            let agents = state.roster.agents();
            match agents < self.job.family.agents && (agents == 1 || self.rng.random()) {
                true => groups[from].count += 1,
                false => groups[from].count -= u64::from(agents > 1),
            }
        } else {
            let report = if from == to { self.report(&layout) } else { groups[to].report };
            groups[from].count -= count;
            groups.push(Group { report, count });
        }
        Some(State { layout, roster: Roster::election(facilities, groups) })
    }
}
