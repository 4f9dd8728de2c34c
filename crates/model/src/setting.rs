//! The rules of the game: the metric and the information.

use crate::{Declared, Row};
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

/// How much of its order of the facilities each agent reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ranks {
    #[default]
    None,
    /// `ord`: all of it.
    All,
    /// `tiers`: any part of it, as tiers.
    Tiers,
    /// `top:K`: its K nearest.
    Top(usize),
}

impl Ranks {
    pub fn named(text: &str) -> Option<Ranks> {
        match text {
            "ord" => Some(Ranks::All),
            "tiers" => Some(Ranks::Tiers),
            _ => text.strip_prefix("top:")?.parse().ok().filter(|&k| k > 0).map(Ranks::Top),
        }
    }

    pub fn name(self) -> Option<String> {
        match self {
            Ranks::None => None,
            Ranks::All => Some("ord".into()),
            Ranks::Tiers => Some("tiers".into()),
            Ranks::Top(k) => Some(format!("top:{k}")),
        }
    }
}

/// What a profile reveals. `dist` implies an order, so `order` is set only without it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Info {
    pub dist: bool,
    pub order: bool,
    pub ranks: Ranks,
    pub app: bool,
    /// Only with `ord`.
    pub declared: Declared,
}

impl Info {
    /// Every keyword, in the order that every output uses.
    pub const NAMES: [&str; 6] = ["dist", "order", "ord", "tiers", "top:K", "app"];

    /// From keywords such as `["dist", "app"]`. Other words are ignored.
    pub fn from_names(names: &[impl AsRef<str>]) -> Info {
        let [dist, order, app] =
            ["dist", "order", "app"].map(|kind| names.iter().any(|name| name.as_ref() == kind));
        let ranks = names.iter().find_map(|name| Ranks::named(name.as_ref())).unwrap_or_default();
        Info { dist, order, ranks, app, declared: Declared::default() }
    }

    pub fn names(self) -> Vec<String> {
        let name = |present: bool, name: &str| present.then(|| name.into());
        let names =
            [name(self.dist, "dist"), name(self.order, "order"), self.ranks.name(), name(self.app, "app")];
        names.into_iter().flatten().collect()
    }

    /// Whether α plays a part.
    pub fn has_alpha(self) -> bool {
        self.app || self.declared.uses_alpha()
    }

    /// Whether it has complete rankings.
    pub fn ord(self) -> bool {
        self.ranks == Ranks::All
    }

    /// Whether it has rankings, complete or not.
    pub fn is_ranked(self) -> bool {
        self.ranks != Ranks::None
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
    /// At least 1. It means nothing unless [`Info::has_alpha`].
    pub alpha: F,
    /// Further rows that every agent meets. Their terms name places of her ranking, which is complete.
    pub assumed: Vec<Row<F>>,
    /// In the same way, what a yes to each question says.
    pub asked: Vec<Row<F>>,
}

impl<F: Field> Setting<F> {
    pub fn new(metric: Metric, info: Info, alpha: F) -> Self {
        let assumed = info.declared.assumptions().iter().map(|own| own.row(&alpha)).collect();
        let asked = info.declared.questions().iter().map(|(_, own)| own.row(&alpha)).collect();
        Setting { metric, info, alpha, assumed, asked }
    }

    /// The same setting in a larger field.
    pub fn map<G: Field>(&self, lift: impl Fn(F) -> G) -> Setting<G> {
        let lifted =
            |row: &Row<F>| Row::new(row.terms.iter().map(|(x, c)| (*x, lift(c.clone()))), row.is_strict);
        let [assumed, asked] = [&self.assumed, &self.asked].map(|rows| rows.iter().map(&lifted).collect());
        Setting { metric: self.metric, info: self.info, alpha: lift(self.alpha.clone()), assumed, asked }
    }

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
        self.info.has_alpha().then_some(&self.alpha)
    }
}

impl<F: Field> fmt::Display for Setting<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.metric, self.info)?;
        self.approval_factor().map_or(Ok(()), |alpha| write!(f, ", alpha = {alpha}"))
    }
}
