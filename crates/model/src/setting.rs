//! The rules of the game: the metric and the information.

use distortion_exact::Field;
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
    /// Every keyword, in the order that every output uses.
    pub const NAMES: [&str; 4] = ["dist", "order", "ord", "app"];

    /// From keywords such as `["dist", "app"]`. Other words are ignored.
    pub fn from_names(names: &[impl AsRef<str>]) -> Info {
        let [dist, order, ord, app] = Info::NAMES.map(|kind| names.iter().any(|name| name.as_ref() == kind));
        Info { dist, order, ord, app }
    }

    pub fn names(self) -> Vec<&'static str> {
        let kinds = [self.dist, self.order, self.ord, self.app].into_iter().zip(Info::NAMES);
        kinds.filter_map(|(present, name)| present.then_some(name)).collect()
    }

    /// Whether the rows of every report are a [`Chain`](crate::Chain).
    pub fn gives_chains(self) -> bool {
        self.ord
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
