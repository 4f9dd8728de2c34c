//! The rules of the game: the metric, the information and the objective.

use distortion_exact::{Eps, Field};
use std::fmt;

/// The space that agents and facilities lie in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metric {
    Line,
    General,
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Metric::Line => "line",
            Metric::General => "general",
        })
    }
}

/// What a profile reveals. `dist` implies an order, so `order` is set only without it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Info {
    pub dist: bool,
    pub order: bool,
    pub ord: bool,
    pub app: bool,
}

impl Info {
    /// From keywords such as `["dist", "app"]`. Other words are ignored.
    pub fn from_names(names: &[impl AsRef<str>]) -> Info {
        let has = |kind: &str| names.iter().any(|name| name.as_ref() == kind);
        Info { dist: has("dist"), order: has("order"), ord: has("ord"), app: has("app") }
    }

    /// The keywords, in the order that every output uses.
    pub fn names(self) -> Vec<&'static str> {
        let kinds = [(self.dist, "dist"), (self.order, "order"), (self.ord, "ord"), (self.app, "app")];
        kinds.into_iter().filter_map(|(present, name)| present.then_some(name)).collect()
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&if *self == Info::default() { "no information".into() } else { self.names().join("+") })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Setting<F> {
    pub metric: Metric,
    pub info: Info,
    /// At least 1. It means nothing without `app`.
    pub alpha: F,
}

impl<F: Field> Setting<F> {
    /// Whether the algorithm knows the facilities' left-to-right order.
    pub fn reveals_order(&self) -> bool {
        self.metric == Metric::Line && (self.info.dist || self.info.order)
    }

    /// The same setting without `dist`; on the line the order stays known.
    pub fn without_distances(&self) -> Self {
        Setting { info: Info { dist: false, order: self.reveals_order(), ..self.info }, ..self.clone() }
    }

    /// α, where it matters.
    pub fn approval_factor(&self) -> Option<&F> {
        self.info.app.then_some(&self.alpha)
    }
}

impl<F: Field> fmt::Display for Setting<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.metric, self.info)?;
        self.approval_factor().map_or(Ok(()), |alpha| write!(f, ", alpha = {alpha}"))
    }
}

/// How the agents' distances add up to a cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Objective {
    #[default]
    Social,
    /// The sum of this many largest distances, at least 1. `max` is `Centrum(1)`.
    Centrum(u64),
}

impl Objective {
    /// `Social` where this objective is the sum for so few agents.
    pub fn for_agents(self, agents: u64) -> Objective {
        match self {
            Objective::Centrum(k) if k < agents => self,
            _ => Objective::Social,
        }
    }

    /// The cost of distances, each with the number of agents who travel it.
    pub fn cost<F: Field>(self, mut distances: Vec<(Eps<F>, u64)>) -> Eps<F> {
        let mut left = u64::MAX;
        if let Objective::Centrum(k) = self {
            distances.sort_by(|a, b| b.0.cmp(&a.0));
            left = k;
        }
        distances.iter().fold(Eps::zero(), |sum, (distance, count)| {
            let counted = left.min(*count);
            left -= counted;
            sum.plus(&distance.scaled(&F::count(counted)))
        })
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Objective::Social => f.pad("social"),
            Objective::Centrum(1) => f.pad("max"),
            Objective::Centrum(k) => f.pad(&format!("centrum:{k}")),
        }
    }
}
