//! Where facilities and agents are, and what assignments cost there.

use crate::{Assignment, Layout, Objective, Profile, Spot};
use distortion_exact::{Eps, Field, Ratio};
use itertools::Itertools;

/// Some agents of one group at one point.
#[derive(Clone, Debug)]
pub struct Placed<F> {
    pub group: usize,
    pub count: u64,
    pub spot: Spot<F>,
    /// Where the algorithm sends them; `None` under a lottery.
    pub assigned: Option<usize>,
    /// Where the adversary's cheaper assignment sends them.
    pub best: usize,
}

/// The adversary's answer: everyone's place, and a cheaper assignment.
#[derive(Clone, Debug)]
pub struct Placement<F> {
    pub layout: Layout<F>,
    pub agents: Vec<Placed<F>>,
}

impl<F: Field> Placement<F> {
    fn cost(&self, objective: Objective, facility: impl Fn(&Placed<F>) -> Option<usize>) -> Eps<F> {
        let travelled =
            |a: &Placed<F>| Some((self.layout.distances_from(&a.spot).swap_remove(facility(a)?), a.count));
        objective.cost(self.agents.iter().filter_map(travelled).collect())
    }

    /// The cost of the algorithm's assignment.
    pub fn paid(&self, objective: Objective) -> Eps<F> {
        self.cost(objective, |agent| agent.assigned)
    }

    /// The sum of the expected distances, given each group's chance for each facility.
    pub fn expected_cost<'a>(&self, chances: impl Fn(usize) -> &'a Vec<F>) -> Eps<F> {
        self.agents.iter().fold(Eps::zero(), |sum, agent| {
            let terms = self.layout.distances_from(&agent.spot).into_iter().zip(chances(agent.group));
            terms.fold(sum, |sum, (d, chance)| sum.plus(&d.scaled(&chance.times(&F::count(agent.count)))))
        })
    }

    /// The cost of the adversary's assignment.
    pub fn best(&self, objective: Objective) -> Eps<F> {
        self.cost(objective, |agent| Some(agent.best))
    }

    /// The limit of the ratio of the two costs.
    pub fn ratio(&self, objective: Objective) -> Ratio<F> {
        Ratio::limit(&self.paid(objective), &self.best(objective))
    }

    /// The algorithm's assignment.
    pub fn assignment(&self, groups: usize) -> Assignment {
        let mut assignment = Assignment::empty(groups, self.layout.facilities());
        for agent in &self.agents {
            if let Some(facility) = agent.assigned {
                assignment[agent.group][facility] += agent.count;
            }
        }
        assignment
    }

    pub fn alternative(&self, groups: usize) -> Assignment {
        let mut assignment = Assignment::empty(groups, self.layout.facilities());
        self.agents.iter().for_each(|agent| assignment[agent.group][agent.best] += agent.count);
        assignment
    }

    pub fn map<G>(&self, change: impl Fn(&Eps<F>) -> Eps<G>) -> Placement<G> {
        let moved = |&Placed { group, count, ref spot, assigned, best }: &Placed<F>| Placed {
            group,
            count,
            spot: spot.map(&change),
            assigned,
            best,
        };
        Placement { layout: self.layout.map(&change), agents: self.agents.iter().map(moved).collect() }
    }

    /// Whether `agent` is at a point of the metric where its report is truthful.
    pub fn admits(&self, profile: &Profile<F>, agent: &Placed<F>) -> bool {
        let d = self.layout.distances_from(&agent.spot);
        let in_metric = |(x, y): (usize, usize)| {
            let between = self.layout.distance(x, y);
            d[x].minus(&d[y]).abs() <= between && between <= d[x].plus(&d[y])
        };
        (matches!(agent.spot, Spot::At(_)) || (0..d.len()).tuple_combinations().all(in_metric))
            && profile.setting.is_truthful(&profile.roster.groups[agent.group].report, &d)
    }

    /// Whether this is a metric that would reveal exactly `profile`.
    pub fn fits(&self, profile: &Profile<F>) -> bool {
        let layout_agrees = match (&profile.layout, &self.layout) {
            (Some(known), own) => known.distances() == own.distances(),
            (None, Layout::Line(at)) if profile.setting.info.order => at.is_sorted(),
            (None, _) => true,
        };
        let mut counts = vec![0; profile.roster.groups.len()];
        self.agents.iter().for_each(|agent| counts[agent.group] += agent.count);
        layout_agrees
            && self.layout.is_metric()
            && counts == profile.roster.counts()
            && self.agents.iter().all(|agent| self.admits(profile, agent))
    }
}
