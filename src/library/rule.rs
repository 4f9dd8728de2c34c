//! The library's view of a rule, and of the profile that it is shown.

use distortion_engine::agents;
use distortion_exact::{Eps, Field, Real};
use distortion_model::{Info, Ranks, Report};
use distortion_search::{Program, Returned};
use std::fmt;
use std::ops::Add;

/// A deterministic algorithm of your own. Facilities and agents are numbered from 0.
///
/// Any `Fn(&Profile) -> Vec<usize>` is a rule that has no ties and declares no symmetry. See
/// [`attack_rule`](crate::attack_rule) for an example.
pub trait Rule: Send + Sync + 'static {
    /// Every assignment that the rule may return, at least one. Each gives the facility of every
    /// agent, in the order of [`Profile::agents`], within [`Profile::capacities`] times
    /// [`Profile::augmentation`]. In an election, it gives everyone the winner.
    fn assignments(&self, profile: &Profile) -> Vec<Vec<usize>>;

    /// Whether reordering the agents only reorders its set of assignments. A search then tries
    /// one order. If this is declared wrongly, the search may miss the worst profile.
    fn is_anonymous(&self) -> bool {
        false
    }

    /// Whether renumbering the facilities, or mirroring the line, does the same to its set of
    /// assignments. If this is declared wrongly, the search may miss the worst profile.
    fn is_symmetric(&self) -> bool {
        false
    }
}

impl<F: Fn(&Profile) -> Vec<usize> + Send + Sync + 'static> Rule for F {
    fn assignments(&self, profile: &Profile) -> Vec<Vec<usize>> {
        vec![self(profile)]
    }
}

/// All that a rule sees. What `info` does not reveal is `None` or empty.
#[derive(Clone, Debug)]
pub struct Profile {
    model: distortion_model::Profile<Real>,
    capacities: Vec<u64>,
    agents: Vec<Agent>,
}

impl Profile {
    /// The facilities' names.
    pub fn names(&self) -> &[String] {
        &self.model.names
    }

    /// The facilities' capacities. They sum to the number of agents plus `spare_seats`. In an election,
    /// each is the number of agents.
    pub fn capacities(&self) -> &[u64] {
        &self.capacities
    }

    /// The rule may seat this many times each capacity.
    pub fn augmentation(&self) -> u64 {
        self.model.roster.problem.augmentation()
    }

    /// Whether one facility is chosen, and serves everyone.
    pub fn is_election(&self) -> bool {
        self.model.roster.problem.is_election()
    }

    /// The agents, one by one.
    pub fn agents(&self) -> &[Agent] {
        &self.agents
    }

    /// The approval factor, with `app` or an inequality that uses it.
    pub fn alpha(&self) -> Option<Number> {
        self.model.setting.approval_factor().map(|alpha| Number(alpha.clone().into()))
    }

    /// The facilities from left to right, on the line with `order` or `dist`.
    pub fn order(&self) -> Option<Vec<usize>> {
        self.model.order()
    }

    /// The distance between two facilities, with `dist`.
    ///
    /// # Panics
    /// If `x` or `y` is no facility.
    pub fn distance(&self, x: usize, y: usize) -> Option<Number> {
        self.model.layout.as_ref().map(|layout| Number(layout.distance(x, y)))
    }
}

/// What one agent reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Agent(Report, Info);

impl Agent {
    /// Nearest first: every facility with `ord`, K of them with `top:K`, and otherwise none.
    pub fn ranking(&self) -> Vec<usize> {
        match self.1.ranks {
            Ranks::Top(places) => self.0.ranking().take(places).collect(),
            Ranks::All => self.0.ranking().collect(),
            Ranks::None | Ranks::Tiers => Vec::new(),
        }
    }

    /// Every facility in tiers, nearest first, with `ord`, `tiers` or `top:K`.
    pub fn tiers(&self) -> Vec<Vec<usize>> {
        self.0.tiers().sets().map(|tier| tier.iter().collect()).collect()
    }

    /// The facilities that she approves, ascending; empty without `app`.
    pub fn approves(&self) -> Vec<usize> {
        self.0.approves().iter().collect()
    }

    /// The names of the questions to which she answers yes, ascending.
    pub fn yes(&self) -> Vec<String> {
        self.1.declared.yes(self.0.answers()).unwrap_or_default()
    }
}

/// An exact number, which may hold a square root and an infinitesimal. It prints in the input
/// syntax. Add and compare only the numbers of one profile: two different square roots panic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(Eps<Real>);

impl Number {
    /// A nearby float, without the infinitesimal.
    pub fn to_f64(&self) -> f64 {
        self.0.base().approx()
    }
}

impl Add for Number {
    type Output = Number;

    fn add(self, other: Number) -> Number {
        Number(self.0.plus(&other.0))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A [`Rule`] as the engine's opponent.
pub(crate) struct Linked<R>(pub R);

impl<R: Rule> Program for Linked<R> {
    fn answer(&self, model: &distortion_model::Profile<Real>) -> Result<Returned, String> {
        agents::check_size(&model.roster)?;
        let agents = agents::one_by_one(&model.roster)
            .into_iter()
            .map(|(_, report)| Agent(report, model.setting.info))
            .collect();
        let capacities = model.roster.alternatives(model.roster.counts()).capacities().to_vec();
        agents::assignments(model, &self.0.assignments(&Profile { model: model.clone(), capacities, agents }))
            .map(Returned::Assignments)
            .map_err(|cause| agents::failure(&cause, model))
    }

    fn is_symmetric(&self) -> bool {
        self.0.is_symmetric()
    }

    fn is_anonymous(&self) -> bool {
        self.0.is_anonymous()
    }
}
