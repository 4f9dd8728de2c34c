//! What to search, and what a search keeps.

use distortion_adversary::{Opponent, Returned, Tuning};
use distortion_exact::{Field, Ratio};
use distortion_model::{Family, Info, Profile, Setting};

/// How many random layouts a search with `dist` adds to the critical ones, unless told otherwise.
const RANDOM_LAYOUTS: u64 = 8;

#[derive(Clone)]
pub struct Job<F> {
    pub family: Family<F>,
    /// If not empty, the algorithm sees all but the approvals and then picks α from these.
    pub menu: Vec<F>,
    pub opponent: Opponent,
    pub tuning: Tuning,
    pub seed: u64,
    pub random_layouts: u64,
    /// The budget of a stochastic search, which replaces enumeration.
    pub steps: Option<u64>,
}

impl<F: Field> Job<F> {
    pub fn new(family: Family<F>, opponent: Opponent) -> Job<F> {
        Job {
            family,
            menu: Vec::new(),
            opponent,
            tuning: Tuning::default(),
            seed: 0,
            random_layouts: RANDOM_LAYOUTS,
            steps: None,
        }
    }

    /// The setting for each α that the algorithm may use.
    pub(crate) fn settings(&self) -> Vec<Setting<F>> {
        let own = std::slice::from_ref(&self.family.setting.alpha);
        let alphas = if self.menu.is_empty() { own } else { &self.menu };
        alphas.iter().map(|alpha| Setting { alpha: alpha.clone(), ..self.family.setting.clone() }).collect()
    }

    /// What the algorithm knows before it picks α.
    pub(crate) fn first_sight(&self) -> Setting<F> {
        let setting = self.family.setting.clone();
        Setting { info: Info { app: setting.info.app && self.menu.is_empty(), ..setting.info }, ..setting }
    }

    /// Whether the search tries layouts one by one, and so may miss the worst.
    pub(crate) fn tries_layouts(&self) -> bool {
        self.family.setting.info.dist && !matches!(self.opponent, Opponent::Rule(_))
    }

    pub(crate) fn least_agents(&self) -> u64 {
        let Family { problem, facilities, min_capacity, agents, .. } = self.family;
        // One agent has no choice of seat unless some stay empty.
        problem.agents_needed(facilities, min_capacity).max(if problem.fills_every_seat() {
            agents.min(2)
        } else {
            1
        })
    }
}

/// The worst profile so far.
#[derive(Clone, Debug)]
pub struct Record<F> {
    pub ratio: Ratio<F>,
    /// One, or one for each α of a menu.
    pub profiles: Vec<Profile<F>>,
    /// What a program answered; of tied assignments, the worst.
    pub answer: Option<Returned>,
}
